# Part of _mems.pyx: going through the seeds that two indexes share.

cdef extern from * nogil:
    uint8_t atomic_or "__atomic_fetch_or"(uint8_t*, uint8_t, int)
    const int RELAXED "__ATOMIC_RELAXED"


cdef struct Side:
    Packed text
    int64_t stride, lead
    int width
    const uint32_t* offsets
    const uint32_t* positions
    int64_t position_count


cdef struct Places:
    const uint32_t* at
    int64_t count


cdef struct Spelled:
    vector[pair[uint64_t, uint32_t]] sorted
    vector[uint32_t] positions


cdef class SharedSeeds:
    """Visits each seed that both texts have. One object serves one thread."""

    cdef object arrays
    cdef Side a, b
    cdef int seed_length
    cdef bint exact_keys
    # A bit for each position of A, set where a seed is skipped.
    cdef uint8_t[::1] skipped

    def __init__(self, search, indexes):
        self.arrays = (search.texts, indexes)
        self.a, self.b = side_of(search.texts[0], indexes[0]), side_of(search.texts[1], indexes[1])
        self.seed_length, self.exact_keys, self.skipped = search.seed.span, search.seed.is_exact, search.skipped

    def run(self, int64_t first_key, int64_t stop_key):
        """The keys are counted from the indexes' first."""
        cdef Places in_a, in_b
        cdef Spelled spelled_a, spelled_b
        cdef int64_t key
        with nogil:
            for key in range(first_key, stop_key):
                in_a, in_b = places_of(&self.a, key), places_of(&self.b, key)
                if in_a.count == 0 or in_b.count == 0:
                    continue
                if self.exact_keys:
                    self.visit(in_a, in_b)
                else:
                    spell(&self.a, in_a, self.seed_length, spelled_a)
                    spell(&self.b, in_b, self.seed_length, spelled_b)
                    self.visit_equal(spelled_a, spelled_b)

    cdef int visit_equal(self, Spelled& a, Spelled& b) except -1 nogil:
        cdef size_t i = 0, j = 0, first_i, first_j
        cdef uint64_t seed
        while i < a.sorted.size() and j < b.sorted.size():
            first_i, first_j, seed = i, j, min(a.sorted[i].first, b.sorted[j].first)
            while i < a.sorted.size() and a.sorted[i].first == seed:
                i += 1
            while j < b.sorted.size() and b.sorted[j].first == seed:
                j += 1
            if i > first_i and j > first_j:
                self.visit(Places(&a.positions[first_i], i - first_i), Places(&b.positions[first_j], j - first_j))
        return 0

    cdef int visit(self, Places in_a, Places in_b) except -1 nogil:
        return 0


@cython.final
cdef class Census(SharedSeeds):
    """Counts the pairs of places, and marks the places in A that `cap` leaves out."""

    cdef int64_t least_cap
    cdef double[2] scales
    cdef const double[:, ::1] frequencies
    cdef const uint8_t[::1] satellites_a, satellites_b
    cdef int block_bits
    cdef bint any_satellites
    cdef readonly uint64_t pairs, skipped_pairs, skipped_seeds

    def __init__(self, search, indexes, cap):
        super().__init__(search, indexes)
        self.least_cap, self.scales, self.frequencies = cap.least, cap.scales, cap.frequencies
        self.any_satellites, self.block_bits = cap.satellites is not None, BLOCK_BITS
        if self.any_satellites:
            self.satellites_a, self.satellites_b = cap.satellites

    cdef int visit(self, Places in_a, Places in_b) except -1 nogil:
        cdef int64_t i
        self.pairs += <uint64_t>in_a.count * in_b.count
        if self.exceeds(0, in_a.at[0], in_a.count) or self.exceeds(1, in_a.at[0], in_b.count):
            self.skipped_seeds += 1
            self.skipped_pairs += <uint64_t>in_a.count * in_b.count
            for i in range(in_a.count):
                self.skip(in_a.at[i])
        elif self.any_satellites:
            self.thin_satellites(in_a, in_b)
        return 0

    cdef void thin_satellites(self, Places in_a, Places in_b) noexcept nogil:
        """Where a seed has too many matches between satellites, only its places in A's satellites are skipped."""
        cdef int64_t i
        cdef uint64_t inside_a = 0, inside_b = 0
        for i in range(in_a.count):
            inside_a += self.satellites_a[self.block(&self.a, in_a.at[i])]
        for i in range(in_b.count):
            inside_b += self.satellites_b[self.block(&self.b, in_b.at[i])]
        if inside_a * inside_b > <uint64_t>self.least_cap:
            self.skipped_seeds += 1
            self.skipped_pairs += inside_a * in_b.count
            for i in range(in_a.count):
                if self.satellites_a[self.block(&self.a, in_a.at[i])]:
                    self.skip(in_a.at[i])

    cdef inline int64_t block(self, Side* side, int64_t position) noexcept nogil:
        return base_start(side, position, self.seed_length) >> self.block_bits

    cdef inline void skip(self, int64_t position) noexcept nogil:
        atomic_or(&self.skipped[position >> 3], 1 << (position & 7), RELAXED)

    cdef bint exceeds(self, int side, int64_t position_in_a, int64_t count) noexcept nogil:
        cdef double cap = self.scales[side]
        cdef int i
        if count <= self.least_cap:
            return False
        for i in range(self.seed_length):
            cap *= self.frequencies[side, letter_at(self.a.text, position_in_a + i)]
        return count > cap


cdef Side side_of(packed, index) except *:
    cdef const uint32_t[::1] offsets = index.offsets, positions = index.positions
    cdef const uint32_t* first = &positions[0] if positions.shape[0] else NULL
    cdef Packed text = packed_view(packed.words)
    layout = packed.layout
    return Side(text, layout.stride, MARGIN * layout.translated, layout.width, &offsets[0], first, positions.shape[0])


cdef inline Places places_of(Side* side, int64_t key) noexcept nogil:
    return Places(side.positions + side.offsets[key], side.offsets[key + 1] - side.offsets[key])


cdef inline bint is_reverse(Side* side, int64_t position) noexcept nogil:
    return position >= side.width * side.stride


cdef inline int64_t base_start(Side* side, int64_t position, int64_t length) noexcept nogil:
    """The first forward-strand base of `length` letters, as in `Text.places`."""
    cdef bint reverse = is_reverse(side, position)
    cdef int64_t index = position - reverse * side.width * side.stride
    cdef int phase = (index >= side.stride) + (index >= 2 * side.stride)
    index -= phase * side.stride
    return ((side.stride - index - length if reverse else index) - side.lead) * side.width + phase


cdef int spell(Side* side, Places places, int length, Spelled& spelled) except -1 nogil:
    """Sort places that share a hashed key by their letters."""
    cdef int64_t i
    cdef int plane
    cdef uint64_t seed
    spelled.sorted.resize(places.count)
    spelled.positions.resize(places.count)
    for i in range(places.count):
        if places.at - side.positions + i + AHEAD < side.position_count:
            prefetch(words_at(side.text, places.at[i + AHEAD]))
        seed = 0
        for plane in range(side.text.planes):
            seed = seed << length | plane_at(side.text, plane, places.at[i]) & (1ULL << length) - 1
        spelled.sorted[i].first, spelled.sorted[i].second = seed, places.at[i]
    sort(spelled.sorted.begin(), spelled.sorted.end())
    for i in range(places.count):
        spelled.positions[i] = spelled.sorted[i].second
    return 0
