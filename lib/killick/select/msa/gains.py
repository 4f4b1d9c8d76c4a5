"""How much of the backbone a chain displaces, and so what it gains as a mutation."""

from typing import NamedTuple

import numpy as np

from killick.chains.boxes import Boxes
from killick.chains.labels import count_of, reduce_by
from killick.tables.matches import Column


class PrefixWeights(NamedTuple):
    """For each box, the weight of some others that end before it starts, and of those that start before it ends."""

    before_a: Column
    through_a: Column
    before_b: Column
    through_b: Column


def prefix_weights(boxes: Boxes, others: Boxes) -> PrefixWeights:
    """Where each box lies among the `others`, measured in their weight along A and along B."""
    rank_count = max(map(count_of, (boxes.last_a, boxes.last_b, others.last_a, others.last_b)))

    def weight_up_to(own_ranks: Column, other_ranks: Column) -> Column:
        return reduce_by(np.add, other_ranks, others.weight, rank_count + 1).cumsum().take(own_ranks)

    return PrefixWeights(
        before_a=weight_up_to(boxes.first_a, others.last_a + 1),
        through_a=weight_up_to(boxes.last_a, others.first_a),
        before_b=weight_up_to(boxes.first_b, others.last_b + 1),
        through_b=weight_up_to(boxes.last_b, others.first_b),
    )


def gains_over(chains: Boxes, backbone: Boxes) -> Column:
    """Each chain's weight, less that of the backbone within its span in A or in B."""
    before_a, through_a, before_b, through_b = prefix_weights(chains, backbone)
    # The two stretches of backbone weigh their sum if they lie apart, and their hull if they overlap.
    summed = (through_a - before_a) + (through_b - before_b)
    hull = np.maximum(through_a, through_b) - np.minimum(before_a, before_b)
    gains: Column = chains.weight - np.minimum(summed, hull)
    return gains


def clear_of(boxes: Boxes, others: Boxes) -> Column:
    """A mask of the boxes that overlap none of the `others`, in A or in B."""
    before_a, through_a, before_b, through_b = prefix_weights(boxes, others)
    clear: Column = (before_a == through_a) & (before_b == through_b)
    return clear
