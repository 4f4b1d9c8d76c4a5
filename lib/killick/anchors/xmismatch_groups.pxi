# From the entries of a partition to windows, one seed's group of sites at a time.

cdef enum:
    # Screening a pair costs less than comparing it, so it pays for groups this many times as large.
    SCREENED_SIZES = 2


def windows_among(search, const uint64_t[::1] a, const uint64_t[::1] b):
    """For each side, the bytes of int64 triples (position, partner, length), from two sorted lists of the same keys."""
    cdef WindowSearch finder = WindowSearch(search)
    if a.shape[0]:
        with nogil:
            finder.search_groups(&a[0], a.shape[0], &b[0], b.shape[0])
    return as_bytes(finder.found[0]), as_bytes(finder.found[1])


@cython.final
cdef class WindowSearch(RepeatSearch):
    cdef bint both_sides
    cdef vector[uint64_t] group, near
    cdef vector[uint32_t] heads
    cdef vector[vector[int64_t]] found
    cdef vector[int64_t] satellites
    # For each side, a group's entries outside satellites and then those inside.
    cdef vector[vector[uint64_t]] sorted_out

    def __init__(self, search):
        self.text, self.x, self.min_length = packed_view(search.words), search.mismatches, search.min_length
        self.skipped_blocks, self.both_sides = search.skipped_blocks, search.both_sides
        self.pairs_per_member, self.avx2 = search.pairs_per_member, search.avx2
        self.satellites = search.satellites
        self.found.resize(2)
        self.sorted_out.resize(2)

    cdef int search_groups(self, const uint64_t* a, int64_t count_a, const uint64_t* b, int64_t count_b) except -1 nogil:
        cdef int64_t i = 0, j = 0, in_a, in_b
        while i < count_a:
            in_a, in_b = group_end(a, i, count_a) - i, group_end(b, j, count_b) - j
            if not self.satellites.empty() and (self.meets_satellite(a + i, in_a) or self.meets_satellite(b + j, in_b)):
                self.search_around_satellites(a + i, in_a, b + j, in_b)
            elif <double>in_a * in_b <= <double>self.pairs_per_member * SCREENED_SIZES * (in_a + in_b):
                self.screen_group(a + i, in_a, count_a - i, b + j, in_b, count_b - j)
            else:
                self.search_group(a + i, in_a, b + j, in_b)
            i, j = i + in_a, j + in_b
        return 0

    cdef bint meets_satellite(self, const uint64_t* entries, int64_t count) noexcept nogil:
        cdef int64_t i, position
        for i in range(count):
            position = position_of(entries[i])
            if in_satellite(self.satellites, position) or in_satellite(self.satellites, position - 1):
                return True
        return False

    cdef int search_around_satellites(self, const uint64_t* a, int64_t in_a, const uint64_t* b, int64_t in_b) except -1 nogil:
        """Search every pair but those with both sites in satellites."""
        cdef int64_t outside_a = self.sort_out(a, in_a, 0), outside_b = self.sort_out(b, in_b, 1)
        self.search_part(self.sorted_out[0].data(), outside_a, b, in_b)
        return self.search_part(self.sorted_out[0].data() + outside_a, in_a - outside_a, self.sorted_out[1].data(), outside_b)

    cdef int64_t sort_out(self, const uint64_t* entries, int64_t count, int side) except -1 nogil:
        cdef int64_t i, outside = 0
        if <int64_t>self.sorted_out[side].size() < count:
            self.sorted_out[side].resize(count)
        for i in range(count):
            if in_satellite(self.satellites, position_of(entries[i])):
                self.sorted_out[side][count - 1 - i + outside] = entries[i]
            else:
                self.sorted_out[side][outside] = entries[i]
                outside += 1
        return outside

    cdef int search_part(self, const uint64_t* a, int64_t in_a, const uint64_t* b, int64_t in_b) except -1 nogil:
        """The screen does not know that a window starts after a satellite whatever letter is before it."""
        cdef int64_t i
        cdef bint screened = <double>in_a * in_b <= <double>self.pairs_per_member * SCREENED_SIZES * (in_a + in_b)
        if in_a == 0 or in_b == 0:
            return 0
        for i in range(in_a + in_b):
            if follows_satellite(self.satellites, position_of(a[i] if i < in_a else b[i - in_a])):
                screened = False
        return self.screen_group(a, in_a, in_a, b, in_b, in_b) if screened else self.search_group(a, in_a, b, in_b)

    cdef int screen_group(self, const uint64_t* a, int64_t in_a, int64_t left_in_a, const uint64_t* b, int64_t in_b,
                          int64_t left_in_b) except -1 nogil:
        """Most sites share a seed by chance. Their first letters dismiss them, and only the others are searched."""
        cdef int64_t count = in_a + in_b, stride = count + 8, planes = self.text.planes, i, near_a = 0, near_b = 0
        if <int64_t>self.near.size() < count:
            self.near.resize(count)
            self.heads.resize(stride * (planes + 2))
        cdef uint32_t* heads = self.heads.data()
        cdef const uint32_t* marks = heads + (planes + 1) * stride
        cdef uint64_t* near = self.near.data()
        if planes == 2:
            read_heads(Packed(self.text.words, 2), a, in_a, left_in_a, self.min_length, 0, heads, stride)
            read_heads(Packed(self.text.words, 2), b, in_b, left_in_b, self.min_length, 1, heads + in_a, stride)
        else:
            read_heads(Packed(self.text.words, MAX_PLANES), a, in_a, left_in_a, self.min_length, 0, heads, stride)
            read_heads(Packed(self.text.words, MAX_PLANES), b, in_b, left_in_b, self.min_length, 1, heads + in_a, stride)
        mark_near(self.avx2, heads, stride, planes, self.x, in_a, count)
        for i in range(in_a):
            near[near_a] = a[i]
            near_a += marks[i]
        if near_a == 0:
            return 0
        for i in range(in_b):
            near[near_a + near_b] = b[i]
            near_b += marks[in_a + i] != 0
        return self.search_group(near, near_a, near + near_a, near_b) if near_b else 0

    cdef int search_group(self, const uint64_t* a, int64_t in_a, const uint64_t* b, int64_t in_b) except -1 nogil:
        cdef int64_t count = in_a + in_b
        if count >> SITE_BITS:
            raise MemoryError
        if <int64_t>self.sites.size() < count:
            self.sites.resize(count)
            self.group.resize(count)
        self.add_sites(a, 0, in_a)
        self.add_sites(b, in_a, count)
        self.search(Members(self.group.data(), in_a, count, 0))
        return self.report(in_a, count if self.both_sides else in_a)

    cdef void add_sites(self, const uint64_t* entries, int64_t first, int64_t stop) noexcept nogil:
        # Sites in satellites or on an unwanted side claim endless windows, so that no pair is measured for their sake.
        cdef uint32_t floor = self.min_length - 1 if first == 0 or self.both_sides else UINT32_MAX, letter
        cdef int64_t i
        cdef Site* site
        for i in range(stop - first):
            prefetch_site(self.text, position_of(entries[min(i + LOOKAHEAD, stop - first - 1)]))
            site = &self.sites[first + i]
            site.position = position_of(entries[i])
            site.lengths[0] = site.lengths[1] = UINT32_MAX if in_satellite(self.satellites, site.position) else floor
            site.partners[0] = site.partners[1] = UINT32_MAX
            letter = letter_at(self.text, site.position - 1)
            if follows_satellite(self.satellites, site.position):
                letter = NO_LETTER
            site.before = letter + (letter == NO_LETTER and first != 0)
            self.group[first + i] = first + i

    cdef int report(self, int64_t in_a, int64_t count) except -1 nogil:
        """A partner that shares the letter before is part of a window that starts earlier, and is reported there."""
        cdef int64_t i, rank
        cdef const Site* site
        cdef const Site* partner
        for i in range(count):
            site = &self.sites[i]
            for rank in range(2):
                if site.partners[rank] == UINT32_MAX:
                    break
                partner = &self.sites[site.partners[rank]]
                if partner.before != site.before:
                    self.found[i >= in_a].push_back(site.position)
                    self.found[i >= in_a].push_back(partner.position)
                    self.found[i >= in_a].push_back(site.lengths[rank])
        return 0


cdef inline void read_heads(Packed text, const uint64_t* entries, int64_t count, int64_t available, int64_t length,
                            int side, uint32_t* columns, int64_t stride) noexcept nogil:
    """Each site's first `length` letters, or 32, and the letter before it, as `mark_near` takes them."""
    cdef uint32_t wanted = UINT32_MAX >> max(32 - length, 0), before
    cdef int64_t i, plane, position, next_word = text.planes + 1
    cdef const uint32_t* word
    cdef uint64_t bits
    for i in range(count):
        word = words_at(text, position_of(entries[min(i + LOOKAHEAD, available - 1)]) - 1)
        prefetch(word)
        prefetch(word + next_word + text.planes)
        position = position_of(entries[i]) - 1
        word = words_at(text, position)
        before = (word[text.planes] >> (position & 31) & 1) << MAX_PLANES + side
        for plane in range(text.planes):
            bits = (word[plane] | <uint64_t>word[next_word + plane] << 32) >> (position & 31)
            columns[plane * stride + i] = bits >> 1 & wanted
            before |= (bits & 1) << plane
        columns[text.planes * stride + i] = before
