"""x-mismatch anchors, straight from their definition: every gap-free pair is tried against the three rules."""

import numpy as np

from tests.reference.sequences import UNKNOWN, readings, row


def xmismatch_anchors(a, b, mismatches, min_length, translate=False, genetic_code=1):
    (owners_a, in_a), (owners_b, in_b) = (_joined(readings(genome, translate, genetic_code)) for genome in (a, b))
    # An unknown letter, which also separates the readings, costs more than any pair may.
    too_many = mismatches + 1
    cost = np.where(np.logical_or.outer(in_a == UNKNOWN, in_b == UNKNOWN), too_many, in_a[:, None] != in_b)
    qualifying = []
    for length, i, j, distance in _pairs_within(cost, mismatches):
        if length < min_length:
            continue
        ends_match = (cost[i, j] == 0) & (cost[i + length - 1, j + length - 1] == 0)
        unique = _occurs_once(in_a, i, length, ends_match) & _occurs_once(in_b, j, length, ends_match)
        one_to_one = (distance == 0) | ((np.bincount(i)[i] == 1) & (np.bincount(j)[j] == 1))
        qualifying += [(i[k], j[k], length, distance[k]) for k in np.flatnonzero(ends_match & unique & one_to_one)]
    return sorted({row(*owners_a[i], *owners_b[j], *map(int, rest)) for i, j, *rest in _outermost(qualifying)})


def _joined(texts):
    """The reading and the offset of each letter, and the letters."""
    owners = [(text, offset) for text in texts for offset in range(len(text.letters) + 1)]
    return owners, np.array(list("".join(text.letters + UNKNOWN for text in texts)))


def _pairs_within(cost, mismatches):
    """For each length, the starts and distances of all pairs of that length with at most so many mismatches."""
    i, j = np.nonzero(cost <= mismatches)
    length, distance = 1, cost[i, j]
    while len(i):
        yield length, i, j, distance
        distance = distance + cost[i + length, j + length]
        near = distance <= mismatches
        length, i, j, distance = length + 1, i[near], j[near], distance[near]


def _occurs_once(letters, starts, length, asked):
    text, once = "".join(letters), np.zeros(len(letters), bool)
    for start in np.unique(starts[asked]):
        word = text[start : start + length]
        once[start] = text.find(word) == text.rfind(word)
    return once[starts]


def _outermost(pairs):
    kept = {}
    for i, j, length, distance in sorted(pairs, key=lambda pair: -pair[2]):
        on_diagonal = kept.setdefault(j - i, [])
        if not any(start <= i and i + length <= start + size for start, _, size, _ in on_diagonal):
            on_diagonal.append((i, j, length, distance))
    return [pair for on_diagonal in kept.values() for pair in on_diagonal]
