import random

import pyarrow as pa
import pytest

import killick
from killick.anchors.mems import search as mem_search
from killick.genomes.genome import genome_of
from killick.tables.arrow import to_arrow
from killick.tables.files import load
from killick.tables.intervals import Intervals
from killick.tables.matches import build_matches
from killick.tables.metadata import last_findings
from tests.reference.game import game
from tests.reference.mems import mems
from tests.reference.sequences import ROW_COLUMNS, mutated, random_bases, random_pair, reverse_complement, rows_of


def sift(a, b, **options):
    return killick.game_filter(genome_of(a), genome_of(b), **options)


def table_of(rows):
    return pa.table({name: [row[i] for row in rows] for i, name in enumerate(ROW_COLUMNS)})


def distant_pair(seed, size):
    """Two genomes whose shared stretches are about as alike as the filter demands."""
    rng = random.Random(seed)
    bases = random_bases(rng, size)
    pieces = [mutated(rng, bases[i : i + 400], rng.uniform(0.5, 0.8)) for i in range(0, size, 400)]
    return {"a": bases}, {"b": "N".join(rng.choice([piece, reverse_complement(piece)]) for piece in pieces)}


@pytest.mark.parametrize("seed", range(24))
def test_equals_the_reference(seed, monkeypatch):
    rng = random.Random(seed)
    a, b = random_pair(seed, 250)
    translate = seed % 2 == 1
    search = {"min_length": rng.choice([3, 4] if translate else [6, 9]), "translate": translate}
    search["max_occurrences"] = rng.choice([0, 0, 6])
    test = {
        "min_identity": rng.choice([0.35, 0.5, 0.5, 0.55, 2 / 3, 0.9]),
        "min_extension": rng.choice([1, 25, 40, 70]),
    }
    test["extend"] = seed % 4 >= 2
    seeds = mems(a, b, **search)
    expected = game(a, b, seeds, **test)
    for backend in ("portable", "auto"):
        monkeypatch.setenv("KILLICK_BACKEND", backend)
        assert rows_of(sift(a, b, **search, **test)) == expected


@pytest.mark.parametrize("seed", range(7))
@pytest.mark.parametrize("extend", [False, True])
def test_any_table_equals_the_reference(seed, extend):
    """The anchors are mostly mismatches, and nest and overlap on a few diagonals."""
    rng = random.Random(seed)
    bases = random_bases(rng, 500, "ACGT" * 20 + "N")
    copy = mutated(rng, bases, rng.choice([0.1, 0.5, 0.65]))
    a, b = {"x": "ACGT", "a": bases, "y": bases}, {"+": copy, "-": reverse_complement(copy)}
    rows = set()
    for _ in range(60):
        length, shift, strand = rng.choice([1, 3, 10, 45]), rng.choice([0, 0, 0, 2]), rng.choice("+-")
        start = rng.randrange(500 - length - shift + 1)
        start_b = start + shift if strand == "+" else 500 - start - shift - length
        rows.add((rng.choice("ay"), start, start + length, strand, start_b, start_b + length, strand, 0, 0))
    test = {"min_identity": [0, 0.3, 0.5, 0.5, 0.6, 0.77, 1][seed % 7], "min_extension": 12, "extend": extend}
    assert rows_of(sift(a, b, anchors=table_of(rows), **test)) == game(a, b, list(rows), **test) != []


@pytest.mark.parametrize("translate", [False, True])
@pytest.mark.parametrize(
    ("identity", "extension"), [(0.5, 200), (0.5, 137), (0.5, 60), (0.45, 200), (0.6, 45), (0.5, "adaptive")]
)
def test_the_quick_rejection_loses_nothing(translate, identity, extension, backend):
    a, b = map(genome_of, distant_pair(1, 10_000))
    search = {"min_length": 3 if translate else 7, "translate": translate}
    test = {"min_identity": identity, "min_extension": extension}
    in_two_steps = killick.game_filter(a, b, anchors=killick.find_mems(a, b, **search), **test)
    assert len(in_two_steps) > 5
    assert killick.game_filter(a, b, **search, **test, max_occurrences=0).equals(in_two_steps)


@pytest.mark.parametrize("options", [{}, {"extend": True}, {"translate": True, "min_extension": "adaptive"}])
def test_windows_passes_and_threads_leave_the_rows_as_they_are(options, monkeypatch):
    a, b = distant_pair(2, 30_000)
    plain = sift(a, b, **options)
    assert len(plain) > 20
    monkeypatch.setattr(mem_search, "_JOB_POSITIONS", 5000)
    monkeypatch.setattr(mem_search, "_SORTED_ROWS", 7)
    monkeypatch.setattr(mem_search, "plan_memory", lambda *_: (24, 2))
    assert sift(a, b, **options, threads=2).equals(plain, check_metadata=True)


