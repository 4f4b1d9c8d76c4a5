from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from killick.dp._aligner cimport Aligner, Box, Cell
from killick.dp._strip cimport StripAligner
from killick.tables._blocks cimport Block

cdef struct Area:
    # The positions of A and of B that an alignment may use.
    int64_t start_a
    int64_t start_b
    int64_t end_a
    int64_t end_b


cdef class Extender:
    cdef Aligner aligner
    cdef int drop, narrow_drop, least_gain
    # Whether the scores suit the strip, and whether it filled the latest box.
    cdef StripAligner strip
    cdef bint has_strip, in_strip
    cdef vector[Block] traced
    # Rising blocks that lie ahead, which a forward extension may take without aligning them again.
    cdef const Block* guide
    cdef int64_t guide_count

    cdef int64_t grow(self, int64_t a, int64_t b, Area area, vector[Block]& path) except -1 nogil
    cdef int64_t extend(self, int64_t a, int64_t b, int step, int64_t room_a, int64_t room_b,
                        vector[Block]& offsets) except -1 nogil
    cdef int fill(self, Box box, bint is_easy, Cell* best) except -1 nogil
    cdef int score_at(self, int row, int column) noexcept nogil
    cdef int64_t follow_guide(self, Area area, int64_t done_a, int64_t done_b, vector[Block]& offsets) except -1 nogil
    cdef int64_t ungapped_score(self, int64_t a, int64_t b, int64_t length) noexcept nogil
    cdef Cell run_ahead(self, int64_t a, int64_t b, int step, int64_t room) noexcept nogil
    cdef Cell without_weak_end(self, Cell end) noexcept nogil
    cdef Cell before_row(self, Cell end, int row) noexcept nogil
    cdef int64_t join(self, Area gap, int64_t budget, vector[Block]& path) except -2 nogil
