from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t
from libcpp.vector cimport vector

from killick.dp._extender cimport Area, Extender
from killick.scoring._scorer cimport Scorer
from killick.tables._blocks cimport Block

cdef struct Pattern:
    vector[int] offsets
    int inner_agreement
    int whole_agreement

cdef struct Effort:
    double hits_a_letter
    double trials_a_letter
    int ungapped_drop
    # An alignment must score this much beyond the logarithm of the gap's area.
    double spare_nats

cdef struct Found:
    # A segment, and once it has passed its trial, the area and the score of the alignment that grew from it.
    Block segment
    Area area
    double score


cdef class GapSearch:
    cdef Extender extender
    cdef Scorer scorer
    cdef vector[Pattern] patterns
    cdef Effort effort
    cdef vector[uint8_t] a, b
    cdef vector[uint32_t] keys
    cdef vector[int32_t] latest, earlier, extended
    cdef vector[Found] segments, passed
    cdef vector[Block] path

    cdef int search(self, Area gap, vector[Block]& anchors) except -1 nogil
    cdef int find_segments(self, int64_t rows, int64_t columns) except -1 nogil
    cdef double trials(self, int64_t letters) noexcept nogil
    cdef int make_keys(self, const uint8_t* bases, int64_t count, Pattern* pattern) except -1 nogil
    cdef int try_segments(self, Area gap) except -1 nogil
    cdef int best_chain(self, vector[Block]& anchors) except -1 nogil
