"""The last step: the anchors are the MUMs and the unique windows that lie inside no other on their diagonal."""

from collections.abc import Iterator

import numpy as np

from killick.anchors.mums.search import search_mums
from killick.anchors.xmismatch.windows import Rows, WindowFinder

# The columns. Positions are those of the packed pair.
IN_A, IN_B, LENGTH, MISMATCHES = range(4)
NO_ROWS: Rows = np.zeros((0, 4), np.int64)


def candidates(windows: WindowFinder) -> Iterator[Rows]:
    """Find the MUMs and the unique windows, in parts that follow one another along A."""
    pair = windows.pair
    mums = search_mums(pair, windows.min_length, "genome", windows.budget, windows.threads)
    mums = mums[np.argsort(mums[:, IN_A])]
    parts = windows.unique_windows() if windows.mismatches else [(pair.b_start, NO_ROWS)]
    waiting = NO_ROWS
    for stop, inexact in parts:
        due, mums = np.split(mums, [np.searchsorted(mums[:, IN_A], stop)])
        exact = np.zeros((len(due), 4), np.int64)
        exact[:, :MISMATCHES] = due
        exact[:, IN_B] += pair.b_start
        rows = np.concatenate([waiting, inexact, exact])
        # Trimming may move a window's start into the next part.
        waiting = rows[rows[:, IN_A] >= stop]
        yield rows[rows[:, IN_A] < stop]


def outermost(parts: Iterator[Rows]) -> Iterator[Rows]:
    """Keep the rows that lie inside no other on their diagonal, each once."""
    # The rows of earlier parts that reach far enough to contain a later one.
    earlier = NO_ROWS
    for part in parts:
        rows = np.concatenate([earlier, part])
        starts = rows[:, IN_A]
        diagonals, ends = rows[:, IN_B] - starts, starts + rows[:, LENGTH]
        # In this order, a row comes after all that contain it.
        order = np.lexsort((-ends, starts, diagonals))
        # Ranked by diagonal and end, a row is inside another exactly when one before it has a higher rank.
        later_first = -np.arange(len(rows))
        ranks = np.lexsort((later_first, ends[order], diagonals[order])).argsort()
        kept = order[ranks == np.maximum.accumulate(ranks)]
        yield rows[kept[kept >= len(earlier)]]
        last_start = part[:, IN_A].max(initial=0)
        earlier = rows[kept[ends[kept] > last_start]]
