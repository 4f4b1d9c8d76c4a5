import random

import pytest

import killick
from killick.anchors import compact
from killick.anchors.mems import search as mem_search
from killick.genomes.genome import genome_of
from killick.tables.metadata import last_findings
from tests.reference.mems import mems
from tests.reference.sequences import random_bases, random_pair, reverse_complement, rows_of


def find(a, b, **options):
    return killick.find_mems(genome_of(a), genome_of(b), **options)


@pytest.mark.parametrize("seed", range(24))
def test_equals_the_reference(seed, monkeypatch):
    rng = random.Random(seed)
    a, b = random_pair(seed, 200)
    translate = seed % 2 == 1
    options = {
        "min_length": rng.choice([1, 2, 3, 4, 6, 14] if translate else [1, 2, 4, 7, 12, 35]),
        "translate": translate,
        "genetic_code": rng.choice([1, 2]),
        "max_occurrences": rng.choice([0, 0, 2, 4, 12]),
    }
    expected = mems(a, b, **options)
    for backend in ("portable", "auto"):
        monkeypatch.setenv("KILLICK_BACKEND", backend)
        assert rows_of(find(a, b, **options)) == expected


@pytest.mark.parametrize("translate", [False, True])
@pytest.mark.parametrize("cap", [0, 30])
def test_windows_passes_and_threads_leave_the_file_as_it_is(translate, cap, monkeypatch, tmp_path):
    a, b = map(genome_of, random_pair(3, 1500))
    options = {"min_length": 3 if translate else 5, "translate": translate, "max_occurrences": cap}
    monkeypatch.setattr(compact, "_BATCH_ROWS", 500)
    assert killick.find_mems.stream(a, b, **options).write(tmp_path / "plain") > 1000
    monkeypatch.setattr(mem_search, "_JOB_POSITIONS", 500)
    monkeypatch.setattr(mem_search, "_SORTED_ROWS", 70)
    monkeypatch.setattr(mem_search, "plan_memory", lambda *_: (600, 3))
    for threads in (1, 3):
        killick.find_mems.stream(a, b, **options, threads=threads).write(tmp_path / "cut")
        assert (tmp_path / "cut").read_bytes() == (tmp_path / "plain").read_bytes()


@pytest.mark.parametrize("translate", [False, True])
def test_rows_come_in_anchor_order(translate):
    table = find(*random_pair(5, 600), min_length=2 if translate else 4, translate=translate)
    order = ("seq_a", "start_a", "seq_b", "start_b", "end_a", "strand", "frame")
    rows = list(zip(*(table[name].to_pylist() for name in order), strict=True))
    assert len(rows) > 1000
    assert rows == sorted(rows)


@pytest.mark.parametrize("translate", [False, True])
def test_long_matches_end_at_the_first_difference(translate):
    bases = random_bases(random.Random(1), 900)
    a, b = {"a": bases}, {"b": reverse_complement(bases[:500] + "N" + bases[501:])}
    options = {"min_length": 70, "translate": translate}
    assert rows_of(find(a, b, **options)) == mems(a, b, **options) != []


def test_a_run_of_one_letter_has_one_mem_on_each_diagonal():
    table = find({"a": "A" * 20_000}, {"b": "A" * 20_000})
    assert len(table) == 2 * (20_000 - 20) + 1


def test_a_match_that_begins_in_a_skipped_repeat_is_kept_whole():
    bases = "A" * 100 + "C" + random_bases(random.Random(2), 49)
    table = find({"a": bases}, {"b": bases}, max_occurrences=5)
    assert rows_of(table) == [("a", 0, 150, "b", 0, 150, "+", 0, 0)]
    assert last_findings(table)["skipped_seed_matches"] == 81 * 81


@pytest.mark.parametrize("translate", [False, True])
@pytest.mark.parametrize("bases", ["ACGTACG", "NNNNNNN", ""])
def test_tiny_genomes_give_an_empty_table(bases, translate):
    assert len(find({"a": bases}, {"b": "ACGTACG"}, translate=translate)) == 0


def test_the_command_writes_what_the_function_returns(run, test_data, tmp_path):
    a, b, output = test_data / "a.fa", test_data / "b.fa", tmp_path / "mems.parquet"
    outcome = run("find-mems", a, b, "-o", output, "-l", 12, "--max-memory", 16)
    expected = killick.find_mems(a, b, min_length=12)
    assert f"Wrote {len(expected):,} MEMs" in outcome.err
    assert killick.read_table(output).equals(expected, check_metadata=True)