def test_a_base_is_taken_while_the_identity_holds_exactly():
    a, b = {"a": "A" * 11 + "C" * 30}, {"b": "A" * 11 + "G" * 30}
    anchor = table_of([("a", 0, 11, "b", 0, 11, "+", 0, 0)])
    table = sift(a, b, anchors=anchor, min_identity=0.55, min_extension=20, extend=True)
    assert rows_of(table) == [("a", 0, 20, "b", 0, 20, "+", 0, 9)]
    assert len(sift(a, b, anchors=anchor, min_identity=0.55, min_extension=21)) == 0


def test_kept_rows_of_a_table_keep_their_columns():
    a, b = map(genome_of, distant_pair(3, 4000))
    anchors = killick.find_mems(a, b, min_length=3, translate=True)
    weighted = anchors.set_column(7, "weight", pa.array(range(1, len(anchors) + 1)))
    kept = killick.game_filter(a, b, anchors=weighted)
    assert 0 < len(kept) < len(anchors) == last_findings(kept)["tested"]
    assert kept.equals(weighted.take([weight - 1 for weight in kept["weight"].to_pylist()]))


@pytest.mark.parametrize("translate", [False, True])
@pytest.mark.parametrize("unit", ["A", "AT", "GGAAT"])
def test_the_default_cap_skips_a_tandem_repeat_and_says_so(unit, translate, run, tmp_path):
    genome = tmp_path / "repeat.fa"
    genome.write_text(">r\n" + unit * (60_000 // len(unit)) + "\n")
    outcome = run("game-filter", genome, genome, "-o", tmp_path / "out", *["--translate"] * translate)
    assert outcome.status == 0
    assert "Tested 0 seed matches.\nSkipped" in outcome.err


def test_the_default_cap_leaves_two_hundred_copies_alone():
    rng = random.Random(4)
    gene = random_bases(rng, 250)
    table = sift({"a": "N".join([gene] * 200)}, {"b": gene}, min_length=16)
    assert (len(table), last_findings(table)["skipped_seeds"]) == (200, 0)


@pytest.mark.parametrize(
    "options",
    [
        {"min_identity": 50},
        {"min_extension": 0},
        {"min_extension": "auto"},
        {"max_occurrences": -1},
        {"anchors": "table.parquet", "translate": True},
        {"anchors": "table.parquet", "min_length": 9},
    ],
)
def test_options_are_checked_before_any_file_is_read(options):
    with pytest.raises(killick.UsageError):
        killick.game_filter("absent.fa", "absent.fa", **options)


@pytest.mark.parametrize("extend", [False, True])
def test_gap_free_alignments_are_anchors_and_keep_what_was_not_searched(extend):
    bases = random_bases(random.Random(1), 300)
    a, b = genome_of({"a": bases}), genome_of({"b": bases})
    places = {"seq_a": [0], "seq_b": [0], "start_a": [9], "end_a": [59], "start_b": [9], "end_b": [59], "strand": [0]}
    skipped = Intervals.of([0], [100], [150])

    def filtered(cigar):
        columns = places | {"cigar": [cigar], "score": [50], "evalue": [0], "identity": [1]}
        table = to_arrow(build_matches("alignments", a.catalog, b.catalog, columns, (), (skipped, skipped)))
        return load(killick.game_filter(a, b, anchors=table, extend=extend), ["anchors"])

    kept = filtered("50M")
    assert kept["end_a"].tolist() == [300 if extend else 59]
    assert [list(side) for side in kept.not_searched] == [[(0, 100, 150)]] * 2
    with pytest.raises(killick.DataError, match="a row with gaps"):
        filtered("20M5I5D25M")


def test_an_anchor_with_gaps_is_refused():
    with pytest.raises(killick.DataError, match=r"a:0-5.*gap-free"):
        sift({"a": "ACGTACG"}, {"b": "ACGTACG"}, anchors=table_of([("a", 0, 5, "b", 0, 4, "+", 0, 0)]))


@pytest.mark.parametrize("options", [{}, {"extend": True}, {"translate": True}, {"min_extension": "adaptive"}])
@pytest.mark.parametrize("bases", ["ACGTACG", "NNNNNNN", ""])
def test_tiny_genomes_give_an_empty_table(bases, options):
    assert len(sift({"a": bases}, {"b": "ACGTACG"}, **options)) == 0


def test_the_command_finds_the_true_gene_pairs(run, test_data, tmp_path):
    a, b, output = test_data / "a.fa", test_data / "b.fa", tmp_path / "anchors.parquet"
    assert run("game-filter", a, b, "-o", output, "--min-extension", "adaptive").status == 0
    assert killick.read_table(output).equals(killick.game_filter(a, b, min_extension="adaptive"))
    assert killick.evaluate(output, test_data / "truth.tsv")["coverage"] > 0.95
