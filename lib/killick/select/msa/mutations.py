"""The five steps of the mutated subsequence algorithm, for all pairs of records at once.

Boxes come grouped by pair, and arrays of settings have one value for each pair.
"""

from typing import NamedTuple

import numpy as np

from killick.chains._heaviest import best_intervals
from killick.chains.boxes import Boxes, reduce_by
from killick.core.parallel import ordered_map
from killick.tables.matches import Column

_BOXES_A_JOB = 20_000


class Budget(NamedTuple):
    """At most `k` mutations (None for any number), each gaining more than `penalty` and weighing `min_size`."""

    k: int | None
    penalty: Column
    min_size: Column
    threads: int = 1


class Blocks(NamedTuple):
    """For each box: whether it is kept, its block in its pair (0 for the backbone), and that mutation's gain."""

    kept: Column
    block: Column
    gain: Column

    def take(self, rows: Column) -> "Blocks":
        return Blocks(*(column[rows] for column in self))


def mutated_subsequence(boxes: Boxes, budget: Budget) -> tuple[Blocks, Column]:
    """The blocks of each pair's better orientation, and the weight of its heaviest chain.

    A tie goes to the orientation with fewer mutations, then to that with the heavier backbone.
    """
    pairs = len(budget.penalty)
    chained = boxes.heaviest(2 * boxes.pair + boxes.reverse)
    weights = reduce_by(np.add, 2 * boxes.pair + boxes.reverse, boxes.weight * chained, 2 * pairs).reshape(-1, 2)
    turned = weights[:, 1] > weights[:, 0]
    first = _solve(boxes.mirrored(turned), chained, budget, np.zeros(pairs, np.int64))
    merit, mutations = _merit(boxes, first, budget)
    second = _solve(boxes.mirrored(~turned), chained, budget, merit - weights.min(axis=1) - 1)
    other_merit, other_mutations = _merit(boxes, second, budget)
    better = (other_merit > merit) | ((other_merit == merit) & (other_mutations < mutations))
    columns = (np.where(better[boxes.pair], new, old) for old, new in zip(first, second, strict=True))
    return Blocks(*columns), weights.max(axis=1)


def best_single_gain(boxes: Boxes, backbone: Boxes, pairs: int) -> Column:
    """For each pair, the most that one mutation gains over its backbone."""
    nothing = np.zeros(pairs, np.int64)
    labels = _best_chains(boxes, boxes.reverse.astype(np.int32), backbone, Budget(1, nothing, nothing), nothing)
    best = boxes.merged(labels)
    return reduce_by(np.add, best.pair, _gains(best, backbone), pairs)


def _merit(boxes: Boxes, blocks: Blocks, budget: Budget) -> tuple[Column, Column]:
    mutations = reduce_by(np.maximum, boxes.pair, blocks.block, len(budget.penalty))
    weight = reduce_by(np.add, boxes.pair, boxes.weight * blocks.kept, len(budget.penalty))
    return weight - budget.penalty * mutations, mutations


def _solve(boxes: Boxes, chained: Column, budget: Budget, floor: Column) -> Blocks:
    """One orientation. A pair whose mutations cannot gain more than its `floor` gets none."""
    backbone = boxes.take(chained & ~boxes.reverse)
    labels = _best_chains(boxes, boxes.reverse.astype(np.int32), backbone, budget, floor)
    if labels.max(initial=-1) < 0:
        return Blocks(chained & ~boxes.reverse, np.zeros(boxes.size, np.int32), np.zeros(boxes.size, np.int64))
    labels = _joined(boxes, _untangled(boxes, labels, backbone, budget), backbone, budget)
    found = boxes.merged(labels)
    heavy = np.flatnonzero(found.weight >= budget.min_size[found.pair])
    mutations = found.take(heavy)
    # The last place answers for the label -1.
    block, gain = np.zeros(found.size + 1, np.int32), np.zeros(found.size + 1, np.int64)
    block[heavy] = np.arange(mutations.size) - np.searchsorted(mutations.pair, mutations.pair) + 1
    gain[heavy] = _gains(mutations, backbone)
    return Blocks((block[labels] > 0) | _backbone_beside(boxes, mutations), block[labels], gain[labels])


