"""Blocks of conserved order, and how they are rearranged.

Repeats and stray matches would hide the large-scale picture, so only regions that pair places one to one are
used, and blocks below a size are left out.
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from killick.chains._heaviest import heaviest_chains
from killick.genomes.catalog import Catalog
from killick.tables.columns import PLACE_COLUMNS
from killick.tables.matches import Column, Matches
from killick.tables.measures import identities, spans

_MOST_REGIONS = 100_000
_COVERAGE_CELLS = 1_000_000
_SAMPLED_CELLS = 200
_LARGEST_MIN_BLOCK = 100_000
# Anchors cover only part of a block, but a few strays that happen to line up must not count as a long one.
_LEAST_DENSITY = 1 / 3


def one_to_one(rows: Matches) -> Column:
    """A mask of the rows that, heaviest first, each lie mostly outside the earlier ones in both genomes."""
    order = np.argsort(-rows["weight"], kind="stable")[:_MOST_REGIONS]
    (starts_a, ends_a, used_a), (starts_b, ends_b, used_b) = (_cells(rows, side, order) for side in "ab")
    chosen = np.zeros(len(rows), bool)
    for row, start_a, end_a, start_b, end_b in zip(order.tolist(), starts_a, ends_a, starts_b, ends_b, strict=True):
        if _is_mostly_free(used_a, start_a, end_a) and _is_mostly_free(used_b, start_b, end_b):
            used_a[start_a:end_a], used_b[start_b:end_b] = b"\1" * (end_a - start_a), b"\1" * (end_b - start_b)
            chosen[row] = True
    return chosen


def as_blocks(rows: Matches) -> Matches:
    """Each row as a block of its own. `size` counts the bases of A in a block's rows, and `same` the identical ones."""
    columns = {name: rows[name] for name in PLACE_COLUMNS}
    blocks = replace(rows, columns={**columns, "size": spans(rows, "a"), "same": spans(rows, "a") * identities(rows)})
    return blocks.take(np.lexsort((rows["start_a"] + rows["end_a"], rows["seq_a"])))


def joined(blocks: Matches, max_gap: float = math.inf) -> Matches:
    """Blocks that follow one another in both genomes, at most `max_gap` apart, as one."""
    if not len(blocks):
        return blocks
    reverse = blocks["strand"][1:]
    gap_b = np.where(
        reverse, blocks["start_b"][:-1] - blocks["end_b"][1:], blocks["start_b"][1:] - blocks["end_b"][:-1]
    )
    follows = np.diff(_ranks_in_b(blocks)) == np.where(reverse, -1, 1)
    follows &= np.maximum(blocks["start_a"][1:] - blocks["end_a"][:-1], gap_b) <= max_gap
    for name in ("seq_a", "seq_b", "strand"):
        follows &= blocks[name][1:] == blocks[name][:-1]
    firsts = np.flatnonzero(np.concatenate(([True], ~follows)))
    reducers: dict[str, np.ufunc] = {"start_a": np.minimum, "start_b": np.minimum, "size": np.add, "same": np.add}
    columns = {name: reducers.get(name, np.maximum).reduceat(column, firsts) for name, column in blocks.columns.items()}
    return replace(blocks, columns=columns)


def arrangement(rows: Matches) -> dict[str, Any]:
    """How the blocks made of these one-to-one rows lie in the two genomes, as plain JSON values."""
    smallest = _min_block(rows.a, rows.b)
    blocks = joined(as_blocks(rows))
    # Dropping the smallest first lets the pieces of a real block find each other before they are judged.
    for share in (1 / 16, 1 / 8, 1 / 4, 1 / 2, 1):
        extent = np.minimum(spans(blocks, "a"), blocks["size"] / _LEAST_DENSITY)
        blocks = joined(blocks.take(extent >= smallest * share))
    translocated = ~(_with_main_partner(blocks, "a", "b") | _with_main_partner(blocks, "b", "a"))
    inverted, in_order = np.zeros(len(blocks), bool), ~translocated
    for members in _record_pairs(blocks, ~translocated):
        inverted[members], in_order[members] = _against_main_order(blocks.take(members))
    return {
        "min_block": smallest,
        "blocks": len(blocks),
        "in_order": int(in_order.sum()),
        "inverted": int(inverted.sum()),
        "moved": int((~(in_order | inverted | translocated)).sum()),
        "translocated": int(translocated.sum()),
        "opposite_strands": bool(in_order.any() and blocks["strand"][in_order].all()),
        "share_in_order": float(blocks["size"][in_order].sum() / blocks["size"].sum()) if len(blocks) else None,
    }


