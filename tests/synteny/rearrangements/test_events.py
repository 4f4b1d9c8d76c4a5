"""Events planted in genomes that are spelt as lists of named blocks; `-x` is x reversed."""

import random
from functools import cache
from itertools import pairwise

import pytest

import killick
from killick.genomes.genome import genome_of
from killick.simulate.files import write_simulation
from killick.simulate.parameters import Settings
from killick.simulate.simulation import simulate
from killick.synteny.rearrangements.events import KINDS
from tests.reference.sequences import random_bases, reverse_complement

# Chance carries an alignment a few bases past a breakpoint.
SLACK = 20


@cache
def block(name):
    """A name is a letter and the length in hundreds of bases. Those of N are unknown."""
    length = 100 * int(name[1:])
    return "N" * length if name[0] == "N" else random_bases(random.Random(name), length)


def spelt(layout):
    return "".join(reverse_complement(block(name[1:])) if name[0] == "-" else block(name) for name in layout.split())


def events(a, b):
    a, b = genome_of(a), genome_of(b)
    return killick.call_rearrangements(killick.compare(a, b, no_genes=True).alignments, a, b).to_pylist()


def records(prefix, layouts):
    return {f"{prefix}{number}": spelt(layout) for number, layout in enumerate(layouts.split("|"))}


def assert_are(rows, expected):
    """Expected events are (kind, record of A, start, end), in hundreds of bases."""
    assert sorted(
        (row["kind"], row["seq_a"], *(round(row[f"{e}_a"] / 100) for e in ("start", "end"))) for row in rows
    ) == sorted(expected)
    assert all(abs((row[edge] + 50) % 100 - 50) <= SLACK for row in rows for edge in ("start_a", "end_a"))


A = "p40 q10 r30 s20 t50"
CASES = {
    "p40 -q10 r30 s20 t50": [("inversion", "a0", 40, 50)],
    "p40 r30 q10 s20 t50": [("transposition", "a0", 40, 50)],
    "p40 q10 s20 r30 t50": [("transposition", "a0", 80, 100)],
    "p40 r30 s20 -q10 t50": [("transposition", "a0", 40, 50)],
    "p40 r30 s20 t50": [("deletion", "a0", 40, 50)],
    "p40 q10 x1 r30 s20 t50": [("insertion", "a0", 50, 50)],
    "p40 x15 r30 s20 t50": [("replacement", "a0", 40, 50)],
    "p40 q10 r30 s20 -q10 t50": [("duplication", "a0", 40, 50)],
    "p40 q10 q10 r30 s20 t50": [("duplication", "a0", 40, 50)],
    "p40 -s20 r30 -q10 t50": [("inversion", "a0", 40, 100), ("inversion", "a0", 50, 80)],
    "p40 -s20 -q10 t50": [("inversion", "a0", 40, 100), ("deletion", "a0", 50, 80)],
    "p40 q10 r30 s20 q10 x3 t50": [("duplication", "a0", 40, 50), ("insertion", "a0", 100, 100)],
}


@pytest.mark.parametrize("b", CASES)
def test_an_event_is_found_however_b_is_written(b):
    a, bases = records("a", A), spelt(b)
    cuts = [0, 2000, len(bases) - 2500, len(bases)]
    contigs = [bases[start:end] for start, end in pairwise(cuts)]
    for written in (
        {"b": bases},
        {"b": reverse_complement(bases[2000:] + bases[:2000])},
        {"c2": contigs[2], "c1": reverse_complement(contigs[1]), "c0": contigs[0]},
    ):
        assert_are(events(a, written), CASES[b])


@pytest.mark.parametrize(
    ("a", "b"),
    [
        (A, A),
        (A, "s20 t50 p40 q10 r30"),
        (A, "t50 | -r30 -q10 | p40"),
        ("p40 q10 | -r30 | s20 t50", A),
        ("p40 q10 | r30 s20 t50", "p40 | q10 r30 s20 | t50 x20"),
        (A, "p40 N3 r30 s20 t50"),
        (A, "p40 q10 N20 r30 s20 t50"),
        ("p40 N1 r30", "p40 q10 r30"),
        ("p40 q10 r30 q10 t50", "p40 q10 | q10 r30 | t50"),
        ("p40", "x40"),
    ],
)
def test_the_ends_of_records_and_gaps_of_n_are_no_events(a, b):
    assert events(records("a", a), records("b", b)) == []


def test_an_inversion_over_several_contigs_is_one_event():
    rows = events(records("a", A), records("b", "-q10 t50 | r30 | p40 -s20"))
    assert_are(rows, [("inversion", "a0", 40, 100)])
    assert rows[0]["seq_b"] == "b1"


def test_an_inversion_needs_only_one_breakpoint_within_a_contig():
    assert_are(events(records("a", A), records("b", "p40 | -s20 -r30 -q10 t50")), [("inversion", "a0", 40, 100)])


def test_a_move_between_the_contigs_of_a_draft_a_is_a_transposition():
    rows = events(records("a", "p40 q10 r30 | s20 t50"), records("b", "p40 r30 s20 q10 t50"))
    assert_are(rows, [("transposition", "a0", 40, 50)])


def test_an_inversion_across_the_origin_has_a_row_for_each_side():
    rows = events(records("a", "q10 r30 t50 p40 s20"), records("b", "t50 p40 -q10 -s20 r30"))
    assert_are(rows, [("inversion", "a0", 0, 10), ("inversion", "a0", 130, 150)])
    assert [row["event"] for row in rows] == [0, 0]


