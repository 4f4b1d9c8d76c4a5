"""What `auto` means: how heavy a backbone, and how gainful a mutation, anchors give when they are shuffled.

Only *isolated* anchors are shuffled: short ones, or stacks of them, with no neighbour on a nearby diagonal. The others
are plainly not there by chance, and one long match among them would otherwise hide every smaller rearrangement.
"""

from math import log, sqrt
from typing import NamedTuple

import numpy as np

from killick.chains.boxes import Boxes
from killick.chains.labels import count_of, ranks, ranks_by, reduce_by
from killick.select.defaults import GAP
from killick.select.greedy import components
from killick.select.msa.mutations import best_single_gain
from killick.tables.matches import Column, Matches

# An isolated anchor spans at most so many bases, and so many times their median span; a longer one is taken as real.
_LONGEST_ISOLATED = 200
_LONGEST_IN_MEDIANS = 3
# The share of chance anchors that may find a neighbour, and so be missed. Their count is raised to make up for it.
_LINKED_BY_CHANCE = 0.05
# The area within which an anchor links, over the gap squared: a cone that widens by 12% each way, on either side.
_LINK_AREA = 0.24
# In anchors. Among many pairs of records, some hold two chance anchors that happen to be linked.
_MISSED_IN_A_PAIR = 2

# In standard deviations above the mean: what chance commonly gives.
_COMMON = 1.5
# The share of tables in which some pair of unrelated records may pass for related.
_FALSE_ALARMS = 0.01
# The scale of a Gumbel distribution, and how far its mode lies below its mean, in standard deviations.
_GUMBEL_SCALE = 0.78
_GUMBEL_MODE = 0.45
# The heaviest chain of n random points lies this many standard deviations below a constant times sqrt(n), and the
# deviation grows as n ** (1 / 6) (Baik, Deift and Johansson, 1999).
_CHAIN_DEFICIT = 1.96
_DEVIATION_EXPONENT = 1 / 6

# These bound the shuffles' time: the anchors in one, the anchors in all of one size, and their number.
_LARGEST_SHUFFLE = 512
_SHUFFLED_ANCHORS = 16_384
_MOST_SHUFFLES = 256
# Weights of more bits are scaled down in a shuffle, so that no sum overflows.
_WEIGHT_BITS = 24


class ChanceLevels(NamedTuple):
    """For each pair of records, what shuffled anchors give.

    A mutation commonly gains `common_gain`, and weighs `common_block` without displacing any backbone. In all the pairs
    together, hardly ever does a backbone pass `rare_backbone` or a gain `rare_gain`.
    """

    common_gain: Column
    common_block: Column
    rare_backbone: Column
    rare_gain: Column


class _Samples(NamedTuple):
    """For each shuffle: the backbone's weight, the best gain, and the heaviest block that displaces no backbone."""

    backbones: Column
    gains: Column
    blocks: Column


def chance_levels(anchors: Matches, boxes: Boxes) -> ChanceLevels:
    """Measure what chance gives in each pair of records.

    That depends on the isolated anchors' number and weights alone, so not on the records' order or orientation.
    """
    pairs = count_of(boxes.pair)
    isolated = _isolated(anchors, boxes)
    levels = np.zeros((len(ChanceLevels._fields), pairs))
    if not isolated.size:
        return ChanceLevels(*levels.astype(np.int64))
    counts = np.bincount(isolated.pair, minlength=pairs) + _MISSED_IN_A_PAIR
    counts = np.minimum(counts, np.bincount(boxes.pair))
    # Pairs share their shuffles, whose sizes are powers of two.
    sizes = np.minimum(2 ** np.ceil(np.log2(counts)), _LARGEST_SHUFFLE).astype(np.int64)
    rare_deviations = _GUMBEL_SCALE * log(pairs / _FALSE_ALARMS) - _GUMBEL_MODE
    for size in np.flatnonzero(np.bincount(sizes[counts > 1])):
        growth = counts[sizes == size] / (1 - _LINKED_BY_CHANCE) / size
        levels[:, sizes == size] = _scaled_levels(_shuffle(isolated, int(size)), growth, rare_deviations)

    # Chance gives at least one anchor, and at most all of them.
    least = isolated.weight.max()
    most = np.minimum(counts * float(least), boxes.weight.sum())
    return ChanceLevels(*np.maximum(np.minimum(levels, most).astype(np.int64), least))


