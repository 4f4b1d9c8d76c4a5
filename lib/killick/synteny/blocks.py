"""Synteny blocks: runs of one-to-one rows that follow one another in both genomes."""

import math
from dataclasses import replace

import numpy as np

from killick.genomes.catalog import Catalog
from killick.synteny.circles import circle_lengths
from killick.synteny.one_to_one import mean_spans
from killick.tables.matches import Column, Matches
from killick.tables.order import place_key

# In bases. The least block is about a short gene in a virus, and in a mammal the 100 kb usual in synteny maps.
_SHORT_GENE = 500
_LARGEST_MIN_BLOCK = 100_000
# Matched bases for each base of a block. Anchors cover only part of one, but a few strays that happen to line up
# must not count as a long block.
_LEAST_DENSITY = 1 / 3


def synteny_blocks(rows: Matches, min_length: int) -> Matches:
    """Join one-to-one rows into blocks, and leave out those under `min_length` bases.

    A block may run across the origin of a circle, where it has no start and end. So one of its rows stands for it,
    which is enough to order it among the others, and the column `matched` has the bases of all its rows.
    """
    # Dropping the smallest first lets the pieces of a real block find each other before they are judged.
    for share in (1 / 16, 1 / 8, 1 / 4, 1 / 2, 1):
        block, gap = _block_numbers(rows)
        matched = np.bincount(block, mean_spans(rows))
        length = np.minimum(matched + np.bincount(block, gap), matched / _LEAST_DENSITY)
        rows = rows.take(length[block] >= min_length * share)
    block, _ = _block_numbers(rows)
    matched = np.bincount(block, mean_spans(rows)).astype(np.int64)
    _, firsts = np.unique(block, return_index=True)
    return replace(rows, columns={**rows.columns, "matched": matched[block]}).take(np.sort(firsts))


def min_block_length(a: Catalog, b: Catalog) -> int:
    """The bases that a block needs to count: a round number near a thousandth of the smaller genome.

    In a small genome it is about one short gene, and in a draft assembly well below the length of a typical contig.
    """
    genome = min(a.total_length, b.total_length)
    short_gene = min(_SHORT_GENE, genome / 50)
    wanted = max(genome / 1000, short_gene)
    typical_contig = min(_n50(a), _n50(b))
    return _rounded_down(min(wanted, typical_contig / 5, _LARGEST_MIN_BLOCK))


def continues_previous(rows: Matches, across_origins: bool) -> tuple[Column, Column]:
    """Which one-to-one rows continue the row before them in A, and the bases between the two, where they do.

    One continues another if they are neighbours in B too, in the direction of their strand. The gap is the larger
    of those in A and B.
    """
    previous, _, gap_a = _neighbours(rows, "a", across_origins)
    previous_in_b, next_in_b, gap_b = _neighbours(rows, "b", across_origins)
    reverse = rows["strand"]
    continues = (previous >= 0) & (previous == np.where(reverse, next_in_b, previous_in_b))
    continues &= reverse == reverse[previous]
    gap = np.maximum(gap_a, np.where(reverse, gap_b[previous], gap_b))
    return continues, gap * continues


def _block_numbers(rows: Matches) -> tuple[Column, Column]:
    """Each row's block, and the gap between it and the row before it in that block."""
    continues, gap = continues_previous(rows, across_origins=True)
    firsts, lasts = _record_ends(rows["seq_a"])
    opens = ~continues
    opens[firsts] = True
    block = np.cumsum(opens) - 1
    # A record's first block is the rest of its last, if that runs on across the origin.
    renumbered = np.arange(len(rows))
    runs_on = continues[firsts]
    renumbered[block[firsts[runs_on]]] = block[lasts[runs_on]]
    return renumbered[block], gap


def _neighbours(rows: Matches, side: str, across_origins: bool) -> tuple[Column, Column, Column]:
    """The row before and the row after each on its record, or -1; and the bases since the row before."""
    record, start, end = rows[f"seq_{side}"], rows[f"start_{side}"], rows[f"end_{side}"]
    order = np.argsort(place_key(record, start), kind="stable")
    previous, following = np.empty_like(order), np.empty_like(order)
    previous[order], following[order] = np.roll(order, 1), np.roll(order, -1)

    firsts, lasts = (order[ends] for ends in _record_ends(record[order]))
    circle = circle_lengths(getattr(rows, side))[record[firsts]]
    closes = (circle > 0) & (firsts != lasts) & across_origins
    previous[firsts], following[lasts] = np.where(closes, lasts, -1), np.where(closes, firsts, -1)
    gap = start - end[previous]
    gap[firsts] += circle
    return previous, following, gap


def _record_ends(record: Column) -> tuple[Column, Column]:
    """Where each run of one record begins and ends, both included."""
    return np.flatnonzero(np.diff(record, prepend=-1)), np.flatnonzero(np.diff(record, append=-1))


def _rounded_down(length: float) -> int:
    """The nearest of 1, 2, 5, 10, 20, 50 and so on that is no larger, or 1."""
    length = max(length, 1)
    decade = int(10 ** math.floor(math.log10(length)))
    return max(step * decade for step in (1, 2, 5) if step * decade <= length)


def _n50(catalog: Catalog) -> int:
    lengths = np.sort(catalog.lengths)
    return int(lengths[np.searchsorted(np.cumsum(lengths), catalog.total_length / 2)]) if len(lengths) else 0
