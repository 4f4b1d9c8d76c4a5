"""The verdict on gene order: which synteny blocks are in order, inverted or moved, and what that adds up to."""

from typing import Any

import numpy as np

from killick.chains._heaviest import heaviest_chains
from killick.synteny.blocks import min_block_length, ranks_in_b, synteny_blocks
from killick.tables.matches import Column, Matches

# The least share of the blocks' bases in order for each verdict. They are conventions, which docs/results.md states.
_VERDICTS = ((1.0, "Collinear"), (0.8, "Mostly collinear"), (0.35, "Rearranged"), (0.0, "Heavily rearranged"))


def arrangement(rows: Matches) -> dict[str, Any]:
    """How the blocks made of these one-to-one rows lie in the two genomes, as plain JSON values."""
    smallest = min_block_length(rows.a, rows.b)
    blocks = synteny_blocks(rows, smallest)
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
        "share_in_order": float(blocks["matched"][in_order].sum() / blocks["matched"].sum()) if len(blocks) else None,
    }


def verdict(share_in_order: float | None) -> str:
    """Name the state of the gene order, from the share of the blocks' bases that are in order."""
    if share_in_order is None:
        return "No conserved order"
    return next(words for least, words in _VERDICTS if share_in_order >= least)


def _with_main_partner(blocks: Matches, side: str, other: str) -> Column:
    """A mask of the blocks that join their record to the one with which it shares most."""
    record, count = blocks[f"seq_{side}"].astype(np.int64), len(getattr(blocks, other))
    pairs, pair = np.unique(record * count + blocks[f"seq_{other}"], return_inverse=True)
    order = np.argsort(-np.bincount(pair, blocks["matched"]), kind="stable")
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
    reverse = 2 * blocks["matched"][blocks["strand"]].sum() > blocks["matched"].sum()
    inverted = blocks["strand"] != reverse
    ranks = ranks_in_b(blocks)
    ranks = len(ranks) - 1 - ranks if reverse else ranks
    if not inverted[[0, -1]].any() and ranks[0] == ranks[-1] + 1:
        ranks = (ranks - ranks[0]) % len(ranks)
    in_order = np.zeros(len(blocks), bool)
    in_order[~inverted] = _heaviest_rising(ranks[~inverted], blocks["matched"][~inverted])
    return inverted, in_order


def _heaviest_rising(ranks: Column, sizes: Column) -> Column:
    """A mask of the heaviest series of rising ranks."""
    along_a, along_b = np.arange(len(ranks), dtype=np.int32), ranks.astype(np.int32)
    return heaviest_chains(np.zeros_like(along_a), along_a, along_a, along_b, along_b, sizes.astype(np.int64))
