"""Extending anchors without gaps.

A stretch's *slack* is its score: a match adds `match_score`, and a mismatch takes `mismatch_penalty`. A *walk* takes
the bases on one side of an anchor for as long as the slack does not fall below 0.
"""

from killick.genomes.genome import BOUNDARY, UNKNOWN

cimport cython
from libc.stdint cimport INT32_MAX, INT64_MAX, int64_t, uint8_t, uint32_t, uint64_t
from libcpp.algorithm cimport sort, unique
from libcpp.vector cimport vector

from killick.anchors._compact cimport REVERSE, ByDiagonal, CompactRow
from killick.core._bits cimport count_bits, low_bits, lowest_bit, reversed_bits
from killick.genomes._packed cimport DNA_PLANES, Packed, long_plane_at


cdef extern from "killick/anchors/game/mismatches.h" nogil:
    uint32_t mismatch_bits(const uint32_t*, int64_t, const uint32_t*, int64_t, uint32_t*)

cdef uint8_t BOUNDARY_CODE = BOUNDARY
cdef int BASE_COUNT = UNKNOWN
# Bases on either side of an anchor whose composition counts: as far as usual thresholds reach.
cdef int64_t SURROUNDINGS = 256


@cython.final
cdef class Extender:
    """Extends anchors along A's forward strand, at positions x, and either strand of B, at positions y."""

    def __init__(self, words_a, codes_a, words_b, codes_b, match_score, mismatch_penalty):
        cdef int pattern, bit
        self.arrays = (words_a, codes_a, words_b, codes_b)
        self.a, self.b = bases_of(words_a, codes_a), bases_of(words_b, codes_b)
        self.match_score, self.mismatch_penalty = match_score, mismatch_penalty
        for pattern in range(256):
            for bit in range(8):
                self.total_change[pattern] += self.slack(1, pattern >> bit & 1)
                self.lowest_change[pattern] = min(self.lowest_change[pattern], self.total_change[pattern])

    def test(self, const uint32_t[:, ::1] rows, const int64_t[::1] thresholds, uint8_t[::1] passed):
        """Mark the anchors that extend to their thresholds."""
        cdef int64_t i
        cdef CompactRow row
        with nogil:
            for i in range(rows.shape[0]):
                row = row_at(rows, i)
                passed[i] = self.reaches(row, self.mismatches(row), thresholds[i])

    def inspect(self, const uint32_t[:, ::1] rows, int64_t[::1] unequal_bases, double[::1] agreement):
        """Measure each anchor's mismatching bases, and the chance agreement of the stretch around it."""
        cdef int64_t i, x, y, slack, left, right
        cdef CompactRow row
        with nogil:
            for i in range(rows.shape[0]):
                row = row_at(rows, i)
                x, y = row.start_a, self.along_b(row)
                unequal_bases[i] = self.mismatches(row)
                slack = self.slack(row.length, unequal_bases[i])
                left = self.walk(x, y, -1, slack, SURROUNDINGS).bases
                right = self.walk(x + row.length, y + row.length, 1, slack, SURROUNDINGS).bases
                agreement[i] = self.chance_agreement(x - left, y - left, left + row.length + right)

    def extend(self, uint32_t[:, ::1] anchors):
        """Replace each anchor by its stretch, in no order."""
        cdef int64_t first = 0, stop = 0, count = anchors.shape[0]
        cdef CompactRow* rows = <CompactRow*>&anchors[0, 0] if count else NULL
        with nogil:
            sort(rows, rows + count, ByDiagonal())
            while first < count:
                while stop < count and rows[stop].diagonal() == rows[first].diagonal():
                    stop += 1
                self.extend_diagonal(rows + first, stop - first)
                first = stop

    cdef int64_t along_b(self, CompactRow row) noexcept nogil:
        """Where the anchor starts on the strand of B that runs along A's forward strand."""
        if row.detail & REVERSE:
            return 2 * self.b.size - row.start_b - row.length
        return row.start_b

    cdef int64_t mismatches(self, CompactRow row) noexcept nogil:
        """Count the anchor's unequal bases."""
        cdef int64_t done = 0, count = 0, x = row.start_a, y = self.along_b(row)
        cdef uint32_t bits, unusable
        while done < row.length:
            bits = mismatch_bits(self.a.words, x + done, self.b.words, y + done, &unusable)
            count += count_bits(bits & low_bits(row.length - done))
            done += 32
        return count

    cdef int64_t slack(self, int64_t length, int64_t mismatches) noexcept nogil:
        return (length - mismatches) * self.match_score - mismatches * self.mismatch_penalty

    cdef bint reaches(self, CompactRow row, int64_t mismatches, int64_t threshold) noexcept nogil:
        """Whether the anchor and its two extensions add up to `threshold` bases."""
        cdef int64_t x = row.start_a, y = self.along_b(row), slack = self.slack(row.length, mismatches)
        cdef int64_t wanted = threshold - row.length
        cdef int64_t most_left = walk_bound(self, x, y, -1, slack, wanted)
        cdef int64_t most_right = walk_bound(self, x + row.length, y + row.length, 1, slack, wanted - most_left)
        if most_left + most_right < wanted:
            return False
        wanted -= self.walk(x, y, -1, slack, wanted).bases
        return self.walk(x + row.length, y + row.length, 1, slack, wanted).bases >= wanted

    cdef Extension walk(self, int64_t x, int64_t y, int direction, int64_t slack, int64_t limit) noexcept nogil:
        """Take at most `limit` bases, from x and y on or, if `direction` is -1, before them.

        Bases go 64 at a time while the slack is ample, then 8 at a time by the tables, and at last one by one.
        """
        cdef int64_t taken = 0, first, room, done, change
        cdef uint32_t bits, unusable
        while taken < limit:
            taken += walk_words(self, x + taken * direction, y + taken * direction, direction, &slack, limit - taken)
            first = taken if direction > 0 else -taken - 32
            bits = mismatch_bits(self.a.words, x + first, self.b.words, y + first, &unusable)
            room = min(limit - taken, 32)
            if unusable:
                room = min(room, before_boundary(self, x + first, y + first, direction, unusable))
            if direction < 0:
                bits = reversed_bits(bits)
            done = 0
            while done + 8 <= room and slack + self.lowest_change[bits & 255] >= 0:
                slack += self.total_change[bits & 255]
                bits >>= 8
                done += 8
            while done < room:
                change = self.match_score - (bits & 1) * (self.match_score + self.mismatch_penalty)
                if slack + change < 0:
                    break
                slack += change
                bits >>= 1
                done += 1
            taken += done
            if done < 32:
                break
        return Extension(taken, slack)

    cdef double chance_agreement(self, int64_t x, int64_t y, int64_t length) noexcept nogil:
        """How often two bases would agree if each side were shuffled, keeping every base's place in its codon."""
        cdef int64_t[3][8] in_a, in_b
        cdef int64_t phase, base, base_in_b, bases_in_phase
        cdef bint reverse = y >= self.b.size
        cdef double agreeing = 0
        count_by_phase(self.a.codes + x, 1, length, in_a)
        count_by_phase(self.b.codes + forward_position(&self.b, y), -1 if reverse else 1, length, in_b)
        for phase in range(min(length, 3)):
            bases_in_phase = (length - phase + 2) // 3
            for base in range(BASE_COUNT):
                base_in_b = 3 - base if reverse else base
                agreeing += <double>in_a[phase][base] * in_b[phase][base_in_b] / bases_in_phase
        return agreeing / length

    cdef int extend_diagonal(self, CompactRow* rows, int64_t count) except -1 nogil:
        """Replace the anchors of one diagonal, in order along A, by their stretches."""
        cdef vector[int64_t] slacks
        cdef vector[Extension] left, right
        cdef int64_t i, length, slack, mismatches
        slacks.resize(count)
        for i in range(count):
            slacks[i] = self.slack(rows[i].length, self.mismatches(rows[i]))
        self.walk_all(rows, count, slacks.data(), -1, left)
        self.walk_all(rows, count, slacks.data(), 1, right)
        for i in range(count):
            length = left[i].bases + rows[i].length + right[i].bases
            # Both sides started from the anchor's own slack, which counts only once.
            slack = left[i].slack + right[i].slack - slacks[i]
            mismatches = (length * self.match_score - slack) // (self.match_score + self.mismatch_penalty)
            rows[i].start_a -= left[i].bases
            rows[i].start_b -= right[i].bases if rows[i].detail & REVERSE else left[i].bases
            rows[i].length = length
            rows[i].detail = (rows[i].detail & REVERSE) | min(mismatches, INT32_MAX)
        return 0

    cdef int walk_all(self, const CompactRow* rows, int64_t count, const int64_t* slacks, int direction,
                      vector[Extension]& extensions) except -1 nogil:
        """Extend one side of every anchor on a diagonal, without crossing a long stretch once for each of them.

        A walk that arrives where another began, with at least that one's slack, gets at least as far; so it jumps.
        """
        cdef int64_t shift = self.along_b(rows[0]) - rows[0].start_a, number, i, ahead, origin, x, slack, distance
        # For each anchor that is done, the first one that its walk did not get to.
        cdef vector[int64_t] first_unreached
        cdef Extension step
        extensions.resize(count)
        first_unreached.resize(count)
        for number in range(count):
            # The anchors that lie ahead go first.
            i = count - 1 - number if direction > 0 else number
            x = origin = edge(rows[i], direction)
            ahead, slack = i + direction, slacks[i]
            while True:
                while 0 <= ahead < count and (edge(rows[ahead], direction) - x) * direction < 0:
                    ahead += direction
                distance = INT64_MAX
                if 0 <= ahead < count:
                    distance = (edge(rows[ahead], direction) - x) * direction
                step = self.walk(x, x + shift, direction, slack, distance)
                x, slack = x + step.bases * direction, step.slack
                if step.bases < distance:
                    break
                if slack >= slacks[ahead]:
                    x += extensions[ahead].bases * direction
                    slack += extensions[ahead].slack - slacks[ahead]
                    ahead = first_unreached[ahead]
                else:
                    ahead += direction
            extensions[i] = Extension((x - origin) * direction, slack)
            first_unreached[i] = ahead
        return 0


