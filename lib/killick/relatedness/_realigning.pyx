"""Aligning the rough parts of alignments again, under other scores."""

cimport cython
from libc.stdint cimport int64_t, uint8_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from killick.dp._aligner cimport NO_GOAL, SIDE, Aligner, Box, Cell
from killick.relatedness._scores cimport score_of
from killick.tables._blocks cimport Block
from killick.tables._cigar_text cimport DELETION, INSERTION, MATCH, MISMATCH, Reader, advance, append_number
from killick.tables._cigar_text cimport letter_of, readers_of, split

cdef enum:
    UNKNOWN = 4
    # In bases: any good alignment passes through so long a run of identical ones.
    ANCHOR = 12


cdef struct Part:
    # Its text in the CIGAR, its positions, its score, the best so far, and its deepest fall below that.
    const uint8_t* text
    int64_t start_a, start_b, end_a, end_b, score, best, fall


@cython.final
cdef class Realigner:
    """A part between two anchors is rough if its score falls by more than the two gaps that another way would cost."""

    cdef Aligner aligner
    cdef int drop, two_gaps
    cdef vector[Block] traced
    cdef string text

    def __init__(self, Aligner aligner, int drop):
        self.aligner, self.drop, self.two_gaps = aligner, drop, 2 * (aligner.gap_open + aligner.gap_extend)

    def realigned(self, list cigars, const int64_t[:, ::1] firsts):
        """The CIGARs of alignments that begin at the positions `firsts`, with any better way through a rough part."""
        cdef vector[Reader] readers = readers_of(cigars)
        cdef vector[size_t] ends
        cdef int64_t row
        self.text.clear()
        with nogil:
            for row in range(firsts.shape[0]):
                self.realign(readers[row], firsts[row, 0], firsts[row, 1])
                ends.push_back(self.text.size())
        return split(self.text, ends)

    cdef int realign(self, Reader reader, int64_t a, int64_t b) except -1 nogil:
        cdef const uint8_t* copied = reader.at
        cdef const uint8_t* before
        cdef Part part = Part(reader.at, a, b, a, b, 0, 0, 0)
        cdef bint more = True
        while more:
            before = reader.at
            more = advance(&reader)
            if more and (reader.kind != MATCH or reader.length < ANCHOR):
                self.add(&part, reader.kind, reader.length)
                continue
            if part.fall > self.two_gaps and self.finds_better(&part):
                self.text.append(<const char*>copied, <size_t>(part.text - copied))
                self.write_traced(&part)
                copied = before
            a, b = part.end_a + reader.length, part.end_b + reader.length
            part = Part(reader.at, a, b, a, b, 0, 0, 0)
        self.text.append(<const char*>copied, <size_t>(reader.end - copied))
        return 0

    cdef inline void add(self, Part* part, int kind, int64_t length) noexcept nogil:
        part.end_a += length * (kind != INSERTION)
        part.end_b += length * (kind != DELETION)
        part.score += score_of(self.aligner, kind, length)
        part.best = max(part.best, part.score)
        part.fall = max(part.fall, part.best - part.score)

    cdef int finds_better(self, Part* part) except -1 nogil:
        """Align a part from corner to corner, and if that scores more, leave its blocks in `traced`."""
        cdef int64_t rows = part.end_a - part.start_a, columns = part.end_b - part.start_b
        if not min(rows, columns) or max(rows, columns) > SIDE:
            return False
        cdef Box box = Box(part.start_a, part.start_b, 1, rows, columns)
        self.aligner.xdrop(box, min(part.fall + self.two_gaps, <int64_t>self.drop), NO_GOAL)
        cdef Cell corner = Cell(rows, columns, self.aligner.score_at(rows, columns))
        if corner.score <= part.score:
            return False
        self.traced.clear()
        self.aligner.trace(corner, self.traced)
        return True

    cdef int write_traced(self, Part* part) except -1 nogil:
        cdef uint8_t[SIDE] x, y
        cdef int64_t rows = part.end_a - part.start_a, columns = part.end_b - part.start_b, a = 0, b = 0, run
        cdef Block block
        cdef bint is_same
        self.aligner.a.read(part.start_a, rows, x)
        self.aligner.b.read(part.start_b, columns, y)
        while not self.traced.empty():
            block = self.traced.back()
            self.traced.pop_back()
            self.write(DELETION, block.a - a)
            self.write(INSERTION, block.b - b)
            a, b = block.a, block.b
            while a < block.a + block.length:
                is_same, run = x[a] == y[b] < UNKNOWN, 0
                while a < block.a + block.length and (x[a] == y[b] < UNKNOWN) == is_same:
                    a, b, run = a + 1, b + 1, run + 1
                self.write(MATCH if is_same else MISMATCH, run)
        self.write(DELETION, rows - a)
        return self.write(INSERTION, columns - b)

    cdef inline int write(self, int kind, int64_t length) except -1 nogil:
        if length:
            append_number(self.text, length)
            self.text.push_back(letter_of(kind))
        return 0
