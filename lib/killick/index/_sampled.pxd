cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector


cdef extern from "killick/index/words.h" nogil:
    ctypedef unsigned long long uint128_t "unsigned __int128"

    cdef struct Words:
        uint128_t forward, reverse
        uint64_t planes[2]
        uint64_t unknown

    void advance(Words& words, const uint8_t* bases)

cdef enum:
    # An entry is a seed's key, then a bit that is set if the reverse strand gave it, then its position in 32 bits.
    KEY_SHIFT = 33

cdef struct Occurrences:
    uint32_t first
    uint32_t count


cdef inline int64_t position_of(uint64_t entry) noexcept nogil:
    return <uint32_t>entry


cdef inline bint strands_differ(uint64_t entry, uint64_t other) noexcept nogil:
    return (entry ^ other) >> 32 & 1


@cython.final
cdef class Sampler:
    cdef readonly int span
    cdef uint64_t pattern
    cdef int tests
    cdef vector[int] mirrored
    cdef const uint8_t[::1] wanted
    cdef int wanted_shift

    cdef int sample(self, const uint8_t* bases, int64_t count, int64_t position,
                    vector[uint64_t]& entries) except -1 nogil
    cdef inline uint64_t chosen(self, Words& words) noexcept nogil
    cdef inline uint64_t parity(self, Words& words, int number) noexcept nogil
    cdef inline int64_t wanted_first(self, uint64_t* entries, int64_t count) noexcept nogil


cdef class SampledIndex:
    cdef const uint64_t[::1] entries
    cdef uint32_t[::1] offsets
    cdef int shift

    cdef int look_up(self, vector[uint64_t]& seeds, vector[Occurrences]& found) except -1 nogil
