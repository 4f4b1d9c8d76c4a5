from libc.stdint cimport int8_t, int16_t, int64_t, uint8_t
from libcpp.vector cimport vector

from killick.genomes._reader cimport Reader
from killick.tables._blocks cimport Block

cdef enum:
    # One pass of the dynamic programme covers at most this many letters each way, which keeps scores within 16 bits.
    SIDE = 2048
    MATRIX = 32
    NO_PATH = -30000
    NO_GOAL = 32000


cdef struct Cell:
    int row
    int column
    int score


cdef struct Box:
    # The first positions of A and B, the direction of reading, and how many letters of each may be used.
    int64_t a
    int64_t b
    int step
    int rows
    int columns


cdef class Aligner:
    cdef Reader a, b
    cdef bint vectors, reached_edge
    cdef int alphabet, gap_open, gap_extend
    cdef int8_t[MATRIX][MATRIX] matrix
    cdef int16_t[SIDE + 16] scores, vertical
    cdef uint8_t[SIDE + 256] row_letters, letters
    cdef vector[int16_t] cells
    cdef int[SIDE + 2] row_starts, row_columns
    cdef int rows_filled
    cdef Cell best

    cdef int xdrop(self, Box box, int drop, int goal) except -1 nogil
    cdef void read_columns(self, Box box, int done) noexcept nogil
    cdef int score_at(self, int row, int column) noexcept nogil
    cdef int trace(self, Cell end, vector[Block]& blocks) except -1 nogil


cdef void read_along(Reader text, int64_t first, int step, int count, uint8_t* out) noexcept nogil