def sort_unique(uint32_t[:, ::1] anchors):
    """Put the distinct rows first, in anchor order, and count them."""
    cdef int64_t count = anchors.shape[0]
    cdef CompactRow* rows = <CompactRow*>&anchors[0, 0] if count else NULL
    with nogil:
        sort(rows, rows + count)
        count = unique(rows, rows + count) - rows
    return count


cdef Bases bases_of(const uint32_t[:, ::1] words, const uint8_t[::1] codes) noexcept:
    return Bases(&words[0, 0], &codes[0], codes.shape[0])


cdef inline Packed packed(const Bases* bases) noexcept nogil:
    return Packed(bases.words, DNA_PLANES)


cdef inline CompactRow row_at(const uint32_t[:, ::1] rows, int64_t number) noexcept nogil:
    return (<const CompactRow*>&rows[number, 0])[0]


cdef inline int64_t edge(CompactRow row, int direction) noexcept nogil:
    """Where in A the anchor's walk in this direction begins."""
    return <int64_t>row.start_a + (row.length if direction > 0 else 0)


cdef inline int64_t walk_words(Extender extender, int64_t x, int64_t y, int direction, int64_t* slack,
                               int64_t limit) noexcept nogil:
    """Take 64 bases at a time by counting their mismatches, for as long as the slack would outlast 64 of those."""
    cdef Packed a = packed(&extender.a), b = packed(&extender.b)
    cdef int64_t taken = 0, slack_left = slack[0]
    cdef uint64_t low, high
    if direction < 0:
        x, y = x - 64, y - 64
    while slack_left >= 64 * extender.mismatch_penalty and taken + 64 <= limit:
        if long_plane_at(a, DNA_PLANES, x) | long_plane_at(b, DNA_PLANES, y):
            break
        low = long_plane_at(a, 0, x) ^ long_plane_at(b, 0, y)
        high = long_plane_at(a, 1, x) ^ long_plane_at(b, 1, y)
        slack_left += extender.slack(64, count_bits(low | high))
        taken += 64
        x, y = x + 64 * direction, y + 64 * direction
    slack[0] = slack_left
    return taken


