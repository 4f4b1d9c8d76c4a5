"""Connected components of anchors that lie close together on nearby diagonals."""

import numpy as np

cimport cython
from libc.stdint cimport int32_t, int64_t
from libc.stdlib cimport llabs
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

# Linked anchors' diagonals differ by at most so many bases, or this share of the space between them: nucmer's defaults.
cdef enum:
    DRIFT_BASES = 5
    DRIFT_PERCENT = 12


# An anchor, filed by the band of diagonals in which it starts.
cdef struct Node:
    int64_t group
    int64_t band
    int64_t start
    int64_t row


def linked_components(group, start, end, start_diagonal, end_diagonal, int64_t gap):
    """Label each anchor with its component, by a number below their count. Only those of one `group` are linked."""
    cdef Linker linker = Linker()
    labels = np.empty(len(group), np.int64)
    cdef int64_t[::1] view = labels
    linker.group, linker.start, linker.end = group, start, end
    linker.start_diagonal, linker.end_diagonal = start_diagonal, end_diagonal
    linker.gap = gap
    # So an anchor's links lie in at most two bands.
    linker.band_width = 2 * allowed_drift(gap)
    linker.lowest_diagonal = min(start_diagonal.min(initial=0), end_diagonal.min(initial=0)) - linker.band_width
    with nogil:
        linker.label(view)
    return labels


cdef inline bint precedes(const Node& x, const Node& y) noexcept nogil:
    if x.group != y.group:
        return x.group < y.group
    return x.band < y.band if x.band != y.band else x.start < y.start


cdef inline int64_t allowed_drift(int64_t space) noexcept nogil:
    return max(<int64_t>DRIFT_BASES, space * DRIFT_PERCENT // 100)


@cython.final
cdef class Linker:
    """Links anchors by union-find. They are sorted into bands, so that each meets only those that it could link to.

    The nodes from one up to its `skip_to` are known to be one component, which keeps dense repeats near-linear.
    """

    cdef const int64_t[::1] group, start, end, start_diagonal, end_diagonal
    cdef int64_t gap, band_width, lowest_diagonal
    cdef vector[Node] nodes
    cdef vector[int32_t] parent, skip_to

    cdef int label(self, int64_t[::1] labels) except -1 nogil:
        """Give each row the number of its component's root."""
        cdef int64_t row, node, band, diagonal, drift = allowed_drift(self.gap), count = labels.shape[0]
        self.nodes.resize(count)
        self.parent.resize(count)
        self.skip_to.resize(count)
        for row in range(count):
            self.nodes[row] = Node(self.group[row], self.band_of(self.start_diagonal[row]), self.start[row], row)
            self.parent[row] = row
            self.skip_to[row] = row + 1
        sort(self.nodes.begin(), self.nodes.end(), &precedes)
        for node in range(count):
            diagonal = self.end_diagonal[self.nodes[node].row]
            for band in range(self.band_of(diagonal - drift), self.band_of(diagonal + drift) + 1):
                self.link_in_band(node, band)
        for node in range(count):
            labels[self.nodes[node].row] = self.root(node)
        return 0

    cdef void link_in_band(self, int64_t node, int64_t band) noexcept nogil:
        """Link a node to those of one band that start from its own start to `gap` beyond its end."""
        cdef Node this = self.nodes[node]
        cdef Node too_far = Node(this.group, band, self.end[this.row] + self.gap + 1, 0)
        cdef int64_t space, drift, last_joined = -1, count = self.nodes.size()
        cdef int64_t other = self.first_from(Node(this.group, band, this.start, 0), node)
        while other < count and precedes(self.nodes[other], too_far):
            space = self.nodes[other].start - self.end[this.row]
            drift = llabs(self.start_diagonal[self.nodes[other].row] - self.end_diagonal[this.row])
            if drift <= allowed_drift(space):
                self.parent[self.root(node)] = self.root(other)
            if self.root(other) == self.root(node):
                if last_joined >= 0:
                    self.skip_to[last_joined] = self.skip_to[other]
                last_joined = other
                other = self.skip_to[other]
            else:
                last_joined = -1
                other += 1

    cdef int64_t first_from(self, const Node& wanted, int64_t near) noexcept nogil:
        """The first node that does not precede `wanted`, found by galloping out from the node `near`."""
        cdef int64_t middle, low = near, high = near, step = 1, count = self.nodes.size()
        while low > 0 and not precedes(self.nodes[low - 1], wanted):
            high = low - 1
            low = max(low - step, 0)
            step *= 2
        while high < count and precedes(self.nodes[high], wanted):
            low = high + 1
            high = min(high + step, count)
            step *= 2
        while low < high:
            middle = (low + high) // 2
            if precedes(self.nodes[middle], wanted):
                low = middle + 1
            else:
                high = middle
        return low

    cdef inline int64_t root(self, int64_t node) noexcept nogil:
        while self.parent[node] != node:
            self.parent[node] = self.parent[self.parent[node]]
            node = self.parent[node]
        return node

    cdef inline int64_t band_of(self, int64_t diagonal) noexcept nogil:
        return (diagonal - self.lowest_diagonal) // self.band_width
