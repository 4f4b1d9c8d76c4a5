# Each site's two longest windows among the sites of one seed, by comparing every pair.

cdef enum:
    LOOKAHEAD = 16
    # A member is its site's number, above it the mismatches that it has spent, and in the high half its depth.
    SITE_BITS = 27
    SPENT_MASK = 31
    # One more than the greatest x.
    MAX_STOPS = 31
    # With fewer pairs than this, it does not pay to set aside those that share the letter before them.
    FEW_PAIRS = 4096

cdef struct Site:
    int64_t position
    # The two longest windows so far and their partners' numbers; a length below the minimum stands for none.
    uint32_t[2] lengths
    uint32_t[2] partners
    # Unusable letters are NO_LETTER in A and one more in B, so that they never agree.
    uint8_t before

# Sites to be compared from `depth` on, those of A first. A pair starts with the sum of what its members have spent.
cdef struct Members:
    uint64_t* first
    int64_t in_a
    int64_t count
    int64_t depth


cdef inline uint32_t site_of(uint64_t member) noexcept nogil:
    return member & (1 << SITE_BITS) - 1


cdef inline int spent_by(uint64_t member) noexcept nogil:
    return member >> SITE_BITS & SPENT_MASK


cdef inline void offer(Site* site, uint32_t partner, int64_t length) noexcept nogil:
    if length <= site.lengths[1]:
        return
    if partner == site.partners[0]:
        site.lengths[0] = max(site.lengths[0], length)
    elif length > site.lengths[0]:
        site.lengths[1], site.partners[1] = site.lengths[0], site.partners[0]
        site.lengths[0], site.partners[0] = length, partner
    else:
        site.lengths[1], site.partners[1] = length, partner