cdef inline int64_t walk_bound(Extender extender, int64_t x, int64_t y, int direction, int64_t slack,
                               int64_t limit) noexcept nogil:
    """The most bases that `walk` could take, found quickly by looking at the slack only after every 32."""
    cdef int64_t taken = 0, first
    cdef uint32_t bits, unusable
    while taken < limit:
        first = taken if direction > 0 else -taken - 32
        bits = mismatch_bits(extender.a.words, x + first, extender.b.words, y + first, &unusable)
        slack += extender.slack(32, count_bits(bits))
        if slack < 0:
            return taken + 31
        if unusable:
            # A record may end here, and nothing must be read far beyond it.
            return limit
        taken += 32
    return taken


cdef int before_boundary(Extender extender, int64_t x, int64_t y, int direction, uint32_t unusable) noexcept nogil:
    """How many of these 32 bases a walk meets before either record ends."""
    cdef int met, offset
    if direction < 0:
        unusable = reversed_bits(unusable)
    while unusable:
        met = lowest_bit(unusable)
        offset = met if direction > 0 else 31 - met
        if BOUNDARY_CODE in (extender.a.codes[x + offset], extender.b.codes[forward_position(&extender.b, y + offset)]):
            return met
        unusable &= unusable - 1
    return 32


cdef inline int64_t forward_position(const Bases* bases, int64_t position) noexcept nogil:
    return position if position < bases.size else 2 * bases.size - 1 - position


cdef void count_by_phase(const uint8_t* codes, int64_t step, int64_t length, int64_t[3][8] counts) noexcept nogil:
    """Count each code at each of the three codon positions."""
    cdef int64_t i = 0, phase, code
    for phase in range(3):
        for code in range(8):
            counts[phase][code] = 0
    while i < length:
        for phase in range(3):
            if i + phase < length:
                counts[phase][codes[(i + phase) * step]] += 1
        i += 3
