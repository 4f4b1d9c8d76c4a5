"""Parts of alignments, cut exactly along their CIGARs."""

import numpy as np

from killick.tables import _clipping
from killick.tables.matches import Column, Matches
from killick.tables.measures import spans
from killick.tables.order import place_key


def clipped(alignments: Matches, row: Column, start_a: Column, end_a: Column, keep_end_gaps: bool = False) -> Matches:
    """The part of each `row` that lies on a stretch of A, in order along A. Those of one row must not overlap.

    A part that was cut begins and ends with a pair of bases, unless `keep_end_gaps`; then an insertion at a cut goes to
    the part after it. The other columns stay those of the whole row, whose number is in the column `row`.
    """
    order = np.lexsort((start_a, row))
    row, start_a, end_a = row[order].astype(np.int64), start_a[order], end_a[order]
    parts = alignments.take(row).with_columns(row=row)
    start, end = start_a - parts["start_a"], end_a - parts["start_a"]
    cigars = parts["cigar"].copy()
    offsets = np.column_stack([start, end, np.zeros_like(start), spans(parts, "b")])
    cut = np.flatnonzero(end - start < spans(parts, "a"))
    cigars[cut], offsets[cut] = _clipping.clip(
        alignments["cigar"].tolist(), row[cut], start[cut], end[cut], keep_end_gaps
    )

    from_a, to_a, from_b, to_b = offsets.T
    start_b = np.where(parts["strand"], parts["end_b"] - to_b, parts["start_b"] + from_b)
    parts = parts.with_columns(
        cigar=cigars,
        start_a=parts["start_a"] + from_a,
        end_a=parts["start_a"] + to_a,
        start_b=start_b,
        end_b=start_b + to_b - from_b,
    ).take(from_a < to_a)
    return parts.take(np.argsort(place_key(parts["seq_a"], parts["start_a"]), kind="stable"))