def _scaled_levels(samples: _Samples, growth: Column, rare_deviations: float) -> ChanceLevels:
    """The levels for pairs that have `growth` times as many anchors as were shuffled."""
    backbones, gains, blocks = samples
    deviation_growth = growth**_DEVIATION_EXPONENT
    backbone_limit = (backbones.mean() + _CHAIN_DEFICIT * backbones.std()) * np.sqrt(growth)
    return ChanceLevels(
        common_gain=gains.mean() * deviation_growth + _COMMON * gains.std(),
        common_block=np.full_like(growth, blocks.mean() + _COMMON * blocks.std()),
        rare_backbone=backbone_limit + (rare_deviations - _CHAIN_DEFICIT) * backbones.std() * deviation_growth,
        rare_gain=(gains.mean() + rare_deviations * gains.std()) * deviation_growth,
    )


def _isolated(anchors: Matches, boxes: Boxes) -> Boxes:
    """A box for each component of linked anchors that is short enough to be chance."""
    component = ranks(components(anchors, boxes, _gap_beyond_chance(anchors)))
    groups = boxes.merged(component)
    start = reduce_by(np.minimum, component, anchors["start_a"], groups.size)
    end = reduce_by(np.maximum, component, anchors["end_a"], groups.size)
    span = end - start
    # A match that fills most of a tiny contig is as real as that contig allows.
    shorter_record = np.minimum(anchors.a.lengths[anchors["seq_a"]], anchors.b.lengths[anchors["seq_b"]])
    half_record = reduce_by(np.minimum, component, shorter_record // 2, groups.size)
    short = span <= np.minimum(half_record, _LONGEST_ISOLATED)
    if short.any():
        short &= span <= _LONGEST_IN_MEDIANS * np.median(span[short])
    return groups.take(short)


def _gap_beyond_chance(anchors: Matches) -> int:
    """The gap, in bases, within which few anchors find a link by chance."""
    both_strands = 2 * anchors.a.total_length * anchors.b.total_length
    area_of_an_anchor = both_strands / max(len(anchors), 1)
    return min(GAP, int(sqrt(_LINKED_BY_CHANCE * area_of_an_anchor / _LINK_AREA)))


def _shuffle(isolated: Boxes, size: int) -> _Samples:
    """Solve many random problems of `size` anchors, with the weights and strands of the isolated ones."""
    shuffles = min(_SHUFFLED_ANCHORS // size, _MOST_SHUFFLES)
    count = shuffles * size
    # This generator's stream never changes between releases of NumPy.
    random = np.random.RandomState(size)
    pair = np.repeat(np.arange(shuffles, dtype=np.int32), size)
    rank_a = np.arange(count, dtype=np.int32)
    rank_b = ranks_by(pair, random.permutation(count))
    drawn = (random.random_sample(count) * isolated.size).astype(np.int64)
    weight = np.sort(isolated.weight)[drawn]
    shift = max(int(weight.max()).bit_length() - _WEIGHT_BITS, 0)
    rarer_strand_share = min(isolated.reverse.sum(), (~isolated.reverse).sum()) / isolated.size
    reverse = random.random_sample(count) < rarer_strand_share
    boxes = Boxes(pair, rank_a, rank_a, rank_b, rank_b, reverse, np.maximum(weight >> shift, 1))

    backbone = boxes.take(boxes.heaviest_chains(np.where(reverse, -1, pair)))
    immovable = backbone._replace(weight=np.full(backbone.size, size << _WEIGHT_BITS))
    scale = 2.0**shift
    return _Samples(
        backbones=reduce_by(np.add, backbone.pair, backbone.weight, shuffles) * scale,
        gains=best_single_gain(boxes, backbone, shuffles) * scale,
        blocks=best_single_gain(boxes, immovable, shuffles) * scale,
    )
