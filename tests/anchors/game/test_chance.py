import random
from collections import Counter
from fractions import Fraction

import numpy as np
import pyarrow as pa
import pytest

import killick
from killick.anchors.game.chance import UNREACHABLE, ChanceModel, rare_extension
from killick.genomes.genome import genome_of
from tests.reference.sequences import mutated, random_bases

AT_RICH = "AAAATTTTCG"


def unrelated(seed, size, alphabet="ACGT"):
    rng = random.Random(seed)
    return random_bases(rng, size, alphabet), random_bases(rng, size, alphabet)


def adaptive(a, b, **options):
    return killick.game_filter(genome_of({"a": a}), genome_of({"b": b}), min_extension="adaptive", **options)


def chances_of_reaching(length, identity, agreement, horizon=1200):
    """For each n, the chance that the two sides of an exact match take n bases or more, by following every path."""
    alive, stopped = np.array([1.0]), np.zeros(horizon)
    for step in range(1, horizon + 1):
        chance = agreement if step > 1 else 0
        alive = np.convolve(alive, [1 - chance, chance])
        failing = (length + np.arange(step + 1)) * identity.denominator < identity.numerator * (length + step)
        stopped[step - 1], alive[failing] = alive[failing].sum(), 0
    return np.cumsum(np.convolve(stopped, stopped)[::-1])[::-1]


@pytest.mark.parametrize("identity", ["1/2", "9/20", "11/20", "7/10"])
@pytest.mark.parametrize(("length", "agreement", "probability"), [(9, 0.25, 1e-7), (9, 0.33, 1e-5), (16, 0.27, 1e-2)])
def test_the_formula_agrees_with_counting_all_paths(identity, length, agreement, probability):
    identity = Fraction(identity)
    exact = int(np.argmax(chances_of_reaching(length, identity, agreement) <= probability))
    formula = rare_extension(float(length * (1 - identity)), identity, agreement, probability)
    # At one half the formula is exact, but every extension has an even length.
    assert formula == pytest.approx(exact, abs=1 if identity == 0.5 else 2 + 0.02 * exact)


def test_no_extension_is_rare_where_chance_gives_the_identity():
    assert rare_extension(4.5, Fraction(1, 2), 0.5, 0.01) == UNREACHABLE


def test_the_threshold_rises_with_size_and_bias_and_falls_with_length():
    def thresholds(size, alphabet):
        model = ChanceModel(*(genome_of({"r": bases}) for bases in unrelated(1, size, alphabet)), Fraction(1, 2), 1)
        return [model.threshold(length, 0, None, model.agreement) for length in (9, 14, 30)]

    small, large, biased = thresholds(5000, "ACGT"), thresholds(50_000, "ACGT"), thresholds(50_000, AT_RICH)
    assert small[0] < large[0] < biased[0]
    assert large[0] > large[1] > large[2] == 30


@pytest.mark.parametrize("translate", [False, True])
@pytest.mark.parametrize("alphabet", ["ACGT", AT_RICH])
def test_about_one_anchor_of_each_length_survives_by_chance(alphabet, translate):
    runs = 6
    tables = [adaptive(*unrelated(seed, 40_000, alphabet), translate=translate) for seed in range(runs)]
    survivors = Counter(length for table in tables for length in table["weight"].to_pylist())
    assert max(survivors.values()) <= 2.5 * runs
    assert survivors.total() >= runs


def test_an_at_rich_island_yields_no_flood():
    a, b = (
        plain + island for plain, island in zip(unrelated(1, 40_000), unrelated(2, 6000, "AT" * 9 + "CG"), strict=True)
    )
    assert len(killick.game_filter(genome_of({"a": a}), genome_of({"b": b}))) > 1000
    assert len(adaptive(a, b)) < 30


def test_a_table_that_states_no_mismatches_is_judged_by_its_bases():
    places = {"start_a": [100], "end_a": [160], "start_b": [100], "end_b": [160]}
    anchors = pa.table({"seq_a": ["a"], "seq_b": ["b"], "strand": ["+"], **places})
    a, b = unrelated(1, 1000)
    assert (len(adaptive(a, b, anchors=anchors)), len(adaptive(a, a, anchors=anchors))) == (0, 1)


def test_a_short_shared_stretch_is_kept_that_the_fixed_threshold_loses():
    a, b = unrelated(3, 5000)
    b = b[:1000] + mutated(random.Random(1), a[2000:2020], 0.1) + a[2020:2030] + "N" + a[2031:2040] + b[1040:]

    def finds_it(table):
        return any(
            x - y == 1000 for x, y in zip(table["start_a"].to_pylist(), table["start_b"].to_pylist(), strict=True)
        )

    assert finds_it(adaptive(a, b))
    assert not finds_it(killick.game_filter(genome_of({"a": a}), genome_of({"b": b})))


def test_adaptive_beats_the_fixed_threshold_on_the_papers_distant_pair(real_data):
    a, b = (killick.read_genome(real_data / "genomes" / f"{name}.fa.gz") for name in ("Buchnera", "Mpneumoniae"))
    fixed, adapted = (
        killick.evaluate(killick.game_filter(a, b, min_extension=n), real_data / "truth" / "Buchnera--Mpneumoniae.tsv")
        for n in (200, "adaptive")
    )
    assert adapted["coverage"] > fixed["coverage"]
    assert adapted["anchor_sensitivity"] >= fixed["anchor_sensitivity"]
