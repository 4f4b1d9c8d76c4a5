"""Chaining with a price on every gap, and finding the chains that better ones overshadow."""

from libc.math cimport log2f
from libc.stdint cimport int32_t, int64_t, uint8_t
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


def best_predecessors(const int64_t[::1] lane, const int64_t[::1] x, const int64_t[::1] y, const int64_t[::1] x_end,
                      const int64_t[::1] y_end, const int64_t[::1] weight, int64_t gap):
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
    """Follow the predecessors from each anchor in `order` until one is taken; return each anchor's chain and the scores."""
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


cdef class Shadows:
    """Along one genome, in cells: the evidence a base that accepted chains have laid there, and how many lie there."""

    cdef const int64_t[::1] starts, ends, bridges
    cdef float[::1] density
    cdef uint8_t[::1] depth

    def __init__(self, starts, ends, bridges, cells):
        """Anchor i covers the cells from `starts[i]` to `ends[i]`, and shades them up to `bridges[i]`."""
        self.starts, self.ends, self.bridges = starts, ends, bridges
        self.density, self.depth = np.zeros(cells, np.float32), np.zeros(cells, np.uint8)

    cdef double lit_share(self, int64_t first, int64_t stop, double density, int deepest) noexcept nogil:
        """The share of these anchors' cells where a chain of this density is a match for what lies there."""
        cdef int64_t anchor, cell, lit = 0, cells = 0
        for anchor in range(first, stop):
            for cell in range(self.starts[anchor], self.ends[anchor]):
                lit += self.depth[cell] == 0 or (self.depth[cell] < deepest and density >= self.density[cell])
            cells += self.ends[anchor] - self.starts[anchor]
        return lit / <double>cells

    cdef void shade(self, int64_t first, int64_t stop, double density) noexcept nogil:
        cdef int64_t anchor, cell
        for anchor in range(first, stop):
            for cell in range(self.starts[anchor], self.bridges[anchor]):
                self.density[cell] = max(self.density[cell], density)
                self.depth[cell] += self.depth[cell] < 255


def unshadowed(Shadows a, Shadows b, const int64_t[::1] bounds, const double[::1] density, double tolerance,
               double least_lit, int deepest):
    """Take the chains in turn; chain c has the anchors from `bounds[c]` to `bounds[c + 1]`."""
    accepted = np.zeros(density.shape[0], np.uint8)
    cdef uint8_t[::1] keep = accepted
    cdef int64_t chain, first, stop
    with nogil:
        for chain in range(density.shape[0]):
            first, stop = bounds[chain], bounds[chain + 1]
            keep[chain] = (a.lit_share(first, stop, density[chain] / tolerance, deepest) >= least_lit
                           and b.lit_share(first, stop, density[chain] / tolerance, deepest) >= least_lit)
            if keep[chain] and density[chain] > 0:
                a.shade(first, stop, density[chain])
                b.shade(first, stop, density[chain])
    return accepted.view(bool)
