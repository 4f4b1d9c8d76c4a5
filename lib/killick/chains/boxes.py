"""Anchors reduced to their ranks in the two genomes, and their exact heaviest chains."""

from typing import NamedTuple

import numpy as np

from killick.chains._heaviest import heaviest_chains
from killick.chains.labels import count_of, ranks_by, reduce_by
from killick.core.errors import DataError
from killick.tables.matches import Column, Matches

# In anchors. `msa` enters each in the chainer twice, and the chainer takes 2**29 entries.
MAX_CHAINED = 200_000_000


class Boxes(NamedTuple):
    """Rectangles of the dot plot, measured in ranks of `start_a` and `start_b`, both ends included.

    An anchor is a box of one point, and a chain the box round its anchors. `pair` numbers the pairs of records, which
    are independent problems; the ranks of one pair all lie below those of the next.
    """

    pair: Column
    first_a: Column
    last_a: Column
    first_b: Column
    last_b: Column
    reverse: Column
    weight: Column

    @property
    def size(self) -> int:
        return len(self.pair)

    @property
    def pair_and_strand(self) -> Column:
        """One number for each pair of records and strand: twice the pair, plus one for `-`."""
        numbers: Column = 2 * self.pair + self.reverse
        return numbers

    def take(self, rows: Column) -> "Boxes":
        """The boxes of a mask, or of row numbers."""
        # Indexing by a mask would scan it again for every column.
        numbers = np.flatnonzero(rows) if rows.dtype == bool else rows
        return Boxes(*(column.take(numbers) for column in self))

    def transposed(self) -> "Boxes":
        """The boxes with A and B exchanged."""
        return self._replace(first_a=self.first_b, last_a=self.last_b, first_b=self.first_a, last_b=self.last_a)

    def mirrored(self, pairs: Column) -> "Boxes":
        """The boxes with B read from its other end, in the pairs of a mask."""
        if not pairs.any():
            return self
        lowest = reduce_by(np.minimum, self.pair, self.first_b, len(pairs))
        highest = reduce_by(np.maximum, self.pair, self.last_b, len(pairs))
        flipped = pairs[self.pair]
        first_b = np.where(flipped, (lowest + highest)[self.pair] - self.last_b, self.first_b)
        last_b = first_b + self.last_b - self.first_b
        return self._replace(first_b=first_b, last_b=last_b, reverse=self.reverse ^ flipped)

    def merged(self, labels: Column) -> "Boxes":
        """One box round the boxes of each label. Labels are dense, -1 is none, and each keeps to a pair and strand."""
        rows = np.flatnonzero(labels >= 0)
        members, labels, count = self.take(rows), labels[rows], count_of(labels)
        return Boxes(
            pair=reduce_by(np.maximum, labels, members.pair, count),
            first_a=reduce_by(np.minimum, labels, members.first_a, count),
            last_a=reduce_by(np.maximum, labels, members.last_a, count),
            first_b=reduce_by(np.minimum, labels, members.first_b, count),
            last_b=reduce_by(np.maximum, labels, members.last_b, count),
            reverse=reduce_by(np.maximum, labels, members.reverse, count),
            weight=reduce_by(np.add, labels, members.weight, count),
        )

    def heaviest_chains(self, lanes: Column) -> Column:
        """A mask of the heaviest chain among the boxes of each lane. A lane keeps to one strand, and -1 is none."""
        rows = np.flatnonzero(lanes >= 0)
        members = self.take(rows)
        # Mirrored in B, a reverse chain rises too.
        first_b = np.where(members.reverse, members.last_b.max(initial=0) - members.last_b, members.first_b)
        last_b = first_b + members.last_b - members.first_b
        chosen = np.zeros(self.size, bool)
        chosen[rows] = heaviest_chains(
            lanes[rows].astype(np.int32), members.first_a, members.last_a, first_b, last_b, members.weight
        )
        return chosen


def boxes_of(anchors: Matches) -> Boxes:
    """A box for each row of a table."""
    if len(anchors) > MAX_CHAINED:
        raise DataError(f"{anchors.source} has more than the limit of {MAX_CHAINED:,} anchors to chain; raise -l.")
    pair = ranks_by(anchors["seq_a"], anchors["seq_b"])
    rank_a, rank_b = ranks_by(pair, anchors["start_a"]), ranks_by(pair, anchors["start_b"])
    return Boxes(pair, rank_a, rank_a, rank_b, rank_b, anchors["strand"], anchors["weight"])