def test_translocations():
    a = records("a", "p40 q10 r30 | s20 t50")
    assert_are(events(a, records("b", "p40 r30 | s20 q10 t50")), [("translocation", "a0", 40, 50)])
    exchanged = "s20 q10 r30 | p40 t50"
    rows = events(a, records("b", exchanged))
    assert_are(rows, [("translocation", "a0", 0, 40), ("translocation", "a1", 0, 20)])
    assert [(row["seq_b"], row["event"]) for row in rows] == [("b1", 0), ("b0", 0)]
    # Chromosomes of one name say which arms stayed.
    rows = events(a, records("a", "p40 t50 | s20 q10 r30"))
    assert_are(rows, [("translocation", "a0", 40, 80), ("translocation", "a1", 20, 70)])


def test_an_inversion_at_its_breakpoint_leaves_a_reciprocal_translocation_whole():
    rows = events(records("a", "p90 q30 r20 | s80 t40"), records("a", "p90 t40 | s80 -q30 r20"))
    arms = [("translocation", "a0", 90, 140), ("translocation", "a1", 80, 120)]
    assert_are(rows, [("inversion", "a0", 90, 120), *arms])
    assert len({row["event"] for row in rows}) == 2


def test_gaps_beside_a_short_moved_piece_are_placed_by_the_long_ones():
    rows = events(records("a", "p40 x10 q5 y10 r60 t50"), records("b", "p40 r60 v12 q5 w12 t50"))
    lost, gained = [("deletion", "a0", 40, 50), ("deletion", "a0", 55, 65)], [("insertion", "a0", 125, 125)] * 2
    assert_are(rows, [("transposition", "a0", 50, 55), *lost, *gained])
    assert all(abs(row["start_b"] - 4000) <= SLACK for row in rows if row["kind"] == "deletion")


def test_a_swapped_subtelomere_does_not_hide_a_translocation():
    # B's first record begins with the far end of the chromosome whose arm it has taken.
    a = records("a", "x20 p600 q900 e10 y20 | s700 t400")
    rows = events(a, records("a", "e10 p600 t400 | s700 q900"))
    arms = [(row["seq_a"], row["seq_b"]) for row in rows if row["length"] > 5000]
    assert arms == [("a0", "a1"), ("a1", "a0")]


def test_a_short_tandem_copy_is_a_duplication():
    assert_are(events(records("a", "p40 q1 r40"), records("b", "p40 q1 q1 r40")), [("duplication", "a0", 40, 41)])


def test_events_name_the_genes_that_they_touch(run, tmp_path):
    for name, layout in (("a", A), ("b", "p40 r30 x5 s20 t50")):
        (tmp_path / name).write_text(f">{name}\n{spelt(layout)}\n")
    genes = {"before": (100, 400), "cut": (3900, 4200), "lost": (4400, 4700), "split": (7900, 8200)}
    (tmp_path / "a.bed").write_text("".join(f"a\t{s}\t{e}\t{name}\t0\t+\n" for name, (s, e) in genes.items()))
    run("compare", tmp_path / "a", tmp_path / "b", "-o", tmp_path, "--no-report")
    outcome = run("call-rearrangements", tmp_path / "alignments.parquet", "--genes-a", tmp_path / "a.bed", "-o", "-")
    header, *rows = (line.split("\t") for line in outcome.out.decode().splitlines())
    cells = [[row[header.index(name)] for name in ("kind", "genes_a", "broken_a", "genes_b")] for row in rows]
    assert cells == [["deletion", "cut,lost", "cut", ""], ["insertion", "split", "split", ""]]
    assert "1 insertion, 1 deletion" in outcome.err


@pytest.mark.parametrize("seed", range(4))
def test_it_agrees_with_msa(tmp_path, seed):
    write_simulation(simulate(Settings(length=80_000, divergence=0.03, seed=seed)), tmp_path)
    result = killick.compare(tmp_path / "a.fa", tmp_path / "b.fa", preset="msa", no_genes=True)
    mutations = next(step for step in result.summary["steps"] if step["tool"] == "msa")["findings"]["mutations"]
    rows = killick.call_rearrangements(result.alignments).to_pylist()
    moves = [row for row in rows if row["kind"] in ("inversion", "transposition")]
    assert len(moves) == len(mutations) > 0
    for move, mutation in zip(moves, mutations, strict=True):
        assert (move["kind"] == "inversion") == (mutation["kind"] == "reversal")
        assert all(abs(move[edge] - mutation[edge]) < 150 for edge in ("start_a", "end_a"))


def test_any_shuffle_gives_events_that_lie_within_the_records():
    assert {row["kind"] for seed in range(20) for row in checked_shuffle(seed)} == set(KINDS)


def checked_shuffle(seed):
    rng = random.Random(seed)
    names = [f"{letter}{rng.randint(1, 9)}" for letter in "abcdefghijkl"]

    def shuffled(prefix):
        chosen = [rng.choice(["", "-"]) + name for name in rng.choices(names, k=14)]
        return records(prefix, " ".join(name + " |" * (rng.random() < 0.15) for name in chosen) + " m1")

    genomes = {"a": shuffled("a"), "b": shuffled("b")}
    rows = events(*genomes.values())
    assert all(row["length"] >= 50 for row in rows)
    for side, genome in genomes.items():
        assert all(0 <= row[f"start_{side}"] <= row[f"end_{side}"] <= len(genome[row[f"seq_{side}"]]) for row in rows)
    return rows
