"""The marks that show rearrangements on the figures."""

from typing import NamedTuple

import numpy as np

from killick.report.differences import Differences
from killick.report.figures.axes import Axis
from killick.synteny.rearrangements.events import DUPLICATION, INVERSION, NO_EVENTS, SHORTEST_EVENT, Events
from killick.synteny.rearrangements.find import find_rearrangements
from killick.tables.matches import Column, Matches
from killick.tables.measures import covered

# For each kind of event: its marker in matplotlib, and the symbol that the page writes.
MARKERS = ("o", "D", "s", "*", "^", "v", "X")
SYMBOLS = "○◇□☆△▽✕"
# More marks than this would hide the lines.
MOST_MARKS = 30
# Where less of both genomes aligns as closely, the gaps are mostly divergence, and a dot plot is all "events".
_LEAST_SHARE, _LEAST_IDENTITY = 0.25, 0.7


class Marks(NamedTuple):
    """Events in view, longest first: each one's kind and length, and its mark's place on both axes."""

    kind: Column
    length: Column
    x: Column
    y: Column


def events_to_mark(table: Matches, differences: Differences | None) -> Events:
    """The rearrangements between two genomes that are close enough for those to stand out."""
    if "cigar" not in table:
        return NO_EVENTS
    close = table["identity"] >= _LEAST_IDENTITY
    if all(covered(table, side, close).size < _LEAST_SHARE * getattr(table, side).total_length for side in "ab"):
        return NO_EVENTS
    if differences and differences.are_whole:
        return differences.events
    # Without the genomes, a gap of N would pass for an insertion, a deletion or a replacement.
    events = find_rearrangements(table, None)
    may_be_gap = np.zeros(len(events.kind), bool)
    for unknown, record in ((table.a.unknown_bases, events.seq_a), (table.b.unknown_bases, events.seq_b)):
        if unknown is not None:
            may_be_gap |= unknown[record] >= SHORTEST_EVENT
    # KINDS has insertions, deletions and replacements last.
    has_both_places = events.kind <= DUPLICATION
    return events.take(has_both_places | ~may_be_gap)


def placed_marks(events: Events, x: Axis, y: Axis, most: int) -> Marks:
    events = events.take((x.offsets[events.seq_a] >= 0) & (y.offsets[events.seq_b] >= 0))
    in_a, in_b = _places_to_mark(events)
    across, up = x.place(events.seq_a, in_a), y.place(events.seq_b, in_b)
    in_view = np.flatnonzero((x.start <= across) & (across <= x.end) & (y.start <= up) & (up <= y.end))
    chosen = in_view[np.argsort(-events.lengths[in_view], kind="stable")[:most]]
    return Marks(events.kind[chosen], events.lengths[chosen], across[chosen], up[chosen])


def _places_to_mark(events: Events) -> tuple[Column, Column]:
    """Each event's middle in A and B. If a second inversion has turned that back, the middle of the longer flank."""
    in_a, in_b = (events.start_a + events.end_a) // 2, (events.start_b + events.end_b) // 2
    rows = np.flatnonzero(events.kind == INVERSION)
    record, start, end = events.seq_a[rows], events.start_a[rows], events.end_a[rows]
    for row in rows.tolist():
        is_within = (record == events.seq_a[row]) & (start > events.start_a[row]) & (end < events.end_a[row])
        inner = np.flatnonzero(is_within & (start < in_a[row]) & (in_a[row] < end))
        if len(inner):
            before, after = start[inner].min() - events.start_a[row], events.end_a[row] - end[inner].max()
            is_at_start = before >= after
            inward = min(max(before, after), events.end_b[row] - events.start_b[row]) // 2
            in_a[row] = events.start_a[row] + inward if is_at_start else events.end_a[row] - inward
            is_at_start_of_b = is_at_start != bool(events.strand[row])
            in_b[row] = events.start_b[row] + inward if is_at_start_of_b else events.end_b[row] - inward
    return in_a, in_b
