from libc.stdint cimport int8_t, int64_t, uint8_t

from killick.genomes._reader cimport Reader
from killick.tables._blocks cimport Block

cdef enum:
    LETTERS = 32
    # How many letters of each text are held at a time.
    HELD = 4096

cdef struct Score:
    # The best stretch, given the composition and without credit for masked letters; and the whole path as it is.
    double nats
    double raw_nats


cdef class Scorer:
    cdef Reader a, b
    cdef int alphabet, gap_open, gap_extend
    cdef double ungapped_lambda, gapped_lambda, log_k
    cdef int8_t[LETTERS][LETTERS] matrix
    cdef double[2][LETTERS] background
    cdef uint8_t[2][HELD] letters, masked

    cdef int score(self, const Block* blocks, int64_t count, Score* found) except -1 nogil
    cdef int hold(self, Reader text, int side, int64_t start, int64_t count) except -1 nogil
    cdef double bias(self, Block first, Block last) except -1 nogil
    cdef void composition(self, int side, int64_t count, int phase, int phases, double* counts) noexcept nogil
