cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t
from libcpp.vector cimport vector


cdef extern from "hit.h" nogil:
    cdef cppclass Hit:
        uint32_t start_a
        uint32_t start_b
        uint32_t length
        uint32_t detail
        int64_t diagonal()
    uint32_t REVERSE


cdef struct Bases:
    # Both strands packed, and the `size` codes of the forward one.
    const uint32_t* words
    const uint8_t* codes
    int64_t size


cdef struct Reach:
    # How many bases a walk took, and the slack left after them.
    int64_t bases
    int64_t slack


@cython.final
cdef class Extender:
    cdef object arrays
    cdef Bases a, b
    cdef int64_t gain, cost
    cdef int32_t[256] lowest, total

    cdef int64_t along_b(self, Hit hit) noexcept nogil
    cdef int64_t mismatches(self, Hit hit) noexcept nogil
    cdef int64_t slack(self, int64_t length, int64_t mismatches) noexcept nogil
    cdef bint reaches(self, Hit hit, int64_t mismatches, int64_t threshold) noexcept nogil
    cdef Reach walk(self, int64_t x, int64_t y, int direction, int64_t slack, int64_t limit) noexcept nogil
    cdef double agreement(self, int64_t x, int64_t y, int64_t length) noexcept nogil
    cdef int extend_diagonal(self, Hit* hits, int64_t count) except -1 nogil
    cdef int walk_all(self, const Hit* hits, int64_t count, const int64_t* slacks, int direction,
                      vector[Reach]& reaches) except -1 nogil
