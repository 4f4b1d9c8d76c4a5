"""Maximal exact matches from the seed indexes of two texts: each place of a seed in A against each in B."""

import numpy as np

from killick.anchors.satellites import BLOCK_BITS
from killick.genomes.genome import MARGIN

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy
from libcpp.algorithm cimport nth_element, sort
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from killick.anchors._game cimport REVERSE, Extender, Hit
from killick.index._packed cimport (
    NO_LETTER, Packed, leading_zeros, letter_at, long_plane_at, lowest_bit, packed_view, plane_at, prefetch,
    unusable_at, words_at
)


cdef extern from "screen.h" nogil:
    enum:
        LEFT_LOW, LEFT_HIGH, RIGHT_LOW, RIGHT_HIGH, TAG, FLANK_WORDS, NEXT_BIT, FOLLOWING_BIT, BEFORE_BIT
    int64_t screen(bint, const uint64_t*, const uint64_t*, int64_t, int64_t, int64_t, int, int, uint32_t*)

cdef enum:
    # A seed with more places in both texts has B's sorted by the letter before, so that equal ones cost nothing.
    CROWD = 64
    AHEAD = 16

include "mems_window.pxi"
include "mems_seeds.pxi"

# How many letters after a seed a tag tells of, for DNA and for residues. Few MEMs go on for so many.
TAG_LETTERS = (4, 2)


