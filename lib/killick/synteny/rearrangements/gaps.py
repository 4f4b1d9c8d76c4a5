"""What lies between the paired pieces: insertions, deletions, replacements and duplications."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from killick.synteny.one_to_one import mean_spans
from killick.synteny.rearrangements.events import (
    DELETION,
    DUPLICATION,
    INSERTION,
    REPLACEMENT,
    SHORTEST_EVENT,
    Events,
    separate_events,
)
from killick.synteny.rearrangements.pieces import FREE, end_positions, facing_ends, run_numbers
from killick.tables.intervals import Intervals
from killick.tables.matches import Column, Matches
from killick.tables.order import place_key


class _Beyond(NamedTuple):
    """For each end of a piece, in one genome: where it lies, the end that it faces, and the gap between the two."""

    record: Column
    position: Column
    facing: Column
    start: Column
    end: Column
    ends_contig: Column


def gap_events(paired: Matches, copies: Matches, assembly_gaps: Mapping[str, Intervals]) -> list[Events]:
    """Name each gap between pieces. One that is mostly `copies` is told as those, and what they leave unexplained."""
    gaps = _gaps(paired, assembly_gaps)
    gaps = gaps.take(np.lexsort((gaps.end_b, gaps.start_b, gaps.seq_b)))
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
    """Each gap of one genome, with that of the other that lies beside the same piece, or else an empty one there."""
    a, b = (_beyond_ends(paired, side, assembly_gaps[side]) for side in "ab")
    counts_a, counts_b = _may_be_event(a, b), _may_be_event(b, a)
    ends, is_collinear = np.arange(2 * len(paired)), a.facing == b.facing
    has_both = is_collinear & (counts_a | counts_b) & (ends < a.facing)

    # At a breakpoint, a gap lies between two runs. The longer places it, as the other may be a lone paralog.
    run = run_numbers(paired)
    run_bases = np.repeat(np.bincount(run, mean_spans(paired))[run], 2)
    longest_first = np.argsort(-run_bases, kind="stable")
    rank = np.argsort(longest_first)
    places_a, places_b = rank < rank[a.facing], rank < rank[b.facing]
    outweighs_gaps = run_bases >= np.maximum(a.end - a.start, b.end - b.start)
    may_pair = ~is_collinear & (places_a | places_b | outweighs_gaps)
    for end in longest_first[may_pair[longest_first]].tolist():
        if counts_a[end] and counts_b[end]:
            has_both[end] = True
            counts_a[[end, a.facing[end]]] = counts_b[[end, b.facing[end]]] = False
    only_a, only_b = counts_a & ~is_collinear & places_a, counts_b & ~is_collinear & places_b

    chosen = has_both | only_a | only_b
    places = []
    for gaps, is_empty in ((a, only_b), (b, only_a)):
        places += [gaps.record, *(np.where(is_empty, gaps.position, edge) for edge in (gaps.start, gaps.end))]
    return separate_events(REPLACEMENT, *(column[chosen] for column in places), paired["strand"][ends[chosen] // 2])


def _beyond_ends(paired: Matches, side: str, assembly_gaps: Intervals) -> _Beyond:
    record = np.repeat(paired[f"seq_{side}"], 2)
    position, facing = end_positions(paired, side), facing_ends(paired, side)
    far = np.where(facing == FREE, position, position[facing])
    start, end = np.minimum(position, far), np.maximum(position, far)
    ends_contig = (facing == FREE) | (assembly_gaps.overlap(record, start, end) > 0)
    return _Beyond(record, position, facing, start, end, ends_contig)


def _may_be_event(gaps: _Beyond, other: _Beyond) -> Column:
    """A gap is none if a piece beside it ends a contig of the other genome, which may have its bases after all."""
    is_long: Column = gaps.end - gaps.start >= SHORTEST_EVENT
    return is_long & ~other.ends_contig & ~other.ends_contig[gaps.facing]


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
