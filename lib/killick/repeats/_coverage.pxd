from libc.stdint cimport int64_t, uint8_t
from libcpp.vector cimport vector

cdef struct Covered:
    # What the matches accepted so far have laid on one cell: their best nats a base, their best nats, and their number.
    float density
    float nats
    uint8_t depth

cdef struct Match:
    double density
    double nats
    int64_t length

cdef struct Tally:
    # A match's bases: all, those for which it would be the best, and those where it is a worthy second.
    int64_t bases
    int64_t best
    int64_t second

cdef struct CopyRule:
    int most_copies
    double least_share
    int64_t least_bases
    double second_density
    double better_density
    double host_factor
    int64_t long_copy


cdef class Coverage:
    cdef CopyRule rule
    cdef vector[Covered] cells
    cdef const int64_t[::1] edges
    cdef int64_t cell_size

    cdef int clear(self, int64_t cells, int64_t cell_size) except -1 nogil
    cdef void add(self, int64_t first, int64_t stop, Match match) noexcept nogil
    cdef void count(self, int64_t first, int64_t stop, Match match, Tally* tally) noexcept nogil
    cdef bint is_best_somewhere(self, Tally tally) noexcept nogil
    cdef bint has_room(self, Tally tally) noexcept nogil
