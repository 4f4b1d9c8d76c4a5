import random

import numpy as np
import pytest

from killick.core.backend import use_vectors
from killick.dp._aligner import Aligner
from killick.dp._extender import Extender
from killick.dp._strip import StripAligner
from killick.genomes._reader import Reader
from killick.scoring.schemes import dna_scheme, protein_scheme
from tests.reference.alignment import best_extension, path_score

DNA = dna_scheme(np.full(4, 0.25), np.full(4, 0.25))
PROTEIN = protein_scheme(np.full(20, 0.05), np.full(20, 0.05))
START = 128


def text(letters, scheme):
    padded = np.pad(np.array(letters, np.uint8), START, constant_values=scheme.alphabet + 1)
    return Reader(padded, padded, len(padded), 0, scheme.alphabet + 1)


def related(rng, scheme, length, indel_rate=0.04, with_unknown=True):
    """Both begin with the same letters, so that the best extension starts with a block."""
    letters = range(scheme.alphabet + with_unknown)
    a, b = rng.choices(letters, k=length), []
    skipping = 0
    for letter in a:
        if rng.random() < indel_rate:
            skipping, inserted = rng.choice([(rng.randint(1, 20), 0), (0, rng.randint(1, 20))])
            b += rng.choices(letters, k=inserted)
        if skipping:
            skipping -= 1
        else:
            b.append(letter if rng.random() < 0.85 else rng.choice(letters))
    return [1] * 12 + a, [1] * 12 + b


def extend(a, b, scheme, drop, vectors):
    blocks = Extender(Aligner(scheme, text(a, scheme), text(b, scheme), vectors), drop, 0).path_through(START, START)
    return (blocks - [START, START, 0]).tolist()


@pytest.mark.parametrize("scheme", [DNA, PROTEIN], ids=["dna", "protein"])
def test_an_unlimited_drop_gives_the_best_extension(scheme, backend):
    for seed in range(40):
        rng = random.Random(seed)
        a, b = related(rng, scheme, rng.randint(1, 90))
        assert path_score(a, b, extend(a, b, scheme, 5000, use_vectors()), scheme) == best_extension(a, b, scheme)


@pytest.mark.parametrize("scheme", [DNA, PROTEIN], ids=["dna", "protein"])
def test_the_back_ends_take_the_same_path_in_a_narrow_band(scheme, backend):
    for seed in range(60):
        rng = random.Random(seed)
        a, b = related(rng, scheme, rng.choice([50, 400, 5000]), 0.01)
        drop = rng.randint(5, 150)
        assert extend(a, b, scheme, drop, use_vectors()) == extend(a, b, scheme, drop, False)


def test_a_strip_gives_the_best_extension_within_its_diagonals(backend):
    outside = 0
    for seed in range(60):
        rng = random.Random(seed)
        a, b = related(rng, DNA, rng.randint(1, 250), 0.03, with_unknown=False)
        strip = StripAligner(Aligner(DNA, text(a, DNA), text(b, DNA), use_vectors()))
        blocks = strip.path_from(START, START, len(a), len(b), 5000).tolist()
        assert path_score(a, b, blocks, DNA) == best_extension(a, b, DNA, range(-32, 32))
        outside += any(abs(start_a - start_b) > 16 for start_a, start_b, _ in blocks)
    assert outside > 5


def test_the_back_ends_take_the_same_path_in_a_strip(backend):
    for seed in range(60):
        rng = random.Random(seed)
        a, b = related(rng, DNA, rng.choice([50, 400, 5000]), 0.01, with_unknown=False)
        drop = rng.randint(5, 80)
        assert extend(a, b, DNA, drop, use_vectors()) == extend(a, b, DNA, drop, False)


def test_an_extension_follows_a_path_that_drifts_out_of_any_strip(backend):
    a = random.Random(3).choices(range(4), k=4000)
    b = [letter for at, letter in enumerate(a) if at % 50 < 38]
    blocks = extend(a, b, DNA, 75, use_vectors())
    assert len(blocks) == 80
    assert path_score(a, b, blocks, DNA) == len(b) * int(DNA.matrix[0, 0]) - 79 * (DNA.gap_open + 12 * DNA.gap_extend)


def test_an_extension_goes_on_beyond_sixteen_bits_of_score(backend):
    a = random.Random(1).choices(range(4), k=30_000)
    assert extend(a, a, DNA, 80, use_vectors()) == [[0, 0, 30_000]]


@pytest.mark.parametrize("side", [0, 1])
def test_no_gap_jumps_over_the_end_of_a_record(side, backend):
    whole = random.Random(2).choices(range(4), k=200)
    pair = [whole, whole]
    pair[side] = [*whole[:100], DNA.alphabet + 1, *whole[100:]]
    assert extend(*pair, DNA, 500, use_vectors()) == [[0, 0, 100]]


def test_dna_scores_follow_the_composition():
    rich = np.array([0.4, 0.1, 0.1, 0.4])
    scheme = dna_scheme(rich, rich)
    assert scheme.matrix[0, 0] < DNA.matrix[0, 0] < scheme.matrix[1, 1]
    assert (np.outer(rich, rich) * np.exp(scheme.ungapped_lambda * scheme.matrix[:4, :4])).sum() == pytest.approx(1)
