"""Where a variant's place in A is in doubt."""

import numpy as np

from killick.core.ranges import expanded
from killick.synteny.best_rows import best_along_a
from killick.tables.matches import Column, Matches
from killick.tables.measures import spans
from killick.tables.order import place_key
from killick.variants._finding import trusted_stretches

# A rival holds at least this share of a primary row's stretch of B, with at most so many more differences.
_RIVAL_SHARE, _RIVAL_MARGIN = 0.9, 1
# Differences a base. Above, related and unrelated sequence cannot be told apart by so simple a score.
_MOST_DIVERGENCE = 0.4


def with_doubts(alignments: Matches) -> Matches:
    """The best primary part of each stretch of A, with `is_ambiguous`, `trusted_start` and `trusted_end`."""
    alignments = alignments.with_columns(is_ambiguous=_has_rival(alignments))
    rows = alignments.take(alignments["primary"])
    start, end = _trusted(rows)
    return best_along_a(rows.with_columns(trusted_start=start, trusted_end=end))


def _has_rival(alignments: Matches) -> Column:
    """A mask of the primary rows whose stretch of B lies about as well somewhere else in A."""
    record, start, end = alignments["seq_b"], alignments["start_b"], alignments["end_b"]
    middles = place_key(record, (start + end) // 2)
    primary, secondary = np.flatnonzero(alignments["primary"]), np.flatnonzero(~alignments["primary"])
    primary = primary[np.argsort(middles[primary])]
    first, stop = (np.searchsorted(middles[primary], place_key(record, edge)[secondary]) for edge in (start, end))
    pair, place = expanded(first, stop)
    row, rival = primary[place], secondary[pair]

    length = end[row] - start[row]
    shared = np.minimum(end[row], end[rival]) - np.maximum(start[row], start[rival])
    more_differences = (alignments["identity"][row] - alignments["identity"][rival]) * length
    is_rival = (shared >= _RIVAL_SHARE * length) & (more_differences <= _RIVAL_MARGIN)
    has_rival: Column = np.bincount(row[is_rival], minlength=len(alignments)) > 0
    return has_rival


def _trusted(rows: Matches) -> tuple[Column, Column]:
    """Each row's stretch of A without its ragged ends, where it has run on by chance past the end of what is shared."""
    divergence = np.minimum(1 - rows["identity"] + 1 / spans(rows, "a"), _MOST_DIVERGENCE)
    start, end = rows["start_a"] + trusted_stretches(rows["cigar"].tolist(), divergence).T
    # Chance does not carry an alignment to the very end of a record.
    opens_b, closes_b = rows["start_b"] == 0, rows["end_b"] == rows.b.lengths[rows["seq_b"]]
    opens = (rows["start_a"] == 0) | np.where(rows["strand"], closes_b, opens_b)
    closes = (rows["end_a"] == rows.a.lengths[rows["seq_a"]]) | np.where(rows["strand"], opens_b, closes_b)
    return np.where(opens, rows["start_a"] - 1, start), np.where(closes, rows["end_a"] + 1, end)
