"""Synteny blocks: runs of one-to-one rows that follow one another in both genomes.

A table of blocks is a `Matches` in order along A. Beside the place columns it has `matched`, the bases of A in a
block's rows, and `identical`, those of them that are the same in B.
"""

import math
from dataclasses import replace

import numpy as np

from killick.genomes.catalog import Catalog
from killick.tables.columns import PLACE_COLUMNS
from killick.tables.matches import Column, Matches
from killick.tables.measures import identities, spans

# In bases. The least block is about a short gene in a virus, and in a mammal the 100 kb usual in synteny maps.
_SHORT_GENE = 500
_LARGEST_MIN_BLOCK = 100_000
# Matched bases for each base of a block. Anchors cover only part of one, but a few strays that happen to line up
# must not count as a long block.
_LEAST_DENSITY = 1 / 3


def synteny_blocks(rows: Matches, min_length: int) -> Matches:
    """Join one-to-one rows into blocks, and leave out those under `min_length` bases."""
    blocks = join_neighbours(as_blocks(rows))
    # Dropping the smallest first lets the pieces of a real block find each other before they are judged.
    for share in (1 / 16, 1 / 8, 1 / 4, 1 / 2, 1):
        length = np.minimum(spans(blocks, "a"), blocks["matched"] / _LEAST_DENSITY)
        blocks = join_neighbours(blocks.take(length >= min_length * share))
    return blocks


def min_block_length(a: Catalog, b: Catalog) -> int:
    """The bases that a block needs to count: a round number near a thousandth of the smaller genome.

    In a small genome it is about one short gene, and in a draft assembly well below the length of a typical contig.
    """
    genome = min(a.total_length, b.total_length)
    short_gene = min(_SHORT_GENE, genome / 50)
    wanted = max(genome / 1000, short_gene)
    typical_contig = min(_n50(a), _n50(b))
    return _rounded_down(min(wanted, typical_contig / 5, _LARGEST_MIN_BLOCK))


def as_blocks(rows: Matches) -> Matches:
    """Make each row a block of its own."""
    columns = {name: rows[name] for name in PLACE_COLUMNS}
    columns["matched"] = spans(rows, "a")
    columns["identical"] = columns["matched"] * identities(rows)
    return replace(rows, columns=columns).take(_order_along(rows, "a"))


def join_neighbours(blocks: Matches, max_gap: float = math.inf) -> Matches:
    """Join the blocks that follow one another in both genomes, at most `max_gap` bases apart."""
    if not len(blocks):
        return blocks
    earlier, later = blocks.take(slice(-1)), blocks.take(slice(1, None))
    reverse = later["strand"]
    gap_a = later["start_a"] - earlier["end_a"]
    gap_b = np.where(reverse, earlier["start_b"] - later["end_b"], later["start_b"] - earlier["end_b"])
    follows = np.diff(ranks_in_b(blocks)) == np.where(reverse, -1, 1)
    follows &= np.maximum(gap_a, gap_b) <= max_gap
    for name in ("seq_a", "seq_b", "strand"):
        follows &= later[name] == earlier[name]
    firsts = np.flatnonzero(np.append(True, ~follows))
    reducers: dict[str, np.ufunc] = {
        "start_a": np.minimum,
        "start_b": np.minimum,
        "matched": np.add,
        "identical": np.add,
    }
    columns = {name: reducers.get(name, np.maximum).reduceat(column, firsts) for name, column in blocks.columns.items()}
    return replace(blocks, columns=columns)


def ranks_in_b(blocks: Matches) -> Column:
    """Number the blocks from 0 along B."""
    return np.argsort(_order_along(blocks, "b"))


def _order_along(blocks: Matches, side: str) -> Column:
    """Sort by record, then by midpoint, since neighbours may overlap."""
    return np.lexsort((blocks[f"start_{side}"] + blocks[f"end_{side}"], blocks[f"seq_{side}"]))


def _rounded_down(length: float) -> int:
    """The nearest of 1, 2, 5, 10, 20, 50 and so on that is no larger, or 1."""
    length = max(length, 1)
    decade = int(10 ** math.floor(math.log10(length)))
    return max(step * decade for step in (1, 2, 5) if step * decade <= length)


def _n50(catalog: Catalog) -> int:
    lengths = np.sort(catalog.lengths)
    return int(lengths[np.searchsorted(np.cumsum(lengths), catalog.total_length / 2)]) if len(lengths) else 0
