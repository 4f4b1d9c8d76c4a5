# The same for a seed with many sites, without visiting every pair.
#
# Each member's first mismatches with one typical member, the pivot, are listed. Two members differ at most where
# either differs from the pivot, so the best partners by that bound follow from the lists alone. The bound is exact
# unless both differ from the pivot at one offset; such members meet again in a smaller set that starts there.

cdef enum:
    PIVOT_SAMPLES = 8
    PIVOT_LETTERS = 4096
    ALIKE_LETTERS = 48
    MEASURED_PER_MEMBER = 6

# The two members whose mismatch of one rank comes latest.
cdef struct Leaders:
    int64_t[2] stops
    uint32_t[2] sites

# How many members of one side, after the usual letter or not, have spent at most so many mismatches.
cdef struct Census:
    int64_t[2][MAX_STOPS] at_most


cdef class RepeatSearch(PairSearch):
    cdef int64_t pairs_per_member
    cdef vector[uint64_t] scratch
    cdef vector[uint32_t] stops

    @cython.final
    cdef bint is_small(self, double pairs, Members members) noexcept nogil:
        """Whether comparing all pairs is quicker than taking a pivot."""
        if pairs > <double>self.pairs_per_member * members.count:
            return False
        return pairs <= MEASURED_PER_MEMBER * members.count or not self.are_alike(members)

    @cython.final
    cdef bint are_alike(self, Members members) noexcept nogil:
        """Whether many pairs agree beyond the letters that the screen sees, so that each would have to be measured."""
        cdef int64_t i, a, b, in_b = members.count - members.in_a, alike = 0
        for i in range(PIVOT_SAMPLES):
            a = self.sites[site_of(members.first[sample(members.in_a, i)])].position + members.depth
            b = self.sites[site_of(members.first[members.in_a + sample(in_b, i + PIVOT_SAMPLES)])].position
            alike += common_length(self.text, a, b + members.depth, ALIKE_LETTERS) >= ALIKE_LETTERS
        return alike >= PIVOT_SAMPLES // 4

    @cython.final
    cdef int search(self, Members members) except -1 nogil:
        if self.is_small(<double>members.in_a * (members.count - members.in_a), members):
            return self.compare_all(members)
        cdef double pairs = self.prune(&members)
        return self.search_large(members, pairs)

    @cython.final
    cdef int search_large(self, Members members, double pairs) except -1 nogil:
        cdef vector[uint64_t] meetings
        cdef vector[Members] subsets
        cdef vector[double] subset_pairs
        cdef double pairs_left = 0
        cdef size_t i
        if self.is_small(pairs, members):
            return self.compare_all(members) if pairs else 0
        self.compare_with_pivot(members, meetings)
        self.cut_into_subsets(meetings, members, subsets)
        for i in range(subsets.size()):
            subset_pairs.push_back(self.prune(&subsets[i]))
            pairs_left += subset_pairs[i]
        # Sites with no common pattern differ from the pivot everywhere, and their subsets hardly shrink.
        if pairs_left > 0.9 * pairs and not self.are_alike(members):
            return self.compare_all(members)
        for i in range(subsets.size()):
            self.search_large(subsets[i], subset_pairs[i])
        return 0

    @cython.final
    cdef double prune(self, Members* members) noexcept nogil:
        """Drop the members that have no partner within x and after another letter, and count about the pairs left."""
        cdef Census[2] census
        cdef int usual = self.usual_letter(members[0]), spent, side, kind
        cdef int64_t i, partners, kept = 0, in_a = 0
        cdef uint64_t member
        cdef double pairs = 0
        memset(census, 0, sizeof(census))
        for i in range(members.count):
            member = members.first[i]
            census[i >= members.in_a].at_most[self.sites[site_of(member)].before == usual][spent_by(member)] += 1
        for side in range(2):
            for kind in range(2):
                for spent in range(self.x):
                    census[side].at_most[kind][spent + 1] += census[side].at_most[kind][spent]
        for i in range(members.count):
            member, side = members.first[i], i < members.in_a
            partners = census[side].at_most[0][self.x - spent_by(member)]
            if self.sites[site_of(member)].before != usual:
                partners += census[side].at_most[1][self.x - spent_by(member)]
            members.first[kept] = member
            kept += partners != 0
            in_a += side & (partners != 0)
            pairs += partners
        members.in_a, members.count = in_a, kept
        return pairs / 2

    @cython.final
    cdef int64_t choose_pivot(self, Members members) noexcept nogil:
        """Of a few members, the one that agrees longest with the others: it has few changes of its own."""
        cdef int64_t[PIVOT_SAMPLES] starts, scores
        cdef int64_t i, j, length, best = 0
        for i in range(PIVOT_SAMPLES):
            starts[i] = self.sites[site_of(members.first[sample(members.count, i)])].position + members.depth
            scores[i] = 0
            for j in range(i):
                length = common_length(self.text, starts[i], starts[j], min(PIVOT_LETTERS, 4 * members.count))
                scores[i] += length
                scores[j] += length
        for i in range(PIVOT_SAMPLES):
            if scores[i] > scores[best]:
                best = i
        return sample(members.count, best)

    @cython.final
    cdef int compare_with_pivot(self, Members members, vector[uint64_t]& meetings) except -1 nogil:
        """Offer each member its best partners by the bound, and note where it must meet others again."""
        cdef Leaders[2][MAX_STOPS] leaders
        cdef int64_t[MAX_STOPS] stops
        cdef int64_t pivot = self.choose_pivot(members), width = self.x + 1, i, rank, spent, found
        cdef int64_t origin = self.sites[site_of(members.first[pivot])].position
        cdef uint32_t site
        memset(leaders, 0, sizeof(leaders))
        self.stops.resize(members.count * width)
        for i in range(members.count):
            site, spent, found = site_of(members.first[i]), spent_by(members.first[i]), 0
            if i == pivot:
                for rank in range(width):
                    stops[rank] = UINT32_MAX
            else:
                found = self.list_meetings(self.sites[site].position, origin, members.depth, width - spent, stops)
            for rank in range(width - spent):
                self.stops[i * width + spent + rank] = stops[rank]
                lead(&leaders[i >= members.in_a][spent + rank], site, stops[rank])
            for rank in range(found):
                meetings.push_back(<uint64_t>(stops[rank] - members.depth) << 32 | spent + rank << SITE_BITS | site)
        for i in range(members.count):
            for spent in range(spent_by(members.first[i]), width):
                self.offer_leaders(site_of(members.first[i]), self.stops[i * width + spent],
                                   &leaders[i < members.in_a][self.x - spent])
        return 0

    @cython.final
    cdef int list_meetings(self, int64_t p, int64_t origin, int64_t depth, int wanted, int64_t* stops) except -1 nogil:
        """As `list_stops`, but a member that outlasts the pivot meets the others where the pivot ends."""
        cdef int found = self.list_stops(p, origin, depth, wanted, stops)
        return found + (found < wanted and letter_at(self.text, p + stops[found]) != NO_LETTER)

    @cython.final
    cdef inline void offer_leaders(self, uint32_t site, int64_t stop, const Leaders* leaders) noexcept nogil:
        cdef int rank
        for rank in range(2):
            offer(&self.sites[site], leaders.sites[rank], min(stop, leaders.stops[rank]))

    @cython.final
    cdef int cut_into_subsets(self, vector[uint64_t]& meetings, Members members, vector[Members]& subsets) except -1 nogil:
        cdef int64_t count = meetings.size(), first = 0, end, in_a
        cdef uint32_t last_in_a = site_of(members.first[members.in_a - 1])
        cdef uint64_t deepest = 0
        for end in range(count):
            deepest |= meetings[end]
        self.scratch.resize(count)
        sort_by_bits(meetings.data(), count, 32, 64 - leading_zeros(deepest >> 32 | 1), self.scratch.data())
        while first < count:
            end, in_a = first, 0
            while end < count and meetings[end] >> 32 == meetings[first] >> 32:
                in_a += site_of(meetings[end]) <= last_in_a
                end += 1
            if 0 < in_a < end - first:
                subsets.push_back(Members(&meetings[first], in_a, end - first, members.depth + (meetings[first] >> 32)))
            first = end
        return 0


cdef inline int64_t sample(int64_t count, int64_t number) noexcept nogil:
    # The samples lie at uneven steps, so that the first falls in the middle of a tandem array and not at its end.
    return count * ((618 * number + 382) % 1000) // 1000


cdef inline void lead(Leaders* leaders, uint32_t site, int64_t stop) noexcept nogil:
    if stop > leaders.stops[0]:
        leaders.stops[1], leaders.sites[1] = leaders.stops[0], leaders.sites[0]
        leaders.stops[0], leaders.sites[0] = stop, site
    elif stop > leaders.stops[1]:
        leaders.stops[1], leaders.sites[1] = stop, site
