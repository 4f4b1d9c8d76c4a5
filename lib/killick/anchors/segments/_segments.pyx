"""From shared seeds to hits whose surroundings agree, and from hits to gap-free segments that promise an alignment.

Positions count from the start of a piece of text, whose `origin` is given. A hit is one number that sorts by diagonal.
"""

from libc.stdint cimport int8_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

from killick.dp._aligner cimport SIDE, Aligner, Block, Box

import numpy as np


cdef extern from "windows.h" nogil:
    const int WINDOW

    cdef cppclass Columns:
        pass

    cdef struct Agreement:
        int inner, whole

    void turn(bint, const uint8_t**, Columns&)
    uint32_t similar(bint, const uint8_t*, const Columns&, const int8_t*, int)
    Agreement agreement(bint, const uint8_t*, const uint8_t*)
    void prefetch "__builtin_prefetch"(const void*)
    int lowest_bit "__builtin_ctz"(uint32_t)

cdef enum:
    LANES = 32
    POSITION_BITS = 30
    PREFETCH_AHEAD = 24
    MOST_HITS = 32
    # Where DNA is all but identical, one hit in SPARSE is plenty.
    ALL_BUT_IDENTICAL = 3 * 58
    SPARSE = 8

cdef struct Segment:
    Block block
    double nats
    double gapped_nats

SEGMENT = np.dtype([("a", "i8"), ("b", "i8"), ("length", "i8"), ("nats", "f8"), ("gapped_nats", "f8")])
LONGEST_PIECE = 1 << POSITION_BITS


cdef inline uint64_t hit_of(uint64_t a, uint64_t b) noexcept nogil:
    return (b + (1ULL << POSITION_BITS) - a) << POSITION_BITS | a


cdef inline int64_t position_of(uint64_t hit) noexcept nogil:
    return hit & ((1ULL << POSITION_BITS) - 1)


cdef inline int64_t diagonal_of(uint64_t hit) noexcept nogil:
    return <int64_t>(hit >> POSITION_BITS) - (1LL << POSITION_BITS)


cdef object as_array(const void* data, size_t count, dtype):
    array = np.empty(count, dtype)
    cdef uint8_t[::1] raw = array.view(np.uint8)
    if count:
        memcpy(&raw[0], data, raw.shape[0])
    return array


cdef class Seeds:
    """A piece of text with its seed index; `centre` leads from a seed's position to its middle."""

    cdef const uint8_t[::1] letters
    cdef const uint32_t[::1] offsets, positions
    cdef const uint8_t* middles

    def __init__(self, letters, int64_t origin, int centre, index):
        self.letters, self.offsets, self.positions = letters, index.offsets, index.positions
        self.middles = &self.letters[origin] + centre


