"""What `msa` makes of each anchor, and how its blocks are cut into clusters."""

from typing import NamedTuple

import numpy as np

from killick.chains.boxes import Boxes
from killick.chains.labels import ranks
from killick.tables.matches import Column, Matches


class Assignment(NamedTuple):
    """For each box: whether it is kept, its block in its pair (0 for the backbone), and that mutation's gain."""

    kept: Column
    block: Column
    gain: Column

    def take(self, rows: Column) -> "Assignment":
        return Assignment(*(column[rows] for column in self))

    @property
    def in_backbone(self) -> Column:
        mask: Column = self.kept & (self.block == 0)
        return mask

    @property
    def in_mutation(self) -> Column:
        mask: Column = self.kept & (self.block > 0)
        return mask


def neighbours_in_blocks(boxes: Boxes, assignment: Assignment) -> tuple[Column, Column]:
    """The kept rows along A, and for each but the last whether the next is of its block and next to it in B too."""
    rows = np.flatnonzero(assignment.kept)
    rows = rows[np.argsort(boxes.first_a[rows])]
    same_block = (np.diff(boxes.pair[rows]) == 0) & (np.diff(assignment.block[rows]) == 0)
    next_in_b = np.abs(np.diff(ranks(boxes.first_b[rows]))) == 1
    return rows, same_block & next_in_b


def cut_into_clusters(anchors: Matches, boxes: Boxes, assignment: Assignment, gap: int) -> Column:
    """Each row's cluster, or -1. A cluster ends at a space of over `gap` bases, or where another block intervenes."""
    rows, continues = neighbours_in_blocks(boxes, assignment)
    left, right = rows[:-1], rows[1:]
    for side in "ab":
        start, end = anchors[f"start_{side}"], anchors[f"end_{side}"]
        space = np.maximum(start[right] - end[left], start[left] - end[right])
        continues &= space <= gap
    labels = np.full(boxes.size, -1)
    labels[rows[:1]] = 0
    labels[right] = np.cumsum(~continues)
    return labels
