"""The marks that show rearrangements on the figures."""

from typing import NamedTuple

import numpy as np

from killick.report.differences import Differences
from killick.report.figures.axes import Axis
from killick.synteny.rearrangements.events import DUPLICATION, NO_EVENTS, SHORTEST_EVENT, Events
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
    """Events in view, longest first: each one's kind and length, and its middle on both axes."""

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
    across = x.place(events.seq_a, (events.start_a + events.end_a) // 2)
    up = y.place(events.seq_b, (events.start_b + events.end_b) // 2)
    in_view = np.flatnonzero((x.start <= across) & (across <= x.end) & (y.start <= up) & (up <= y.end))
    chosen = in_view[np.argsort(-events.lengths[in_view], kind="stable")[:most]]
    return Marks(events.kind[chosen], events.lengths[chosen], across[chosen], up[chosen])