def protein_hits(Seeds a, Seeds b, int64_t first_key, int64_t stop_key, const uint32_t[:, ::1] caps,
                 const int8_t[:, ::1] scores, int threshold, bint avx2):
    """Score the windows around all of a key's places in A (residues) against all in B (classes).

    Keys with more places in either than `caps` allows are skipped, and a place in A keeps its first MOST_HITS hits.
    """
    cdef vector[uint64_t] hits
    cdef vector[uint8_t] taken
    cdef Columns columns
    cdef const uint8_t* windows[LANES]
    cdef int64_t key, i, j, first_a, stop_a, stop_b
    cdef uint32_t passed, lanes_used
    cdef int lane, count
    with nogil:
        for key in range(first_key, stop_key):
            first_a, stop_a, j, stop_b = a.offsets[key], a.offsets[key + 1], b.offsets[key], b.offsets[key + 1]
            if first_a == stop_a or stop_a - first_a > caps[0, key] or stop_b - j > caps[1, key]:
                continue
            for i in range(first_a, min(stop_a, first_a + PREFETCH_AHEAD * LANES)):
                prefetch_window(a.middles + a.positions[i])
            taken.assign(stop_a - first_a, 0)
            while j < stop_b:
                count = min(LANES, stop_b - j)
                for lane in range(LANES):
                    windows[lane] = b.middles + b.positions[j + min(lane, count - 1)] - WINDOW // 2
                for i in range(j + count, min(j + count + LANES, b.positions.shape[0])):
                    prefetch_window(b.middles + b.positions[i])
                turn(avx2, windows, columns)
                lanes_used = <uint32_t>((1ULL << count) - 1)
                for i in range(first_a, stop_a):
                    passed = similar(avx2, a.middles + a.positions[i] - WINDOW // 2, columns, &scores[0, 0], threshold)
                    passed &= lanes_used
                    while passed and taken[i - first_a] < MOST_HITS:
                        taken[i - first_a] += 1
                        hits.push_back(hit_of(a.positions[i], b.positions[j + lowest_bit(passed)]))
                        passed &= passed - 1
                j += count
    return as_array(hits.data(), hits.size(), np.uint64)


def move_hits(uint64_t[::1] hits, const int64_t[::1] places_a, const int64_t[::1] places_b):
    """Replace each hit's two positions by the places that they stand for."""
    cdef int64_t i
    with nogil:
        for i in range(hits.shape[0]):
            hits[i] = hit_of(places_a[position_of(hits[i])], places_b[position_of(hits[i]) + diagonal_of(hits[i])])


cdef inline void prefetch_window(const uint8_t* middle) noexcept nogil:
    prefetch(middle - 32)
    prefetch(middle + 31)


def dna_hits(Seeds a, Seeds b, int64_t first_key, int64_t stop_key, int inner, int whole, int step, bint avx2):
    """The pairs of places of one key whose windows agree by `inner` or `whole` thirds of a base."""
    cdef vector[uint64_t] hits
    cdef Agreement found
    cdef int64_t key, i, j, fetched_a = a.offsets[first_key], fetched_b = b.offsets[first_key]
    cdef int64_t first_a, stop_a, first_b, stop_b
    cdef const uint8_t* middle
    with nogil:
        for key in range(first_key, stop_key):
            first_a, stop_a, first_b, stop_b = a.offsets[key], a.offsets[key + 1], b.offsets[key], b.offsets[key + 1]
            if first_a == stop_a or first_b == stop_b:
                continue
            fetched_a = prefetch_up_to(a, max(fetched_a, first_a), stop_a + PREFETCH_AHEAD)
            fetched_b = prefetch_up_to(b, max(fetched_b, first_b), stop_b + PREFETCH_AHEAD)
            for i in range(first_a, stop_a):
                middle = a.middles + a.positions[i]
                if middle[0] > 3:
                    continue
                for j in range(first_b, stop_b):
                    found = agreement(avx2, middle - 32, b.middles + b.positions[j] - 32)
                    if found.inner < inner and found.whole < whole:
                        continue
                    if found.whole < ALL_BUT_IDENTICAL or a.positions[i] // step % SPARSE == 0:
                        hits.push_back(hit_of(a.positions[i], b.positions[j]))
    return as_array(hits.data(), hits.size(), np.uint64)


cdef inline int64_t prefetch_up_to(Seeds seeds, int64_t done, int64_t stop) noexcept nogil:
    while done < min(stop, seeds.positions.shape[0]):
        prefetch_window(seeds.middles + seeds.positions[done])
        done += 1
    return done


def mark_abundant(const uint32_t[::1] offsets, const uint32_t[::1] positions, const double[::1] high_chances,
                  const double[::1] low_chances, double factor, double allowance, uint8_t[::1] marks):
    """Mark the places of each key that has more than `allowance` plus `factor` times its chance.

    A key's chance is the product of those of its high and low halves.
    """
    cdef int64_t high, low, i, key = 0
    with nogil:
        for high in range(high_chances.shape[0]):
            for low in range(low_chances.shape[0]):
                if offsets[key + 1] - offsets[key] > allowance + factor * high_chances[high] * low_chances[low]:
                    for i in range(offsets[key], offsets[key + 1]):
                        marks[positions[i]] = 1
                key += 1


def hide_marked(uint8_t[::1] letters, const uint8_t[::1] marks, int centre, int64_t reach):
    """Make unknown the middle base of each marked seed, and what lies between two that are within `reach`."""
    cdef int64_t at, i, previous = -reach - 1
    with nogil:
        for at in range(marks.shape[0] - centre):
            if marks[at]:
                for i in range(previous + 1 if at - previous <= reach else at, at + 1):
                    letters[i + centre] = max(letters[i + centre], <uint8_t>4)
                previous = at


def extend_hits(Aligner aligner, const uint8_t[::1] letters_a, const uint8_t[::1] letters_b, int64_t origin_a,
                int64_t origin_b, const uint64_t[::1] hits, int ungapped_drop, int least_score, int gapped_drop,
                double least_nats, double enough_nats):
    """The segments that score `least_score` and, with gaps, reach `least_nats`; `hits` are sorted.

    Gapped extension stops once it is well past `enough_nats`.
    """
    cdef vector[Segment] segments
    cdef Segment segment
    cdef const uint8_t* a = &letters_a[0]
    cdef const uint8_t* b = &letters_b[0]
    cdef int64_t i, position, diagonal, last_diagonal = 0, explored = -1, taken = 0, score
    with nogil:
        for i in range(hits.shape[0]):
            position, diagonal = origin_a + position_of(hits[i]), diagonal_of(hits[i]) + origin_b - origin_a
            if diagonal != last_diagonal:
                last_diagonal, explored, taken = diagonal, -1, 0
            if position < explored:
                continue
            score = ungapped(aligner, a, b, position, diagonal, taken, ungapped_drop, &segment.block)
            explored = segment.block.a + segment.block.length
            if score < least_score:
                continue
            taken = explored
            if rate(aligner, a, b, score, gapped_drop, least_nats, enough_nats, &segment):
                segments.push_back(segment)
    return as_array(segments.data(), segments.size(), SEGMENT)


cdef int64_t ungapped(Aligner aligner, const uint8_t* a, const uint8_t* b, int64_t position, int64_t diagonal,
                      int64_t earliest, int drop, Block* block) noexcept nogil:
    """The best end to the right of `position`, then the best start for that end."""
    cdef int64_t at = position, end = position, score = 0, best = 0
    while score > best - drop:
        score += aligner.matrix[a[at]][b[at + diagonal]]
        at += 1
        if score > best:
            best, end = score, at
    at = block.a = end
    score = best = 0
    while at > earliest and (score > best - drop or at > position):
        at -= 1
        score += aligner.matrix[a[at]][b[at + diagonal]]
        if score > best:
            best, block.a = score, at
    block.b, block.length = block.a + diagonal, end - block.a
    return best


cdef bint rate(Aligner aligner, const uint8_t* a, const uint8_t* b, int64_t score, int drop, double least_nats,
               double enough_nats, Segment* segment) except -1 nogil:
    cdef Block block = segment.block
    cdef int64_t middle = block.length // 2, gapped = score
    cdef int goal = <int>(1.5 * enough_nats / aligner.gapped_lambda)
    cdef double bias
    if score < goal:
        a, b = a + block.a + middle, b + block.b + middle
        gapped = aligner.sweep(Box(a, b, 1, SIDE, SIDE), drop, goal)
        gapped += aligner.sweep(Box(a - 1, b - 1, -1, SIDE, SIDE), drop, goal - gapped)
        a, b = a - block.a - middle, b - block.b - middle
        gapped = max(gapped, score)
    if aligner.gapped_lambda * gapped - aligner.log_k < least_nats:
        return False
    bias = aligner.bias(a, b, block, block)
    segment.nats = bias * aligner.ungapped_lambda * score
    segment.gapped_nats = bias * aligner.gapped_lambda * gapped - aligner.log_k
    return segment.gapped_nats >= least_nats


def count_mismatches(const uint8_t[::1] letters_a, const uint8_t[::1] letters_b, const int64_t[::1] starts_a,
                     const int64_t[::1] starts_b, const int64_t[::1] lengths, uint8_t unknown):
    counts = np.empty(lengths.shape[0], np.int64)
    cdef int64_t[::1] mismatches = counts
    cdef int64_t row, i, count
    cdef const uint8_t* a
    cdef const uint8_t* b
    with nogil:
        for row in range(lengths.shape[0]):
            a, b, count = &letters_a[starts_a[row]], &letters_b[starts_b[row]], 0
            for i in range(lengths[row]):
                count += (a[i] != b[i]) | (a[i] >= unknown)
            mismatches[row] = count
    return counts
