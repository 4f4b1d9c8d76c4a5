"""The pieces of alignments that pair places one to one, and how their ends meet in each genome.

Piece n has the ends 2n and 2n + 1, where it starts and stops in A.
"""

from dataclasses import replace

import numpy as np

from killick.synteny.one_to_one import genome_wide, mean_spans, netted, primary_divergence
from killick.synteny.rearrangements.events import SHORTEST_EVENT
from killick.synteny.support import chain_support
from killick.tables.cigar import cut_at_gaps
from killick.tables.intervals import Intervals
from killick.tables.matches import Column, Matches
from killick.tables.measures import spans
from killick.tables.order import place_key

# What an end meets when it is the last on its record.
FREE = -1
# The share of differences that a secondary piece may have beyond the primary one. Copies of a repeat that is still in
# its place differ by less, and a chance alignment across an inversion by far more.
_MOST_EXTRA_DIVERGENCE = 0.1


def pieces_of(alignments: Matches) -> Matches:
    """The alignments, cut at each gap that is long enough to be an event, less those far worse than a primary one."""
    columns = cut_at_gaps(alignments, SHORTEST_EVENT)
    columns |= {name: alignments[name][columns["row"]] for name in ("primary", "identity")}
    pieces = replace(alignments, columns=columns)
    pieces = pieces.take(mean_spans(pieces) >= SHORTEST_EVENT)
    is_far_worse = 1 - pieces["identity"] > primary_divergence(pieces, "b") + _MOST_EXTRA_DIVERGENCE
    return pieces.take(pieces["primary"] | ~is_far_worse)


def paired_pieces(pieces: Matches) -> Matches:
    """Give each stretch of either genome to one piece, preferring those that continue their neighbours.

    A secondary piece takes part if it continues another, since a copy of a repeat that is still in its place is no
    event, even where another copy is closer.
    """
    if not len(pieces):
        return pieces
    own_weight = np.ceil(mean_spans(pieces) * pieces["identity"]).astype(np.int64)
    support = chain_support(pieces, own_weight).one_lap
    is_stray = ~pieces["primary"] & (support == own_weight)
    # By support alone, a copy that lies near its original could take the original's place.
    beyond = _weight_beyond_contig(pieces, own_weight)
    weight = (own_weight + beyond) * (support + beyond)
    return netted(pieces, np.lexsort((~pieces["primary"], -weight, is_stray)), SHORTEST_EVENT)


def _weight_beyond_contig(pieces: Matches, weight: Column) -> Column:
    """For each piece that runs to the end of a contig of B, the weight of the one that goes on from there in A."""
    in_b, contig_length = end_positions(pieces, "b"), np.repeat(pieces.b.lengths[pieces["seq_b"]], 2)
    ends = np.flatnonzero((np.minimum(in_b, contig_length - in_b) < SHORTEST_EVENT) & np.repeat(pieces["primary"], 2))
    in_a = place_key(pieces["seq_a"][ends // 2], end_positions(pieces, "a")[ends])
    ends, in_a = ends[np.argsort(in_a, kind="stable")], np.sort(in_a)
    meet = (np.diff(in_a) < SHORTEST_EVENT) & (np.diff(ends % 2) != 0)
    one, other = ends[:-1][meet] // 2, ends[1:][meet] // 2
    return np.bincount(one, weight[other], len(pieces)) + np.bincount(other, weight[one], len(pieces))


def repeated_share(pieces: Matches, paired: Matches, side: str) -> Column:
    """The share of each paired piece's stretch of one genome that lies in two pieces or more."""
    start, end = (np.sort(edges) for edges in genome_wide(pieces, side))
    twice = Intervals.of(np.zeros(len(start))[1:], start[1:], end[:-1])
    share: Column = twice.overlap(np.zeros(len(paired)), *genome_wide(paired, side)) / spans(paired, side)
    return share


def end_positions(pieces: Matches, side: str) -> Column:
    """Where each end lies on its record of genome `side`."""
    positions = np.column_stack([pieces[f"start_{side}"], pieces[f"end_{side}"]])
    if side == "b":
        positions[pieces["strand"]] = positions[pieces["strand"], ::-1]
    return positions.ravel()


def facing_ends(pieces: Matches, side: str) -> Column:
    """For each end, the end of the next piece that it meets in genome `side`, or FREE."""
    order = np.argsort(place_key(pieces[f"seq_{side}"], pieces[f"start_{side}"]), kind="stable")
    lower_end = 2 * order + (pieces["strand"][order] & (side == "b"))
    meets_next = np.diff(pieces[f"seq_{side}"][order]) == 0
    before, after = (lower_end[:-1] ^ 1)[meets_next], lower_end[1:][meets_next]
    facing = np.full(2 * len(pieces), FREE)
    facing[before], facing[after] = after, before
    return facing


def run_numbers(pieces: Matches) -> Column:
    """Number the runs of pieces that follow each other in both genomes. The pieces must be in order along A."""
    in_a, in_b = facing_ends(pieces, "a")[::2], facing_ends(pieces, "b")[::2]
    numbers: Column = np.cumsum((in_a != in_b) | (in_a == FREE)) - 1
    return numbers


def hulls(pieces: Matches, run: Column) -> Matches:
    """One row for each run of consecutive pieces, with the bases that they align as `matched`."""
    firsts = np.flatnonzero(np.diff(run, prepend=-1))
    columns = {"matched": np.add.reduceat(mean_spans(pieces), firsts)}
    for side in "ab":
        columns[f"start_{side}"] = np.minimum.reduceat(pieces[f"start_{side}"], firsts)
        columns[f"end_{side}"] = np.maximum.reduceat(pieces[f"end_{side}"], firsts)
    return pieces.take(firsts).with_columns(**columns)
