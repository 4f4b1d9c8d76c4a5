# Steps 2 and 3 of the mutated subsequence algorithm, exactly: the disjoint chains that gain most over a backbone.
#
# A chain displaces two stretches of the backbone, one through A and one through B. It loses the smaller of their
# summed weight and the weight of their hull. Each of those is a term for the chain's start plus a term for its end,
# and so a lane of the sweep, except the hull of a reverse chain that crosses the backbone. That one is bounded by lanes
# whose starts lie in a box, more tightly the smaller the box. Entries through which no bound beats the best known
# answer are dropped, and boxes are halved, until the best bound is met. Scores are doubled to keep halves whole.

from libc.stdio cimport printf

# The backbone's weight before a box and up to its end, along A and along B.
cdef struct Shadow:
    int64_t before_a
    int64_t through_a
    int64_t before_b
    int64_t through_b


cdef struct Span:
    int64_t low
    int64_t high


# Of a crossing lane: the box of its starts' `before_a` and `through_b`, and the best bound through it.
cdef struct Lane:
    bint crossing
    Span left
    Span right
    int64_t bound


cdef enum:
    PASSES = 1
    OPENS = 2
    CLOSES = 4


cdef inline int64_t distance(int64_t value, const Span& span) noexcept nogil:
    return max(span.low - value, value - span.high, 0)


cdef inline void widen(Span* span, int64_t value) noexcept nogil:
    span.low, span.high = min(span.low, value), max(span.high, value)


cdef inline int64_t displaced(const Shadow& start, const Shadow& end) noexcept nogil:
    cdef int64_t before_b = min(start.before_b, end.before_b), through_b = max(start.through_b, end.through_b)
    return min(
        end.through_a - start.before_a + through_b - before_b,
        max(end.through_a, through_b) - min(start.before_a, before_b),
    )


