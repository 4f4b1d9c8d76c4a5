"""The verdict on gene order: which synteny blocks are in order, inverted or moved, and what that adds up to."""

from typing import Any

import numpy as np

from killick.chains._heaviest import heaviest_chains
from killick.synteny.blocks import min_block_length, synteny_blocks
from killick.synteny.circles import circle_lengths
from killick.tables.matches import Column, Matches

# The least share of the blocks' bases in order for each verdict. They are conventions, which docs/results.md states.
_VERDICTS = ((1.0, "Collinear"), (0.8, "Mostly collinear"), (0.35, "Rearranged"), (0.0, "Heavily rearranged"))


def arrangement(rows: Matches) -> dict[str, Any]:
    """How the blocks made of these one-to-one rows lie in the two genomes, as plain JSON values."""
    smallest = min_block_length(rows.a, rows.b)
    blocks = synteny_blocks(rows, smallest)
    translocated = ~(_with_main_partner(blocks, "a", "b") | _with_main_partner(blocks, "b", "a"))
    inverted, in_order = np.zeros(len(blocks), bool), ~translocated
    circles_a, circles_b = circle_lengths(rows.a), circle_lengths(rows.b)
    for members in _record_pairs(blocks, ~translocated):
        pair = blocks.take(members)
        is_circle = bool(circles_a[pair["seq_a"][0]] or circles_b[pair["seq_b"][0]])
        inverted[members], in_order[members] = _against_main_order(pair, is_circle)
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


def _against_main_order(blocks: Matches, is_circle: bool) -> tuple[Column, Column]:
    """Which blocks of one pair of records are inverted, and which are in order.

    A record's strand is arbitrary, and so is the start of a circular one: neither counts as a rearrangement.
    """
    reverse = 2 * blocks["matched"][blocks["strand"]].sum() > blocks["matched"].sum()
    inverted = blocks["strand"] != reverse
    upright = blocks.take(~inverted)
    ranks = _ranks(-upright["start_b"] if reverse else upright["start_b"])
    # Of two series with as many bases the one with more blocks wins, wherever the records start.
    weights = upright["matched"] * (len(upright) + 1) + 1
    in_order = np.zeros(len(blocks), bool)
    in_order[~inverted] = (_heaviest_round_circle if is_circle else _heaviest_rising)(ranks, weights)
    return inverted, in_order


def _heaviest_round_circle(ranks: Column, weights: Column) -> Column:
    """A mask of the heaviest series of ranks that rises once round a circle, starting anywhere.

    Each block, heaviest first, is tried as the start and then set aside, until the rest weigh too little to win.
    """
    count = len(ranks)
    best, best_weight = np.zeros(count, bool), 0
    untried = np.ones(count, bool)
    for start in np.argsort(-weights, kind="stable").tolist():
        if weights[untried].sum() <= best_weight:
            break
        members = np.roll(np.arange(count), -start)
        members = members[untried[members]]
        series = members[_heaviest_rising(_ranks((ranks[members] - ranks[start]) % count), weights[members])]
        if weights[series].sum() > best_weight:
            best, best_weight = np.isin(np.arange(count), series), weights[series].sum()
        untried[start] = False
    return best


def _heaviest_rising(ranks: Column, weights: Column) -> Column:
    """A mask of the heaviest series of rising ranks."""
    along_a, along_b = np.arange(len(ranks), dtype=np.int32), ranks.astype(np.int32)
    return heaviest_chains(np.zeros_like(along_a), along_a, along_a, along_b, along_b, weights.astype(np.int64))


def _ranks(values: Column) -> Column:
    return np.argsort(np.argsort(values))
