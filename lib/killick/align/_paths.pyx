"""Cutting paths, and keeping them from aligning the same bases twice."""

from cython.operator cimport dereference, preincrement
from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.string cimport memchr
from libcpp.algorithm cimport sort
from libcpp.map cimport map
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from killick.core._vectors cimport as_array
from killick.tables._blocks cimport Block

import numpy as np

cdef enum:
    # Diagonals this close count as one lane.
    LANE = 32
    POSITION_BITS = 33
    UNKNOWN = 4

ctypedef pair[int64_t, int64_t] Interval


def clip(const int64_t[:, ::1] blocks, const int64_t[::1] bounds, const int64_t[::1] paths, int side,
         const int64_t[::1] starts, const int64_t[::1] ends):
    """The part of each of `paths` from a start to an end in one text (0 for A): its blocks, and their bounds."""
    part_bounds = np.zeros(paths.shape[0] + 1, np.int64)
    cdef int64_t[::1] part_bound = part_bounds, firsts = np.empty(paths.shape[0], np.int64)
    cdef int64_t part, i, stop, middle, skipped, kept
    with nogil:
        for part in range(paths.shape[0]):
            i, stop = bounds[paths[part]], bounds[paths[part] + 1]
            while i < stop:
                middle = (i + stop) // 2
                if blocks[middle, side] + blocks[middle, 2] <= starts[part]:
                    i = middle + 1
                else:
                    stop = middle
            while stop < bounds[paths[part] + 1] and max(blocks[stop, side], starts[part]) < ends[part]:
                stop += 1
            firsts[part], part_bound[part + 1] = i, part_bound[part] + stop - i
    clipped = np.empty((part_bound[paths.shape[0]], 3), np.int64)
    cdef int64_t[:, ::1] out = clipped
    with nogil:
        for part in range(paths.shape[0]):
            i = firsts[part]
            for kept in range(part_bound[part], part_bound[part + 1]):
                skipped = max(starts[part] - blocks[i, side], <int64_t>0)
                out[kept, 0], out[kept, 1] = blocks[i, 0] + skipped, blocks[i, 1] + skipped
                out[kept, 2] = min(blocks[i, 2], ends[part] - blocks[i, side]) - skipped
                i += 1
    return clipped, part_bounds


def count_unknown_columns(const uint8_t[::1] codes_a, const uint8_t[::1] codes_b, const int64_t[:, ::1] blocks,
                          const int64_t[::1] bounds, const uint8_t[::1] is_reverse):
    """For each path of blocks in forward-strand bases, the pairs in which either base is unknown."""
    counts = np.zeros(bounds.shape[0] - 1, np.int64)
    cdef int64_t[::1] count = counts
    cdef int64_t path, i, t, length
    cdef const uint8_t* a
    cdef const uint8_t* b
    with nogil:
        for path in range(count.shape[0]):
            for i in range(bounds[path], bounds[path + 1]):
                a, b, length = &codes_a[blocks[i, 0]], &codes_b[blocks[i, 1]], blocks[i, 2]
                if memchr(a, UNKNOWN, length) or memchr(b, UNKNOWN, length):
                    for t in range(length):
                        count[path] += a[t] == UNKNOWN or b[length - 1 - t if is_reverse[i] else t] == UNKNOWN
    return counts


cdef class Footprint:
    """The pairs of bases that some path has claimed, give or take a lane of diagonals.

    Here a block is (a, diagonal, length) in bases, with A on its forward strand; diagonals are not negative.
    """

    # From each claim's end to its start, both as `key` gives them. Claims are disjoint.
    cdef map[uint64_t, uint64_t] claims

    def holds_middles(self, const int64_t[:, ::1] blocks):
        result = np.zeros(blocks.shape[0], np.int64)
        cdef int64_t[::1] held = result
        cdef vector[Interval] claimed
        cdef int64_t i, middle
        with nogil:
            for i in range(blocks.shape[0]):
                middle = blocks[i, 0] + blocks[i, 2] // 2
                claimed.clear()
                self.find(blocks[i, 1] // LANE, middle, middle + 1, claimed)
                held[i] = claimed.size()
        return result > 0

    def claim(self, const int64_t[:, ::1] blocks, const int64_t[::1] bounds):
        """Let each path in turn claim its pairs. Returns rows of (path, start, end): the bases of A claimed before."""
        cdef vector[Block] runs
        cdef vector[Interval] claimed
        cdef vector[int64_t] rows
        cdef Interval interval
        cdef Block run
        cdef int64_t path, i
        with nogil:
            for path in range(bounds.shape[0] - 1):
                runs.clear()
                claimed.clear()
                for i in range(bounds[path], bounds[path + 1]):
                    add_to_runs(runs, Block(blocks[i, 0], blocks[i, 1] // LANE, blocks[i, 2]))
                for run in runs:
                    self.find(run.b, run.a, run.a + run.length, claimed)
                for run in runs:
                    self.add(key(run.b, run.a), key(run.b, run.a + run.length))
                sort(claimed.begin(), claimed.end())
                for interval in claimed:
                    rows.push_back(path)
                    rows.push_back(interval.first)
                    rows.push_back(interval.second)
        return as_array(rows.data(), rows.size(), np.int64).reshape(-1, 3)

    cdef int find(self, int64_t lane, int64_t start, int64_t end, vector[Interval]& claimed) except -1 nogil:
        """Append what is claimed from `start` to `end`, in this lane and the two beside it."""
        cdef int64_t near, first, stop
        for near in range(lane - 1, lane + 2):
            claim = self.claims.upper_bound(key(near, start))
            while claim != self.claims.end() and dereference(claim).second < key(near, end):
                first, stop = dereference(claim).second - key(near, 0), dereference(claim).first - key(near, 0)
                claimed.push_back(Interval(max(first, start), min(stop, end)))
                preincrement(claim)
        return 0

    cdef int add(self, uint64_t start, uint64_t end) except -1 nogil:
        claim = self.claims.lower_bound(start)
        while claim != self.claims.end() and dereference(claim).second <= end:
            start, end = min(start, dereference(claim).second), max(end, dereference(claim).first)
            claim = self.claims.erase(claim)
        self.claims[end] = start
        return 0


cdef inline uint64_t key(int64_t lane, int64_t a) noexcept nogil:
    return <uint64_t>lane << POSITION_BITS | a


cdef inline int add_to_runs(vector[Block]& runs, Block block) except -1 nogil:
    """A run is a path's stay in one lane, which is its `b`. A path may go up or down A."""
    cdef Block* last = <Block*>NULL if runs.empty() else runs.data() + runs.size() - 1
    cdef int64_t end
    if last and last.b == block.b:
        end = max(last.a + last.length, block.a + block.length)
        last.a = min(last.a, block.a)
        last.length = end - last.a
    else:
        runs.push_back(block)
    return 0
