"""How well a row continues its neighbours: the weight of the heaviest collinear chain through it."""

from typing import NamedTuple

import numpy as np

from killick.synteny._support import chain_weights
from killick.synteny.circles import circle_lengths
from killick.tables.matches import Column, Matches
from killick.tables.measures import spans
from killick.tables.order import place_key

# In bases. Neighbours may be a few unaligned genes apart, but on a short record no more than a fifth of it.
_MAX_GAP = 10_000
_GAPS_PER_RECORD = 5
# In bases. Alignments that meet at an insertion often share a short repeat at their ends.
_MAX_OVERLAP = 100


class Support(NamedTuple):
    """The weight of the chain through each row.

    A chain that closes a circle goes round it more than once. `one_lap` is capped at what a single lap can weigh, and
    so compares with any other chain. `all_laps` is not, and so still tells such a chain from its side branches.
    """

    one_lap: Column
    all_laps: Column


def chain_support(rows: Matches, weight: Column) -> Support:
    """Weigh the heaviest chain through each row, which is just the row if it continues no other.

    A chain keeps to one strand of one pair of records, and may cross the origin of a circle.
    """
    record_pair = rows["seq_a"].astype(np.int64) * len(rows.b) + rows["seq_b"]
    _, firsts, group = np.unique(2 * record_pair + rows["strand"], return_index=True, return_inverse=True)
    bounds = np.append(0, np.cumsum(np.bincount(group)))
    record_a, record_b = rows["seq_a"][firsts], rows["seq_b"][firsts]
    circles = circle_lengths(rows.a)[record_a], circle_lengths(rows.b)[record_b]
    shorter_record = np.minimum(rows.a.lengths[record_a], rows.b.lengths[record_b])
    max_gap = np.minimum(shorter_record // _GAPS_PER_RECORD, _MAX_GAP)

    # The chain up to a row, then the chain from it on, which is the same thing with both genomes read backwards.
    support, extent = -weight, -spans(rows, "a")
    for backwards in (False, True):
        start_a, end_a = _oriented(rows, "a", np.full(len(rows), backwards))
        start_b, end_b = _oriented(rows, "b", rows["strand"] != backwards)
        order = np.argsort(place_key(group, end_a), kind="stable")
        places = start_a[order], end_a[order], start_b[order], end_b[order]
        weights, extents = chain_weights(bounds, *circles, max_gap, *places, weight[order], _MAX_OVERLAP)
        support[order] += weights
        extent[order] += extents

    laps = np.maximum(extent / rows.a.lengths[rows["seq_a"]], 1)
    heaviest_lap = np.zeros(len(firsts), np.int64)
    np.maximum.at(heaviest_lap, group, np.maximum((support / laps).astype(np.int64), weight))
    return Support(np.minimum(support, heaviest_lap[group]), support)


def _oriented(rows: Matches, side: str, backwards: Column) -> tuple[Column, Column]:
    """The rows' starts and ends, counted from the far end of the record where `backwards`."""
    length = getattr(rows, side).lengths[rows[f"seq_{side}"]]
    start, end = rows[f"start_{side}"], rows[f"end_{side}"]
    return np.where(backwards, length - end, start), np.where(backwards, length - start, end)
