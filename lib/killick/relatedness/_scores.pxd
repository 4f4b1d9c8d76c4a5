# The score of a CIGAR's operation, under an aligner that gives all matches one score and all mismatches another.

from libc.stdint cimport int64_t

from killick.dp._aligner cimport Aligner
from killick.tables._cigar_text cimport MATCH, is_indel


cdef inline int64_t score_of(Aligner aligner, int kind, int64_t length) noexcept nogil:
    if is_indel(kind):
        return -aligner.gap_open - aligner.gap_extend * length
    return length * aligner.matrix[0][kind != MATCH]
