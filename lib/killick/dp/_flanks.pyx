"""The search beyond an alignment's end, in all three frames of both genomes, for the next exon or the next gene."""

from libc.math cimport log
from libc.stdint cimport int8_t, int64_t, uint8_t
from libcpp.algorithm cimport reverse, sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

from killick.core._vectors cimport as_array
from killick.dp._extender cimport Area, Extender
from killick.genomes._reader cimport Reader
from killick.scoring._scorer cimport Score, Scorer
from killick.tables._blocks cimport Block, block_array

import numpy as np


cdef extern from "diagonals.h" nogil:
    const int DIAGONAL_BATCH

    cdef struct Diagonals:
        const int8_t* matrix
        const uint8_t* rows
        const uint8_t* columns
        int letter_count, row_count, diagonal_count
        uint8_t* best

    void scan_diagonals(bint, const Diagonals&, vector[int8_t]&) except +

cdef enum:
    BOUNDARY = 22
    # In codons: the first window, and how much wider each next one is.
    NEAREST_WINDOW = 42
    WIDENING = 4

cdef struct Flank:
    # Where the flank starts in the first frame of its strand, the direction of reading, and the codons that are free.
    int64_t a
    int64_t b
    int64_t step
    int64_t room_a
    int64_t room_b

cdef struct Rule:
    int64_t widest_window
    int64_t trials
    double intron_codons
    double spare_nats

cdef struct Link:
    int64_t flank
    double nats
    double search_space

LINK = np.dtype([("flank", "i8"), ("nats", "f8"), ("search_space", "f8")])


