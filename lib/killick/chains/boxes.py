"""Anchors reduced to ranks, and their heaviest chains."""

from typing import NamedTuple

import numpy as np

from killick.chains._heaviest import heaviest_chains
from killick.core.errors import DataError
from killick.tables.matches import Column, Matches

MAX_CHAINED = 200_000_000


class Boxes(NamedTuple):
    """Each spans the ranks `first` to `last` in A and `low` to `high` in B; an anchor is a box of one point.

    `pair` numbers the independent problems. The ranks of one pair all lie below those of the next.
    """

    pair: Column
    first: Column
    last: Column
    low: Column
    high: Column
    reverse: Column
    weight: Column

    @property
    def size(self) -> int:
        return len(self.pair)

    def take(self, rows: Column) -> "Boxes":
        # Indexing by a mask would scan it again for every column.
        places = np.flatnonzero(rows) if rows.dtype == bool else rows
        return Boxes(*(column.take(places) for column in self))

    def transposed(self) -> "Boxes":
        return self._replace(first=self.low, last=self.high, low=self.first, high=self.last)

    def mirrored(self, pairs: Column) -> "Boxes":
        """With B read from its other end in the pairs of a mask."""
        if not pairs.any():
            return self
        flipped, count = pairs[self.pair], len(pairs)
        turn = reduce_by(np.minimum, self.pair, self.low, count) + reduce_by(np.maximum, self.pair, self.high, count)
        low = np.where(flipped, turn[self.pair] - self.high, self.low)
        return self._replace(low=low, high=low + self.high - self.low, reverse=self.reverse ^ flipped)

    def merged(self, labels: Column) -> "Boxes":
        """One box round the boxes of each label. Labels are dense, -1 is none, and each keeps to a pair and strand."""
        rows, count = np.flatnonzero(labels >= 0), int(labels.max(initial=-1)) + 1
        ways = (np.maximum, np.minimum, np.maximum, np.minimum, np.maximum, np.maximum, np.add)
        return Boxes(
            *(reduce_by(way, labels[rows], part, count) for way, part in zip(ways, self.take(rows), strict=True))
        )

    def heaviest(self, lanes: Column) -> Column:
        """A mask of the heaviest chain of each lane. A lane keeps to one strand, and -1 is no lane."""
        rows = np.flatnonzero(lanes >= 0)
        some = self.take(rows)
        low = np.where(some.reverse, some.high.max(initial=0) - some.high, some.low)
        chosen = np.zeros(self.size, bool)
        chosen[rows] = heaviest_chains(
            lanes[rows].astype(np.int32), some.first, some.last, low, low + some.high - some.low, some.weight
        )
        return chosen


def boxes_of(anchors: Matches) -> Boxes:
    """A box for each row; a pair is a record of A with a record of B."""
    if len(anchors) > MAX_CHAINED:
        raise DataError(f"{anchors.source} has more than the limit of {MAX_CHAINED:,} anchors to chain; raise -l.")
    pair = ranks(anchors["seq_a"], anchors["seq_b"])
    a, b = ranks(pair, anchors["start_a"]), ranks(pair, anchors["start_b"])
    return Boxes(pair, a, a, b, b, anchors["strand"], anchors["weight"])


def ranks(major: Column, minor: Column) -> Column:
    """Dense ranks by two keys, neither negative."""
    span = int(minor.max(initial=0)) + 1
    if span * (int(major.max(initial=0)) + 1) >= 2**63:
        minor, span = np.unique(minor, return_inverse=True)[1], len(minor)
    return np.unique(major.astype(np.int64) * span + minor, return_inverse=True)[1].astype(np.int32)


def reduce_by(way: np.ufunc, labels: Column, values: Column, count: int) -> Column:
    """The sum, minimum or maximum of the values of each label below `count`, or 0 if it has none."""
    result = np.zeros(count, values.dtype)
    if way is not np.add:
        result[labels] = values
    way.at(result, labels, values)
    return result
