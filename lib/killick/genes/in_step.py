"""Proteins of one build: alike in length, and aligned in step. Orthologs mostly are, and few pairs are by chance."""

import numpy as np

from killick.genes.overlap import Flags, Numbers

# The shorter has this share of the longer one's length, and their middles face each other to within this share of it.
LIKE_LENGTH, _MOST_SHIFT = 0.75, 0.15
# The share of the chance alignments between proteins of like length that are in step.
CHANCE_IN_STEP = 2 * _MOST_SHIFT

# A protein's length, and the start and end of its aligned part, in residues.
Aligned = tuple[Numbers, Numbers, Numbers] | tuple[int, int, int]


def are_of_like_length(a: Numbers | int, b: Numbers | int) -> Flags:
    return np.asarray(np.minimum(a, b) >= LIKE_LENGTH * np.maximum(a, b))


def are_of_one_build(a: Aligned, b: Aligned) -> Flags:
    (length_a, start_a, end_a), (length_b, start_b, end_b) = a, b
    shift = ((start_a + end_a - length_a) - (start_b + end_b - length_b)) / 2
    is_in_step = np.abs(shift) <= _MOST_SHIFT * np.minimum(length_a, length_b)
    return np.asarray(are_of_like_length(length_a, length_b) & is_in_step)