@cython.final
cdef class Pairing(SharedSeeds):
    """Adds to a window the MEMs that pass `gate`, or all if that is None.

    A MEM is found at its first seed that is not skipped, going along A's forward strand. So in A's reverse frames,
    `step` is -1 and a seed's `head` is its last letter.
    """

    cdef Window window
    cdef int64_t min_length
    cdef int step, flank, limit, longer_limit
    cdef uint64_t nearest_left, nearest_right
    cdef bint avx2, any_skipped, gated, crowded
    cdef Extender extender
    cdef const int64_t[::1] thresholds
    cdef Packed[2] bases
    cdef vector[uint64_t] partners, described
    cdef vector[uint32_t] passed
    cdef int64_t[NO_LETTER + 1] after_letter

    def __init__(self, search, indexes, window, gate):
        super().__init__(search, indexes)
        self.window, self.min_length, self.avx2 = window, search.min_length, search.avx2
        self.any_skipped, self.gated = search.skipped_pairs > 0, gate is not None
        if self.gated:
            self.extender, self.thresholds = gate.extender, gate.thresholds
            self.flank, self.limit, self.longer_limit = gate.screen
            self.nearest_left, self.nearest_right = 2**64 - 2 ** (64 - gate.screen.flank), 2**gate.screen.flank - 1
            self.bases[0], self.bases[1] = packed_view(gate.bases[0]), packed_view(gate.bases[1])
            if self.a.width == 1:
                # These are the same letters, and one copy fits the cache better than two.
                self.a.text, self.b.text = self.bases[0], self.bases[1]

    cdef int visit(self, Places in_a, Places in_b) except -1 nogil:
        cdef int64_t forward = 0
        while forward < in_a.count and not is_reverse(&self.a, in_a.at[forward]):
            forward += 1
        self.step = 1
        self.pair_all(Places(in_a.at, forward), in_b)
        # In DNA, A's reverse strand gives only mirror images.
        if self.a.width > 1:
            self.step = -1
            self.pair_all(Places(in_a.at + forward, in_a.count - forward), in_b)
        return 0

    cdef inline bint is_skipped(self, int64_t position) noexcept nogil:
        return self.any_skipped and self.skipped[position >> 3] >> (position & 7) & 1

    cdef int pair_all(self, Places in_a, Places in_b) except -1 nogil:
        cdef int64_t i, start, lead_in
        cdef bint ready = False
        for i in range(min(in_a.count, AHEAD)):
            self.fetch(&self.a, False, in_a.at[i])
        for i in range(in_a.count):
            start = base_start(&self.a, in_a.at[i], self.seed_length)
            if start < self.window.low or self.is_skipped(in_a.at[i]):
                continue
            lead_in = 0
            while self.is_skipped(in_a.at[i] - (lead_in + 1) * self.step):
                lead_in += 1
            if start - lead_in * self.a.width >= self.window.high:
                continue
            if not ready:
                ready, self.crowded = True, min(in_a.count, in_b.count) > CROWD
                self.describe_partners(in_b)
            if i + AHEAD < in_a.count:
                self.fetch(&self.a, False, in_a.at[i + AHEAD])
            self.pair_one(in_a.at[i], lead_in)
        return 0

    cdef int describe_partners(self, Places in_b) except -1 nogil:
        cdef int64_t j, stride = in_b.count + 3
        cdef int64_t fetchable = self.b.position_count - (in_b.at - self.b.positions) - AHEAD if self.exact_keys else 0
        self.partners.assign(in_b.at, in_b.at + in_b.count)
        if <int64_t>self.passed.size() < stride:
            self.passed.resize(stride)
            self.described.resize(FLANK_WORDS * stride)
        if self.crowded:
            self.sort_partners()
        for j in range(in_b.count):
            if j < fetchable:
                self.fetch(&self.b, True, in_b.at[j + AHEAD])
            self.describe(&self.b, True, <uint32_t>self.partners[j], &self.described[j], stride)
        return 0

    cdef void sort_partners(self) noexcept nogil:
        cdef size_t j
        cdef int letter
        for j in range(self.partners.size()):
            self.partners[j] |= <uint64_t>letter_at(self.b.text, self.head(self.partners[j]) - self.step) << 32
        sort(self.partners.begin(), self.partners.end())
        j = 0
        for letter in range(NO_LETTER + 1):
            while j < self.partners.size() and <int>(self.partners[j] >> 32) < letter:
                j += 1
            self.after_letter[letter] = j

    cdef inline void fetch(self, Side* side, bint of_b, int64_t position) noexcept nogil:
        cdef const uint32_t* words
        if self.any_skipped and not of_b:
            prefetch(&self.skipped[position >> 3])
        if side.width > 1 or not self.flank:
            prefetch(words_at(side.text, position))
        if self.flank:
            words = words_at(as_dna(self.bases[of_b]), self.strand_start(side, of_b, position) - 64)
            prefetch(words)
            prefetch(words + 10)
            prefetch(words + 20)

    cdef inline void describe(self, Side* side, bint of_b, int64_t position, uint64_t* words,
                              int64_t stride) noexcept nogil:
        cdef Packed bases = as_dna(self.bases[of_b])
        cdef int64_t start, end
        cdef uint64_t low, high, nearest_left = self.nearest_left, nearest_right = self.nearest_right
        if self.flank:
            # A letter that matches nothing reads as some base here, which only flatters a seed.
            start = self.strand_start(side, of_b, position)
            end = start + self.seed_length * side.width
            low, high = long_plane_at(bases, 0, end), long_plane_at(bases, 1, end)
            words[LEFT_LOW * stride] = long_plane_at(bases, 0, start - 64) & nearest_left
            words[LEFT_HIGH * stride] = long_plane_at(bases, 1, start - 64) & nearest_left
            words[RIGHT_LOW * stride], words[RIGHT_HIGH * stride] = low & nearest_right, high & nearest_right
            if side.width == 1:
                words[TAG * stride] = tag(letter_at(bases, start - 1), of_b, (low & 15) << 4 | high & 15, 0x11)
                return
        words[TAG * stride] = self.spelled_tag(side.text, of_b, self.head(position))

    cdef inline uint64_t spelled_tag(self, Packed text, bint of_b, int64_t head) noexcept nogil:
        cdef uint32_t before = letter_at(text, head - self.step), next_letter, following
        if not self.flank:
            return tag(before, of_b, 0, 0)
        next_letter = letter_at(text, head + self.seed_length * self.step)
        following = letter_at(text, head + (self.seed_length + 1) * self.step) << 5 | next_letter
        return tag(before, of_b, following, 31)

    cdef int pair_one(self, int64_t position, int64_t lead_in) except -1 nogil:
        """`lead_in` skipped seeds come right before this one, so a MEM may start among them."""
        cdef uint64_t[FLANK_WORDS] mine = [0, 0, 0, 0, 0]
        cdef int64_t j, back, partner, count = self.partners.size(), first_same = 0, stop_same = count
        cdef int64_t head = self.head(position)
        self.describe(&self.a, False, position, mine, 1)
        cdef int before = mine[TAG] >> BEFORE_BIT
        if self.crowded and before < NO_LETTER:
            first_same, stop_same = self.after_letter[before], self.after_letter[before + 1]
            self.pair_range(head, mine, 0, first_same)
            self.pair_range(head, mine, stop_same, count)
        else:
            self.pair_range(head, mine, 0, count)
        if lead_in:
            for j in range(first_same, stop_same):
                partner = self.head(<uint32_t>self.partners[j])
                back = self.common(head - self.step, partner - self.step, -self.step, lead_in + 1)
                if 0 < back <= lead_in:
                    self.consider(head - back * self.step, partner - back * self.step, back + self.seed_length)
        return 0

    cdef inline int pair_range(self, int64_t head, const uint64_t* mine, int64_t first, int64_t stop) except -1 nogil:
        cdef int64_t j, found = screen(self.avx2, mine, self.described.data(), self.partners.size() + 3, first, stop,
                                       self.limit, self.longer_limit, self.passed.data())
        for j in range(found):
            self.consider(head, self.head(<uint32_t>self.partners[self.passed[j]]), self.seed_length)
        return 0

    cdef int consider(self, int64_t x, int64_t y, int64_t length) except -1 nogil:
        """The MEM that begins at these letters with `length` equal ones."""
        cdef int64_t mismatches = 0, threshold
        cdef Hit hit
        length += self.common(x + length * self.step, y + length * self.step, self.step, self.a.stride)
        if length < self.min_length:
            return 0
        if self.step < 0:
            x, y = x - length + 1, y - length + 1
        hit.start_a, hit.start_b = base_start(&self.a, x, length), base_start(&self.b, y, length)
        hit.length = length * self.a.width
        hit.detail = (REVERSE if is_reverse(&self.b, y) == (self.step > 0) else 0) | (self.step > 0)
        if self.gated:
            if self.a.width > 1:
                mismatches = self.extender.mismatches(hit)
            threshold = self.thresholds[min(length - self.min_length, self.thresholds.shape[0] - 1)]
            if not self.extender.reaches(hit, mismatches, threshold):
                return 0
        return self.window.add(hit)

    cdef inline int64_t common(self, int64_t x, int64_t y, int step, int64_t limit) noexcept nogil:
        if self.a.width == 1:
            return common_letters(as_dna(self.a.text), x, as_dna(self.b.text), y, step, limit)
        return common_letters(self.a.text, x, self.b.text, y, step, limit)

    cdef inline int64_t head(self, int64_t position) noexcept nogil:
        return position if self.step > 0 else position + self.seed_length - 1

    cdef inline int64_t strand_start(self, Side* side, bint of_b, int64_t position) noexcept nogil:
        """Where the seed's bases begin on the strand that runs along A's forward strand."""
        cdef Hit hit
        if side.width == 1:
            return position
        hit.start_b, hit.length = base_start(side, position, self.seed_length), self.seed_length * side.width
        hit.detail = REVERSE if is_reverse(side, position) == (self.step > 0) else 0
        return self.extender.along_b(hit) if of_b else hit.start_b


cdef inline Packed as_dna(Packed text) noexcept nogil:
    """The same text, but the compiler knows its planes."""
    return Packed(text.words, 2)


cdef inline uint64_t tag(uint64_t before, bint of_b, uint32_t following, uint32_t next_bits) noexcept nogil:
    """As screen.h describes it. A letter before that matches nothing is another number in B than in A."""
    before += of_b and before == NO_LETTER
    cdef uint8_t digest = following ^ following >> 8 << 3
    return before << BEFORE_BIT | digest << FOLLOWING_BIT | (following & next_bits) << NEXT_BIT


cdef inline int64_t common_letters(Packed a, int64_t x, Packed b, int64_t y, int step, int64_t limit) noexcept nogil:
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
