"""Maximal exact matches from the seed indexes of two texts: each place of a seed in A against each in B."""

import numpy as np

from killick.genomes.genome import MARGIN

from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy
from libcpp.algorithm cimport nth_element, sort
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from killick.anchors._game cimport REVERSE, Extender, Flanks, Hit
from killick.anchors._packed cimport prefetch


cdef extern from "screen.h" nogil:
    enum:
        LEFT_LOW, LEFT_HIGH, RIGHT_LOW, RIGHT_HIGH, TAG, FLANK_WORDS
    int64_t screen(bint, const uint64_t*, const uint64_t*, int64_t, int64_t, int64_t, int, int, uint32_t*)

cdef enum:
    # Letters are compared this many at a time, which the margins of a text allow.
    BLOCK = 64
    # A seed with more places in B has them sorted by the letter before, so that equal ones cost nothing.
    CROWD = 48
    AHEAD = 12
    # What a tag has in place of a letter that matches nothing.
    UNUSABLE_IN_A = 30
    UNUSABLE_IN_B = 31

include "mems_window.pxi"
include "mems_seeds.pxi"


cdef class Pairing(SharedSeeds):
    """Adds to a window the MEMs that pass `gate`, or all if that is None.

    A MEM is found at its first seed that is not skipped, going along A's forward strand. So in A's reverse frames,
    `step` is -1 and a seed's `head` is its last letter.
    """

    cdef Window window
    cdef int64_t min_length
    cdef int step, tag_letters
    cdef bint avx2, any_skipped, gated
    cdef Extender extender
    cdef const int64_t[:, ::1] thresholds
    cdef int flank, left_limit, right_limit
    cdef vector[uint64_t] partners, described
    cdef vector[uint32_t] passed
    cdef int64_t[UNUSABLE_IN_B + 2] after_letter

    def __init__(self, search, indexes, window, gate):
        super().__init__(search, indexes)
        self.window, self.min_length, self.avx2 = window, search.min_length, search.avx2
        self.any_skipped, self.gated = search.skipped_pairs > 0, gate is not None
        self.left_limit = self.right_limit = 64
        if self.gated:
            self.extender, self.thresholds = gate.extender, gate.thresholds
            self.tag_letters, self.flank, self.left_limit, self.right_limit = gate.screen

    cdef int visit(self, Places in_a, Places in_b) except -1 nogil:
        cdef int64_t forward = 0
        if self.any_skipped and self.skipped[in_a.at[0]]:
            return 0
        while forward < in_a.count and not is_reverse(&self.a, in_a.at[forward]):
            forward += 1
        self.step = 1
        self.pair_all(Places(in_a.at, forward), in_b)
        # In DNA, A's reverse strand gives only mirror images.
        if self.a.width > 1:
            self.step = -1
            self.pair_all(Places(in_a.at + forward, in_a.count - forward), in_b)
        return 0

    cdef int pair_all(self, Places in_a, Places in_b) except -1 nogil:
        cdef int64_t i, start, lead_in
        cdef bint ready = False
        for i in range(in_a.count):
            start = base_start(&self.a, in_a.at[i], self.seed_length)
            if start < self.window.low:
                continue
            lead_in = 0
            while self.any_skipped and self.skipped[in_a.at[i] - (lead_in + 1) * self.step]:
                lead_in += 1
            if start - lead_in * self.a.width >= self.window.high:
                continue
            if not ready:
                ready = True
                self.describe_partners(in_b)
            self.look_ahead(&self.a, False, in_a.at + i)
            self.pair_one(in_a.at[i], lead_in)
        return 0

    cdef int describe_partners(self, Places in_b) except -1 nogil:
        cdef int64_t j, stride = in_b.count + 3
        cdef int letter
        self.partners.resize(in_b.count)
        if <int64_t>self.passed.size() < stride:
            self.passed.resize(stride)
            self.described.resize(FLANK_WORDS * stride)
        for j in range(in_b.count):
            self.look_ahead(&self.b, True, in_b.at + j)
            letter = min(self.b.letters[self.head(in_b.at[j]) - self.step], self.b.alphabet)
            self.partners[j] = <uint64_t>letter << 32 | in_b.at[j]
        if in_b.count > CROWD:
            sort(self.partners.begin(), self.partners.end())
            j = 0
            for letter in range(self.b.alphabet + 1):
                while j < in_b.count and <int>(self.partners[j] >> 32) < letter:
                    j += 1
                self.after_letter[letter] = j
        for j in range(in_b.count):
            self.describe(&self.b, True, <uint32_t>self.partners[j], &self.described[j], stride)
        return 0

    cdef inline void look_ahead(self, Side* side, bint of_b, const uint32_t* at) noexcept nogil:
        if self.exact_keys and at - side.positions + AHEAD < side.position_count:
            prefetch(side.letters + at[AHEAD])
            if self.gated:
                self.extender.prefetch(of_b, self.strand_start(side, of_b, at[AHEAD]))

    cdef inline void describe(self, Side* side, bint of_b, int64_t position, uint64_t* words,
                              int64_t stride) noexcept nogil:
        cdef const uint8_t* head = side.letters + self.head(position)
        cdef uint8_t letter, unusable = UNUSABLE_IN_B if of_b else UNUSABLE_IN_A
        cdef uint64_t tag = 0
        cdef Flanks flanks
        cdef int i
        for i in range(self.tag_letters):
            letter = head[(self.seed_length + i) * self.step]
            tag = (tag | (letter if letter < side.alphabet else unusable)) << 8
        words[TAG * stride] = tag | (head[-self.step] if head[-self.step] < side.alphabet else unusable)
        if self.flank:
            self.extender.flanks(of_b, self.strand_start(side, of_b, position), self.seed_length * side.width, &flanks)
            words[LEFT_LOW * stride] = flanks.left_low >> 64 - self.flank
            words[LEFT_HIGH * stride] = flanks.left_high >> 64 - self.flank
            words[RIGHT_LOW * stride] = flanks.right_low << 64 - self.flank
            words[RIGHT_HIGH * stride] = flanks.right_high << 64 - self.flank

    cdef int pair_one(self, int64_t position, int64_t lead_in) except -1 nogil:
        """`lead_in` skipped seeds come right before this one, so a MEM may start among them."""
        cdef uint64_t[FLANK_WORDS] mine = [0, 0, 0, 0, 0]
        cdef int64_t j, back, partner, count = self.partners.size(), first_same = 0, stop_same = count
        cdef int64_t head = self.head(position)
        cdef int before = self.a.letters[head - self.step]
        self.describe(&self.a, False, position, mine, 1)
        if count > CROWD and before < self.a.alphabet:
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
                                       self.left_limit, self.right_limit, self.passed.data())
        for j in range(found):
            self.consider(head, self.head(<uint32_t>self.partners[self.passed[j]]), self.seed_length)
        return 0

    cdef int consider(self, int64_t x, int64_t y, int64_t length) except -1 nogil:
        """The MEM that begins at these letters with `length` equal ones."""
        cdef int64_t mismatches = 0, row, column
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
            row = min(length - self.min_length, self.thresholds.shape[0] - 1)
            column = min(mismatches, self.thresholds.shape[1] - 1)
            if not self.extender.reaches(hit, mismatches, self.thresholds[row, column]):
                return 0
        return self.window.add(hit)

    cdef inline int64_t common(self, int64_t x, int64_t y, int step, int64_t limit) noexcept nogil:
        return common_letters(self.a.letters + x, self.b.letters + y, step, limit, self.a.alphabet)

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


cdef inline int64_t common_letters(const uint8_t* x, const uint8_t* y, int step, int64_t limit,
                                   uint8_t alphabet) noexcept nogil:
    """How many letters match from these on, up to `limit`."""
    cdef int64_t done = 0, first
    while done < limit and x[done * step] == y[done * step] and x[done * step] < alphabet:
        done += 1
        while done % BLOCK == 0 and done + BLOCK <= limit:
            first = done if step > 0 else -done - BLOCK + 1
            if not blocks_match(x + first, y + first, alphabet):
                break
            done += BLOCK
    return done


cdef inline bint blocks_match(const uint8_t* x, const uint8_t* y, uint8_t alphabet) noexcept nogil:
    cdef uint8_t differences = 0, highest = 0
    cdef int i
    for i in range(BLOCK):
        differences |= x[i] ^ y[i]
        highest = max(highest, x[i])
    return differences == 0 and highest < alphabet
