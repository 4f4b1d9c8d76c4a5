"""Choosing the rows that pair each stretch of one genome with a single stretch of the other."""

import numpy as np

from killick.genomes.catalog import Catalog
from killick.tables.matches import Column, Matches

# Rows, cells a genome and cells a row: bounds on the time of the loop below, which is Python.
_MOST_ROWS = 100_000
_COVERAGE_CELLS = 1_000_000
_SAMPLED_CELLS = 200


def one_to_one(rows: Matches) -> Column:
    """A mask of the rows that, heaviest first, each lie mostly outside the earlier ones in both genomes."""
    order = np.argsort(-rows["weight"], kind="stable")[:_MOST_ROWS]
    (starts_a, ends_a, used_a), (starts_b, ends_b, used_b) = (_cells(rows, side, order) for side in "ab")
    chosen = np.zeros(len(rows), bool)
    for row, start_a, end_a, start_b, end_b in zip(order.tolist(), starts_a, ends_a, starts_b, ends_b, strict=True):
        if _is_mostly_free(used_a, start_a, end_a) and _is_mostly_free(used_b, start_b, end_b):
            used_a[start_a:end_a], used_b[start_b:end_b] = b"\1" * (end_a - start_a), b"\1" * (end_b - start_b)
            chosen[row] = True
    return chosen


def _cells(rows: Matches, side: str, order: Column) -> tuple[list[int], list[int], bytearray]:
    """The rows' places on a coarse line through all the records, and that line, unused as yet."""
    catalog: Catalog = getattr(rows, side)
    cell = max(1, catalog.total_length // _COVERAGE_CELLS)
    sizes = catalog.lengths // cell + 1
    origin = (np.cumsum(sizes) - sizes)[rows[f"seq_{side}"][order]]
    starts = origin + rows[f"start_{side}"][order] // cell
    ends = origin + (rows[f"end_{side}"][order] - 1) // cell + 1
    return starts.tolist(), ends.tolist(), bytearray(int(sizes.sum()))


def _is_mostly_free(used: bytearray, start: int, end: int) -> bool:
    """Whether at most half of the cells are used, judged on a sample: a tandem repeat has a great many long rows."""
    sample = used[start : end : 1 + (end - start) // _SAMPLED_CELLS]
    return 2 * sample.count(1) <= len(sample)
