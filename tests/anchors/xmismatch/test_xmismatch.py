import random
from functools import cache
from itertools import combinations

import pytest

from killick import UsageError, find_mums, find_xmismatch, read_table
from killick.anchors.xmismatch import windows
from killick.anchors.xmismatch.seeds import block_seeds
from killick.genomes.genome import genome_of
from killick.tables.metadata import last_findings
from tests.reference.sequences import mutated, random_bases, random_pair, reverse_complement, rows_of
from tests.reference.xmismatch import xmismatch_anchors

# Mismatches, length and whether to translate.
SETTINGS = [(1, 8, False), (2, 12, False), (3, 2, False), (3, 36, False), (9, 30, False), (1, 4, True), (5, 13, True)]


def found(a, b, **options):
    return rows_of(find_xmismatch(genome_of(a), genome_of(b), **options))


@cache
def cases(mismatches, min_length, translate):
    pairs = [random_pair(f"{mismatches} {min_length} {seed}", 160 if min_length > 2 else 60) for seed in range(5)]
    return [(a, b, xmismatch_anchors(a, b, mismatches, min_length, translate)) for a, b in pairs]


def search_as_if_large(monkeypatch, extra_blocks, pairs_per_member):
    """Small genomes would get no seeds, no pivots and one sweep."""

    def family(mismatches, min_length, *_):
        return list(block_seeds(mismatches, min_length, mismatches + extra_blocks))

    monkeypatch.setattr(windows, "seed_family", family)
    monkeypatch.setattr(windows, "_PAIRS_PER_MEMBER", pairs_per_member)
    monkeypatch.setattr(windows, "_SWEEP_POSITIONS", 97)


@pytest.mark.parametrize("route", ["plain", "seeds", "pivots", "rounds"])
@pytest.mark.parametrize(("mismatches", "min_length", "translate"), SETTINGS)
def test_equals_the_definition(backend, monkeypatch, route, mismatches, min_length, translate):
    options = {"mismatches": mismatches, "min_length": min_length, "translate": translate}
    if route in ("seeds", "pivots") and min_length > mismatches:
        search_as_if_large(monkeypatch, *((2, 100) if route == "seeds" and mismatches < 5 else (1, 0)))
    if route == "rounds":
        monkeypatch.setattr(windows.WindowFinder, "_cell_room", lambda _: 170)
        options |= {"max_memory": 16, "threads": 2}
    known = cases(mismatches, min_length, translate)
    assert any(row[-1] for *_, expected in known for row in expected)
    assert [found(a, b, **options) for a, b, _ in known] == [expected for *_, expected in known]


@pytest.mark.parametrize(("period", "rate"), [(1, 0.002), (5, 0.002), (5, 0.03), (40, 0.01)])
def test_pivots_agree_with_all_pairs_in_satellites(monkeypatch, period, rate):
    rng = random.Random(period)
    array = (random_bases(rng, period) * 1500)[:1500]
    a, b = {"a": mutated(rng, array, rate)}, {"b": "N".join(mutated(rng, array[:cut], rate) for cut in (1300, 200))}
    search_as_if_large(monkeypatch, 1, 10**9)
    expected = found(a, b, mismatches=2, max_occurrences=0)
    search_as_if_large(monkeypatch, 2, 2)
    assert expected
    assert found(a, b, mismatches=2, max_occurrences=0) == expected


@pytest.mark.parametrize(("mismatches", "min_length", "blocks"), [(1, 20, 2), (2, 20, 5), (5, 13, 7), (1, 100, 2)])
def test_a_seed_escapes_every_placing_of_mismatches(mismatches, min_length, blocks):
    family = block_seeds(mismatches, min_length, blocks)
    letters = [{start + i for start, length in seed.fields for i in range(length)} for seed in family]
    for placing in combinations(range(min_length), mismatches):
        assert any(seed.isdisjoint(placing) for seed in letters)


def test_no_mismatches_gives_the_mums():
    a, b = map(genome_of, random_pair(3, 2000))
    found_mums = rows_of(find_mums(a, b, min_length=8))
    assert found_mums
    assert rows_of(find_xmismatch(a, b, mismatches=0, min_length=8)) == found_mums


def test_windows_of_any_length_overlap_on_a_diagonal():
    rng = random.Random(4)
    parts = [random_bases(rng, 40_000) for _ in range(3)]
    a, b = {"a": "A".join(parts)}, {"b": reverse_complement("C".join(parts))}
    assert found(a, b, min_length=30) == [
        ("a", 0, 80_001, "b", 40_001, 120_002, "-", 0, 1),
        ("a", 40_001, 120_002, "b", 0, 80_001, "-", 0, 1),
    ]


