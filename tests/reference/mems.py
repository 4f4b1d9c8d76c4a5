"""Maximal exact matches by looking for each word of A all along B."""

from collections import Counter

from tests.reference.sequences import UNKNOWN, readings, row


def mems(a, b, min_length, translate=False, genetic_code=1, max_occurrences=0):
    """Sorted rows. With a cap, a MEM needs one seed that has at most that many places in each genome."""
    in_a, in_b = readings(a, translate, genetic_code), readings(b, translate, genetic_code)
    seed_length = min(min_length, 12 if translate else 32)
    counts = [Counter(seed for one in side for seed in _seeds(one.letters, seed_length)) for side in (in_a, in_b)]
    rows = set()
    for first in in_a:
        for second in in_b:
            for i, j, length in _maximal_matches(first.letters, second.letters, min_length):
                seeds = _seeds(first.letters[i : i + length], seed_length)
                rare = (counts[0][seed] <= max_occurrences >= counts[1][seed] for seed in seeds)
                if not max_occurrences or any(rare):
                    rows.add(row(first, i, second, j, length))
    return sorted(rows)


def _seeds(letters, length):
    return (letters[i : i + length] for i in range(len(letters) - length + 1))


def _maximal_matches(x, y, min_length):
    def agree(i, j):
        return 0 <= i < len(x) and 0 <= j < len(y) and x[i] == y[j] != UNKNOWN

    for i, start in enumerate(_seeds(x, min_length)):
        j = -1
        while UNKNOWN not in start and (j := y.find(start, j + 1)) >= 0:
            if not agree(i - 1, j - 1):
                length = min_length
                while agree(i + length, j + length):
                    length += 1
                yield i, j, length
