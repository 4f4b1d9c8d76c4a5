"""Chaining with a price on every gap, and finding the chains that better ones overshadow."""

from libc.math cimport log2f
from libc.stdint cimport int32_t, int64_t, uint8_t
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

import numpy as np

cdef enum:
    # The anchors tried as a predecessor in each strip of B.
    LOOK_BACK = 24


cdef struct Contest:
    # For one cell: the two best chains' scores, how many chains there are, and the latest one's number from 1.
    float scores[2]
    int32_t count
    int32_t latest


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


cdef class Track:
    """Chains, best first, laid along one genome's cells.

    Chain c has the anchors from `bounds[c]` to `bounds[c + 1]`, and `records[c]` are the cells of its record.
    Anchor i covers the cells from `starts[i]` to `ends[i]`, and shades those up to `bridges[i]`.
    """

    cdef const int64_t[::1] starts, ends, bridges, bounds
    cdef const int64_t[:, ::1] records
    cdef const double[::1] scores
    cdef int64_t cells
    # What the accepted chains have laid on each cell: their best evidence a base, and their number.
    cdef vector[float] density
    cdef vector[uint8_t] depth

    def __init__(self, starts, ends, bridges, bounds, scores, records, cells):
        self.starts, self.ends, self.bridges, self.bounds = starts, ends, bridges, bounds
        self.scores, self.records, self.cells = scores, records, cells
        self.density.resize(cells)
        self.depth.resize(cells)

    def host_scores(self, double margin):
        """The score of the best chain whose span, widened by `margin` of itself each way, holds each chain's middle."""
        hosts = np.empty(self.scores.shape[0])
        cdef double[::1] host = hosts
        cdef vector[float] best = vector[float](self.cells)
        # Leads from a cell to the next one that no better chain has taken.
        cdef vector[int32_t] skip = vector[int32_t](self.cells + 1)
        cdef int64_t chain, first, last, start, stop, cell, widening
        with nogil:
            for chain in range(host.shape[0]):
                first, last = self.bounds[chain], self.bounds[chain + 1] - 1
                start, stop = min(self.starts[first], self.starts[last]), max(self.ends[first], self.ends[last])
                host[chain], widening = best[(start + stop) // 2], <int64_t>(margin * (stop - start))
                cell, stop = max(start - widening, self.records[chain, 0]), min(stop + widening, self.records[chain, 1])
                while cell < stop:
                    if skip[cell]:
                        skip[cell] += skip[cell + skip[cell]]
                    else:
                        best[cell], skip[cell] = self.scores[chain], 1
                    cell += skip[cell]
        return hosts

    def contested_shares(self, int crowd, double rival_share):
        """The share of each chain's cells that `crowd` other chains cover, one with `rival_share` of its score."""
        shares = np.empty(self.scores.shape[0])
        cdef double[::1] share = shares
        cdef vector[Contest] contests = vector[Contest](self.cells)
        cdef Contest* contest
        cdef int64_t chain, anchor, cell, contested, cells
        cdef float score
        with nogil:
            for chain in range(share.shape[0]):
                for anchor in range(self.bounds[chain], self.bounds[chain + 1]):
                    for cell in range(self.starts[anchor], self.ends[anchor]):
                        contest = &contests[cell]
                        if contest.latest != chain + 1:
                            if contest.count < 2:
                                contest.scores[contest.count] = self.scores[chain]
                            contest.latest, contest.count = chain + 1, contest.count + 1
            for chain in range(share.shape[0]):
                contested, cells, score = 0, 0, self.scores[chain]
                for anchor in range(self.bounds[chain], self.bounds[chain + 1]):
                    for cell in range(self.starts[anchor], self.ends[anchor]):
                        contest = &contests[cell]
                        contested += contest.count > crowd and contest.scores[score == contest.scores[0]] >= rival_share * score
                        cells += 1
                share[chain] = contested / <double>cells
        return shares

    cdef double lit_share(self, int64_t chain, double density, int deepest) noexcept nogil:
        """The share of a chain's cells where this density is a match for what lies there."""
        cdef int64_t anchor, cell, lit = 0, cells = 0
        for anchor in range(self.bounds[chain], self.bounds[chain + 1]):
            for cell in range(self.starts[anchor], self.ends[anchor]):
                lit += self.depth[cell] == 0 or (self.depth[cell] < deepest and density >= self.density[cell])
                cells += 1
        return lit / <double>cells

    cdef void shade(self, int64_t chain, float density) noexcept nogil:
        cdef int64_t anchor, cell
        for anchor in range(self.bounds[chain], self.bounds[chain + 1]):
            for cell in range(self.starts[anchor], self.bridges[anchor]):
                self.density[cell] = max(self.density[cell], density)
                self.depth[cell] += self.depth[cell] < 255


def unshadowed(Track a, Track b, const double[::1] density, const uint8_t[::1] eligible, double tolerance,
               double least_lit, int deepest):
    """Accept in turn each eligible chain that is lit enough in both genomes, and let it cast its own shadow."""
    accepted = np.zeros(density.shape[0], np.uint8)
    cdef uint8_t[::1] keep = accepted
    cdef int64_t chain
    with nogil:
        for chain in range(density.shape[0]):
            keep[chain] = (eligible[chain] and a.lit_share(chain, density[chain] / tolerance, deepest) >= least_lit
                           and b.lit_share(chain, density[chain] / tolerance, deepest) >= least_lit)
            if keep[chain] and density[chain] > 0:
                a.shade(chain, density[chain])
                b.shade(chain, density[chain])
    return accepted.view(bool)
