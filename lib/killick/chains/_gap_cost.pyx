"""Chaining with a price on every gap."""

from libc.math cimport log2f
from libc.stdint cimport int64_t
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

import numpy as np

cdef enum:
    # The anchors tried as a predecessor in each strip of B.
    LOOK_BACK = 24


cdef inline double link_cost(int64_t gap_x, int64_t gap_y) noexcept nogil:
    """In bases of exact match: enough to name the next anchor's distance and its change of diagonal."""
    cdef int64_t distance = max(min(gap_x, gap_y), <int64_t>0), drift = max(gap_x - gap_y, gap_y - gap_x)
    return 0.5 * log2f((distance + 2.0) * (drift + 1.0)) + drift / 1000.0


def best_predecessors(int64_t gap, const int64_t[::1] lane, const int64_t[::1] x, const int64_t[::1] y,
                      const int64_t[::1] x_end, const int64_t[::1] y_end, const int64_t[::1] weight):
    """Each anchor's predecessor (or -1) in the best chain that ends with it, and that chain's score.

    The anchors are sorted by lane and x. A chain keeps to one lane, and rises in x and y.
    """
    cdef Py_ssize_t count = x.shape[0], i, j, earlier
    predecessors, totals = np.full(count, -1, np.int64), np.empty(count)
    cdef int64_t[::1] predecessor = predecessors
    cdef double[::1] total = totals
    # Each strip of B lists the anchors that end in it, latest first; `reach` is the furthest x_end from there on.
    cdef unordered_map[int64_t, int64_t] latest
    cdef vector[int64_t] next_in_strip = vector[int64_t](count), reach = vector[int64_t](count)
    cdef int64_t strip, side = max(gap, <int64_t>256), gap_x, gap_y, overlap
    cdef double score
    cdef int tried
    with nogil:
        for i in range(count):
            if i and lane[i] != lane[i - 1]:
                latest = unordered_map[int64_t, int64_t]()
            total[i] = weight[i]
            for strip in range(y[i] // side - 1, y[i] // side + 2):
                j = latest[strip] if latest.count(strip) else -1
                tried = 0
                while j >= 0 and tried < LOOK_BACK and reach[j] + gap >= x[i]:
                    gap_x, gap_y = x[i] - x_end[j], y[i] - y_end[j]
                    if (gap_x <= gap and gap_y <= gap and x[j] < x[i] and y[j] < y[i] and x_end[j] < x_end[i]
                            and y_end[j] < y_end[i] and total[j] + weight[i] > total[i]):
                        overlap = max(-min(gap_x, gap_y), <int64_t>0)
                        score = weight[i] * max(1 - overlap / <double>(x_end[i] - x[i]), 0.0)
                        score += total[j] - link_cost(gap_x, gap_y)
                        if score > total[i]:
                            total[i], predecessor[i] = score, j
                    j = next_in_strip[j]
                    tried += 1
            strip = y_end[i] // side
            earlier = latest[strip] if latest.count(strip) else -1
            next_in_strip[i], reach[i] = earlier, x_end[i] if earlier < 0 else max(x_end[i], reach[earlier])
            latest[strip] = i
    return predecessors, totals


def peel_chains(const int64_t[::1] order, const int64_t[::1] predecessor, const double[::1] total,
                const int64_t[::1] weight):
    """Follow predecessors from each anchor in `order` until one is taken; return each anchor's chain and the scores."""
    labels = np.full(order.shape[0], -1, np.int64)
    cdef int64_t[::1] label = labels
    cdef vector[double] scores
    cdef int64_t i, at, first
    with nogil:
        for i in range(order.shape[0]):
            at = first = order[i]
            if label[at] >= 0:
                continue
            while at >= 0 and label[at] < 0:
                label[at], first, at = scores.size(), at, predecessor[at]
            scores.push_back(total[order[i]] - total[first] + weight[first])
    return labels, np.array(scores, np.float64)
