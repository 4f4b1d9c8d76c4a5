cimport cython
from libc.stdint cimport int16_t, uint8_t
from libcpp.vector cimport vector

from killick.dp._aligner cimport Aligner, Box, Cell
from killick.tables._blocks cimport Block


cdef extern from "killick/dp/strip.h" nogil:
    enum:
        LANES
        ROUND
        OUTSIDE
        OUTSIDE_COST

    cdef struct Strip:
        const uint8_t* row_letters
        const uint8_t* column_letters
        uint8_t gains[16]
        int gap_open, gap_extend, drop
        int16_t* cells
        int best, best_round

    int slot_of(int lane)
    int fill_strip(bint vectors, Strip&, int steps)

cdef enum:
    # The longest side of a box, in bases: its cells stay in the second cache, and its scores within 16 bits.
    STRIP_SIDE = 512
    # Letters beyond either end of the box, which the outer lanes read.
    STRIP_MARGIN = 64


@cython.final
cdef class StripAligner:
    cdef Aligner aligner
    cdef Strip strip
    cdef uint8_t[STRIP_SIDE + 2 * STRIP_MARGIN] rows, columns
    cdef vector[int16_t] cells
    cdef Cell best
    cdef bint reached_edge, has_drifted

    cdef int xdrop(self, Box box, int drop) except -1 nogil
    cdef bint read_letters(self, Box box) noexcept nogil
    cdef Cell best_cell(self) noexcept nogil
    cdef int score_at(self, int row, int column) noexcept nogil
    cdef int trace(self, Cell end, vector[Block]& blocks) except -1 nogil
