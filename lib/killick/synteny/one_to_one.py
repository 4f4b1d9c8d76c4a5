"""Pairing each stretch of one genome with a single stretch of the other.

1. The candidates are the primary rows, and the secondary rows that tie with a primary one and continue a neighbour.
2. A row weighs its identical bases. If no rival is clearly closer, it weighs as much as the heaviest chain through it,
   so that of equal copies the one that continues its neighbours comes first.
3. Heaviest first, each row claims the parts of itself that are still free in both genomes.
"""

from dataclasses import replace

import numpy as np

from killick.core.parallel import split_range
from killick.synteny._netting import net
from killick.synteny.support import chain_support
from killick.tables.columns import PLACE_COLUMNS
from killick.tables.matches import BATCH_ROWS, Column, Matches
from killick.tables.measures import identities, spans

# A row ties with its rivals if its share of differences is at most this multiple of theirs, plus this much.
# A row's identity is a mean over its length, so equal copies differ a little once their rows end at different places.
_TIE_FACTOR, _TIE_MARGIN = 1.25, 0.01
# In bases. Less than this, left over from a longer row, is the ragged edge of a repeat.
_MIN_PART = 100


def one_to_one(rows: Matches) -> Matches:
    """The parts of the rows that pair places one to one, so that none overlaps another in either genome.

    They are in order along A. Each has the place columns, the number of its `row` and that row's `identity`.
    A row is cut in proportion, without reading its CIGAR, so a cut is exact only where the row has no gaps.
    """
    columns = {name: rows[name] for name in PLACE_COLUMNS}
    columns |= {"row": np.arange(len(rows)), "identity": identities(rows), "primary": rows["primary"]}
    rows = replace(rows, columns=columns)
    if not len(rows):
        return rows

    ties = _ties_with_rivals(rows)
    is_candidate = rows["primary"] | ties
    rows, ties = rows.take(is_candidate), ties[is_candidate]
    own_weight = np.ceil(mean_spans(rows) * rows["identity"]).astype(np.int64)
    support = chain_support(rows, own_weight)
    weight = np.where(ties, support.one_lap, own_weight)
    order = np.lexsort((~rows["primary"], -support.all_laps, -weight))
    may_claim = rows["primary"] | (support.all_laps > own_weight)
    return netted(rows, order[may_claim[order]], _MIN_PART)


def mean_spans(rows: Matches) -> Column:
    """Each row's length as the mean of the two genomes', so that it does not matter which of them is A."""
    lengths: Column = (spans(rows, "a") + spans(rows, "b")) // 2
    return lengths


def _ties_with_rivals(rows: Matches) -> Column:
    """A mask of the rows that are about as close as the primary rows on their stretches of both genomes."""
    divergence = 1 - rows["identity"]
    rivals_a, rivals_b = primary_divergence(rows, "a"), primary_divergence(rows, "b")
    # A stretch of A may have no primary row. Where one of B has none, there is nothing to tie with.
    closest = np.minimum(np.where(np.isnan(rivals_a), rivals_b, rivals_a), rivals_b)
    ties: Column = divergence <= _TIE_FACTOR * closest + _TIE_MARGIN
    return ties


def primary_divergence(rows: Matches, side: str) -> Column:
    """The mean share of differences of the primary rows over each row's stretch, or NaN if there are none."""
    start, end = genome_wide(rows, side)
    is_primary = rows["primary"]
    edges = np.concatenate([[0], start[is_primary], end[is_primary]])
    order = np.argsort(edges, kind="stable")
    edges = edges[order]

    # For the bases of the primary rows, and for their differences: how many a base has beyond each edge, and up to it.
    per_base = np.ones(np.count_nonzero(is_primary), np.int64), 1 - rows["identity"][is_primary]
    slopes = [np.cumsum(np.concatenate([[0], values, -values])[order]) for values in per_base]
    totals = [np.append(0, np.cumsum(slope[:-1] * np.diff(edges))) for slope in slopes]

    def sums_up_to(places: Column) -> list[Column]:
        edge = np.searchsorted(edges, places, "right") - 1
        return [total[edge] + slope[edge] * (places - edges[edge]) for total, slope in zip(totals, slopes, strict=True)]

    divergence = np.empty(len(rows))
    for first, stop in split_range(len(rows), BATCH_ROWS):
        bases, differences = map(np.subtract, sums_up_to(end[first:stop]), sums_up_to(start[first:stop]))
        divergence[first:stop] = differences / np.where(bases > 0, bases, np.nan)
    return divergence


def free_parts(start: Column, end: Column, order: Column) -> tuple[Column, Column, Column]:
    """Let stretches claim, in this order, what is still free of one line. Gives each part's stretch, start and end."""
    # In the second genome of the net, each stretch has a place of its own.
    own_end = np.cumsum(end - start)
    parts = net(order, start, end, own_end - (end - start), own_end, np.zeros(len(start), np.uint8), 1)
    return parts[:, 0], parts[:, 1], parts[:, 2]


def netted(rows: Matches, order: Column, min_part: int) -> Matches:
    """Let rows claim, in this order, their parts that are still free in both genomes. The parts come along A."""
    places = *genome_wide(rows, "a"), *genome_wide(rows, "b")
    parts = net(order, *places, rows["strand"].view(np.uint8), min_part)
    chosen, start_a, end_a, start_b, end_b = parts[np.argsort(parts[:, 1])].T
    rows = rows.take(chosen)
    offset_a, offset_b = _record_offsets(rows, "a"), _record_offsets(rows, "b")
    cut = {"start_a": start_a - offset_a, "end_a": end_a - offset_a}
    cut |= {"start_b": start_b - offset_b, "end_b": end_b - offset_b}
    return replace(rows, columns={**rows.columns, **cut})


def genome_wide(rows: Matches, side: str) -> tuple[Column, Column]:
    """The rows' starts and ends, counted along all the records end to end."""
    offset = _record_offsets(rows, side)
    return offset + rows[f"start_{side}"], offset + rows[f"end_{side}"]


def _record_offsets(rows: Matches, side: str) -> Column:
    lengths = getattr(rows, side).lengths
    offsets: Column = (np.cumsum(lengths) - lengths)[rows[f"seq_{side}"]]
    return offsets
