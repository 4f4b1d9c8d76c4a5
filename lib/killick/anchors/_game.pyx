"""Gap-free extension. A match adds `gain` to a stretch's slack and a mismatch takes `cost`; it may not fall below 0."""

cimport cython
from libc.stdint cimport INT32_MAX, INT64_MAX, UINT32_MAX, uint64_t
from libcpp.algorithm cimport sort, unique

from killick.index._packed cimport Packed, long_plane_at, lowest_bit, plane_at, unusable_at

from killick.genomes.genome import BOUNDARY, UNKNOWN


cdef extern from "hit.h" nogil:
    cdef cppclass ByDiagonal:
        ByDiagonal()
    uint32_t reversed_bytes "__builtin_bswap32"(uint32_t)

cdef uint8_t BOUNDARY_CODE = BOUNDARY
cdef int BASE_COUNT = UNKNOWN
# A stretch's composition is taken no further than this from its anchor.
cdef int64_t SURROUNDINGS = 256


@cython.final
cdef class Extender:
    """Works on A's forward strand, at positions x, and on both strands of B, at positions y."""

    def __init__(self, words_a, codes_a, words_b, codes_b, gain, cost):
        cdef int pattern, bit
        self.arrays = (words_a, codes_a, words_b, codes_b)
        self.a, self.b, self.gain, self.cost = bases_of(words_a, codes_a), bases_of(words_b, codes_b), gain, cost
        # For each pattern of 8 bases, what it does to the slack in all, and at its worst.
        for pattern in range(256):
            for bit in range(8):
                self.total[pattern] += -self.cost if pattern >> bit & 1 else self.gain
                self.lowest[pattern] = min(self.lowest[pattern], self.total[pattern])

    def test(self, const uint32_t[:, ::1] hits, const int64_t[::1] thresholds, uint8_t[::1] passed):
        cdef int64_t i
        with nogil:
            for i in range(hits.shape[0]):
                passed[i] = self.reaches(hit_at(hits, i), self.mismatches(hit_at(hits, i)), thresholds[i])

    def inspect(self, const uint32_t[:, ::1] hits, int64_t[::1] differing, double[::1] agreement):
        """Each anchor's mismatching bases, and the chance agreement of the stretch around it."""
        cdef int64_t i, x, y, slack, left, right
        cdef Hit hit
        with nogil:
            for i in range(hits.shape[0]):
                hit = hit_at(hits, i)
                x, y = hit.start_a, self.along_b(hit)
                differing[i] = self.mismatches(hit)
                slack = self.slack(hit.length, differing[i])
                left = self.walk(x, y, -1, slack, SURROUNDINGS).bases
                right = self.walk(x + hit.length, y + hit.length, 1, slack, SURROUNDINGS).bases
                agreement[i] = self.agreement(x - left, y - left, left + hit.length + right)

    def extend(self, uint32_t[:, ::1] hits):
        """Replace each anchor by its stretch, in no order."""
        cdef int64_t first = 0, stop = 0, count = hits.shape[0]
        cdef Hit* rows = <Hit*>&hits[0, 0] if count else NULL
        with nogil:
            sort(rows, rows + count, ByDiagonal())
            while first < count:
                while stop < count and rows[stop].diagonal() == rows[first].diagonal():
                    stop += 1
                self.extend_diagonal(rows + first, stop - first)
                first = stop

    cdef int64_t along_b(self, Hit hit) noexcept nogil:
        return 2 * self.b.size - hit.start_b - hit.length if hit.detail & REVERSE else hit.start_b

    cdef int64_t mismatches(self, Hit hit) noexcept nogil:
        cdef int64_t done = 0, count = 0, x = hit.start_a, y = self.along_b(hit)
        cdef uint32_t unusable
        while done < hit.length:
            count += count_bits(mismatched(self, x + done, y + done, &unusable) & lowest_bits(hit.length - done))
            done += 32
        return count

    cdef int64_t slack(self, int64_t length, int64_t mismatches) noexcept nogil:
        return (length - mismatches) * self.gain - mismatches * self.cost

    cdef bint reaches(self, Hit hit, int64_t mismatches, int64_t threshold) noexcept nogil:
        cdef int64_t x = hit.start_a, y = self.along_b(hit), slack = self.slack(hit.length, mismatches)
        cdef int64_t wanted = threshold - hit.length
        cdef int64_t left = at_most(self, x, y, -1, slack, wanted)
        if left + at_most(self, x + hit.length, y + hit.length, 1, slack, wanted - left) < wanted:
            return False
        wanted -= self.walk(x, y, -1, slack, wanted).bases
        return self.walk(x + hit.length, y + hit.length, 1, slack, wanted).bases >= wanted

    cdef Reach walk(self, int64_t x, int64_t y, int direction, int64_t slack, int64_t limit) noexcept nogil:
        """Take at most `limit` bases, from x and y on or, if `direction` is -1, before them."""
        cdef int64_t taken = 0, first, room, done, change
        cdef uint32_t bits, unusable
        while taken < limit:
            taken += stride(self, x + taken * direction, y + taken * direction, direction, &slack, limit - taken)
            first = taken if direction > 0 else -taken - 32
            bits = mismatched(self, x + first, y + first, &unusable)
            room = min(limit - taken, 32)
            if unusable:
                room = min(room, before_boundary(self, x + first, y + first, direction, unusable))
            if direction < 0:
                bits = reversed_bits(bits)
            done = 0
            while done + 8 <= room and slack + self.lowest[bits & 255] >= 0:
                slack += self.total[bits & 255]
                bits >>= 8
                done += 8
            while done < room:
                change = self.gain - (bits & 1) * (self.gain + self.cost)
                if slack + change < 0:
                    break
                slack += change
                bits >>= 1
                done += 1
            taken += done
            if done < 32:
                break
        return Reach(taken, slack)

    cdef double agreement(self, int64_t x, int64_t y, int64_t length) noexcept nogil:
        """How often two bases would agree if each side were shuffled, keeping every base's place in its codon."""
        cdef int64_t[3][8] in_a, in_b
        cdef int64_t phase, base, count
        cdef bint reverse = y >= self.b.size
        cdef double agreeing = 0
        count_by_phase(self.a.codes + x, 1, length, in_a)
        count_by_phase(self.b.codes + forward_position(&self.b, y), -1 if reverse else 1, length, in_b)
        for phase in range(min(length, 3)):
            count = (length - phase + 2) // 3
            for base in range(BASE_COUNT):
                agreeing += <double>in_a[phase][base] * in_b[phase][3 - base if reverse else base] / count
        return agreeing / length

    cdef int extend_diagonal(self, Hit* hits, int64_t count) except -1 nogil:
        cdef vector[int64_t] slacks
        cdef vector[Reach] left, right
        cdef int64_t i, length, slack
        slacks.resize(count)
        for i in range(count):
            slacks[i] = self.slack(hits[i].length, self.mismatches(hits[i]))
        self.walk_all(hits, count, slacks.data(), -1, left)
        self.walk_all(hits, count, slacks.data(), 1, right)
        for i in range(count):
            length, slack = left[i].bases + hits[i].length + right[i].bases, left[i].slack + right[i].slack - slacks[i]
            hits[i].start_a -= left[i].bases
            hits[i].start_b -= right[i].bases if hits[i].detail & REVERSE else left[i].bases
            hits[i].length = length
            hits[i].detail &= REVERSE
            hits[i].detail |= min((length * self.gain - slack) // (self.gain + self.cost), INT32_MAX)
        return 0

    cdef int walk_all(self, const Hit* hits, int64_t count, const int64_t* slacks, int direction,
                      vector[Reach]& reaches) except -1 nogil:
        """One side of every anchor on a diagonal, without crossing a long stretch once for each of them.

        A walk that arrives where another began, with at least that one's slack, gets at least as far; so it jumps.
        """
        cdef int64_t shift = self.along_b(hits[0]) - hits[0].start_a, number, i, j, origin, x, slack, distance
        cdef vector[int64_t] ahead
        cdef Reach reach
        reaches.resize(count)
        ahead.resize(count)
        for number in range(count):
            i = count - 1 - number if direction > 0 else number
            x = origin = edge(hits[i], direction)
            j, slack = i + direction, slacks[i]
            while True:
                while 0 <= j < count and (edge(hits[j], direction) - x) * direction < 0:
                    j += direction
                distance = (edge(hits[j], direction) - x) * direction if 0 <= j < count else INT64_MAX
                reach = self.walk(x, x + shift, direction, slack, distance)
                x, slack = x + reach.bases * direction, reach.slack
                if reach.bases < distance:
                    break
                if slack >= slacks[j]:
                    x, slack = x + reaches[j].bases * direction, slack + reaches[j].slack - slacks[j]
                    j = ahead[j]
                else:
                    j += direction
            reaches[i], ahead[i] = Reach((x - origin) * direction, slack), j
        return 0


def sort_unique(uint32_t[:, ::1] hits):
    """Put the distinct hits first, in anchor order, and count them."""
    cdef int64_t count = hits.shape[0]
    cdef Hit* rows = <Hit*>&hits[0, 0] if count else NULL
    with nogil:
        sort(rows, rows + count)
        count = unique(rows, rows + count) - rows
    return count


cdef Bases bases_of(const uint32_t[:, ::1] words, const uint8_t[::1] codes) noexcept:
    return Bases(&words[0, 0], &codes[0], codes.shape[0])


cdef inline Packed packed(const Bases* bases) noexcept nogil:
    return Packed(bases.words, 2)


cdef inline Hit hit_at(const uint32_t[:, ::1] hits, int64_t row) noexcept nogil:
    return (<const Hit*>&hits[row, 0])[0]


cdef inline int64_t edge(Hit hit, int direction) noexcept nogil:
    return <int64_t>hit.start_a + (hit.length if direction > 0 else 0)


cdef inline uint32_t mismatched(Extender extender, int64_t x, int64_t y, uint32_t* unusable) noexcept nogil:
    """A bit for each of the next 32 pairs of bases that do not match."""
    cdef Packed a = packed(&extender.a), b = packed(&extender.b)
    unusable[0] = unusable_at(a, x) | unusable_at(b, y)
    return (plane_at(a, 0, x) ^ plane_at(b, 0, y)) | (plane_at(a, 1, x) ^ plane_at(b, 1, y)) | unusable[0]


cdef inline int64_t stride(Extender extender, int64_t x, int64_t y, int direction, int64_t* slack,
                           int64_t limit) noexcept nogil:
    """The part of a walk that needs only a count of mismatches, since the slack would outlast 64 of them."""
    cdef Packed a = packed(&extender.a), b = packed(&extender.b)
    cdef int64_t taken = 0, left = slack[0], i = x - 64 * (direction < 0), j = y - 64 * (direction < 0)
    cdef uint64_t low, high
    while left >= 64 * extender.cost and taken + 64 <= limit and not long_plane_at(a, 2, i) | long_plane_at(b, 2, j):
        low, high = long_plane_at(a, 0, i) ^ long_plane_at(b, 0, j), long_plane_at(a, 1, i) ^ long_plane_at(b, 1, j)
        left += extender.slack(64, count_bits(low | high))
        taken, i, j = taken + 64, i + 64 * direction, j + 64 * direction
    slack[0] = left
    return taken


cdef inline int64_t at_most(Extender extender, int64_t x, int64_t y, int direction, int64_t slack,
                            int64_t limit) noexcept nogil:
    """A quick bound on `walk`, which looks at the slack only after every 32 bases."""
    cdef int64_t taken = 0, first
    cdef uint32_t unusable
    while taken < limit:
        first = taken if direction > 0 else -taken - 32
        slack += extender.slack(32, count_bits(mismatched(extender, x + first, y + first, &unusable)))
        if slack < 0:
            return taken + 31
        if unusable:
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
    cdef int64_t i = 0, phase, code
    for phase in range(3):
        for code in range(8):
            counts[phase][code] = 0
    while i < length:
        for phase in range(3):
            if i + phase < length:
                counts[phase][codes[(i + phase) * step]] += 1
        i += 3


cdef inline uint32_t lowest_bits(int64_t count) noexcept nogil:
    return UINT32_MAX if count >= 32 else (1U << count) - 1


cdef inline int64_t count_bits(uint64_t bits) noexcept nogil:
    # Inline, this beats the library call that a build for any x86 processor would make.
    bits -= bits >> 1 & 0x5555555555555555ULL
    bits = (bits & 0x3333333333333333ULL) + (bits >> 2 & 0x3333333333333333ULL)
    return (bits + (bits >> 4) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL >> 56


cdef inline uint32_t reversed_bits(uint32_t bits) noexcept nogil:
    bits = reversed_bytes(bits)
    bits = (bits & 0x0F0F0F0FU) << 4 | bits >> 4 & 0x0F0F0F0FU
    bits = (bits & 0x33333333U) << 2 | bits >> 2 & 0x33333333U
    return (bits & 0x55555555U) << 1 | bits >> 1 & 0x55555555U
