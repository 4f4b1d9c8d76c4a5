"""Rearrangements as columns."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from killick.tables.matches import Column

KINDS = ("inversion", "transposition", "translocation", "duplication", "insertion", "deletion", "replacement")
INVERSION, TRANSPOSITION, TRANSLOCATION, DUPLICATION, INSERTION, DELETION, REPLACEMENT = range(len(KINDS))
# In bases: the usual line between a small variant and a structural one.
SHORTEST_EVENT = 50


class Events(NamedTuple):
    """A row for each stretch of A in an event. `kind` is a number into KINDS, and `strand` is 1 for reverse.

    The rows of one event share their `event`: both arms of a reciprocal translocation, or the two sides of an origin.
    """

    kind: Column
    seq_a: Column
    start_a: Column
    end_a: Column
    seq_b: Column
    start_b: Column
    end_b: Column
    strand: Column
    event: Column

    @property
    def lengths(self) -> Column:
        """The longer of each row's two stretches."""
        longer: Column = np.maximum(self.end_a - self.start_a, self.end_b - self.start_b)
        return longer

    def take(self, rows: Column) -> "Events":
        return Events._make(column[rows] for column in self)

    def facts(self) -> dict[str, Any]:
        """The number of events, in all and of each kind."""
        _, firsts = np.unique(self.event, return_index=True)
        counts = np.bincount(self.kind[firsts], minlength=len(KINDS)).tolist()
        return {"total": len(firsts), **{f"{kind}s": count for kind, count in zip(KINDS, counts, strict=True)}}


NO_EVENTS = Events(*np.zeros((len(Events._fields), 0), np.int64))


def separate_events(kind: ArrayLike, *places: Column) -> Events:
    """An event for each row of the columns from `seq_a` to `strand`."""
    count = len(places[0])
    columns = np.broadcast_to(kind, count), *places, np.arange(count)
    return Events._make(np.asarray(column, np.int64) for column in columns)


def along_a(groups: Iterable[Events]) -> Events:
    """All the groups' events, sorted and numbered along A."""
    groups = list(groups)
    events = Events._make(map(np.concatenate, zip(*groups, strict=True)))
    group = np.repeat(np.arange(len(groups)), [len(each.kind) for each in groups])
    events = events._replace(event=events.event * len(groups) + group)
    events = events.take(np.lexsort((events.start_b, events.seq_b, events.end_a, events.start_a, events.seq_a)))
    _, firsts, label = np.unique(events.event, return_index=True, return_inverse=True)
    return events._replace(event=np.argsort(np.argsort(firsts))[label])
