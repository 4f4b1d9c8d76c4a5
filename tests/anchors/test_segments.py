import random

import pytest

import killick
from killick.anchors import segment_search, segment_seeds
from killick.genes.evaluation import score
from killick.genomes.genome import genome_of
from killick.simulate.parameters import Settings
from killick.simulate.simulation import simulate
from killick.tables.files import load
from tests.reference.sequences import mutated, random_bases, reverse_complement


@pytest.fixture(scope="module")
def distant():
    simulation = simulate(Settings(length=25_000, divergence=4, contigs=3))
    return simulation, genome_of(simulation.a.sequences), genome_of(simulation.b.sequences)


def test_every_seed_pattern_has_the_weight_that_it_is_listed_under():
    for effort in segment_seeds._EFFORTS.values():
        for weight, patterns in effort.patterns.items():
            assert [pattern.count("1") for pattern in set(patterns)] == [weight] * len(patterns)


def test_translation_finds_the_genes_that_dna_misses(distant):
    simulation, a, b = distant
    found = {s: score(load(killick.find_segments(a, b, search=s)), simulation.pairs) for s in ("dna", "auto")}
    assert found["dna"]["coverage"] < 0.9 < found["auto"]["coverage"]


def test_the_back_ends_and_thread_counts_agree(distant, backend, monkeypatch):
    _, a, b = distant
    monkeypatch.setattr(segment_search, "_HITS_A_JOB", 500)
    table = killick.find_segments(a, b, threads=3)
    monkeypatch.undo()
    monkeypatch.setenv("KILLICK_BACKEND", "portable")
    assert table.equals(killick.find_segments(a, b), check_metadata=True)


def test_a_genome_searched_in_pieces_gives_each_segment_once(distant, monkeypatch):
    simulation, a, b = distant
    monkeypatch.setattr(segment_search, "_PIECE_LETTERS", 17_000)
    assert score(load(killick.find_segments(a, b)), simulation.pairs)["coverage"] > 0.9
    rows = killick.find_segments(a, a, search="dna").to_pylist()
    diagonal = [
        (row["start_a"], row["end_a"]) for row in rows if row["start_a"] == row["start_b"] and row["strand"] == "+"
    ]
    assert diagonal and len(diagonal) == len(set(diagonal))


def test_a_planted_reverse_match_comes_back_with_its_mismatches():
    rng = random.Random(3)
    shared = random_bases(rng, 400)
    copy = shared[:20] + mutated(rng, shared[20:-20], 0.15) + shared[-20:]
    a = genome_of({"a": random_bases(rng, 1000) + "N" * 20 + shared})
    b = genome_of({"b": reverse_complement(copy) + "N" * 20 + random_bases(rng, 1000)})
    (row,) = killick.find_segments(a, b, search="dna", max_evalue=1e-3).to_pylist()
    assert (row["start_a"], row["end_a"], row["start_b"], row["end_b"], row["strand"]) == (1020, 1420, 0, 400, "-")
    assert row["mismatches"] == sum(x != y for x, y in zip(shared, copy, strict=True))


def test_a_high_copy_repeat_starts_no_match_and_is_reported(run, tmp_path):
    rng = random.Random(4)
    unit = random_bases(rng, 300)
    for name in "ab":
        (tmp_path / name).write_text(">r\n" + "".join(unit + random_bases(rng, 300) for _ in range(200)))
    outcome = run("find-segments", tmp_path / "a", tmp_path / "b", "--search", "dna", "-o", tmp_path / "out")
    findings = load(tmp_path / "out").steps[-1].findings
    assert findings["dna"]["anchors"] < 20
    assert 0.45 < findings["repeat_share"] < 0.55
    assert f"{findings['repeat_share']:.1%}" in outcome.err
