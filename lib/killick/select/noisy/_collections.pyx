"""The best collection of disjoint noisy clusters to which none can be added."""

import numpy as np

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from libcpp.vector cimport vector

from killick.select.noisy._segment_weights cimport (
    Candidates, SegmentWeights, find_predecessors, find_runs, latest_start, list_candidates, scan_from
)

cdef extern from *:
    """
    static const int64_t UNBOUNDED = int64_t(1) << 62;
    """
    const int64_t UNBOUNDED


# What a collection's `Merit` holds.
cdef enum Goal:
    # The weight of the lightest cluster.
    HEAVIEST_LIGHTEST
    # The weight, minus the clusters, minus the rows.
    MOST_WEIGHT
    # Minus the clusters, the weight, minus the rows.
    FEWEST_CLUSTERS


# Higher is better, and each field breaks the ties of the one before. `first` is -UNBOUNDED if there is no collection.
cdef struct Merit:
    int64_t first
    int64_t second
    int64_t third


def noisy_clusters(
    const int32_t[::1] record,
    const int32_t[::1] group,
    const int64_t[::1] a,
    const int64_t[::1] b,
    const int64_t[::1] weight,
    int64_t k,
    int64_t gap,
    int64_t min_size,
    bint fewest,
):
    """Give each row's cluster, or -1, and whether the row is noise in it. The arguments are as in `SegmentWeights`."""
    cdef Collector collector = Collector()
    cdef SegmentWeights* rows = &collector.rows
    cluster, noise = np.full(len(a), -1, np.int64), np.zeros(len(a), np.uint8)
    if len(a):
        rows.record, rows.group, rows.a, rows.b, rows.weight = &record[0], &group[0], &a[0], &b[0], &weight[0]
        rows.count, rows.k, rows.gap = len(a), k, gap
        collector.min_size = max(min_size, 1)
        collector.cluster, collector.noise = cluster, noise
        with nogil:
            find_runs(rows)
            find_predecessors(rows)
            collector.collect(fewest)
    return cluster, noise.view(bool)


cdef inline bint beats(const Merit& x, const Merit& y) noexcept nogil:
    if x.first != y.first:
        return x.first > y.first
    return x.second > y.second if x.second != y.second else x.third > y.third


cdef inline Merit plus(const Merit& merit, Goal goal, int64_t weight, int64_t clusters, int64_t rows) noexcept nogil:
    """A merit with more weight, clusters and rows. The lightest cluster is no sum, and is left to the caller."""
    if goal == HEAVIEST_LIGHTEST or merit.first == -UNBOUNDED:
        return merit
    if goal == MOST_WEIGHT:
        return Merit(merit.first + weight, merit.second - clusters, merit.third - rows)
    return Merit(merit.first - clusters, merit.second + weight, merit.third - rows)


