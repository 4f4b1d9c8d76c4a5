"""The five steps of the mutated subsequence algorithm, for all pairs of records at once.

Boxes come grouped by pair. A set of chains is a label for each box: the number of its chain, or -1.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from killick.chains.boxes import Boxes
from killick.chains.labels import ranks, reduce_by
from killick.core.parallel import ordered_map
from killick.select.msa._search import best_mutations
from killick.select.msa.blocks import Assignment
from killick.select.msa.gains import clear_of, gains_over, prefix_weights
from killick.tables.matches import Column

# A thread takes whole pairs of records, about this many boxes at a time, so that a draft's small pairs share a call.
_BOXES_A_JOB = 20_000


class Budget(NamedTuple):
    """What each pair of records may have: at most `k` mutations, or any number if that is None.

    A mutation must gain more than `cost` and weigh `min_size`; both have a value for each pair.
    """

    k: int | None
    cost: Column
    min_size: Column
    threads: int = 1

    @property
    def pairs(self) -> int:
        return len(self.cost)


def mutated_subsequence(boxes: Boxes, budget: Budget) -> tuple[Assignment, Column]:
    """Solve each pair with B in both orientations. Returns the better, and the weight of the pair's heaviest chain.

    A tie goes to the orientation with fewer mutations, then to that with the heavier backbone.
    """
    # Step 1, for both strands at once.
    in_chain = boxes.heaviest_chains(boxes.pair_and_strand)
    chain_weights = reduce_by(np.add, boxes.pair_and_strand, boxes.weight * in_chain, 2 * budget.pairs)
    forward, reverse = chain_weights[0::2], chain_weights[1::2]
    reverse_leads = reverse > forward

    first = _solve(boxes.mirrored(reverse_leads), in_chain, budget, np.zeros(budget.pairs, np.int64))
    first_score, first_count = _score_and_mutation_count(boxes, first, budget)
    # The lighter backbone matters only if its mutations at least draw level, which ends most of its searches early.
    gain_to_draw = first_score - np.minimum(forward, reverse)
    second = _solve(boxes.mirrored(~reverse_leads), in_chain, budget, gain_to_draw - 1)
    second_score, second_count = _score_and_mutation_count(boxes, second, budget)

    second_wins = (second_score > first_score) | ((second_score == first_score) & (second_count < first_count))
    from_second = second_wins[boxes.pair]
    better = Assignment(*(np.where(from_second, new, old) for old, new in zip(first, second, strict=True)))
    return better, np.maximum(forward, reverse)


def best_single_gain(boxes: Boxes, backbone: Boxes, pairs: int) -> Column:
    """For each pair, the most that one mutation gains over its backbone."""
    zeros = np.zeros(pairs, np.int64)
    budget = Budget(k=1, cost=zeros, min_size=zeros)
    best = boxes.merged(_best_chains(boxes, boxes.reverse, backbone, budget, gain_to_beat=zeros))
    return reduce_by(np.add, best.pair, gains_over(best, backbone), pairs)


def _score_and_mutation_count(boxes: Boxes, assignment: Assignment, budget: Budget) -> tuple[Column, Column]:
    """For each pair, the weight kept less the cost of its mutations, and their number."""
    count = reduce_by(np.maximum, boxes.pair, assignment.block, budget.pairs)
    weight = reduce_by(np.add, boxes.pair, boxes.weight * assignment.kept, budget.pairs)
    return weight - budget.cost * count, count


def _solve(boxes: Boxes, in_chain: Column, budget: Budget, gain_to_beat: Column) -> Assignment:
    """Steps 2 to 5, with the `+` boxes `in_chain` as the backbone. Only a pair that beats its gain has mutations."""
    in_backbone = in_chain & ~boxes.reverse
    backbone = boxes.take(in_backbone)
    labels = _best_chains(boxes, boxes.reverse, backbone, budget, gain_to_beat)
    if not (labels >= 0).any():
        return Assignment(in_backbone, np.zeros(boxes.size, np.int32), np.zeros(boxes.size, np.int64))
    labels = _disjoint_in_b(boxes, labels, backbone, budget)
    labels = _joined(boxes, labels, backbone, budget)

    chains = boxes.merged(labels)
    heavy_enough = np.flatnonzero(chains.weight >= budget.min_size[chains.pair])
    mutations = chains.take(heavy_enough)
    # One place more than there are chains: the last answers for the label -1.
    block, gain = np.zeros(chains.size + 1, np.int32), np.zeros(chains.size + 1, np.int64)
    first_of_pair = np.searchsorted(mutations.pair, mutations.pair)
    block[heavy_enough] = np.arange(mutations.size) - first_of_pair + 1
    gain[heavy_enough] = gains_over(mutations, backbone)
    kept = (block[labels] > 0) | _backbone_beside(boxes, mutations)
    return Assignment(kept, block[labels], gain[labels])


def _best_chains(boxes: Boxes, family: Column, backbone: Boxes, budget: Budget, gain_to_beat: Column) -> Column:
    """Steps 2 and 3: the chains, disjoint in A, that gain most together. Each keeps to the boxes of one `family`."""
    if budget.k == 0 or not boxes.size:
        return np.full(boxes.size, -1, np.int32)
    family = family.astype(np.int32, copy=False)
    prefix = np.stack(prefix_weights(boxes, backbone), axis=1)
    bounds = np.searchsorted(boxes.pair, np.arange(budget.pairs + 1))

    def search(pairs: slice) -> Column:
        own_bounds = bounds[pairs.start : pairs.stop + 1]
        return best_mutations(boxes, family, prefix, own_bounds, budget.k, budget.cost[pairs], gain_to_beat[pairs])

    _, first_pairs = np.unique(bounds[:-1] // _BOXES_A_JOB, return_index=True)
    jobs = [slice(first, stop) for first, stop in pairwise([*first_pairs, budget.pairs])]
    found = np.concatenate(list(ordered_map(search, jobs, budget.threads, "Finding mutations")))
    return _chains_between(boxes, family, firsts=found[:, 0], lasts=found[:, 1])


def _chains_between(boxes: Boxes, family: Column, firsts: Column, lasts: Column) -> Column:
    """The heaviest chain in the span of each first and last box. The spans are disjoint in A, and in order."""
    if not len(firsts):
        return np.full(boxes.size, -1, np.int32)
    first, last = boxes.take(firsts), boxes.take(lasts)
    lowest_b, highest_b = np.minimum(first.first_b, last.first_b), np.maximum(first.last_b, last.last_b)
    # The only span that a box could lie in is the last to start by then.
    span = np.maximum(np.searchsorted(first.first_a, boxes.first_a, "right") - 1, 0)
    inside_a = (first.first_a[span] <= boxes.first_a) & (boxes.last_a <= last.last_a[span])
    inside_b = (lowest_b[span] <= boxes.first_b) & (boxes.last_b <= highest_b[span])
    eligible = inside_a & inside_b & (family == family[firsts][span])
    in_chain = boxes.heaviest_chains(np.where(eligible, span, -1))
    return np.where(in_chain, span, -1).astype(np.int32)


def _disjoint_in_b(boxes: Boxes, labels: Column, backbone: Boxes, budget: Budget) -> Column:
    """Step 4: where chains overlap in B, step 3 along B picks their best parts, which stay disjoint in A."""
    chains = boxes.merged(labels)
    along_b = chains.take(np.argsort(chains.first_b))
    overlaps_previous = along_b.first_b[1:] <= along_b.last_b[:-1]
    if not overlaps_previous.any():
        return labels
    pairs_to_redo = along_b.pair[1:][overlaps_previous]
    rows = (labels >= 0) & np.isin(boxes.pair, pairs_to_redo, kind="table")
    any_gain = np.zeros(budget.pairs, np.int64)
    parts = _best_chains(boxes.take(rows).transposed(), labels[rows], backbone.transposed(), budget, any_gain)
    labels[rows] = np.where(parts >= 0, chains.size + parts, -1)
    labels[labels >= 0] = ranks(labels[labels >= 0])
    return labels


def _joined(boxes: Boxes, labels: Column, backbone: Boxes, budget: Budget) -> Column:
    """Join chains that continue each other, unless the backbone between them is worth another mutation.

    The new labels rise along A.
    """
    chains = boxes.merged(labels)
    along_a = np.argsort(chains.first_a)
    chains = chains.take(along_a)
    same_pair_and_strand = np.diff(chains.pair_and_strand) == 0
    next_in_b = np.diff(ranks(chains.first_b)) == np.where(chains.reverse[1:], -1, 1)
    prefix = prefix_weights(chains, backbone.take(clear_of(backbone, chains)))
    backbone_between = np.diff(prefix.before_a) + np.abs(np.diff(prefix.before_b))
    continues = same_pair_and_strand & next_in_b & (backbone_between <= budget.cost[chains.pair[1:]])

    # As in `_solve`, the last place answers for the label -1.
    new_label = np.full(chains.size + 1, -1, np.int32)
    new_label[along_a[:1]] = 0
    new_label[along_a[1:]] = np.cumsum(~continues)
    return new_label[labels]


def _backbone_beside(boxes: Boxes, mutations: Boxes) -> Column:
    """Step 5: a mask of the heaviest `+` chain clear of the mutations, which is at least the backbone's remainder."""
    eligible = ~boxes.reverse & clear_of(boxes, mutations)
    return boxes.heaviest_chains(np.where(eligible, boxes.pair, -1))
