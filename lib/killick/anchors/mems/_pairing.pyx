"""From a shared seed to its MEMs: each occurrence in A meets each in B, and what passes waits in a buffer."""

import numpy as np

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy
from libcpp.algorithm cimport nth_element, sort
from libcpp.vector cimport vector

from killick.anchors._compact cimport REVERSE, CompactRow
from killick.anchors.game._extender cimport Extender
from killick.anchors.mems._seeds cimport LOOKAHEAD, IndexedText, Occurrences, SharedSeeds, base_start, is_reverse
from killick.core._bits cimport leading_zeros, lowest_bit, prefetch
from killick.genomes._packed cimport (
    NO_LETTER, PROTEIN_PLANES, Packed, as_dna, letter_at, long_plane_at, packed_view, plane_at, unusable_at, words_at
)


cdef extern from "screen.h" nogil:
    enum:
        LEFT_LOW, LEFT_HIGH, RIGHT_LOW, RIGHT_HIGH, TAG, FLANK_WORDS, NEXT_BIT, FOLLOWING_BIT, BEFORE_BIT
    int64_t screen(int, const uint64_t*, const uint64_t*, int64_t, int64_t, int64_t, int, int, uint32_t*)

cdef enum:
    # With more occurrences than this in both texts, it pays to sort B's by the letter before them: the pairs that
    # share that letter start no MEM, and are then passed over unseen.
    MANY_OCCURRENCES = 64
    # The screen reads up to this many partners beyond the last.
    SPARE_PARTNERS = 7


@cython.final
cdef class RowBuffer:
    """Holds the rows that start in A from `low` up to `high`. When they are too many, `high` falls."""

    cdef vector[CompactRow] rows
    cdef readonly int64_t low, high
    cdef size_t capacity

    def __init__(self, low, high, capacity):
        self.low, self.high, self.capacity = low, high, max(capacity, 2)

    cdef inline int add(self, CompactRow row) except -1 nogil:
        if self.low <= row.start_a < self.high:
            self.rows.push_back(row)
            if self.rows.size() >= self.capacity:
                self.drop_later_half()
        return 0

    cdef int drop_later_half(self) except -1 nogil:
        cdef size_t middle = self.rows.size() // 2
        nth_element(self.rows.begin(), self.rows.begin() + middle, self.rows.end())
        self.narrow(max(self.rows[middle].start_a, self.low + 1))
        # Rows with one start cannot be parted, so more than half may be left.
        self.capacity = max(self.capacity, 2 * self.rows.size())
        return 0

    cdef int narrow(self, int64_t high) except -1 nogil:
        cdef size_t i, kept = 0
        if high < self.high:
            self.high = high
            for i in range(self.rows.size()):
                self.rows[kept] = self.rows[i]
                kept += self.rows[i].start_a < high
            self.rows.resize(kept)
        return 0

    def merge(self, RowBuffer other):
        """Add another buffer's rows, keeping only the stretch of A that both still cover."""
        cdef size_t i
        with nogil:
            self.narrow(other.high)
            for i in range(other.rows.size()):
                self.add(other.rows[i])

    def release(self):
        """Hand over the rows, in anchor order."""
        cdef vector[CompactRow] rows
        rows.swap(self.rows)
        result = np.empty((rows.size(), 4), np.uint32)
        cdef uint32_t[:, ::1] target = result
        if rows.size():
            with nogil:
                sort(rows.begin(), rows.end())
                memcpy(&target[0, 0], rows.data(), rows.size() * sizeof(CompactRow))
        return result


