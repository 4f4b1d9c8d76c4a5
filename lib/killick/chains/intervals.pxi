# Steps 2 and 3 of the mutated subsequence algorithm, exactly: the disjoint chains that gain most over a backbone.
#
# Branch and bound. The lanes never overprice a chain, so sweeping them bounds the answer, and the true gain of the
# chains found is an answer. Entries through which no bound beats the best answer are dropped, and the promising
# crossing lanes are halved, until the two meet.
#
# At most k chains take k sweeps, one on top of the other. A toll on every chain takes just one, and with k tolls paid
# back it is a bound too (a Lagrangian one). It does most of the pruning, and often settles the matter alone.

cdef enum:
    PASSES = 1
    OPENS = 2
    CLOSES = 4


cdef struct Interval:
    int64_t gain
    int32_t start
    int32_t end


# What the sweeps found: the number of chains, their total at the lanes' prices before tolls, their true total, and the
# true gain of the best chain beyond k.
cdef struct Outcome:
    int64_t chains
    int64_t priced
    int64_t actual
    int64_t runner_up


cdef inline bint gains_more(const Interval& x, const Interval& y) noexcept nogil:
    return x.gain > y.gain if x.gain != y.gain else x.start < y.start


@cython.final
cdef class IntervalSearch:
    """`levels[c]` holds the best totals of at most c chains; under a toll, `levels[1]` those of any number."""

    cdef Pricing pricing
    cdef Sweep sweep
    cdef vector[vector[Rise]] levels
    cdef vector[uint8_t] roles
    cdef vector[Interval] answer
    cdef Outcome outcome
    cdef int64_t k, penalty, known

    cdef int trace(self, int64_t level, bint tolled, int64_t toll) except -1 nogil:
        """Walk back from the best total of a level. The k best chains become the answer if they beat it."""
        cdef int64_t gain, total = 0, index = <int64_t>self.levels[level].size() - 1
        cdef vector[Interval] found
        cdef Entry start, end
        self.outcome = Outcome(0, 0, 0, 0)
        while index >= 0:
            start = self.sweep.entries[self.levels[level][index].start]
            end = self.sweep.entries[self.levels[level][index].end]
            gain = self.levels[level][index].value + toll
            if not tolled:
                level -= 1
                index = <int64_t>self.levels[level].size() - 1
            while index >= 0 and self.levels[level][index].time >= start.first:
                index -= 1
            if index >= 0:
                gain -= self.levels[level][index].value
            self.outcome.chains += 1
            self.outcome.priced += gain
            gain -= self.pricing.discount(start, end)
            self.outcome.actual += gain
            if gain > self.penalty:
                found.push_back(Interval(gain - self.penalty, start.item, end.item))
        sort(found.begin(), found.end(), gains_more)
        if <int64_t>found.size() > self.k:
            self.outcome.runner_up = found[self.k].gain
            found.resize(self.k)
        for index in range(<int64_t>found.size()):
            total += found[index].gain
        if total > self.known:
            self.known = total
            self.answer.swap(found)
        return 0

    cdef int sweep_tolled(self, int64_t toll) except -1 nogil:
        self.sweep.run(self.levels[1], self.levels[1], toll, FORWARD)
        return self.trace(1, True, toll)

    cdef int sweep_levels(self) except -1 nogil:
        cdef int64_t level, best = 0, best_level = 0
        self.levels.resize(self.k + 1)
        for level in range(1, self.k + 1):
            self.sweep.run(self.levels[level - 1], self.levels[level], 0, FORWARD)
            if not self.levels[level].empty() and self.levels[level].back().value > best:
                best, best_level = self.levels[level].back().value, level
        return self.trace(best_level, False, 0)

    cdef int64_t tolled_bound(self, int64_t toll) noexcept nogil:
        return self.outcome.priced + (self.k - self.outcome.chains) * toll

    cdef int64_t first_toll(self) noexcept nogil:
        """Enough to rule out every chain of one box, but not so much that k tolls overflow."""
        cdef int64_t heaviest = 0
        cdef size_t index
        for index in range(self.sweep.entries.size()):
            heaviest = max(heaviest, self.sweep.entries[index].weight)
        return min(heaviest, -NEVER // 16 // self.k)

    cdef int64_t tightest_toll(self) except -1 nogil:
        """Close in on k chains from both sides, with the toll at which the two sides would tie.

        Among a host of chance chains that toll rises slowly, so there a higher one is guessed.
        """
        cdef Outcome fewer = Outcome(0, 0, 0, 0), more
        cdef int64_t tie, toll = self.first_toll(), ceiling = -NEVER
        self.sweep_tolled(toll)
        if self.outcome.chains < self.k and self.tolled_bound(toll) > self.known:
            fewer, ceiling, toll = self.outcome, toll, 0
            self.sweep_tolled(toll)
        more = self.outcome
        if self.tolled_bound(toll) <= self.known:
            return toll
        while more.chains > self.k > fewer.chains:
            toll = tie = (more.priced - fewer.priced - 1) // (more.chains - fewer.chains) + 1
            if more.chains > 4 * self.k:
                toll = max(tie, more.runner_up if more.runner_up < ceiling else (3 * tie + ceiling) // 4)
            self.sweep_tolled(toll)
            if self.outcome.chains >= more.chains or (self.outcome.chains <= fewer.chains and toll == tie):
                break
            if self.tolled_bound(toll) <= self.known:
                break
            if self.outcome.chains > self.k:
                more = self.outcome
            else:
                fewer, ceiling = self.outcome, toll
        return toll

    cdef void mark_roles(self, const vector[State]& ahead, int64_t bonus) noexcept nogil:
        """After a sweep each way, note the roles in which each entry could be part of a better answer."""
        cdef size_t index
        cdef int64_t through, needed = self.known - bonus
        cdef State* behind
        cdef Lane* lane
        for index in range(ahead.size()):
            behind = &self.sweep.states[index]
            through = ahead[index].value + behind.value - self.sweep.entries[index].weight
            if through > needed:
                lane = &self.pricing.lanes[behind.lane]
                lane.bound = max(lane.bound, through + bonus)
                self.roles[index] |= PASSES
                self.roles[index] |= OPENS * (ahead[index].fresh + behind.value > needed)
                self.roles[index] |= CLOSES * (ahead[index].value + behind.fresh > needed)

    cdef int mark_tolled(self, int64_t toll, int64_t refund) except -1 nogil:
        cdef vector[State] ahead = self.sweep.states
        cdef vector[Rise] suffix
        self.roles.assign(ahead.size(), 0)
        self.sweep.run(suffix, suffix, toll, BACKWARD)
        # Both sweeps have charged for the chain through an entry.
        self.mark_roles(ahead, refund + toll)
        return 0

    cdef int mark_levels(self) except -1 nogil:
        cdef int64_t level
        cdef vector[State] ahead = self.sweep.states
        cdef vector[Rise] suffix, longer_suffix
        self.roles.assign(ahead.size(), 0)
        for level in range(self.k, 0, -1):
            if level < self.k:
                self.sweep.run(self.levels[level - 1], self.levels[level], 0, FORWARD)
                ahead.swap(self.sweep.states)
            self.sweep.run(suffix, longer_suffix, 0, BACKWARD)
            suffix.swap(longer_suffix)
            self.mark_roles(ahead, 0)
        return 0

    cdef int narrow(self, int64_t bound) except -1 nogil:
        """Drop what was not marked, and halve the lanes in the upper half of the gap between answer and bound."""
        cdef size_t index, kept = 0
        cdef Entry entry
        for index in range(self.sweep.entries.size()):
            entry = self.sweep.entries[index]
            entry.opening = entry.opening if self.roles[index] & OPENS else NEVER
            entry.closing = entry.closing if self.roles[index] & CLOSES else NEVER
            self.sweep.entries[kept] = entry
            kept += self.roles[index] & PASSES
        self.sweep.entries.resize(kept)
        self.pricing.halve((self.known + bound + 1) // 2)
        return self.pricing.prepare()

    cdef int solve_tolled(self, bint unlimited) except -1 nogil:
        """Narrow until the answer is proved (1), or until no toll can prove more (0)."""
        cdef int64_t bound, refund, toll = self.penalty
        cdef bint retuned, stalled = True
        self.levels.resize(2)
        while True:
            retuned = stalled and not unlimited
            if retuned:
                toll = self.tightest_toll()
            else:
                self.sweep_tolled(toll)
            refund = 0 if unlimited else self.k * toll
            bound = self.outcome.priced - self.outcome.chains * toll + refund
            if bound <= self.known:
                return 1
            self.mark_tolled(toll, refund)
            self.narrow(bound)
            # Halving mends only what the lanes underprice; the rest of the gap is the toll's.
            stalled = self.outcome.priced - self.outcome.actual <= (bound - self.known) // 4
            if retuned and stalled:
                return 0

    cdef int solve(self, int64_t begin, int64_t stop, bint unlimited) except -1 nogil:
        cdef int64_t bound
        self.answer.clear()
        self.pricing.load(begin, stop)
        self.pricing.prepare()
        if (unlimited or self.k > 1) and self.solve_tolled(unlimited):
            return 0
        while True:
            self.sweep_levels()
            bound = self.outcome.priced
            if bound <= self.known:
                return 0
            self.mark_levels()
            self.narrow(bound)


def best_intervals(
    const int64_t[::1] bounds, family, first, last, low, high, reverse, weight, shadows,
    k, const int64_t[::1] penalty, const int64_t[::1] floor,
):
    cdef Pricing pricing = Pricing()
    cdef IntervalSearch search = IntervalSearch()
    cdef bint unlimited = k is None
    cdef int64_t problem, limit = MAX_ENTRIES if unlimited else k
    cdef vector[int32_t] found
    cdef Interval interval
    pricing.family, pricing.first, pricing.last, pricing.low, pricing.high = family, first, last, low, high
    pricing.reverse, pricing.weight, pricing.shadows = reverse.view(np.uint8), weight, shadows
    pricing.sweep = search.sweep = Sweep()
    search.pricing = pricing
    with nogil:
        for problem in range(bounds.shape[0] - 1):
            if bounds[problem] < bounds[problem + 1]:
                search.k = min(limit, bounds[problem + 1] - bounds[problem])
                search.penalty = 2 * penalty[problem] if unlimited else 0
                search.known = 2 * max(floor[problem], 0)
                search.solve(bounds[problem], bounds[problem + 1], unlimited)
                for interval in search.answer:
                    found.push_back(interval.start)
                    found.push_back(interval.end)
    ends = np.array(found, np.int64).reshape(-1, 2)
    return ends[np.argsort(first[ends[:, 0]])]
