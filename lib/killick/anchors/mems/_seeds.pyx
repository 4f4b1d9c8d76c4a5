"""Going through the seeds that two indexes share, and marking those that the cap on occurrences skips."""

from killick.genomes.genome import MARGIN
from killick.repeats.satellites.by_period import BIN_BITS

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libcpp.algorithm cimport sort
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from killick.core._bits cimport RELAXED, atomic_or, prefetch
from killick.genomes._packed cimport packed_view, plane_at, words_at
from killick.repeats._occurrence_cap cimport GenomeCap, floods_satellites, occurs_too_often


# The occurrences of one hashed key, sorted by their letters: as (letters, position), and as the positions alone.
cdef struct SortedByLetters:
    vector[pair[uint64_t, uint32_t]] seeds
    vector[uint32_t] positions


cdef class SharedSeeds:
    """Calls `visit` for each seed that both texts have. One object serves one thread."""

    def __init__(self, search, indexes):
        self.arrays = (search.texts, indexes)
        self.a, self.b = indexed_text(search.texts[0], indexes[0]), indexed_text(search.texts[1], indexes[1])
        self.seed_length, self.exact_keys, self.skipped = search.seed_length, search.exact_keys, search.skipped

    def run(self, int64_t first_key, int64_t stop_key):
        """Visit the seeds of these keys, which are counted from the indexes' first."""
        cdef Occurrences in_a, in_b
        cdef SortedByLetters sorted_a, sorted_b
        cdef int64_t key
        with nogil:
            for key in range(first_key, stop_key):
                in_a, in_b = occurrences_of(&self.a, key), occurrences_of(&self.b, key)
                if in_a.count == 0 or in_b.count == 0:
                    continue
                if self.exact_keys:
                    self.visit(in_a, in_b)
                else:
                    sort_by_letters(&self.a, in_a, self.seed_length, sorted_a)
                    sort_by_letters(&self.b, in_b, self.seed_length, sorted_b)
                    visit_equal_seeds(self, sorted_a, sorted_b)

    cdef int visit(self, Occurrences in_a, Occurrences in_b) except -1 nogil:
        return 0


@cython.final
cdef class SeedCounter(SharedSeeds):
    """Counts the pairs of occurrences, and marks the occurrences in A that an `OccurrenceCap` leaves out."""

    cdef GenomeCap cap_a, cap_b
    cdef const double[:, ::1] frequencies
    cdef const uint8_t[::1] satellite_bins_a, satellite_bins_b
    cdef int bin_bits
    cdef bint any_satellites
    cdef readonly uint64_t pairs, skipped_pairs, skipped_seeds

    def __init__(self, search, indexes, cap):
        super().__init__(search, indexes)
        self.frequencies = cap.frequencies
        self.cap_a = GenomeCap(cap.least, cap.scales[0], &self.frequencies[0, 0])
        self.cap_b = GenomeCap(cap.least, cap.scales[1], &self.frequencies[1, 0])
        self.any_satellites, self.bin_bits = cap.satellite_bins is not None, BIN_BITS
        if self.any_satellites:
            self.satellite_bins_a, self.satellite_bins_b = cap.satellite_bins

    cdef int visit(self, Occurrences in_a, Occurrences in_b) except -1 nogil:
        cdef int64_t i
        cdef uint64_t pairs = <uint64_t>in_a.count * in_b.count
        self.pairs += pairs
        if (
            occurs_too_often(&self.cap_a, in_a.count, self.a.text, in_a.at[0], self.seed_length)
            or occurs_too_often(&self.cap_b, in_b.count, self.a.text, in_a.at[0], self.seed_length)
        ):
            self.skipped_seeds += 1
            self.skipped_pairs += pairs
            for i in range(in_a.count):
                self.skip(in_a.at[i])
        elif self.any_satellites:
            self.thin_satellites(in_a, in_b)
        return 0

    cdef void thin_satellites(self, Occurrences in_a, Occurrences in_b) noexcept nogil:
        """If the seed has too many matches between satellites, skip just its occurrences in A's satellites."""
        cdef int64_t i
        cdef uint64_t inside_a = 0, inside_b = 0
        for i in range(in_a.count):
            inside_a += self.satellite_bins_a[self.bin_of(&self.a, in_a.at[i])]
        for i in range(in_b.count):
            inside_b += self.satellite_bins_b[self.bin_of(&self.b, in_b.at[i])]
        if floods_satellites(&self.cap_a, inside_a, inside_b):
            self.skipped_seeds += 1
            self.skipped_pairs += inside_a * in_b.count
            for i in range(in_a.count):
                if self.satellite_bins_a[self.bin_of(&self.a, in_a.at[i])]:
                    self.skip(in_a.at[i])

    cdef inline int64_t bin_of(self, const IndexedText* side, int64_t position) noexcept nogil:
        return base_start(side, position, self.seed_length) >> self.bin_bits

    cdef inline void skip(self, int64_t position) noexcept nogil:
        # Another thread may be marking a neighbour in the same byte.
        atomic_or(&self.skipped[position >> 3], 1 << (position & 7), RELAXED)


cdef IndexedText indexed_text(packed, index) except *:
    cdef const uint32_t[::1] offsets = index.offsets, positions = index.positions
    cdef IndexedText side
    layout = packed.layout
    side.text, side.stride, side.width = packed_view(packed.words), layout.stride, layout.width
    side.lead = MARGIN if layout.translated else 0
    side.offsets, side.position_count = &offsets[0], positions.shape[0]
    side.positions = &positions[0] if positions.shape[0] else NULL
    return side


cdef inline Occurrences occurrences_of(const IndexedText* side, int64_t key) noexcept nogil:
    return Occurrences(side.positions + side.offsets[key], side.offsets[key + 1] - side.offsets[key])


cdef int sort_by_letters(const IndexedText* side, Occurrences hashed, int length,
                         SortedByLetters& result) except -1 nogil:
    """Tell apart the seeds that share a hashed key."""
    cdef int64_t i, left_in_index = side.position_count - (hashed.at - side.positions)
    cdef int plane
    cdef uint64_t letters, seed_mask = (1ULL << length) - 1
    result.seeds.resize(hashed.count)
    result.positions.resize(hashed.count)
    for i in range(hashed.count):
        if i + LOOKAHEAD < left_in_index:
            prefetch(words_at(side.text, hashed.at[i + LOOKAHEAD]))
        letters = 0
        for plane in range(side.text.planes):
            letters = letters << length | (plane_at(side.text, plane, hashed.at[i]) & seed_mask)
        result.seeds[i].first, result.seeds[i].second = letters, hashed.at[i]
    sort(result.seeds.begin(), result.seeds.end())
    for i in range(hashed.count):
        result.positions[i] = result.seeds[i].second
    return 0


cdef int visit_equal_seeds(SharedSeeds visitor, SortedByLetters& a, SortedByLetters& b) except -1 nogil:
    cdef size_t i = 0, j = 0, first_i, first_j
    cdef uint64_t letters
    while i < a.seeds.size() and j < b.seeds.size():
        first_i, first_j = i, j
        letters = min(a.seeds[i].first, b.seeds[j].first)
        while i < a.seeds.size() and a.seeds[i].first == letters:
            i += 1
        while j < b.seeds.size() and b.seeds[j].first == letters:
            j += 1
        if i > first_i and j > first_j:
            visitor.visit(
                Occurrences(&a.positions[first_i], i - first_i), Occurrences(&b.positions[first_j], j - first_j)
            )
    return 0