def _cells(rows: Matches, side: str, order: Column) -> tuple[list[int], list[int], bytearray]:
    """The rows' places on a coarse line through all the records, and that line, unused as yet."""
    catalog: Catalog = getattr(rows, side)
    cell = max(1, catalog.total_length // _COVERAGE_CELLS)
    sizes = catalog.lengths // cell + 1
    origin = (np.cumsum(sizes) - sizes)[rows[f"seq_{side}"][order]]
    starts = origin + rows[f"start_{side}"][order] // cell
    ends = origin + (rows[f"end_{side}"][order] - 1) // cell + 1
    return starts.tolist(), ends.tolist(), bytearray(int(sizes.sum()))


def _is_mostly_free(used: bytearray, start: int, end: int) -> bool:
    """Judged on a sample, since a tandem repeat has a great many long rows."""
    sample = used[start : end : 1 + (end - start) // _SAMPLED_CELLS]
    return 2 * sample.count(1) <= len(sample)


def _min_block(a: Catalog, b: Catalog) -> int:
    """A round number near a thousandth of the smaller genome, and in small genomes about one short gene.

    In a draft assembly it stays well below the length of a typical contig.
    """
    size = min(a.total_length, b.total_length)
    wanted = max(1, min(max(size / 1000, min(500, size / 50)), _n50(a) / 5, _n50(b) / 5, _LARGEST_MIN_BLOCK))
    decade = int(10 ** math.floor(math.log10(wanted)))
    return max(step * decade for step in (1, 2, 5) if step * decade <= wanted)


def _n50(catalog: Catalog) -> int:
    lengths = np.sort(catalog.lengths)
    return int(lengths[np.searchsorted(np.cumsum(lengths), catalog.total_length / 2)]) if len(lengths) else 0


def _ranks_in_b(blocks: Matches) -> Column:
    return np.argsort(np.lexsort((blocks["start_b"] + blocks["end_b"], blocks["seq_b"])))


def _with_main_partner(blocks: Matches, side: str, other: str) -> Column:
    """A mask of the blocks that join their record to the one with which it shares most."""
    record, count = blocks[f"seq_{side}"].astype(np.int64), len(getattr(blocks, other))
    pairs, pair = np.unique(record * count + blocks[f"seq_{other}"], return_inverse=True)
    order = np.argsort(-np.bincount(pair, blocks["size"]), kind="stable")
    _, best = np.unique(pairs[order] // max(count, 1), return_index=True)
    is_main = np.zeros(len(pairs), bool)
    is_main[order[best]] = True
    chosen: Column = is_main[pair]
    return chosen


def _record_pairs(blocks: Matches, chosen: Column) -> list[Column]:
    """The chosen blocks of each pair of records that has more than one."""
    members = np.flatnonzero(chosen)
    key = blocks["seq_a"][members].astype(np.int64) * len(blocks.b) + blocks["seq_b"][members]
    order = np.argsort(key, kind="stable")
    _, firsts, counts = np.unique(key[order], return_index=True, return_counts=True)
    return [members[order[first : first + count]] for first, count in np.column_stack([firsts, counts])[counts > 1]]


def _against_main_order(blocks: Matches) -> tuple[Column, Column]:
    """Which blocks of one pair of records are inverted, and which are in order.

    A record's strand is arbitrary, and so is the start of a circular one: neither counts as a rearrangement.
    """
    reverse = 2 * blocks["size"][blocks["strand"]].sum() > blocks["size"].sum()
    inverted = blocks["strand"] != reverse
    ranks = _ranks_in_b(blocks)
    ranks = len(ranks) - 1 - ranks if reverse else ranks
    if not inverted[[0, -1]].any() and ranks[0] == ranks[-1] + 1:
        ranks = (ranks - ranks[0]) % len(ranks)
    in_order = np.zeros(len(blocks), bool)
    in_order[~inverted] = _heaviest_rising(ranks[~inverted], blocks["size"][~inverted])
    return inverted, in_order


def _heaviest_rising(ranks: Column, sizes: Column) -> Column:
    """A mask of the heaviest series of rising ranks."""
    along_a, along_b = np.arange(len(ranks), dtype=np.int32), ranks.astype(np.int32)
    return heaviest_chains(np.zeros_like(along_a), along_a, along_a, along_b, along_b, sizes.astype(np.int64))
