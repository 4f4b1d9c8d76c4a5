"""The weight of the heaviest collinear chain that ends at each row."""

import numpy as np

from libc.stdint cimport int64_t
from libc.stdlib cimport llabs

cdef enum:
    # Rows tried as a predecessor, nearest first. A true neighbour is seldom behind more copies of a repeat.
    LOOK_BACK = 32
    # A link costs one base of weight for this many bases by which it leaves the diagonal: enough to settle ties.
    SHIFT_PER_COST = 10
    # A link may leave the diagonal by a small indel, and this many bases more for each of the lighter row's weight.
    # So the short copies of a repeat, which lie on every diagonal, seldom borrow the weight of a chain beside them.
    SMALL_INDEL = 100
    SHIFT_PER_WEIGHT = 2


cdef inline int64_t round_origin(int64_t gap, int64_t overlap, int64_t circle) noexcept nogil:
    """On a circle, a step back by more than `overlap` is a step forward across the origin."""
    return gap + circle if gap < -overlap else gap


def chain_weights(
    const int64_t[::1] bounds,
    const int64_t[::1] circle_a,
    const int64_t[::1] circle_b,
    const int64_t[::1] max_gap,
    const int64_t[::1] start_a,
    const int64_t[::1] end_a,
    const int64_t[::1] start_b,
    const int64_t[::1] end_b,
    const int64_t[::1] weight,
    int64_t max_overlap,
):
    weights, extents = np.array(weight), np.subtract(end_a, start_a)
    cdef int64_t[::1] chain = weights, extent = extents
    cdef int64_t group, first, count, lap, row, other, overlap, low, high, middle, step, gap_a, gap_b, shift, cost
    with nogil:
        for group in range(bounds.shape[0] - 1):
            first, count = bounds[group], bounds[group + 1] - bounds[group]
            # On a circle, a second lap carries the chains that reach the origin on across it.
            for lap in range(2 if circle_a[group] else 1):
                for row in range(first, first + count):
                    overlap = min(max_overlap, (end_a[row] - start_a[row]) // 2)
                    low, high = first, row
                    while low < high:
                        middle = (low + high) // 2
                        if end_a[middle] <= start_a[row] + overlap:
                            low = middle + 1
                        else:
                            high = middle
                    for step in range(1, min(count, <int64_t>LOOK_BACK) + 1):
                        other = low - step
                        if other < first:
                            if lap == 0:
                                break
                            other += count
                        gap_a = round_origin(start_a[row] - end_a[other], overlap, circle_a[group])
                        gap_b = round_origin(start_b[row] - end_b[other], overlap, circle_b[group])
                        if gap_a > max_gap[group]:
                            break
                        if other == row or min(gap_a, gap_b) < -overlap or gap_b > max_gap[group]:
                            continue
                        shift = llabs(gap_a - gap_b)
                        if shift > SMALL_INDEL + SHIFT_PER_WEIGHT * min(weight[row], weight[other]):
                            continue
                        cost = shift // SHIFT_PER_COST - min(gap_a, gap_b, 0)
                        if chain[other] + weight[row] - cost > chain[row]:
                            chain[row] = chain[other] + weight[row] - cost
                            extent[row] = extent[other] + gap_a + end_a[row] - start_a[row]
    return weights, extents
