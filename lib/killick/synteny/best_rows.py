"""The best primary alignment of each stretch of A, for the formats that hold each base of A once."""

import numpy as np

from killick.synteny.one_to_one import free_parts, genome_wide
from killick.tables.clipping import clipped
from killick.tables.matches import Matches
from killick.tables.measures import scores


def best_along_a(alignments: Matches) -> Matches:
    """Cut the primary rows so that none overlaps another in A. Of two, the higher score keeps the stretch."""
    order = np.argsort(-scores(alignments), kind="stable")
    start, end = genome_wide(alignments, "a")
    row, part_start, part_end = free_parts(start, end, order[alignments["primary"][order]])
    offset = (start - alignments["start_a"])[row]
    return clipped(alignments, row, part_start - offset, part_end - offset)
