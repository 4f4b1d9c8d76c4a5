"""MUMs, straight from their definition."""

from bisect import bisect_left
from itertools import product

from tests.reference.sequences import UNKNOWN, readings, row


def occurs_once(word, texts):
    joined = UNKNOWN.join(text.letters for text in texts)
    return word in joined and joined.find(word, joined.find(word) + 1) < 0


def maximal_matches(a, b, min_length):
    """(start in a, start in b, length) of each exact match of two strings that cannot grow."""
    # Unknown letters match nothing, not even each other.
    b = b.replace(UNKNOWN, "!")
    for i in range(len(a) - min_length + 1):
        j = -1
        while (j := b.find(a[i : i + min_length], j + 1)) >= 0:
            if not (i and j and a[i - 1] == b[j - 1]):
                yield i, j, _common_length(a[i:], b[j:])


def _common_length(a, b):
    return bisect_left(range(1, len(a) + 1), True, key=lambda length: not b.startswith(a[:length]))


def mums(a, b, min_length, translate=False, uniqueness="genome", genetic_code=1):
    all_a, all_b = readings(a, translate, genetic_code), readings(b, translate, genetic_code)
    if uniqueness == "mummer":
        all_a = [reading for reading in all_a if not reading.reverse]
    rows = set()
    for in_a, in_b in product(all_a, all_b):
        scope = [in_b] if uniqueness == "mummer" else all_b
        for i, j, length in maximal_matches(in_a.letters, in_b.letters, min_length):
            word = in_a.letters[i : i + length]
            if occurs_once(word, all_a) and occurs_once(word, scope):
                rows.add(row(in_a, i, in_b, j, length))
    return sorted(rows)
