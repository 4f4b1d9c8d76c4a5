"""From the seeds that two sets of proteins share to hits, and from hits to segments that promise an alignment.

A hit is one number that sorts by diagonal.
"""

from libc.stdint cimport int8_t, int64_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from killick.core._bits cimport lowest_bit, prefetch
from killick.core._vectors cimport as_array
from killick.dp._aligner cimport SIDE, Aligner, Box
from killick.dp._ungapped cimport extend_ungapped
from killick.scoring._scorer cimport Scorer
from killick.tables._blocks cimport Block

import numpy as np


cdef extern from "protein_windows.h" nogil:
    const int WINDOW

    enum:
        MOST_BLOCKS

    cdef cppclass Transposed:
        pass

    void transpose(bint, const uint8_t**, Transposed&)
    void similar(bint, const uint8_t*, const Transposed*, int, const int8_t*, int, uint32_t*)

cdef enum:
    LANES = 32
    POSITION_BITS = 30
    PREFETCH_AHEAD = 24 * LANES

cdef struct Segment:
    Block block
    int64_t mismatches
    double nats
    double gapped_nats

cdef struct Cutoffs:
    int ungapped_drop
    int least_score
    int gapped_drop
    # What a trial must reach, and what is so significant that it may stop soon after.
    double least_nats
    double enough_nats

SEGMENT = np.dtype([
    ("a", "i8"), ("b", "i8"), ("length", "i8"), ("mismatches", "i8"), ("nats", "f8"), ("gapped_nats", "f8"),
])
HITS_A_DIAGONAL = 1 << POSITION_BITS


cdef inline uint64_t hit_of(uint64_t a, uint64_t b) noexcept nogil:
    return (b + (1ULL << POSITION_BITS) - a) << POSITION_BITS | a


cdef inline int64_t position_of(uint64_t hit) noexcept nogil:
    return hit & ((1ULL << POSITION_BITS) - 1)


cdef inline int64_t diagonal_of(uint64_t hit) noexcept nogil:
    return <int64_t>(hit >> POSITION_BITS) - (1LL << POSITION_BITS)


cdef class Seeds:
    """Letters with their seed index. `centre` leads from a seed's position to its middle.

    `abundance` says how many occurrences of a key are usual.
    """

    cdef const uint8_t[::1] letters
    cdef const uint32_t[::1] offsets, positions
    cdef int64_t first_key, allowance, weight
    cdef double scale
    cdef vector[double] shares
    cdef const uint8_t* windows

    def __init__(self, letters, int centre, index, abundance):
        self.letters, self.offsets, self.positions = letters, index.offsets, index.positions
        self.first_key = index.first_key
        self.allowance, self.scale, self.shares, self.weight = abundance
        self.windows = &self.letters[0] + centre - WINDOW // 2

    cdef inline int64_t times_usual(self, int64_t key) noexcept nogil:
        """The key's occurrences over its usual number, rounded down."""
        cdef int64_t count = self.offsets[key + 1] - self.offsets[key], classes = self.shares.size()
        cdef double expected = self.scale
        if count < self.allowance:
            return 0
        key += self.first_key
        for _ in range(self.weight):
            expected, key = expected * self.shares[key % classes], key // classes
        return count // <int64_t>(expected + self.allowance)

    cdef inline const uint8_t* window(self, int64_t occurrence) noexcept nogil:
        return self.windows + self.positions[occurrence]

    cdef inline void prefetch_windows(self, int64_t first, int64_t stop) noexcept nogil:
        cdef int64_t i
        for i in range(first, min(stop, self.positions.shape[0])):
            prefetch(self.window(i))
            prefetch(self.window(i) + WINDOW - 1)

    cdef inline uint32_t fill_block(self, int64_t first, int64_t stop, bint vectors, Transposed& block) noexcept nogil:
        """Transpose the windows of up to LANES occurrences, and return a bit for each lane that is used."""
        cdef const uint8_t* windows[LANES]
        cdef int lane, count = min(LANES, stop - first)
        for lane in range(LANES):
            windows[lane] = self.window(first + min(lane, count - 1))
        self.prefetch_windows(first + count, first + count + LANES)
        transpose(vectors, windows, block)
        return <uint32_t>((1ULL << count) - 1)


