# The best collection of noisy clusters to which none can be added.

cdef extern from *:
    """
    static const int64_t UNBOUNDED = int64_t(1) << 62;
    """
    const int64_t UNBOUNDED


cdef enum Goal:
    HEAVIEST_LIGHTEST
    MOST_WEIGHT
    FEWEST_CLUSTERS


cdef struct Score:
    int64_t first
    int64_t second
    int64_t third


cdef inline bint beats(const Score& x, const Score& y) noexcept nogil:
    if x.first != y.first:
        return x.first > y.first
    return x.second > y.second if x.second != y.second else x.third > y.third


cdef inline Score plus(const Score& x, Goal goal, int64_t weight, int64_t clusters, int64_t rows) noexcept nogil:
    if goal == HEAVIEST_LIGHTEST or x.first == -UNBOUNDED:
        return x
    if goal == MOST_WEIGHT:
        return Score(x.first + weight, x.second - clusters, x.third - rows)
    return Score(x.first - clusters, x.second + weight, x.third - rows)


@cython.final
cdef class Collector:
    """Dynamic programming over the boundaries between rows.

    `closed[x]` is the best collection whose last cluster stops at x, and `opened[x]` the best after which one may
    start at x: its last cluster stops at `clear_from[x]` or later, so that none fits between.
    """

    cdef Segments segments
    cdef int64_t min_size
    cdef vector[int32_t] clear_from, reach, window, leader, started, follows
    cdef vector[Score] closed, opened
    cdef int64_t[::1] cluster
    cdef uint8_t[::1] noise

    cdef int survey(self) except -1 nogil:
        cdef int64_t row, last, n = self.segments.count
        cdef Offer offer
        self.clear_from.resize(n + 1)
        self.reach.resize(n)
        for row in range(n):
            self.segments.list_offers(row, 0, self.segments.record_stop[row], self.min_size)
            for offer in self.segments.offers:
                last = self.segments.last_start(offer, row, self.min_size)
                self.clear_from[offer.stop] = max(self.clear_from[offer.stop], last + 1)
                self.reach[offer.lowest] = max(self.reach[offer.lowest], offer.stop)
            self.clear_from[row + 1] = max(self.clear_from[row + 1], self.clear_from[row])
        self.window.resize(n + 1)
        self.leader.resize(n + 1)
        self.started.resize(n + 1)
        self.follows.resize(n + 1)
        self.closed.resize(n + 1)
        self.opened.resize(n + 1)
        return 0

    cdef inline Score lead(self, int64_t start, Goal goal) noexcept nogil:
        return plus(self.opened[start], goal, -self.segments.prefix[start], 0, -start)

    cdef int64_t best_lightest(self, const Offer& offer, int64_t last) noexcept nogil:
        """The best collection before a start only improves along a run, while the new cluster gets lighter."""
        cdef int64_t middle, before, weight, low = offer.lowest, best = -UNBOUNDED
        while low <= last:
            middle = (low + last) // 2
            before, weight = self.opened[self.leader[middle]].first, offer.total - self.segments.prefix[middle]
            best = max(best, min(before, weight))
            if before < weight:
                low = middle + 1
            else:
                last = middle - 1
        return best

    cdef inline void accept(self, const Offer& offer, int64_t row, Goal goal, int64_t floor) noexcept nogil:
        cdef int64_t last = self.segments.last_start(offer, row, floor)
        cdef int64_t start = row if offer.lowest == row else self.leader[last]
        cdef int64_t weight = offer.total - self.segments.prefix[start]
        cdef Score score = plus(self.opened[start], goal, weight, 1, offer.stop - start)
        if goal == HEAVIEST_LIGHTEST:
            score.first = min(score.first, weight) if offer.lowest == row else self.best_lightest(offer, last)
        if beats(score, self.closed[offer.stop]):
            self.closed[offer.stop], self.started[offer.stop] = score, start

    cdef int solve(self, int64_t first, int64_t stop, Goal goal, int64_t floor) except -1 nogil:
        cdef int64_t row, head = first, tail = first
        cdef Offer offer
        self.closed[first] = Score(UNBOUNDED if goal == HEAVIEST_LIGHTEST else 0, 0, 0)
        for row in range(first + 1, stop + 1):
            self.closed[row] = Score(-UNBOUNDED, 0, 0)
        for row in range(first, stop + 1):
            while tail > head and not beats(self.closed[self.window[tail - 1]], self.closed[row]):
                tail -= 1
            self.window[tail] = row
            tail += 1
            while self.window[head] < self.clear_from[row]:
                head += 1
            self.follows[row], self.opened[row] = self.window[head], self.closed[self.window[head]]
            if row == stop:
                break
            self.leader[row] = row
            if row > max(first, self.segments.run_start[row]):
                if not beats(self.lead(row, goal), self.lead(self.leader[row - 1], goal)):
                    self.leader[row] = self.leader[row - 1]
            self.segments.list_offers(row, first, stop, floor)
            for offer in self.segments.offers:
                self.accept(offer, row, goal, floor)
        return 0

    cdef int label(self, int64_t first, int64_t stop) except -1 nogil:
        cdef int64_t start, row, chain
        stop = self.follows[stop]
        while stop > first:
            start = self.started[stop]
            for row in range(start, stop):
                self.cluster[row], self.noise[row] = start, stop > self.segments.run_stop[start]
            if stop > self.segments.run_stop[start]:
                self.segments.sweep(start, stop)
                chain = self.segments.heaviest.back()
                while chain >= 0:
                    self.noise[self.segments.chains[chain].row] = False
                    chain = self.segments.chains[chain].previous
            stop = self.follows[start]
        return 0

    cdef int collect(self, bint fewest) except -1 nogil:
        cdef int64_t row, first = 0, stop = 0
        self.survey()
        for row in range(self.segments.count):
            if row >= stop:
                first = row
            stop = max(stop, self.reach[row])
            if stop != row + 1:
                continue
            if fewest:
                self.solve(first, stop, FEWEST_CLUSTERS, self.min_size)
            else:
                self.solve(first, stop, HEAVIEST_LIGHTEST, self.min_size)
                self.solve(first, stop, MOST_WEIGHT, self.opened[stop].first)
            self.label(first, stop)
        return 0


def noisy_clusters(record, group, a, b, weight, int64_t k, int64_t gap, int64_t min_size, bint fewest):
    cdef Collector collector = Collector()
    cluster, noise = np.full(len(a), -1, np.int64), np.zeros(len(a), np.uint8)
    collector.segments = Segments(record, group, a, b, weight, k, gap)
    collector.min_size, collector.cluster, collector.noise = max(min_size, 1), cluster, noise
    with nogil:
        collector.collect(fewest)
    return cluster, noise.view(bool)