def _best_chains(boxes: Boxes, family: Column, backbone: Boxes, budget: Budget, floor: Column) -> Column:
    """Steps 2 and 3: the number of each box's chain, or -1. A chain keeps to one family."""
    labels = np.full(boxes.size, -1, np.int32)
    if budget.k == 0 or not boxes.size:
        return labels
    bounds = np.searchsorted(boxes.pair, np.arange(len(floor) + 1))
    columns = (family, *boxes[1:], shadows(boxes, backbone))

    def search(pairs: slice) -> Column:
        limits = bounds[pairs.start : pairs.stop + 1]
        return best_intervals(limits, *columns, budget.k, budget.penalty[pairs], floor[pairs])

    cuts = [*np.unique(bounds[:-1] // _BOXES_A_JOB, return_index=True)[1], len(floor)]
    jobs = list(map(slice, cuts, cuts[1:]))
    starts, ends = np.concatenate(list(ordered_map(search, jobs, budget.threads, "Finding mutations"))).T
    if not len(starts):
        return labels
    near = np.maximum(np.searchsorted(boxes.first[starts], boxes.first, "right") - 1, 0)
    inside = (boxes.first >= boxes.first[starts][near]) & (boxes.last <= boxes.last[ends][near])
    inside &= boxes.low >= np.minimum(boxes.low[starts], boxes.low[ends])[near]
    inside &= boxes.high <= np.maximum(boxes.high[starts], boxes.high[ends])[near]
    inside &= family == family[starts][near]
    return np.where(boxes.heaviest(np.where(inside, near, -1)), near, labels).astype(np.int32)


def _untangled(boxes: Boxes, labels: Column, backbone: Boxes, budget: Budget) -> Column:
    """Step 4. Where chains overlap in B, step 3 along B picks their best parts, which stay disjoint in A."""
    chains = boxes.merged(labels)
    along_b = chains.take(np.argsort(chains.low))
    tangled = along_b.pair[1:][along_b.low[1:] <= along_b.high[:-1]]
    if not len(tangled):
        return labels
    rows = (labels >= 0) & np.isin(boxes.pair, tangled, kind="table")
    no_floor = np.zeros_like(budget.penalty)
    parts = _best_chains(boxes.take(rows).transposed(), labels[rows], backbone.transposed(), budget, no_floor)
    labels[rows] = np.where(parts >= 0, chains.size + parts, -1)
    labels[labels >= 0] = np.unique(labels[labels >= 0], return_inverse=True)[1]
    return labels


def _joined(boxes: Boxes, labels: Column, backbone: Boxes, budget: Budget) -> Column:
    """Chains that continue each other are one mutation, unless the backbone between them is worth another.

    The new labels rise along A.
    """
    chains = boxes.merged(labels)
    order = np.argsort(chains.first)
    chains = chains.take(order)
    before_a, _, before_b, _ = shadows(chains, backbone.take(_clear_of(backbone, chains))).T
    continues = np.diff(np.argsort(np.argsort(chains.low))) == np.where(chains.reverse[1:], -1, 1)
    continues &= (chains.pair[1:] == chains.pair[:-1]) & (chains.reverse[1:] == chains.reverse[:-1])
    continues &= np.diff(before_a) + np.abs(np.diff(before_b)) <= budget.penalty[chains.pair[1:]]
    renamed = np.full(chains.size + 1, -1, np.int32)
    renamed[order[:1]], renamed[order[1:]] = 0, np.cumsum(~continues)
    return renamed[labels]


def _clear_of(boxes: Boxes, others: Boxes) -> Column:
    before_a, through_a, before_b, through_b = _shadow_columns(boxes, others)
    clear: Column = (before_a == through_a) & (before_b == through_b)
    return clear


def _backbone_beside(boxes: Boxes, mutations: Boxes) -> Column:
    """Step 5: the heaviest forward chain clear of the mutations, which is at least what is left of the backbone."""
    return boxes.heaviest(np.where(~boxes.reverse & _clear_of(boxes, mutations), boxes.pair, -1))


def shadows(boxes: Boxes, others: Boxes) -> Column:
    """For each box, the weight of the `others` wholly before it and of those not after it, in A and then in B."""
    return np.stack(_shadow_columns(boxes, others), axis=1)


def _shadow_columns(boxes: Boxes, others: Boxes) -> list[Column]:
    size = 2 + max(int(column.max(initial=0)) for column in (boxes.last, boxes.high, others.last, others.high))
    queries = (
        (others.last + 1, boxes.first),
        (others.first, boxes.last),
        (others.high + 1, boxes.low),
        (others.low, boxes.high),
    )
    return [reduce_by(np.add, keys, others.weight, size).cumsum().take(at) for keys, at in queries]


def _gains(chains: Boxes, backbone: Boxes) -> Column:
    before_a, through_a, before_b, through_b = shadows(chains, backbone).T
    hull = np.maximum(through_a, through_b) - np.minimum(before_a, before_b)
    gains: Column = chains.weight - np.minimum(through_a - before_a + through_b - before_b, hull)
    return gains
