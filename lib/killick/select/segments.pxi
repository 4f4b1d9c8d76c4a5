# The weights of all k-noisy clusters, in near-linear time.
#
# A *run* is a stretch of rows in which each may follow the one before. The heaviest chain of a segment keeps every row
# of its first run except perhaps the last k, so all earlier starts in a run share one sweep and differ by prefix sums.

cdef struct Chain:
    int64_t weight
    int64_t previous
    int32_t row
    int32_t dropped


# The segments from any start in [lowest, the current row] to `stop`; each weighs `total` less the start's prefix sum.
cdef struct Offer:
    int64_t lowest
    int64_t stop
    int64_t total


cdef bint drops_fewer(const Chain& x, const Chain& y) noexcept nogil:
    if x.dropped != y.dropped:
        return x.dropped < y.dropped
    return x.weight > y.weight if x.weight != y.weight else x.previous > y.previous


@cython.final
cdef class Segments:
    """The weight of every segment that is a cluster, size aside."""

    cdef const int32_t[::1] record, group
    cdef const int64_t[::1] a, b, weight
    cdef int64_t count, k, gap
    cdef vector[int64_t] prefix, first_link, first_chain, heaviest, expiring
    cdef vector[int32_t] run_start, run_stop, record_stop, links
    cdef vector[Chain] chains
    cdef vector[Offer] offers

    def __init__(self, record, group, a, b, weight, int64_t k, int64_t gap):
        self.record, self.group, self.a, self.b, self.weight = record, group, a, b, weight
        self.count, self.k, self.gap = len(a), k, gap
        with nogil:
            self.find_runs()
            self.find_links()

    cdef inline bint may_follow(self, int64_t p, int64_t q) noexcept nogil:
        return (
            (self.record[p] == self.record[q]) & (self.group[p] == self.group[q])
            & (self.a[p] < self.a[q]) & (self.a[q] - self.a[p] <= self.gap)
            & (self.b[p] < self.b[q]) & (self.b[q] - self.b[p] <= self.gap)
        )

    cdef int find_runs(self) except -1 nogil:
        cdef int64_t row, n = self.count
        self.prefix.resize(n + 1)
        self.run_start.resize(n)
        self.run_stop.resize(n)
        self.record_stop.resize(n)
        for row in range(n):
            self.prefix[row + 1] = self.prefix[row] + self.weight[row]
            self.run_start[row] = self.run_start[row - 1] if row and self.may_follow(row - 1, row) else row
        for row in range(n - 1, -1, -1):
            self.run_stop[row] = self.record_stop[row] = row + 1
            if row + 1 < n and self.record[row + 1] == self.record[row]:
                self.record_stop[row] = self.record_stop[row + 1]
                if self.run_start[row + 1] <= row:
                    self.run_stop[row] = self.run_stop[row + 1]
        return 0

    cdef int find_links(self) except -1 nogil:
        """Each row's predecessors, nearest first. A link that skips a row which it could keep is never the best."""
        cdef int64_t p, q, closest
        self.first_link.resize(self.count + 1)
        for q in range(self.count):
            closest = -1
            for p in range(q - 1, max(q - self.k - 2, -1), -1):
                if self.may_follow(p, q) and (closest < 0 or not self.may_follow(p, closest)):
                    self.links.push_back(p)
                    if closest < 0 or self.b[p] > self.b[closest]:
                        closest = p
            self.first_link[q + 1] = self.links.size()
        return 0

    cdef inline int extend(self, int64_t start, int64_t row) except -1 nogil:
        """Add the chains that end at `row`, keeping those that no other beats in both weight and rows dropped."""
        cdef int64_t link, p, index, dropped, kept, first = self.chains.size()
        for link in range(self.first_link[row], self.first_link[row + 1]):
            p = self.links[link]
            if p < start:
                break
            for index in range(self.first_chain[p - start], self.first_chain[p - start + 1]):
                dropped = self.chains[index].dropped + row - p - 1
                if dropped <= self.k:
                    self.chains.push_back(Chain(self.chains[index].weight + self.weight[row], index, row, dropped))
        if <int64_t>self.chains.size() == first and row - start <= self.k:
            self.chains.push_back(Chain(self.weight[row], -1, row, row - start))
        elif <int64_t>self.chains.size() > first + 1:
            sort(self.chains.begin() + first, self.chains.end(), drops_fewer)
            kept = first
            for index in range(first + 1, <int64_t>self.chains.size()):
                if self.chains[index].weight > self.chains[kept].weight:
                    kept += 1
                    self.chains[kept] = self.chains[index]
            self.chains.resize(kept + 1)
        self.first_chain.push_back(self.chains.size())
        return 0

    cdef inline int64_t heavier(self, int64_t x, int64_t y) noexcept nogil:
        return x if y < 0 or (x >= 0 and self.chains[x].weight > self.chains[y].weight) else y

    cdef int sweep(self, int64_t start, int64_t stop) except -1 nogil:
        """Fill `heaviest` with the best chain of each valid segment from `start` that ends by `stop`.

        A chain of c rows serves segments of up to c + k rows; `expiring[c - 1]` is the heaviest of that length.
        """
        cdef int64_t row, index, length, best = -1, best_length = 0
        self.chains.clear()
        self.heaviest.clear()
        self.expiring.clear()
        self.first_chain.assign(1, 0)
        for row in range(start, stop):
            self.extend(start, row)
            self.expiring.push_back(-1)
            if best_length + self.k <= row - start:
                best = -1
                for index in range(max(row - start - self.k, 0), row - start):
                    if self.heavier(best, self.expiring[index]) != best:
                        best, best_length = self.expiring[index], index + 1
            for index in range(self.first_chain[row - start], self.first_chain[row - start + 1]):
                length = row - start + 1 - self.chains[index].dropped
                self.expiring[length - 1] = self.heavier(index, self.expiring[length - 1])
                if self.heavier(index, best) == index:
                    best, best_length = index, length
            if best < 0:
                break
            self.heaviest.push_back(best)
        return 0

    cdef int list_offers(self, int64_t row, int64_t first, int64_t stop, int64_t floor) except -1 nogil:
        """Over all rows, the offers hold each segment inside [first, stop) that weighs `floor` or more."""
        cdef int64_t end, total, lowest = max(self.run_start[row], first)
        cdef int64_t run_stop = self.run_stop[row], shared = run_stop - self.k - 1
        self.offers.clear()
        if self.prefix[row + 1] - self.prefix[lowest] >= floor:
            self.offers.push_back(Offer(lowest, row + 1, self.prefix[row + 1]))
        if row < shared or run_stop >= stop:
            return 0
        if row > shared:
            lowest = row
        self.sweep(row, stop)
        for end in range(run_stop, row + <int64_t>self.heaviest.size()):
            total = self.prefix[row] + self.chains[self.heaviest[end - row]].weight
            if total - self.prefix[lowest] >= floor:
                self.offers.push_back(Offer(lowest, end + 1, total))
        return 0

    cdef inline int64_t last_start(self, const Offer& offer, int64_t row, int64_t floor) noexcept nogil:
        cdef int64_t middle, low = offer.lowest, step = 1
        # Galloping back from the row keeps the search in the cache.
        while row - step > low and offer.total - self.prefix[row - step] < floor:
            row, step = row - step - 1, 2 * step
        low = max(low, row - step)
        while low < row:
            middle = (low + row + 1) // 2
            if offer.total - self.prefix[middle] >= floor:
                low = middle
            else:
                row = middle - 1
        return low
