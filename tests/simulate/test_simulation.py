from collections import Counter

import pytest
from Bio.Seq import Seq

from killick import UsageError
from killick.simulate.files import write_simulation
from killick.simulate.parameters import Settings
from killick.simulate.simulation import simulate
from scripts.make_test_data import SETTINGS

UNCHANGED = Settings(length=60_000, divergence=0, unshared=0, reversals=0, transpositions=0)
EVENTFUL = UNCHANGED._replace(reversals=2, transpositions=2, reversed_transpositions=1)


def stretch(genome, record, start, end, strand):
    letters = Seq(genome.sequences[record][start:end])
    return letters.reverse_complement() if strand in (-1, "-") else letters


def identity(first, second):
    return sum(x == y for x, y in zip(str(first), str(second), strict=True)) / len(first)


def test_the_same_seed_still_gives_the_test_data(test_data, tmp_path):
    write_simulation(simulate(SETTINGS), tmp_path)
    # Biopython may lay out GenBank differently one day; its content is compared with the FASTA and BED elsewhere.
    files = [path for path in tmp_path.iterdir() if path.suffix not in (".gb", ".parquet")]
    assert len(files) == 8
    assert all(path.read_bytes() == (test_data / path.name).read_bytes() for path in files)
    assert simulate(SETTINGS._replace(seed=4)).a.sequences != simulate(SETTINGS).a.sequences


def test_without_change_b_is_a():
    simulation = simulate(UNCHANGED)
    assert simulation.a.sequences["chrA"] == simulation.b.sequences["chrB"]
    assert len(simulation.a.sequences["chrA"]) == 60_000


@pytest.mark.parametrize("gc", [0.1, 0.9])
def test_every_gene_is_an_open_reading_frame(gc):
    simulation = simulate(EVENTFUL._replace(divergence=20, indels=1, unshared=0.2, contigs=5, gc=gc))
    for genome in (simulation.a, simulation.b):
        for gene in genome.genes.genes:
            assert "*" not in stretch(genome, gene.record, *gene.place).translate(11, cds=True)
        counts = Counter("".join(genome.sequences.values()))
        assert (counts["G"] + counts["C"]) / counts.total() == pytest.approx(gc, abs=0.08)


@pytest.mark.parametrize("contigs", [1, 25])
@pytest.mark.parametrize("seed", range(3))
def test_the_truth_names_the_right_places(seed, contigs):
    a, b, pairs, events, *_ = simulate(EVENTFUL._replace(seed=seed, contigs=contigs, unshared=0.2))
    assert len(b.sequences) == contigs
    assert 0.6 < pairs.relations.count("ortholog") / len(a.genes) < 1
    for gene_a, gene_b, relation in zip(pairs.a.genes, pairs.b.genes, pairs.relations, strict=True):
        is_same = stretch(a, gene_a.record, *gene_a.place) == stretch(b, gene_b.record, *gene_b.place)
        assert is_same == (relation == "ortholog")
    kinds = Counter({event.event: event.kind for event in events}.values())
    assert kinds == {"reversal": 2, "transposition": 2, "reversed transposition": 1}
    for event in events:
        assert stretch(a, *event[2:5], "+") == stretch(b, *event[5:])
        assert contigs > 1 or (event.strand == "+") == (event.kind == "transposition")


def test_a_transposition_moves_and_a_reversal_stays():
    for settings, stays in ((UNCHANGED._replace(reversals=3), True), (UNCHANGED._replace(transpositions=1), False)):
        assert {event.start_a == event.start_b for event in simulate(settings).rearrangements} == {stays}


def test_selection_spares_the_proteins():
    a, b, *_ = simulate(UNCHANGED._replace(divergence=0.5, indels=0))
    first, second = (sum((stretch(g, x.record, *x.place) for x in g.genes.genes), Seq("")) for g in (a, b))
    assert identity(first[2::3], second[2::3]) + 0.1 < identity(first[1::3], second[1::3])
    assert 0.75 < identity(first.translate(), second.translate()) < 0.9


@pytest.mark.parametrize(
    ("changes", "message"),
    [({"reversals": 50}, "too few for so many"), ({"contigs": 500}, "too few for 500"), ({"gc": 45}, "--gc must be")],
)
def test_impossible_settings(changes, message):
    with pytest.raises(UsageError, match=message):
        simulate(UNCHANGED._replace(**changes))


def test_the_tool(run, tmp_path):
    outcome = run("simulate", "-o", tmp_path / "new" / "pair", "--length", 20_000, "--contigs", 3)
    assert (outcome.status, "killick compare" in outcome.err) == (0, True)
    assert (tmp_path / "new" / "pair" / "b.fa").read_text().count(">") == 3
    assert run("simulate", "-o", tmp_path / "new" / "pair" / "a.fa", "--length", 20_000).refused("Cannot write")