cdef class FlankSearch:
    """One thread's working space. A window's three frames lie end to end, nearest codon first, between boundaries."""

    cdef Extender extender
    cdef Scorer scorer
    cdef Rule rule
    cdef vector[uint8_t] frames_a, frames_b, rows, columns, best
    cdef vector[int8_t] profile
    cdef vector[pair[int, int]] ranked
    cdef vector[Block] path, best_path

    def __init__(self, Extender extender, Scorer scorer, Rule rule):
        self.extender, self.scorer, self.rule = extender, scorer, rule

    def search(self, const int64_t[:, ::1] flanks):
        """The nearest significant path in each flank that has one: their blocks, their bounds, and a LINK for each."""
        cdef vector[Block] blocks
        cdef vector[int64_t] bounds = vector[int64_t](1)
        cdef vector[Link] links
        cdef Link link
        cdef int64_t number
        with nogil:
            for number in range(flanks.shape[0]):
                link.flank = number
                if self.search_flank((<const Flank*>&flanks[number, 0])[0], &link):
                    blocks.insert(blocks.end(), self.best_path.begin(), self.best_path.end())
                    bounds.push_back(blocks.size())
                    links.push_back(link)
        path_bounds = as_array(bounds.data(), bounds.size(), "i8")
        return block_array(blocks), path_bounds, as_array(links.data(), links.size(), LINK)

    cdef bint search_flank(self, Flank flank, Link* link) except -1 nogil:
        cdef int64_t window = NEAREST_WINDOW
        cdef int64_t most_a = min(flank.room_a, self.rule.widest_window)
        cdef int64_t most_b = min(flank.room_b, self.rule.widest_window)
        read_frames(self.scorer.a, flank.a, flank.step, most_a, self.frames_a)
        read_frames(self.scorer.b, flank.b, flank.step, most_b, self.frames_b)
        while True:
            self.scan(min(window, most_a), min(window, most_b))
            if self.try_best_diagonals(flank, min(window, most_a), min(window, most_b), link):
                return True
            if window >= max(most_a, most_b):
                return False
            window *= WIDENING

    cdef int scan(self, int64_t width_a, int64_t width_b) except -1 nogil:
        cdef Diagonals scan
        cdef int i
        cut_window(self.frames_a, width_a, self.rows)
        cut_window(self.frames_b, width_b, self.columns)
        scan.row_count = self.rows.size()
        scan.diagonal_count = (self.columns.size() + DIAGONAL_BATCH - 1) // DIAGONAL_BATCH * DIAGONAL_BATCH
        self.columns.resize(scan.diagonal_count + scan.row_count + 32, BOUNDARY)
        for i in range(scan.row_count):
            self.columns[scan.diagonal_count + i] = self.columns[i]
        self.best.resize(scan.diagonal_count)
        scan.matrix, scan.letter_count = &self.scorer.matrix[0][0], BOUNDARY + 1
        scan.rows, scan.columns, scan.best = self.rows.data(), self.columns.data(), self.best.data()
        scan_diagonals(self.extender.aligner.vectors, scan, self.profile)
        return 0

    cdef bint try_best_diagonals(self, Flank flank, int64_t width_a, int64_t width_b, Link* link) except -1 nogil:
        """Extend the best segments with gaps, and keep the path that gains most, if that is enough."""
        cdef double least_score = log(<double>width_a * width_b) / self.scorer.ungapped_lambda
        cdef double best_gain = self.rule.spare_nats, space
        cdef Score score
        cdef int diagonal, rank
        self.ranked.clear()
        for diagonal in range(<int>self.best.size()):
            if self.best[diagonal] >= least_score:
                self.ranked.push_back(pair[int, int](-self.best[diagonal], diagonal))
        sort(self.ranked.begin(), self.ranked.end())
        self.best_path.clear()
        for rank in range(min(<int64_t>self.ranked.size(), self.rule.trials)):
            score.nats = self.grow_on(self.ranked[rank].second, -self.ranked[rank].first, flank, width_a, width_b)
            if self.path.empty():
                continue
            space = self.space_before_path(flank)
            if score.nats - log(space) > best_gain:
                self.scorer.score(self.path.data(), self.path.size(), &score)
            if score.nats - log(space) > best_gain:
                best_gain, link.nats, link.search_space = score.nats - log(space), score.nats, space
                self.best_path.swap(self.path)
        return not self.best_path.empty()

    cdef double grow_on(self, int diagonal, int best, Flank flank, int64_t width_a, int64_t width_b) except? -1 nogil:
        """Grow `path` from the middle of a diagonal's best segment, and return the most nats that it can be worth."""
        cdef int start = 0, end = 0, score = 0
        while score < best:
            if score <= 0:
                start, score = end, 0
            score += self.scorer.matrix[self.rows[end]][self.columns[end + diagonal]]
            end += 1
        cdef int row = (start + end) // 2, column = (row + diagonal) % self.best.size()
        cdef int64_t a = flank.a + row // (width_a + 1) * self.scorer.a.stride, offset_a = row % (width_a + 1)
        cdef int64_t b = flank.b + column // (width_b + 1) * self.scorer.b.stride, offset_b = column % (width_b + 1)
        cdef Area area = Area(a, b, a + flank.room_a, b + flank.room_b)
        if flank.step < 0:
            area = Area(a - flank.room_a, b - flank.room_b, a, b)
        score = self.extender.grow(a + flank.step * offset_a, b + flank.step * offset_b, area, self.path)
        return self.scorer.gapped_lambda * score - self.scorer.log_k

    cdef double space_before_path(self, Flank flank) noexcept nogil:
        """The pairs of codons, in any of the nine pairs of frames, that lie as near to the flank's start as `path`."""
        cdef Block near = self.path.front() if flank.step > 0 else self.path.back()
        cdef int64_t skipped = 0 if flank.step > 0 else near.length
        cdef int64_t gap_a = flank.step * ((near.a + skipped) % self.scorer.a.stride - flank.a % self.scorer.a.stride)
        cdef int64_t gap_b = flank.step * ((near.b + skipped) % self.scorer.b.stride - flank.b % self.scorer.b.stride)
        return 9 * (gap_a + self.rule.intron_codons) * (gap_b + self.rule.intron_codons)


cdef int read_frames(Reader text, int64_t start, int64_t step, int64_t width, vector[uint8_t]& frames) except -1 nogil:
    cdef int frame
    cdef uint8_t* out
    frames.resize(3 * width)
    for frame in range(3):
        out = frames.data() + frame * width
        text.read_masked(start + frame * text.stride - (0 if step > 0 else width), width, out)
        if step < 0:
            reverse(out, out + width)
    return 0


cdef int cut_window(vector[uint8_t]& frames, int64_t width, vector[uint8_t]& window) except -1 nogil:
    cdef int64_t frame, whole = frames.size() // 3
    window.clear()
    for frame in range(3):
        window.insert(window.end(), frames.begin() + frame * whole, frames.begin() + frame * whole + width)
        window.push_back(BOUNDARY)
    return 0
