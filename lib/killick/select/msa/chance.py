"""How heavy a backbone, and how gainful a mutation, anchors give when they are shuffled.

Only *strays* are shuffled: short anchors, or stacks of them, with no neighbour on a nearby diagonal. The others are
plainly not there by chance, and one long match among them would otherwise hide every smaller rearrangement.
"""

from math import log, sqrt
from typing import NamedTuple

import numpy as np

from killick.chains.boxes import Boxes, ranks, reduce_by
from killick.select.defaults import GAP
from killick.select.greedy import components
from killick.select.msa.mutations import best_single_gain
from killick.tables.matches import Column, Matches

_LONGEST_STRAY = 200
_STRAY_MEDIANS = 3
_CHANCE_LINKS = 0.05
_FALSE_ALARMS = 0.01
# In standard deviations above the mean.
_COMMON = 1.5
# Heavier weights are scaled down in a shuffle, so that no sum overflows.
_WEIGHT_BITS = 24
_LARGEST_SHUFFLE = 512
_SHUFFLED_ANCHORS = 16_384
_MOST_SHUFFLES = 256
# The heaviest chain of n random points lies this many standard deviations below a constant times sqrt(n), and the
# deviation grows as n ** (1 / 6) (Baik, Deift and Johansson, 1999).
_CHAIN_DEFICIT = 1.96


class Chance(NamedTuple):
    """For each pair of records, what shuffled anchors give.

    A mutation commonly gains `gain`, and weighs `block` without displacing any backbone. In all the pairs together,
    hardly ever does a backbone pass `rare_backbone` or a gain `rare_gain`.
    """

    gain: Column
    block: Column
    rare_backbone: Column
    rare_gain: Column


def chance_levels(anchors: Matches, boxes: Boxes) -> Chance:
    """The levels depend on the strays' number and weights alone, so not on the records' order or orientation."""
    pairs = int(boxes.pair.max(initial=-1)) + 1
    strays = _strays(anchors, boxes)
    # Among many pairs, some hold two strays that happen to be linked.
    counts = np.minimum(np.bincount(strays.pair, minlength=pairs) + 2, np.bincount(boxes.pair)) * (strays.size > 0)
    sizes = np.minimum(2 ** np.ceil(np.log2(np.maximum(counts, 1))), _LARGEST_SHUFFLE).astype(np.int64)
    # Gumbel's quantile, in standard deviations.
    rare = 0.78 * log(max(pairs, 1) / _FALSE_ALARMS) - 0.45
    levels = np.zeros((len(Chance._fields), pairs))
    for size in np.flatnonzero(np.bincount(sizes[counts > 1])):
        growth = counts[sizes == size] / (1 - _CHANCE_LINKS) / size
        spread = growth ** (1 / 6)
        backbones, gains, blocks = _shuffled(strays, int(size))
        limit = (backbones.mean() + _CHAIN_DEFICIT * backbones.std()) * np.sqrt(growth)
        levels[:, sizes == size] = (
            gains.mean() * spread + _COMMON * gains.std(),
            np.full_like(growth, blocks.mean() + _COMMON * blocks.std()),
            limit + (rare - _CHAIN_DEFICIT) * backbones.std() * spread,
            (gains.mean() + rare * gains.std()) * spread,
        )
    heaviest = strays.weight.max(initial=0)
    possible = np.minimum(counts * float(heaviest), boxes.weight.sum())
    return Chance(*np.maximum(np.minimum(levels, possible).astype(np.int64), heaviest))


def _strays(anchors: Matches, boxes: Boxes) -> Boxes:
    labels = np.unique(components(anchors, boxes, _telling_gap(anchors)), return_inverse=True)[1]
    groups = boxes.merged(labels)
    span = reduce_by(np.maximum, labels, anchors["end_a"], groups.size)
    span -= reduce_by(np.minimum, labels, anchors["start_a"], groups.size)
    room = np.minimum(anchors.a.lengths[anchors["seq_a"]], anchors.b.lengths[anchors["seq_b"]])
    # A match that fills most of a tiny contig is as real as that contig allows.
    short = span <= np.minimum(reduce_by(np.minimum, labels, room // 2, groups.size), _LONGEST_STRAY)
    return groups.take(short & (span <= _STRAY_MEDIANS * np.median(span[short])) if short.any() else short)


def _telling_gap(anchors: Matches) -> int:
    """The gap within which few anchors find a link by chance: links fill a cone of 0.12 gap squared on either side."""
    room = 2 * anchors.a.total_length * anchors.b.total_length / max(len(anchors), 1)
    return min(GAP, int(sqrt(_CHANCE_LINKS * room / 0.24)))


def _shuffled(strays: Boxes, size: int) -> Column:
    """In many random problems of `size` strays: the backbone's weight, the best gain, and the best at no loss."""
    shuffles = min(_SHUFFLED_ANCHORS // size, _MOST_SHUFFLES)
    # This generator's stream never changes between releases of NumPy.
    random = np.random.RandomState(size)
    pair = np.repeat(np.arange(shuffles, dtype=np.int32), size)
    a, b = np.arange(len(pair), dtype=np.int32), ranks(pair, random.permutation(len(pair)))
    rarer_strand = min(strays.reverse.sum(), (~strays.reverse).sum()) / strays.size
    weight = np.sort(strays.weight)[(random.random_sample(len(pair)) * strays.size).astype(np.int64)]
    shift = max(int(weight.max()).bit_length() - _WEIGHT_BITS, 0)
    boxes = Boxes(pair, a, a, b, b, random.random_sample(len(pair)) < rarer_strand, np.maximum(weight >> shift, 1))
    backbone = boxes.take(boxes.heaviest(np.where(boxes.reverse, -1, pair)))
    immovable = backbone._replace(weight=np.full(backbone.size, size << _WEIGHT_BITS))
    gains = (best_single_gain(boxes, chain, shuffles) for chain in (backbone, immovable))
    samples: Column = np.stack([reduce_by(np.add, backbone.pair, backbone.weight, shuffles), *gains]) * 2.0**shift
    return samples
