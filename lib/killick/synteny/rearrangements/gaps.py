"""What lies between the paired pieces: insertions, deletions, replacements and duplications."""

from collections.abc import Mapping

import numpy as np

from killick.synteny.rearrangements.events import (
    DELETION,
    DUPLICATION,
    INSERTION,
    REPLACEMENT,
    SHORTEST_EVENT,
    Events,
    separate_events,
)
from killick.synteny.rearrangements.pieces import FREE, end_positions, facing_ends
from killick.tables.intervals import Intervals
from killick.tables.matches import Matches
from killick.tables.order import place_key


def gap_events(paired: Matches, copies: Matches, assembly_gaps: Mapping[str, Intervals]) -> list[Events]:
    """Name each gap between pieces. One that is mostly `copies` is told as those, and what they leave unexplained."""
    gaps = _gaps(paired, assembly_gaps)
    gaps = gaps.take(np.argsort(place_key(gaps.seq_b, gaps.start_b) * 2 + (gaps.end_b > gaps.start_b), kind="stable"))
    gap = np.searchsorted(place_key(gaps.seq_b, gaps.end_b), place_key(copies["seq_b"], copies["start_b"]), "right")
    gap_starts = np.append(place_key(gaps.seq_b, gaps.start_b), np.iinfo(np.int64).max)
    is_inside = gap_starts[gap] <= place_key(copies["seq_b"], copies["start_b"])
    copies, gap = copies.take(is_inside), gap[is_inside]
    is_copied = 2 * np.bincount(gap, copies["matched"], len(gaps.kind)) > gaps.end_b - gaps.start_b
    copies = copies.take(is_copied[gap])

    duplications = separate_events(DUPLICATION, *(copies[name] for name in Events._fields[1:-1]))
    remainders = _around_copies(gaps.take(is_copied), copies)
    named = [_named(each, paired, assembly_gaps) for each in (gaps.take(~is_copied), *remainders)]
    return [duplications, *named]


def _gaps(paired: Matches, assembly_gaps: Mapping[str, Intervals]) -> Events:
    """Each gap of one genome, with that of the other that lies beside the same piece, or else an empty one there.

    A gap is left out if a piece beside it is the last of a contig in the other genome, which may have it after all.
    """
    ends, record = np.arange(2 * len(paired)), {side: np.repeat(paired[f"seq_{side}"], 2) for side in "ab"}
    position = {side: end_positions(paired, side) for side in "ab"}
    facing = {side: facing_ends(paired, side) for side in "ab"}
    far = {side: np.where(facing[side] == FREE, position[side], position[side][facing[side]]) for side in "ab"}
    start = {side: np.minimum(position[side], far[side]) for side in "ab"}
    end = {side: np.maximum(position[side], far[side]) for side in "ab"}

    is_open = {}
    for side, other in ("ab", "ba"):
        has_unknown = assembly_gaps[other].overlap(record[other], start[other], end[other]) > 0
        ends_contig = (facing[other] == FREE) | has_unknown
        is_long = end[side] - start[side] >= SHORTEST_EVENT
        is_open[side] = is_long & ~ends_contig & ~ends_contig[facing[side]]
    is_collinear = facing["a"] == facing["b"]
    has_both = is_collinear & (is_open["a"] | is_open["b"]) & (ends < facing["a"])
    for each in np.flatnonzero(~is_collinear & is_open["a"] & is_open["b"]).tolist():
        if is_open["a"][each] and is_open["b"][each]:
            has_both[each] = True
            for side in "ab":
                is_open[side][[each, facing[side][each]]] = False

    alone = {side: ends[is_open[side] & ~is_collinear & (ends < facing[side])] for side in "ab"}
    chosen = np.concatenate([ends[has_both], alone["a"], alone["b"]])
    source = np.repeat(["both", "a", "b"], [has_both.sum(), len(alone["a"]), len(alone["b"])])
    places = []
    for side, other in ("ab", "ba"):
        edges = (np.where(source == other, position[side][chosen], edge[side][chosen]) for edge in (start, end))
        places += [record[side][chosen], *edges]
    return separate_events(REPLACEMENT, *places, paired["strand"][chosen // 2])


def _around_copies(gaps: Events, copies: Matches) -> tuple[Events, Events]:
    """What gaps that hold copies have lost of A, and what else they have in B. The gaps are in order along B."""
    in_b = Intervals.of(gaps.seq_b, gaps.start_b, gaps.end_b)
    new = in_b - Intervals.of(copies["seq_b"], copies["start_b"], copies["end_b"])
    beside = gaps.take(np.searchsorted(place_key(gaps.seq_b, gaps.end_b), place_key(new.record, new.end)))
    gained = beside._replace(end_a=beside.start_a, start_b=new.start, end_b=new.end, event=np.arange(len(new)))
    return gaps._replace(end_b=gaps.start_b), gained


def _named(gaps: Events, paired: Matches, assembly_gaps: Mapping[str, Intervals]) -> Events:
    """The gaps that are events, each with its kind.

    A run of N may stand for anything, and two long sides are known to differ only if both were searched.
    """
    places = {"a": (gaps.seq_a, gaps.start_a, gaps.end_a), "b": (gaps.seq_b, gaps.start_b, gaps.end_b)}
    unknown_a, unknown_b = (assembly_gaps[side].overlap(*place) for side, place in places.items())
    in_a, in_b = gaps.end_a - gaps.start_a - unknown_a, gaps.end_b - gaps.start_b - unknown_b
    is_insertion = (in_a < SHORTEST_EVENT) & (in_b - in_a >= SHORTEST_EVENT) & (unknown_a == 0)
    is_deletion = (in_b < SHORTEST_EVENT) & (in_a - in_b >= SHORTEST_EVENT) & (unknown_b == 0)
    is_replacement = (np.maximum(in_a, in_b) >= SHORTEST_EVENT) & (unknown_a + unknown_b == 0)
    for skipped, (record, start, end) in zip(paired.not_searched, places.values(), strict=True):
        is_replacement &= 2 * skipped.overlap(record, start, end) <= end - start
    named = gaps._replace(
        kind=np.select([is_insertion, is_deletion], [INSERTION, DELETION], REPLACEMENT),
        end_a=np.where(is_insertion, gaps.start_a, gaps.end_a),
        end_b=np.where(is_deletion, gaps.start_b, gaps.end_b),
    )
    return named.take(is_insertion | is_deletion | is_replacement)
