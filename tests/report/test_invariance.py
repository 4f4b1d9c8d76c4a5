"""How a genome was written down must not change the headline facts of `compare`."""

import random

import pytest

import killick
from killick.genomes.genome import genome_of
from killick.synteny.gene_order import verdict
from tests.reference.sequences import mutated, random_bases, reverse_complement

SEEDS = range(3)
COUNTS = ("blocks", "in_order", "inverted", "moved", "translocated")


def facts(a, b):
    return killick.compare(genome_of(a), genome_of(b)).summary["conservation"]


def rotated(bases, start):
    return bases[start:] + bases[:start]


def assert_same_facts(found, expected, sides="ab"):
    """Where an alignment ends may differ by a few bases."""
    assert [found["arrangement"][key] for key in COUNTS] == [expected["arrangement"][key] for key in COUNTS]
    shares = [facts["arrangement"]["share_in_order"] for facts in (found, expected)]
    assert verdict(shares[0]) == verdict(shares[1]) and shares[0] == pytest.approx(shares[1], abs=0.01)
    assert found["identity"] == pytest.approx(expected["identity"], abs=0.003)
    for side, was in zip("ab", sides, strict=True):
        assert found[side]["conserved_share"] == pytest.approx(expected[was]["conserved_share"], abs=0.01)


def rearranged_pair(rng):
    """A chromosome with an inversion, a move and a stretch of its own in each genome, and two plasmids."""
    p, turned, q, moved, r, s = (random_bases(rng, length) for length in (5000, 2500, 4000, 1500, 4500, 3500))
    plasmids = {"p1": random_bases(rng, 4000), "p2": random_bases(rng, 3000)}
    a = {"chr": p + turned + q + moved + r + random_bases(rng, 1000) + s, **plasmids}
    b = {"chr": p + reverse_complement(turned) + q + r + moved + s + random_bases(rng, 700), **plasmids}
    return a, {name: mutated(rng, bases, 0.04) for name, bases in b.items()}


@pytest.fixture(scope="module", params=SEEDS)
def pair(request):
    a, b = rearranged_pair(random.Random(request.param))
    expected = facts(a, b)
    assert (expected["arrangement"]["inverted"], expected["arrangement"]["moved"]) == (1, 1)
    return a, b, expected


# In the first block, the inverted one, the moved one, and what only one genome has.
@pytest.mark.parametrize(("start_a", "start_b"), [(2000, 0), (6200, 13_000), (12_200, 6000), (18_000, 16_700)])
def test_rotating_a_circle(pair, start_a, start_b):
    a, b, expected = pair
    a, b = {**a, "chr": rotated(a["chr"], start_a)}, {**b, "chr": rotated(b["chr"], start_b)}
    assert_same_facts(facts(a, {**b, "p1": rotated(b["p1"], 1500)}), expected)


def test_reversing_a_record(pair):
    a, b, expected = pair
    assert_same_facts(
        facts({**a, "p1": reverse_complement(a["p1"])}, {**b, "chr": reverse_complement(b["chr"])}), expected
    )


def test_reordering_records(pair):
    a, b, expected = pair
    assert_same_facts(facts(dict(reversed(a.items())), {name: b[name] for name in ("p1", "chr", "p2")}), expected)


def test_swapping_a_and_b(pair):
    a, b, expected = pair
    assert_same_facts(facts(b, a), expected, sides="ba")


@pytest.mark.parametrize("seed", range(6))
def test_an_inverted_repeat_is_no_inversion_wherever_the_circles_start(seed):
    rng = random.Random(seed)
    large, repeat, small = (random_bases(rng, length) for length in (12_000, 4000, 2500))
    a = large + repeat + small + reverse_complement(repeat)
    # As in a plastome, the two copies stay the same as each other, and change more slowly than the rest.
    repeat = mutated(rng, repeat, 0.01)
    b = mutated(rng, large, 0.06) + repeat + mutated(rng, small, 0.08) + reverse_complement(repeat)
    a, b = rotated(a, rng.randrange(len(a))), rotated(b, rng.randrange(12_000, len(b)))
    order = facts({"a": a}, {"b": reverse_complement(b) if seed % 2 else b})["arrangement"]
    assert [order[key] for key in COUNTS] == [1, 1, 0, 0, 0]


def awkward_genome(rng, gaps):
    """Records with direct, inverted and tandem repeats, runs of N of these lengths, and a twin."""
    element = random_bases(rng, 900)
    features = [element, element, reverse_complement(element), random_bases(rng, 60) * 8]
    features += ["N" * length for length in gaps]
    records = {}
    for name in ("one", "two"):
        rng.shuffle(features)
        records[name] = "".join(feature + random_bases(rng, rng.randint(500, 1500)) for feature in features)
    return {**records, "twin": records["two"]}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("gaps", [(), (3, 50, 700)])
def test_a_genome_against_itself_is_wholly_conserved_identical_and_collinear(seed, gaps):
    genome = awkward_genome(random.Random(seed), gaps)
    found = facts(genome, genome)
    assert [found[side]["conserved_share"] for side in "ab"] == [1, 1]
    assert (found["identity"], found["arrangement"]["share_in_order"]) == (1, 1)
