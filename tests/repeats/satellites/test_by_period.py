import random

import pytest

import killick
from killick.genomes.genome import genome_of
from killick.repeats.satellites.by_period import satellite_bins
from killick.tables.metadata import last_findings
from tests.reference.sequences import mutated, random_bases, rows_of


def bins_of(bases):
    return satellite_bins(genome_of({"a": bases}).codes).nonzero()[0].tolist()


@pytest.mark.parametrize("unit", [5, 171])
def test_a_drifted_array_is_found_to_the_nearest_bin(unit):
    rng = random.Random(1)
    array = mutated(rng, (random_bases(rng, unit) * 20_000)[: 15 * 4096], 0.1)
    assert bins_of(random_bases(rng, 3 * 4096 - 1000) + array + random_bases(rng, 20_000)) == list(range(3, 18))


def test_few_copies_biased_bases_and_gaps_are_no_satellites():
    rng = random.Random(2)
    assert bins_of((random_bases(rng, 800) + "CA" * 100) * 150) == []
    assert bins_of(random_bases(rng, 80_000, "AT" * 12 + "CG")) == []
    assert bins_of("N" * 80_000) == []


@pytest.mark.parametrize("translate", [False, True])
def test_satellites_are_thinned_and_other_anchors_stay(translate):
    rng = random.Random(3)
    unit, genes = random_bases(rng, 171), random_bases(rng, 5000)
    a, b = (
        genome_of({"array": mutated(rng, unit * 230, 0.15), "genes": mutated(rng, genes, 0.1) + unit}) for _ in "ab"
    )
    search = {"translate": translate, "min_length": 6 if translate else 13}
    thinned = killick.game_filter(a, b, **search)
    # No seed reaches this cap, and a given cap leaves satellites alone.
    whole = killick.game_filter(a, b, **search, max_occurrences=1000)
    some, every = last_findings(thinned), last_findings(whole)
    assert every["skipped_seeds"] == 0 < some["skipped_seeds"]
    assert some["seed_matches"] + some["skipped_seed_matches"] == every["seed_matches"]
    assert len(thinned) < len(whole) / 2
    kept, rows = rows_of(thinned), rows_of(whole)
    assert len(set(kept)) == len(kept)
    assert set(kept) < set(rows)
    # The record of genes begins in the array's last bin.
    beyond = [row for row in rows if row[0] == "genes" and row[1] > 2000]
    assert len(beyond) > 20
    assert set(beyond) < set(kept)
