cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t
from libcpp.vector cimport vector

from killick.anchors._compact cimport CompactRow

# One genome: both strands packed, and the `size` codes of the forward one.
cdef struct Bases:
    const uint32_t* words
    const uint8_t* codes
    int64_t size

# How many bases one side of an anchor took, and the slack left after them.
cdef struct Extension:
    int64_t bases
    int64_t slack


@cython.final
cdef class Extender:
    # What `a` and `b` point into.
    cdef object arrays
    cdef Bases a, b
    cdef int64_t match_score, mismatch_penalty
    # For each pattern of mismatches in 8 bases, what it does to the slack at its worst, and in all.
    cdef int32_t[256] lowest_change, total_change

    cdef int64_t along_b(self, CompactRow row) noexcept nogil
    cdef int64_t mismatches(self, CompactRow row) noexcept nogil
    cdef int64_t slack(self, int64_t length, int64_t mismatches) noexcept nogil
    cdef bint reaches(self, CompactRow row, int64_t mismatches, int64_t threshold) noexcept nogil
    cdef Extension walk(self, int64_t x, int64_t y, int direction, int64_t slack, int64_t limit) noexcept nogil
    cdef double chance_agreement(self, int64_t x, int64_t y, int64_t length) noexcept nogil
    cdef int extend_diagonal(self, CompactRow* rows, int64_t count) except -1 nogil
    cdef int walk_all(self, const CompactRow* rows, int64_t count, const int64_t* slacks, int direction,
                      vector[Extension]& extensions) except -1 nogil