def find_hits(Seeds a, Seeds b, int64_t first_key, int64_t stop_key, const int8_t[:, ::1] scores, int threshold,
              int most_hits, bint vectors):
    """Score the windows around a key's occurrences in A (residues) against those in B (classes), LANES at a time.

    Where a key is abundant in both, each occurrence meets only some of the others. An occurrence in A keeps
    `most_hits`, and more if they are the first for one in B. Keys are counted from the indexes' first.
    """
    cdef vector[uint64_t] hits
    cdef vector[int] kept
    cdef Transposed blocks[MOST_BLOCKS]
    cdef uint32_t[MOST_BLOCKS] passed, lanes_used, lanes_placed
    cdef int64_t key, i, j, first_a, stop_a, first_b, stop_b, step
    cdef int lane, block, count
    with nogil:
        for key in range(first_key, stop_key):
            first_a, stop_a, first_b, stop_b = a.offsets[key], a.offsets[key + 1], b.offsets[key], b.offsets[key + 1]
            if first_a == stop_a or first_b == stop_b:
                continue
            step = min(a.times_usual(key), b.times_usual(key)) + 1
            a.prefetch_windows(first_a, min(stop_a, first_a + PREFETCH_AHEAD))
            kept.assign(stop_a - first_a, 0)
            j = first_b
            while j < stop_b:
                # An abundant key's blocks each meet other occurrences in A.
                count = 1 if step > 1 else min(MOST_BLOCKS, (stop_b - j + LANES - 1) // LANES)
                for block in range(count):
                    lanes_used[block] = b.fill_block(j + block * LANES, stop_b, vectors, blocks[block])
                    lanes_placed[block] = 0
                i = first_a + (j - first_b) // LANES % step
                while i < stop_a:
                    similar(vectors, a.window(i), blocks, count, &scores[0, 0], threshold, passed)
                    for block in range(count):
                        passed[block] &= lanes_used[block]
                        while passed[block]:
                            lane = lowest_bit(passed[block])
                            if kept[i - first_a] < most_hits or not lanes_placed[block] >> lane & 1:
                                hits.push_back(hit_of(a.positions[i], b.positions[j + block * LANES + lane]))
                                kept[i - first_a] += 1
                                lanes_placed[block] |= 1U << lane
                            passed[block] &= passed[block] - 1
                    i += step
                j += count * LANES
    return as_array(hits.data(), hits.size(), np.uint64)


def extend_hits(Aligner aligner, Scorer scorer, const uint64_t[::1] hits, Cutoffs cutoffs):
    """The segments that score enough without gaps, and pass a trial with gaps. `hits` are sorted."""
    cdef vector[Segment] segments
    cdef Segment segment
    cdef const uint8_t* a = &aligner.a.codes[0]
    cdef const uint8_t* b = &aligner.b.codes[0]
    cdef int64_t i, at, diagonal, last_diagonal = 0, explored = -1, taken = 0, score
    with nogil:
        for i in range(hits.shape[0]):
            diagonal = diagonal_of(hits[i])
            if diagonal != last_diagonal:
                last_diagonal, explored, taken = diagonal, -1, 0
            if position_of(hits[i]) < explored:
                continue
            score = extend_ungapped(&aligner.matrix[0][0], a, b, position_of(hits[i]), diagonal, taken,
                                    cutoffs.ungapped_drop, &segment.block)
            explored = segment.block.a + segment.block.length
            if score < cutoffs.least_score:
                continue
            taken = explored
            if passes_trial(aligner, scorer, score, cutoffs, &segment):
                segment.mismatches = 0
                for at in range(segment.block.a, explored):
                    segment.mismatches += a[at] != b[at + diagonal] or a[at] >= aligner.alphabet
                segments.push_back(segment)
    return as_array(segments.data(), segments.size(), SEGMENT)


cdef bint passes_trial(Aligner aligner, Scorer scorer, int64_t score, Cutoffs cutoffs,
                       Segment* segment) except -1 nogil:
    """Extend with gaps from the segment's middle, and set its scores."""
    cdef Block block = segment.block
    cdef int64_t a = block.a + block.length // 2, b = block.b + block.length // 2, gapped = score
    # Half as much again, since the correction for composition will take some away.
    cdef int goal = <int>(1.5 * cutoffs.enough_nats / scorer.gapped_lambda)
    if score < goal:
        gapped = aligner.xdrop(Box(a, b, 1, SIDE, SIDE), cutoffs.gapped_drop, goal)
        gapped += aligner.xdrop(Box(a - 1, b - 1, -1, SIDE, SIDE), cutoffs.gapped_drop, goal - gapped)
        gapped = max(gapped, score)
    if scorer.gapped_lambda * gapped - scorer.log_k < cutoffs.least_nats:
        return False
    cdef double bias = scorer.bias(block, block)
    segment.nats = bias * scorer.ungapped_lambda * score
    segment.gapped_nats = bias * scorer.gapped_lambda * gapped - scorer.log_k
    return segment.gapped_nats >= cutoffs.least_nats