@cython.final
cdef class Collector:
    """Chooses the clusters by dynamic programming over the boundaries between rows; boundary x lies before row x."""

    cdef SegmentWeights rows
    cdef int64_t min_size
    # No cluster fits between `no_room_from[x]` and x.
    cdef vector[int32_t] no_room_from
    # How far the candidates reach whose earliest start is x.
    cdef vector[int32_t] furthest_stop
    # The best collection whose last cluster stops at x, and where that cluster starts.
    cdef vector[Merit] best_ending
    cdef vector[int32_t] cluster_start
    # The best collection that leaves no room for a cluster before x, and where its last cluster stops.
    cdef vector[Merit] best_before
    cdef vector[int32_t] previous_stop
    # The best start for a new cluster, from the start of row x's run up to x.
    cdef vector[int32_t] best_start
    cdef vector[int32_t] queue
    cdef int64_t[::1] cluster
    cdef uint8_t[::1] noise

    cdef int collect(self, bint fewest) except -1 nogil:
        """Cut the rows wherever no cluster spans two neighbours, and solve each piece."""
        cdef int64_t row, lightest, first = 0, stop = 0
        self.allocate()
        self.survey()
        for row in range(self.rows.count):
            if row >= stop:
                first = row
            stop = max(stop, self.furthest_stop[row])
            if stop != row + 1:
                continue
            if fewest:
                self.solve(first, stop, FEWEST_CLUSTERS, self.min_size)
            else:
                self.solve(first, stop, HEAVIEST_LIGHTEST, self.min_size)
                lightest = self.best_before[stop].first
                self.solve(first, stop, MOST_WEIGHT, lightest)
            self.label(first, stop)
        return 0

    cdef int allocate(self) except -1 nogil:
        cdef int64_t boundaries = self.rows.count + 1
        self.no_room_from.resize(boundaries)
        self.furthest_stop.resize(boundaries)
        self.best_ending.resize(boundaries)
        self.cluster_start.resize(boundaries)
        self.best_before.resize(boundaries)
        self.previous_stop.resize(boundaries)
        self.best_start.resize(boundaries)
        self.queue.resize(boundaries)
        return 0

    cdef int survey(self) except -1 nogil:
        """Fill `no_room_from` and `furthest_stop` from all the clusters that there could be."""
        cdef int64_t row, earliest, latest
        cdef Candidates candidates
        for row in range(self.rows.count):
            list_candidates(&self.rows, row, 0, self.rows.record_stop[row], self.min_size)
            for candidates in self.rows.candidates:
                earliest = candidates.earliest_start
                latest = latest_start(&self.rows, candidates, row, self.min_size)
                self.no_room_from[candidates.stop] = max(self.no_room_from[candidates.stop], latest + 1)
                self.furthest_stop[earliest] = max(self.furthest_stop[earliest], candidates.stop)
            self.no_room_from[row + 1] = max(self.no_room_from[row + 1], self.no_room_from[row])
        return 0

    cdef int solve(self, int64_t first, int64_t stop, Goal goal, int64_t min_weight) except -1 nogil:
        """Find the best collections of one piece, from clusters of `min_weight` or more."""
        cdef int64_t row, head = first, tail = first
        cdef Candidates candidates
        self.best_ending[first] = Merit(UNBOUNDED if goal == HEAVIEST_LIGHTEST else 0, 0, 0)
        for row in range(first + 1, stop + 1):
            self.best_ending[row] = Merit(-UNBOUNDED, 0, 0)
        for row in range(first, stop + 1):
            # The queue holds boundaries of falling merit, so its head is the best since `no_room_from`.
            while tail > head and not beats(self.best_ending[self.queue[tail - 1]], self.best_ending[row]):
                tail -= 1
            self.queue[tail] = row
            tail += 1
            while self.queue[head] < self.no_room_from[row]:
                head += 1
            self.previous_stop[row] = self.queue[head]
            self.best_before[row] = self.best_ending[self.queue[head]]
            if row == stop:
                break
            self.choose_best_start(row, first, goal)
            list_candidates(&self.rows, row, first, stop, min_weight)
            for candidates in self.rows.candidates:
                self.try_candidates(candidates, row, goal, min_weight)
        return 0

    cdef inline void choose_best_start(self, int64_t row, int64_t first, Goal goal) noexcept nogil:
        cdef int64_t rival
        self.best_start[row] = row
        if row > max(first, self.rows.run_start[row]):
            rival = self.best_start[row - 1]
            if not beats(self.merit_of_start(row, goal), self.merit_of_start(rival, goal)):
                self.best_start[row] = rival

    cdef inline Merit merit_of_start(self, int64_t start, Goal goal) noexcept nogil:
        """The part of a collection's merit that depends on where in a run its last cluster starts."""
        return plus(self.best_before[start], goal, -self.rows.weight_before[start], 0, -start)

    cdef inline void try_candidates(
        self, const Candidates& candidates, int64_t row, Goal goal, int64_t min_weight
    ) noexcept nogil:
        """End a collection with the best of these clusters, if that beats the best that stops there."""
        cdef bint one_start = candidates.earliest_start == row
        cdef int64_t latest = latest_start(&self.rows, candidates, row, min_weight)
        cdef int64_t start = row if one_start else self.best_start[latest]
        cdef int64_t weight = candidates.total - self.rows.weight_before[start]
        cdef Merit merit = plus(self.best_before[start], goal, weight, 1, candidates.stop - start)
        if goal == HEAVIEST_LIGHTEST:
            merit.first = min(merit.first, weight) if one_start else self.heaviest_lightest(candidates, latest)
        if beats(merit, self.best_ending[candidates.stop]):
            self.best_ending[candidates.stop] = merit
            self.cluster_start[candidates.stop] = start

    cdef int64_t heaviest_lightest(self, const Candidates& candidates, int64_t latest) noexcept nogil:
        """The most that a collection's lightest cluster can weigh, if it ends with one of these.

        Along a run the best collection before a start only improves while the new cluster gets lighter, so bisect.
        """
        cdef int64_t start, lightest_before, weight, low = candidates.earliest_start, high = latest, best = -UNBOUNDED
        while low <= high:
            start = (low + high) // 2
            lightest_before = self.best_before[self.best_start[start]].first
            weight = candidates.total - self.rows.weight_before[start]
            best = max(best, min(lightest_before, weight))
            if lightest_before < weight:
                low = start + 1
            else:
                high = start - 1
        return best

    cdef int label(self, int64_t first, int64_t stop) except -1 nogil:
        """Write out a solved piece, last cluster first. A cluster's label is its first row."""
        cdef int64_t start, row
        stop = self.previous_stop[stop]
        while stop > first:
            start = self.cluster_start[stop]
            for row in range(start, stop):
                self.cluster[row] = start
            if stop > self.rows.run_stop[start]:
                self.mark_noise(start, stop)
            stop = self.previous_stop[start]
        return 0

    cdef int mark_noise(self, int64_t start, int64_t stop) except -1 nogil:
        """Mark the rows of a cluster that are not in its heaviest chain."""
        cdef int64_t row, chain
        for row in range(start, stop):
            self.noise[row] = True
        scan_from(&self.rows, start, stop)
        chain = self.rows.heaviest_through.back()
        while chain >= 0:
            self.noise[self.rows.chains[chain].row] = False
            chain = self.rows.chains[chain].previous
        return 0
