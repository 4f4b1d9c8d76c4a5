import random

import pytest

import killick
from killick.anchors.segments import protein
from killick.genes.evaluation import score
from killick.genomes.genome import genome_of
from killick.index import sampled
from killick.scoring.parameters import DNA, PROTEIN
from killick.simulate.parameters import Settings
from killick.simulate.simulation import simulate
from killick.tables.files import load
from tests.reference.sequences import mutated, random_bases, reverse_complement


@pytest.fixture(scope="module")
def distant():
    simulation = simulate(Settings(length=25_000, divergence=4, contigs=3))
    return simulation, genome_of(simulation.a.sequences), genome_of(simulation.b.sequences)


def test_every_seed_pattern_has_the_weight_that_it_is_listed_under():
    for parameters in (DNA, PROTEIN):
        for weight, patterns in parameters.patterns.items():
            assert [pattern.count("1") for pattern in set(patterns)] == [weight] * len(patterns)


def test_translation_finds_the_genes_that_dna_misses(distant):
    simulation, a, b = distant
    found = {s: score(load(killick.find_segments(a, b, search=s)), simulation.pairs) for s in ("dna", "auto")}
    assert found["dna"]["coverage"] < 0.9 < found["auto"]["coverage"]


def test_the_back_ends_and_thread_counts_agree(distant, backend, monkeypatch):
    _, a, b = distant
    monkeypatch.setattr(protein, "_HITS_A_JOB", 500)
    table = killick.find_segments(a, b, threads=3)
    monkeypatch.undo()
    monkeypatch.setenv("KILLICK_BACKEND", "portable")
    assert table.equals(killick.find_segments(a, b), check_metadata=True)


def test_a_genome_searched_in_many_jobs_and_passes_gives_the_same_rows(distant, monkeypatch):
    simulation, a, b = distant
    monkeypatch.setattr(sampled, "_BASES_A_STRETCH", 3000)
    monkeypatch.setattr(sampled, "_BASES_A_JOB", 3000)
    table = killick.find_segments(a, b)
    assert score(load(table), simulation.pairs)["coverage"] > 0.9
    with pytest.warns(killick.KillickWarning, match="need at least"):
        assert killick.find_segments(a, b, max_memory=16).equals(table, check_metadata=True)


def test_a_thinned_search_says_so(run, test_data, tmp_path, monkeypatch):
    command = "find-segments", test_data / "a.fa", test_data / "b.fa", "-o", tmp_path / "out"
    assert "missed" not in run(*command).err
    assert "fast, faint matches may have been missed" in run(*command, "--sensitivity", "fast").err
    monkeypatch.setattr(DNA, "index_entries", 0)
    monkeypatch.setattr(DNA, "bases_an_entry", 1000)
    assert "--sensitivity high finds more" in run(*command).err


def test_what_two_large_strains_leave_is_translated_only_on_request(distant, run, tmp_path):
    simulation, _, _ = distant
    common = random_bases(random.Random(1), 2_600_000)
    for name, genome in (("a", simulation.a), ("b", simulation.b)):
        (tmp_path / name).write_text(f">r\n{common}{''.join(genome.sequences.values())}\n")
    command = "find-segments", tmp_path / "a", tmp_path / "b", "-o", tmp_path / "out"
    assert "--sensitivity high searches it in full" in run(*command).err
    assert not load(tmp_path / "out")["frame"].any()
    assert "lightly" not in run(*command, "--sensitivity", "high").err
    assert load(tmp_path / "out")["frame"].any()


def test_a_planted_reverse_match_comes_back_with_its_mismatches():
    rng = random.Random(3)
    shared = random_bases(rng, 400)
    copy = shared[:20] + mutated(rng, shared[20:-20], 0.15) + shared[-20:]
    a = genome_of({"a": random_bases(rng, 1000) + "N" * 20 + shared})
    b = genome_of({"b": reverse_complement(copy) + "N" * 20 + random_bases(rng, 1000)})
    (row,) = killick.find_segments(a, b, search="dna", max_evalue=1e-3).to_pylist()
    assert (row["start_a"], row["end_a"], row["start_b"], row["end_b"], row["strand"]) == (1020, 1420, 0, 400, "-")
    assert row["mismatches"] == sum(x != y for x, y in zip(shared, copy, strict=True))


def test_each_copy_of_an_abundant_repeat_is_placed_without_pairing_all_with_all():
    rng = random.Random(4)
    unit = random_bases(rng, 300)
    a, b = (genome_of({"r": "".join(unit + random_bases(rng, 300) for _ in range(200))}) for _ in "ab")
    table = killick.find_segments(a, b, search="dna")
    assert len(table) < 10 * 200
    for side in "ab":
        assert {(start + 150) // 600 for start in table[f"start_{side}"].to_pylist()} >= set(range(200))