@cython.final
cdef class Pairing(SharedSeeds):
    """Adds to a buffer the MEMs that pass `gate`, or all if that is None.

    A MEM is found at its first seed that is not skipped, going along A's forward strand. So in A's reverse frames,
    `step` is -1 and a seed's `head` is its last letter. A seed's occurrences in B are its *partners*.
    """

    cdef RowBuffer buffer
    cdef int64_t min_length
    cdef int step
    cdef int vector_bits
    cdef bint any_skipped, gated
    # As in `Gate` and `Screen`. The masks keep the `flank` bases that are nearest to the seed.
    cdef Extender extender
    cdef const int64_t[::1] thresholds
    cdef Packed[2] bases
    cdef int flank, limit, longer_limit
    cdef uint64_t left_mask, right_mask
    # The partners' positions, their words for the screen, and the numbers of those that passed it.
    cdef vector[uint64_t] partners, described
    cdef vector[uint32_t] passed
    # If the partners are sorted by the letter before them, where those after each letter begin.
    cdef bint partners_sorted
    cdef int64_t[NO_LETTER + 1] first_after

    def __init__(self, search, indexes, buffer, gate):
        super().__init__(search, indexes)
        self.buffer, self.min_length, self.vector_bits = buffer, search.min_length, search.vector_bits
        self.any_skipped, self.gated = search.skipped_pairs > 0, gate is not None
        if self.gated:
            self.extender, self.thresholds = gate.extender, gate.thresholds
            self.flank, self.limit, self.longer_limit = gate.screen
            self.left_mask = 2**64 - 2 ** (64 - gate.screen.flank)
            self.right_mask = 2**gate.screen.flank - 1
            self.bases[0], self.bases[1] = packed_view(gate.bases[0]), packed_view(gate.bases[1])
            if self.a.width == 1:
                # These are the same letters, and one copy fits the cache better than two.
                self.a.text, self.b.text = self.bases[0], self.bases[1]

    cdef int visit(self, Occurrences in_a, Occurrences in_b) except -1 nogil:
        cdef int64_t forward = 0
        while forward < in_a.count and not is_reverse(&self.a, in_a.at[forward]):
            forward += 1
        self.step = 1
        self.pair_all(Occurrences(in_a.at, forward), in_b)
        # In DNA, A's reverse strand gives only mirror images.
        if self.a.width > 1:
            self.step = -1
            self.pair_all(Occurrences(in_a.at + forward, in_a.count - forward), in_b)
        return 0

    cdef int pair_all(self, Occurrences in_a, Occurrences in_b) except -1 nogil:
        """Pair the occurrences in A whose MEMs may start in the buffer's stretch."""
        cdef int64_t i, position, start, skipped_before
        cdef bint partners_ready = False
        for i in range(min(in_a.count, LOOKAHEAD)):
            self.fetch(&self.a, False, in_a.at[i])
        for i in range(in_a.count):
            position = in_a.at[i]
            start = base_start(&self.a, position, self.seed_length)
            if start < self.buffer.low or self.is_skipped(position):
                continue
            skipped_before = 0
            while self.is_skipped(position - (skipped_before + 1) * self.step):
                skipped_before += 1
            if start - skipped_before * self.a.width >= self.buffer.high:
                continue
            if not partners_ready:
                partners_ready = True
                self.partners_sorted = min(in_a.count, in_b.count) > MANY_OCCURRENCES
                self.describe_partners(in_b)
            if i + LOOKAHEAD < in_a.count:
                self.fetch(&self.a, False, in_a.at[i + LOOKAHEAD])
            self.pair_one(position, skipped_before)
        return 0

    cdef int pair_one(self, int64_t position, int64_t skipped_before) except -1 nogil:
        """Pair one occurrence in A with all the partners. `skipped_before` seeds right before it were skipped."""
        cdef uint64_t[FLANK_WORDS] words = [0, 0, 0, 0, 0]
        cdef int64_t j, back, partner, count = self.partners.size()
        cdef int64_t head = self.head(position)
        # Only the partners in this range can follow the same letter.
        cdef int64_t first_same = 0, stop_same = count
        self.describe(&self.a, False, position, words, 1)
        cdef int before = words[TAG] >> BEFORE_BIT
        if self.partners_sorted and before < NO_LETTER:
            first_same, stop_same = self.first_after[before], self.first_after[before + 1]
            self.pair_range(head, words, 0, first_same)
            self.pair_range(head, words, stop_same, count)
        else:
            self.pair_range(head, words, 0, count)
        if skipped_before:
            # A MEM that starts among the skipped seeds has no earlier seed to be found at.
            for j in range(first_same, stop_same):
                partner = self.head(<uint32_t>self.partners[j])
                back = self.matching(head - self.step, partner - self.step, -self.step, skipped_before + 1)
                if 0 < back <= skipped_before:
                    self.add_mem(head - back * self.step, partner - back * self.step, back + self.seed_length)
        return 0

    cdef inline int pair_range(self, int64_t head, const uint64_t* words, int64_t first, int64_t stop) except -1 nogil:
        """Screen the partners from `first` up to `stop`, and follow up those that pass."""
        cdef int64_t j, stride = self.partners.size() + SPARE_PARTNERS
        cdef int64_t found = screen(
            self.vector_bits, words, self.described.data(), stride, first, stop, self.limit, self.longer_limit,
            self.passed.data()
        )
        for j in range(found):
            self.add_mem(head, self.head(<uint32_t>self.partners[self.passed[j]]), self.seed_length)
        return 0

    cdef int add_mem(self, int64_t x, int64_t y, int64_t length) except -1 nogil:
        """Extend `length` equal letters from x in A and y in B to their MEM; add it if it is long enough and passes."""
        cdef int64_t mismatches = 0, threshold
        cdef CompactRow row
        length += self.matching(x + length * self.step, y + length * self.step, self.step, self.a.stride)
        if length < self.min_length:
            return 0
        if self.step < 0:
            x, y = x - length + 1, y - length + 1
        row.start_a, row.start_b = base_start(&self.a, x, length), base_start(&self.b, y, length)
        row.length = length * self.a.width
        row.detail = self.strand_bit(&self.b, y) | (self.step > 0)
        if self.gated:
            # Equal residues may have unequal codons.
            if self.a.width > 1:
                mismatches = self.extender.mismatches(row)
            threshold = self.thresholds[min(length - self.min_length, self.thresholds.shape[0] - 1)]
            if not self.extender.reaches(row, mismatches, threshold):
                return 0
        return self.buffer.add(row)

    cdef int describe_partners(self, Occurrences in_b) except -1 nogil:
        """Fill `partners` and `described`."""
        cdef int64_t j, stride = in_b.count + SPARE_PARTNERS
        # Exact keys' occurrences lie in the index itself, so fetching ahead can run on into the next seed's.
        cdef int64_t fetchable = 0
        if self.exact_keys:
            fetchable = self.b.position_count - (in_b.at - self.b.positions) - LOOKAHEAD
        self.partners.assign(in_b.at, in_b.at + in_b.count)
        if <int64_t>self.passed.size() < stride:
            self.passed.resize(stride)
            self.described.resize(FLANK_WORDS * stride)
        if self.partners_sorted:
            self.sort_partners()
        for j in range(in_b.count):
            if j < fetchable:
                self.fetch(&self.b, True, in_b.at[j + LOOKAHEAD])
            self.describe(&self.b, True, <uint32_t>self.partners[j], &self.described[j], stride)
        return 0

    cdef void sort_partners(self) noexcept nogil:
        """Sort the partners by the letter before them, which goes into their high half, and fill `first_after`."""
        cdef size_t j
        cdef int letter
        for j in range(self.partners.size()):
            letter = letter_at(self.b.text, self.head(self.partners[j]) - self.step)
            self.partners[j] |= <uint64_t>letter << 32
        sort(self.partners.begin(), self.partners.end())
        j = 0
        for letter in range(NO_LETTER + 1):
            while j < self.partners.size() and <int>(self.partners[j] >> 32) < letter:
                j += 1
            self.first_after[letter] = j

    cdef inline void fetch(self, const IndexedText* side, bint of_b, int64_t position) noexcept nogil:
        """Ask for the memory that `describe` will read."""
        cdef const uint32_t* words
        if self.any_skipped and not of_b:
            prefetch(&self.skipped[position >> 3])
        if side.width > 1 or not self.flank:
            prefetch(words_at(side.text, position))
        if self.flank:
            # The seed and both flanks lie within 21 words.
            words = words_at(as_dna(self.bases[of_b]), self.strand_start(side, of_b, position) - 64)
            prefetch(words)
            prefetch(words + 10)
            prefetch(words + 20)

    cdef inline void describe(self, const IndexedText* side, bint of_b, int64_t position, uint64_t* words,
                              int64_t stride) noexcept nogil:
        """Write an occurrence's FLANK_WORDS words, `stride` apart, as screen.h takes them."""
        cdef Packed bases = as_dna(self.bases[of_b])
        cdef int64_t start, end
        cdef uint64_t low, high, left_mask = self.left_mask, right_mask = self.right_mask
        cdef uint32_t next_four
        if self.flank:
            # A letter that matches nothing reads as some base here, which only flatters a seed.
            start = self.strand_start(side, of_b, position)
            end = start + self.seed_length * side.width
            low, high = long_plane_at(bases, 0, end), long_plane_at(bases, 1, end)
            words[LEFT_LOW * stride] = long_plane_at(bases, 0, start - 64) & left_mask
            words[LEFT_HIGH * stride] = long_plane_at(bases, 1, start - 64) & left_mask
            words[RIGHT_LOW * stride], words[RIGHT_HIGH * stride] = low & right_mask, high & right_mask
            if side.width == 1:
                # Each plane takes half of a byte, so the next base is in bits 0 and 4.
                next_four = (low & 15) << 4 | (high & 15)
                words[TAG * stride] = tag(letter_at(bases, start - 1), of_b, next_four, 0x11)
                return
        words[TAG * stride] = self.tag_by_letters(side.text, of_b, self.head(position))

    cdef inline uint64_t tag_by_letters(self, Packed text, bint of_b, int64_t head) noexcept nogil:
        """The tag of a seed of residues or, if there is no screen, just the letter before any seed."""
        cdef uint32_t before = letter_at(text, head - self.step), next_residue, second_residue
        if not self.flank:
            return tag(before, of_b, 0, 0)
        next_residue = letter_at(text, head + self.seed_length * self.step)
        second_residue = letter_at(text, head + (self.seed_length + 1) * self.step)
        return tag(before, of_b, second_residue << PROTEIN_PLANES | next_residue, (1 << PROTEIN_PLANES) - 1)

    cdef inline int64_t strand_start(self, const IndexedText* side, bint of_b, int64_t position) noexcept nogil:
        """Where the seed's bases begin on the strand that runs along A's forward strand."""
        cdef CompactRow row
        if side.width == 1:
            return position
        row.start_b, row.length = base_start(side, position, self.seed_length), self.seed_length * side.width
        row.detail = self.strand_bit(side, position)
        return self.extender.along_b(row) if of_b else row.start_b

    cdef inline uint32_t strand_bit(self, const IndexedText* side, int64_t position) noexcept nogil:
        """REVERSE if the position is read in the other direction than A now is, or else 0."""
        return REVERSE if is_reverse(side, position) == (self.step > 0) else 0

    cdef inline int64_t matching(self, int64_t x, int64_t y, int step, int64_t limit) noexcept nogil:
        if self.a.width == 1:
            return matching_letters(as_dna(self.a.text), x, as_dna(self.b.text), y, step, limit)
        return matching_letters(self.a.text, x, self.b.text, y, step, limit)

    cdef inline int64_t head(self, int64_t position) noexcept nogil:
        return position if self.step > 0 else position + self.seed_length - 1

    cdef inline bint is_skipped(self, int64_t position) noexcept nogil:
        return self.any_skipped and (self.skipped[position >> 3] >> (position & 7)) & 1


cdef inline uint64_t tag(uint64_t before, bint of_b, uint32_t following, uint32_t next_mask) noexcept nogil:
    """Pack the letters around a seed as screen.h describes. `next_mask` picks the first of the `following`."""
    # An unusable letter is another number in B than in A, so that it matches nothing.
    before += of_b and before == NO_LETTER
    cdef uint8_t digest = following ^ ((following >> 8) << 3)
    return before << BEFORE_BIT | digest << FOLLOWING_BIT | (following & next_mask) << NEXT_BIT


cdef inline int64_t matching_letters(Packed a, int64_t x, Packed b, int64_t y, int step, int64_t limit) noexcept nogil:
    """How many letters match from these on, in either direction; counting stops within 32 letters after `limit`."""
    cdef int64_t done = 0, first, plane
    cdef uint32_t stops
    while done < limit:
        first = done if step > 0 else -done - 31
        stops = unusable_at(a, x + first) | unusable_at(b, y + first)
        for plane in range(a.planes):
            stops |= plane_at(a, plane, x + first) ^ plane_at(b, plane, y + first)
        if stops:
            return done + (lowest_bit(stops) if step > 0 else leading_zeros(stops))
        done += 32
    return done
