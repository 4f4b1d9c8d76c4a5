# The price of a chain, as lanes of the sweep. Scores are doubled to keep halves whole.
#
# A chain displaces two stretches of the backbone, one through A and one through B. It loses the smaller of their
# summed weight and the weight of their hull. Each of those is a term for the chain's start plus a term for its end,
# and so a lane, except the hull of a reverse chain that crosses the backbone. That one is underpriced by *crossing*
# lanes whose starts lie in a box: by less the smaller the box, and not at all once it is a point.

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
cdef class Pricing:
    cdef const int32_t[::1] family, first, last, low, high
    cdef const uint8_t[::1] reverse
    cdef const int64_t[::1] weight
    cdef const int64_t[:, ::1] shadows
    cdef Sweep sweep
    cdef vector[Lane] lanes

    cdef inline Shadow shadow(self, int64_t item) noexcept nogil:
        return Shadow(self.shadows[item, 0], self.shadows[item, 1], self.shadows[item, 2], self.shadows[item, 3])

    cdef int load(self, int64_t begin, int64_t stop) except -1 nogil:
        """Two lanes for each family: one that pays for the sum, and one for the hull."""
        cdef int64_t item, lowest = self.family[begin], highest = lowest
        cdef int64_t bottom = self.low[begin], top = bottom
        cdef Entry entry
        cdef Shadow at
        for item in range(begin, stop):
            lowest, highest = min(lowest, self.family[item]), max(highest, self.family[item])
            bottom, top = min(bottom, self.low[item]), max(top, self.high[item])
        self.lanes.clear()
        self.lanes.resize(2 * (highest - lowest + 1))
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
                entry.low, entry.high = bottom + top - entry.high, bottom + top - entry.low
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

    cdef int prepare(self) except -1 nogil:
        """Twice the hull is the sum plus how far apart the two stretches' ends are; the box bounds that from below."""
        cdef size_t index
        cdef Entry* entry
        cdef Lane* lane
        cdef Shadow at
        self.fit_boxes()
        for index in range(self.lanes.size()):
            self.lanes[index].bound = NEVER
        for index in range(self.sweep.entries.size()):
            entry = &self.sweep.entries[index]
            lane = &self.lanes[entry.lane]
            if lane.crossing and entry.closing != NEVER:
                at = self.shadow(entry.item)
                entry.closing = at.before_b - at.through_a
                entry.closing -= distance(at.before_b, lane.left) + distance(at.through_a, lane.right)
        return self.sweep.prepare(self.lanes.size())

    cdef int64_t discount(self, const Entry& start, const Entry& end) noexcept nogil:
        """By how much a lane underprices the chain between two of its entries."""
        return start.opening + end.closing + 2 * displaced(self.shadow(start.item), self.shadow(end.item))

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