@cython.final
cdef class IntervalSearch:
    cdef const int32_t[::1] family, first, last, low, high
    cdef const uint8_t[::1] reverse
    cdef const int64_t[::1] weight
    cdef const int64_t[:, ::1] shadows
    cdef Sweep sweep
    cdef vector[Lane] lanes
    cdef vector[vector[Rise]] levels
    cdef vector[uint8_t] roles
    cdef vector[int32_t] answer
    cdef int64_t k, penalty, known
    cdef bint unlimited
    cdef public bint debug

    cdef inline Shadow shadow(self, int64_t item) noexcept nogil:
        return Shadow(self.shadows[item, 0], self.shadows[item, 1], self.shadows[item, 2], self.shadows[item, 3])

    cdef int load(self, int64_t begin, int64_t stop) except -1 nogil:
        """Two lanes for each family: one that pays for the sum, and one for the hull."""
        cdef int64_t item, lowest = self.family[begin], highest = lowest
        cdef Span ranks = Span(self.low[begin], self.high[begin])
        cdef Entry entry
        cdef Shadow at
        for item in range(begin, stop):
            lowest, highest = min(lowest, self.family[item]), max(highest, self.family[item])
            ranks = Span(min(ranks.low, self.low[item]), max(ranks.high, self.high[item]))
        self.lanes.assign(2 * (highest - lowest + 1), Lane(False, ranks, ranks, 0))
        self.sweep.entries.clear()
        self.sweep.entries.reserve(2 * (stop - begin))
        for item in range(begin, stop):
            at = self.shadow(item)
            entry = Entry(
                self.first[item], self.last[item], self.low[item], self.high[item],
                2 * (self.family[item] - lowest), item, 2 * self.weight[item],
                2 * (at.before_a + at.before_b), -2 * (at.through_a + at.through_b),
            )
            if self.reverse[item]:
                entry.low, entry.high = ranks.low + ranks.high - entry.high, ranks.low + ranks.high - entry.low
                entry.opening, entry.closing = 2 * (at.before_a - at.through_b), 2 * (at.before_b - at.through_a)
            self.sweep.entries.push_back(entry)
            entry.lane += 1
            if self.reverse[item]:
                self.lanes[entry.lane].crossing = True
                entry.opening = at.before_a - at.through_b if at.before_a < at.through_b else NEVER
                entry.closing = 0 if at.before_b < at.through_a else NEVER
            else:
                entry.opening, entry.closing = 2 * min(at.before_a, at.before_b), -2 * max(at.through_a, at.through_b)
            self.sweep.entries.push_back(entry)
        return 0

    cdef void fit_boxes(self) noexcept nogil:
        cdef size_t index
        cdef Lane* lane
        for index in range(self.lanes.size()):
            self.lanes[index].left = Span(-NEVER // 4, 0)
            self.lanes[index].right = self.lanes[index].left
        for index in range(self.sweep.entries.size()):
            lane = &self.lanes[self.sweep.entries[index].lane]
            if lane.crossing and self.sweep.entries[index].opening != NEVER:
                widen(&lane.left, self.shadow(self.sweep.entries[index].item).before_a)
                widen(&lane.right, self.shadow(self.sweep.entries[index].item).through_b)

    cdef void price_ends(self) noexcept nogil:
        """Twice the hull is the sum plus how far apart the two stretches' ends are; the box bounds that from below."""
        cdef size_t index
        cdef Entry* entry
        cdef Lane* lane
        cdef Shadow at
        self.fit_boxes()
        for index in range(self.sweep.entries.size()):
            entry = &self.sweep.entries[index]
            lane = &self.lanes[entry.lane]
            if lane.crossing and entry.closing != NEVER:
                at = self.shadow(entry.item)
                entry.closing = at.before_b - at.through_a
                entry.closing -= distance(at.before_b, lane.left) + distance(at.through_a, lane.right)

    cdef int64_t bound(self) except -1 nogil:
        """The best total under the lanes' prices. Its chains become the answer if their true total is a record."""
        cdef int64_t level, best = 0, best_level = 0
        self.price_ends()
        self.sweep.prepare(self.lanes.size())
        self.levels.resize(self.k + 1)
        for level in range(1, self.k + 1):
            self.sweep.run(self.levels[level - 1 + self.unlimited], self.levels[level], self.penalty, FORWARD)
            if not self.levels[level].empty() and self.levels[level].back().value > best:
                best, best_level = self.levels[level].back().value, level
        self.trace(best_level, best)
        return best

    cdef int trace(self, int64_t level, int64_t total) except -1 nogil:
        cdef vector[int32_t] ends
        cdef int64_t index = <int64_t>self.levels[level].size() - 1
        cdef Entry start, end
        while index >= 0:
            start = self.sweep.entries[self.levels[level][index].start]
            end = self.sweep.entries[self.levels[level][index].end]
            total -= start.opening + end.closing + 2 * displaced(self.shadow(start.item), self.shadow(end.item))
            ends.push_back(end.item)
            ends.push_back(start.item)
            if not self.unlimited:
                level -= 1
                index = <int64_t>self.levels[level].size() - 1
            while index >= 0 and self.levels[level][index].time >= start.first:
                index -= 1
        if total > self.known:
            self.known = total
            self.answer.swap(ends)
        return 0

    cdef int find_roles(self) except -1 nogil:
        """Mark the roles in which each entry could still be part of a better answer."""
        cdef int64_t level, through
        cdef size_t index, count = self.sweep.entries.size()
        cdef vector[State] ahead = self.sweep.states
        cdef vector[Rise] suffixes[2]
        cdef State* behind
        cdef Lane* lane
        self.roles.assign(count, 0)
        for index in range(self.lanes.size()):
            self.lanes[index].bound = NEVER
        for level in range(self.k, 0, -1):
            if level < self.k:
                suffixes[0].swap(suffixes[1])
                self.sweep.run(self.levels[level - 1], self.levels[level], 0, FORWARD)
                ahead.swap(self.sweep.states)
            self.sweep.run(suffixes[self.unlimited], suffixes[1], self.penalty, BACKWARD)
            for index in range(count):
                behind = &self.sweep.states[index]
                through = ahead[index].value + behind.value - self.sweep.entries[index].weight + self.penalty
                if through > self.known:
                    lane = &self.lanes[behind.lane]
                    lane.bound = max(lane.bound, through)
                    self.roles[index] |= PASSES
                    self.roles[index] |= OPENS * (ahead[index].fresh + behind.value + self.penalty > self.known)
                    self.roles[index] |= CLOSES * (ahead[index].value + behind.fresh + self.penalty > self.known)
        return 0

    cdef int prune(self) except -1 nogil:
        cdef size_t index, kept = 0
        cdef Entry entry
        self.find_roles()
        for index in range(self.sweep.entries.size()):
            entry = self.sweep.entries[index]
            entry.opening = entry.opening if self.roles[index] & OPENS else NEVER
            entry.closing = entry.closing if self.roles[index] & CLOSES else NEVER
            self.sweep.entries[kept] = entry
            kept += self.roles[index] & PASSES
        self.sweep.entries.resize(kept)
        return 0

    cdef int halve(self, int64_t least_bound) except -1 nogil:
        """Share the starts of each promising lane with a new twin, across the longer side of their box."""
        cdef size_t index
        cdef vector[int32_t] twins
        cdef Lane lane
        cdef Entry twin
        cdef bint moves
        self.fit_boxes()
        twins.resize(self.lanes.size())
        for index in range(twins.size()):
            lane = self.lanes[index]
            if lane.bound >= least_bound and (lane.left.low < lane.left.high or lane.right.low < lane.right.high):
                twins[index] = self.lanes.size()
                self.lanes.push_back(lane)
        for index in range(self.sweep.entries.size()):
            twin = self.sweep.entries[index]
            if not twins[twin.lane]:
                continue
            lane, twin.lane = self.lanes[twin.lane], twins[twin.lane]
            if lane.left.high - lane.left.low > lane.right.high - lane.right.low:
                moves = 2 * self.shadow(twin.item).before_a > lane.left.low + lane.left.high
            else:
                moves = 2 * self.shadow(twin.item).through_b > lane.right.low + lane.right.high
            if moves:
                self.sweep.entries[index].opening = NEVER
            else:
                twin.opening = NEVER
            self.sweep.entries.push_back(twin)
        return 0

    cdef int solve(self, int64_t begin, int64_t stop) except -1 nogil:
        cdef int64_t bound
        self.answer.clear()
        self.load(begin, stop)
        while True:
            bound = self.bound()
            if self.debug and stop - begin > 3000:
                printf("entries %ld lanes %ld bound %ld known %ld\n", self.sweep.entries.size(), self.lanes.size(), bound, self.known)
            if bound <= self.known:
                return 0
            self.prune()
            self.halve((self.known + bound + 1) // 2)


def best_intervals(
    const int64_t[::1] bounds, family, first, last, low, high, reverse, weight, shadows,
    k, const int64_t[::1] penalty, const int64_t[::1] floor,
):
    cdef IntervalSearch search = IntervalSearch()
    cdef int64_t problem, index, limit = k or 1
    cdef vector[int32_t] found
    import os
    search.debug = "MSADEBUG" in os.environ
    search.family, search.first, search.last, search.low, search.high = family, first, last, low, high
    search.reverse, search.weight, search.shadows = reverse.view(np.uint8), weight, shadows
    search.sweep, search.unlimited = Sweep(), k is None
    with nogil:
        for problem in range(bounds.shape[0] - 1):
            if bounds[problem] < bounds[problem + 1]:
                search.k = min(limit, bounds[problem + 1] - bounds[problem])
                search.penalty, search.known = 2 * penalty[problem], 2 * max(floor[problem], 0)
                search.solve(bounds[problem], bounds[problem + 1])
                for index in range(<int64_t>search.answer.size() - 1, -1, -1):
                    found.push_back(search.answer[index])
    return np.array(found, np.int64).reshape(-1, 2)