cdef class PairSearch:
    cdef Packed text
    cdef int x
    cdef int64_t min_length
    cdef bint avx2
    cdef const int32_t[:, ::1] skipped_blocks
    cdef vector[Site] sites
    cdef vector[uint64_t] columns, partners
    cdef Repeats repeats

    @cython.final
    cdef int compare_all(self, Members members) except -1 nogil:
        cdef uint64_t[MAX_PLANES + SITE_ROWS] probe
        cdef int64_t planes = self.text.planes, in_b = members.count - members.in_a, stride = in_b + 3, i, j, end
        cdef int usual = self.usual_letter(members) if members.in_a * in_b > FEW_PAIRS else -1
        cdef int64_t unusual = self.lay_out_b(members, usual, stride)
        cdef uint64_t* columns = self.columns.data()
        cdef uint64_t member
        for i in range(members.in_a):
            member = members.first[i]
            end = unusual if self.sites[site_of(member)].before == usual else in_b
            self.describe(member, members.depth, True, probe, 1)
            j = next_near(self.avx2, probe, columns, stride, planes, self.x, 0, end)
            while j < end:
                self.measure(member, self.partners[j], members.depth, probe, columns + j, stride)
                j = next_near(self.avx2, probe, columns, stride, planes, self.x, j + 1, end)
        return 0

    @cython.final
    cdef int usual_letter(self, Members members) noexcept nogil:
        """The letter before the sites that the most pairs share."""
        cdef int64_t[2][NO_LETTER + 2] counts
        cdef int64_t i, usual = 0
        memset(counts, 0, sizeof(counts))
        for i in range(members.count):
            counts[i >= members.in_a][self.sites[site_of(members.first[i])].before] += 1
        for i in range(NO_LETTER):
            if counts[0][i] * counts[1][i] > counts[0][usual] * counts[1][usual]:
                usual = i
        return usual

    @cython.final
    cdef int64_t lay_out_b(self, Members members, int usual, int64_t stride) except -1 nogil:
        """Write B's members as columns, those that follow the usual letter last, and count the others."""
        cdef int64_t i, column, front = 0, back = members.count - members.in_a
        cdef bint is_usual
        if <int64_t>self.partners.size() < stride:
            self.partners.resize(stride)
            self.columns.resize(stride * (self.text.planes + SITE_ROWS))
        for i in range(members.in_a, members.count):
            is_usual = self.sites[site_of(members.first[i])].before == usual
            back -= is_usual
            column = back if is_usual else front
            front += not is_usual
            self.partners[column] = members.first[i]
            self.describe(members.first[i], members.depth, False, &self.columns[column], stride)
        return front

    @cython.final
    cdef inline void describe(self, uint64_t member, int64_t depth, bint in_a, uint64_t* column,
                              int64_t stride) noexcept nogil:
        """The lowest x + 1 bits stand for spent mismatches, A's from one end and B's from the other."""
        cdef const Site* site = &self.sites[site_of(member)]
        cdef int64_t planes = self.text.planes, plane, position = site.position + depth
        cdef int lead = self.x + 1, spent = spent_by(member)
        cdef uint64_t unusable
        if planes == 2:
            column[0] = long_plane_at(Packed(self.text.words, 2), 0, position) << lead
            column[stride] = long_plane_at(Packed(self.text.words, 2), 1, position) << lead
        else:
            for plane in range(planes):
                column[plane * stride] = long_plane_at(self.text, plane, position) << lead
        unusable = long_plane_at(self.text, planes, position) << lead
        column[(planes + FORCED) * stride] = unusable | -unusable | (<uint64_t>1 << spent) - 1 << (0 if in_a else lead - spent)
        column[(planes + NEEDED) * stride] = self.needed_bits(site, depth)
        column[(planes + BEFORE) * stride] = site.before

    @cython.final
    cdef inline uint64_t needed_bits(self, const Site* site, int64_t depth) noexcept nogil:
        return UINT64_MAX >> max(63 - self.x - max(<int64_t>site.lengths[1] + 1 - depth, 0), 0)

    @cython.final
    cdef int measure(self, uint64_t a, uint64_t b, int64_t depth, uint64_t* probe, uint64_t* column,
                     int64_t stride) except -1 nogil:
        """Offer the window of a pair that passed the screen to both its sites."""
        cdef Site* site_a = &self.sites[site_of(a)]
        cdef Site* site_b = &self.sites[site_of(b)]
        cdef int64_t[MAX_STOPS] stops
        cdef int64_t planes = self.text.planes, plane, length
        cdef int lead = self.x + 1, allowed = self.x - spent_by(a) - spent_by(b), _
        cdef uint64_t differing = 0, unusable = (probe[planes + FORCED] | column[(planes + FORCED) * stride]) >> lead
        for plane in range(planes):
            differing |= probe[plane] ^ column[plane * stride]
        for _ in range(allowed):
            differing &= differing - 1
        differing = differing >> lead | unusable
        if differing:
            length = depth + lowest_bit64(differing)
        elif self.belongs_to_seed(site_a.position, site_b.position):
            self.list_stops(site_a.position, site_b.position, depth, allowed + 1, stops)
            length = stops[allowed]
        else:
            length = depth + 64 - lead
        offer(site_a, site_of(b), length)
        offer(site_b, site_of(a), length)
        probe[planes + NEEDED] = self.needed_bits(site_a, depth)
        column[(planes + NEEDED) * stride] = self.needed_bits(site_b, depth)
        return 0

    @cython.final
    cdef bint belongs_to_seed(self, int64_t p, int64_t q) noexcept nogil:
        """Whether no earlier seed finds this pair too. Only the first measures a long window to its end."""
        cdef int64_t block, offset
        for block in range(self.skipped_blocks.shape[0]):
            offset = self.skipped_blocks[block, 0]
            if not differences(self.text, p + offset, q + offset) << 32 - self.skipped_blocks[block, 1]:
                return False
        return True

    @cython.final
    cdef int list_stops(self, int64_t p, int64_t q, int64_t depth, int wanted, int64_t* stops) except -1 nogil:
        """The offsets of the next mismatches, and their count; an unusable letter's offset fills the rest."""
        cdef int found = 0, rest
        cdef uint32_t unusable, differing
        while True:
            unusable = unusable_at(self.text, p + depth) | unusable_at(self.text, q + depth)
            differing = differences(self.text, p + depth, q + depth) & ~(unusable | -unusable)
            if not (differing or unusable):
                depth += 32 + agreement_length(self.text, self.repeats, p + depth + 32, q + depth + 32)
                continue
            while differing:
                stops[found] = depth + lowest_bit(differing)
                differing &= differing - 1
                found += 1
                if found == wanted:
                    return found
            if unusable:
                for rest in range(found, wanted):
                    stops[rest] = depth + lowest_bit(unusable)
                return found
            depth += 32
