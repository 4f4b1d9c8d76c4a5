import random

import numpy as np
import pytest

from killick.dp._proteins import STEPS_A_POINT
from killick.dp.proteins import SCHEME, align_proteins, protein_aligner
from tests.reference.proteins import as_proteins, best_local_score, diverged, random_protein

GAP_COSTS = STEPS_A_POINT * SCHEME.gap_open, STEPS_A_POINT * SCHEME.gap_extend


def related_pairs(seed, count=25):
    chance = random.Random(seed)
    firsts = [random_protein(chance, chance.choice((1, 15, 16, 17, 60, 130))) for _ in range(count)]
    seconds = [diverged(chance, each, chance.random(), 0.03, 40) + random_protein(chance, 3) for each in firsts]
    return as_proteins(chance, firsts), as_proteins(chance, seconds), np.arange(count)


def masked(proteins, number, start=0, end=None):
    return proteins.masked[proteins.starts[number] :][: proteins.lengths[number]][start:end]


@pytest.mark.parametrize("seed", range(3))
def test_scores_and_ends_are_those_of_smith_waterman(seed, backend):
    a, b, numbers = related_pairs(seed)
    aligner = protein_aligner()
    for n, (score, start_a, end_a, start_b, end_b, *_) in enumerate(
        aligner.align(a, b, numbers, numbers, backend != "portable")[0]
    ):
        parts = [(masked(a, n), masked(a, n, start_a, end_a)), (masked(b, n), masked(b, n, start_b, end_b))]
        (long, long_part), (short, short_part) = sorted(parts, key=lambda part: (len(part[0]), part[0].tobytes()))[::-1]
        matrix = aligner.matrix(long, short).tolist()
        assert score == best_local_score(long, short, matrix, *GAP_COSTS)
        assert score == best_local_score(long_part, short_part, matrix, *GAP_COSTS)


def test_little_memory_and_either_back_end_give_the_same_alignments(backend):
    a, b, numbers = related_pairs(5, 100)
    expected = protein_aligner().align(a, b, numbers, numbers, False)[0]
    for block_cells in (1, 700):
        assert (protein_aligner(block_cells).align(a, b, numbers, numbers, backend != "portable")[0] == expected).all()


def test_the_blocks_add_up_to_the_score():
    a, b, numbers = related_pairs(7, 50)
    rows, blocks = protein_aligner().align(a, b, numbers, numbers, False)
    for number in np.flatnonzero(rows[:, 0]):
        in_a, in_b = masked(a, number), masked(b, number)
        matrix, own = protein_aligner().matrix(in_a, in_b).astype(int), blocks[blocks[:, 0] == number, 1:]
        score = sum(matrix[in_b[j : j + length], in_a[i : i + length]].sum() for i, j, length in own)
        gaps = (own[1:, :2] - own[:-1, :2] - own[:-1, 2:]).ravel()
        costs = SCHEME.gap_open * np.count_nonzero(gaps) + SCHEME.gap_extend * gaps.sum()
        assert score - STEPS_A_POINT * costs == rows[number, 0]


def test_swapping_changes_nothing():
    a, b, numbers = related_pairs(6, 100)
    forth, back = align_proteins(a, b, numbers, numbers), align_proteins(b, a, numbers, numbers)
    for one, other in (("bit_score",) * 2, ("identity",) * 2, ("start_a", "start_b"), ("end_b", "end_a")):
        assert (getattr(forth, one) == getattr(back, other)).all()


def test_identity_counts_gaps_but_not_unknown_codons(backend):
    chance = random.Random(1)
    head, tail = random_protein(chance, 49), random_protein(chance, 50)
    a, b = as_proteins(chance, [head + "CX" + tail]), as_proteins(chance, [head + "WX" + tail[:20] + tail[30:]])
    found = align_proteins(a, b, np.arange(1), np.arange(1))
    assert (found.identity[0], found.aligned_a[0], found.aligned_b[0]) == (89 / 100, 1, 1)


def test_a_protein_too_long_for_16_bits_is_aligned_whole(backend):
    chance = random.Random(2)
    protein = random_protein(chance, 3000)
    a, b = as_proteins(chance, [protein]), as_proteins(chance, [protein[:1000] + protein[1100:]])
    score, *ends, columns, identical, _, _ = protein_aligner().align(
        a, b, np.arange(1), np.arange(1), backend != "portable"
    )[0][0]
    assert score > 2**15 and ends == [0, 3000, 0, 2900] and (columns, identical) == (3000, 2900)


def test_a_shared_bias_in_composition_is_no_likeness():
    chance = random.Random(3)
    biased = ["".join(chance.choices("KKKNNNIIIEDYFLS", k=500)) for _ in range(40)]
    found = align_proteins(as_proteins(chance, biased[:20]), as_proteins(chance, biased[20:]), *[np.arange(20)] * 2)
    assert (20 * 500 * 500 * np.exp2(-found.bit_score)).min() > 0.01


def test_adjusted_scores_are_log_odds_for_the_two_compositions():
    chance = random.Random(4)
    proteins = as_proteins(chance, [random_protein(chance, 3000) + extra * 200 for extra in ("KNI", "AGP")])
    a, b = proteins[0], proteins[1]
    in_a, in_b = (np.bincount(each, minlength=20) / len(each) for each in (a, b))
    nats = protein_aligner().matrix(a, b)[:20, :20] * SCHEME.ungapped_lambda / STEPS_A_POINT
    aligned = np.outer(in_b, in_a) * np.exp(nats)
    assert aligned.sum(axis=0) == pytest.approx(in_a, rel=0.05) and aligned.sum(axis=1) == pytest.approx(in_b, rel=0.05)
    assert (aligned * nats).sum() == pytest.approx(0.44, abs=0.02)