def test_a_run_of_one_letter_in_both_genomes():
    a, b = {"a": "GC" + "A" * 100_000}, {"b": "GT" + "A" * 100_000}
    assert found(a, b, max_occurrences=0) == [("a", 0, 100_002, "b", 0, 100_002, "+", 0, 1)]


def satellite_pair(seed):
    """Both genomes have several copies of an array and its flanks, so that rivals run out of the satellites."""
    rng = random.Random(seed)
    left, unit, right, plain = (random_bases(rng, size) for size in (120, rng.choice([1, 3, 5, 12]), 120, 300))

    def copy():
        array = unit * rng.choice([4, 150 // len(unit), 300 // len(unit)])
        bases = mutated(rng, left[rng.choice([0, 0, 110]) :] + array + right, rng.choice([0.003, 0.02]))
        return rng.choice([bases, reverse_complement(bases)]) + random_bases(rng, 90)

    return [{name: "".join(copy() for _ in range(rng.randint(1, 3))) + mutated(rng, plain, 0.03)} for name in "ab"]


@cache
def satellite_cases(**options):
    """The pairs, all their anchors, and those under a cap."""
    pairs = [satellite_pair(seed) for seed in range(8 if options["translate"] else 20)]
    return pairs, *([set(found(a, b, **options, max_occurrences=cap)) for a, b in pairs] for cap in (0, 8))


@pytest.mark.parametrize("route", ["seeds", "pivots", "rounds"])
@pytest.mark.parametrize(("mismatches", "min_length", "translate"), [(1, 12, False), (3, 20, False), (2, 8, True)])
def test_the_cap_loses_anchors_but_invents_none(monkeypatch, route, mismatches, min_length, translate):
    options = {"mismatches": mismatches, "min_length": min_length, "translate": translate}
    pairs, every, expected = satellite_cases(**options)
    assert all(some and some <= rows for some, rows in zip(expected, every, strict=True))
    assert expected != every
    search_as_if_large(monkeypatch, *((1, 0) if route == "pivots" else (2, 100)))
    if route == "rounds":
        monkeypatch.setattr(windows.WindowFinder, "_cell_room", lambda _: 2000)
        options["max_memory"] = 16
    assert [set(found(a, b, **options, max_occurrences=8)) for a, b in pairs] == expected


def test_the_tool_says_what_it_skipped_and_keeps_an_anchor_that_spans_it(run, tmp_path):
    rng = random.Random(6)
    left, right = random_bases(rng, 200) + "C", "C" + random_bases(rng, 200)
    for name, letter in zip("ab", "GT", strict=True):
        (tmp_path / name).write_text(f">{name}\n{left}{'A' * 5000}{right}{letter}{left[::-1]}\n")
    outcome = run("find-xmismatch", tmp_path / "a", tmp_path / "b", "-o", tmp_path / "out")
    assert "(5,000 bases of A and 5,000 of B)" in outcome.err
    assert rows_of(read_table(tmp_path / "out")) == [("a", 0, 5604, "b", 0, 5604, "+", 0, 1)]


def test_a_satellite_in_one_genome_is_not_skipped():
    a, b = {"a": "GATTC" + "A" * 5000}, {"b": "GACTC" + "A" * 50}
    assert found(a, b) == found(a, b, max_occurrences=0)
    assert last_findings(find_xmismatch(genome_of(a), genome_of(b))) == {"skipped_bases_a": 0, "skipped_bases_b": 0}


@pytest.mark.parametrize(
    "options",
    [{"mismatches": -1}, {"mismatches": 31}, {"min_length": 0}, {"max_memory": 0}, {"max_occurrences": -1}],
    ids=str,
)
def test_options_are_checked_before_reading(options):
    with pytest.raises(UsageError):
        find_xmismatch("absent.fa", "absent.fa", **options)


@pytest.mark.parametrize("translate", [False, True])
def test_the_tool_streams_the_same_table_in_anchor_order(run, monkeypatch, test_data, tmp_path, translate):
    genomes = (test_data / "a.fa", test_data / "b.fa")
    expected = find_xmismatch(*genomes, translate=translate)
    monkeypatch.setattr(windows, "_SWEEP_POSITIONS", 5000)
    outcome = run("find-xmismatch", *genomes, "-o", tmp_path / "out", "--threads", 2, *["--translate"] * translate)
    assert f"{len(expected):,} anchors" in outcome.err
    assert read_table(tmp_path / "out").equals(expected, check_metadata=True)
    assert find_xmismatch(*genomes, translate=translate).equals(expected)


def test_the_tool_writes_a_table_even_of_nothing(run, tmp_path):
    (tmp_path / "a.fa").write_text(">a\nGATTACA\n")
    assert "no anchors" in run("find-xmismatch", tmp_path / "a.fa", tmp_path / "a.fa", "-o", tmp_path / "out").err
    assert len(read_table(tmp_path / "out")) == 0
