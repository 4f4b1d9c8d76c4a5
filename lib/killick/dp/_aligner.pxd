from libc.stdint cimport int8_t, int16_t, int64_t, uint8_t
from libcpp.vector cimport vector

cdef enum:
    # One pass of the dynamic programme covers at most this many letters each way, which keeps scores within 16 bits.
    SIDE = 2048
    MATRIX = 32
    NO_PATH = -30000


cdef struct Block:
    int64_t a
    int64_t b
    int64_t length


cdef struct Cell:
    int row
    int column
    int score


cdef struct Box:
    # The first letters of A and B, the direction of reading, and how many of each may be used.
    const uint8_t* a
    const uint8_t* b
    int step
    int rows
    int columns


cdef class Aligner:
    cdef bint avx2, ran_out
    cdef int alphabet, gap_open, gap_extend
    cdef double ungapped_lambda, gapped_lambda, log_k
    cdef int8_t[MATRIX][MATRIX] matrix
    cdef double[2][MATRIX] background
    cdef int16_t[SIDE + 16] scores, vertical
    cdef uint8_t[SIDE + 16] letters
    cdef vector[int16_t] cells
    cdef int[SIDE + 2] row_starts, row_columns
    cdef int rows_filled
    cdef Cell best

    cdef int sweep(self, Box box, int drop, int goal) except -1 nogil
    cdef int score_at(self, int row, int column) noexcept nogil
    cdef int trace(self, Box box, Cell end, vector[Block]& blocks) except -1 nogil
    cdef void count_letters(self, const uint8_t* letters, int64_t start, int64_t stop, int step, int side,
                            double* counts) noexcept nogil
    cdef double bias(self, const uint8_t* a, const uint8_t* b, Block first, Block last) noexcept nogil
