# X-drop extension without gaps.

from libc.stdint cimport int8_t, int64_t, uint8_t

from killick.dp._aligner cimport MATRIX
from killick.tables._blocks cimport Block


cdef inline int64_t extend_ungapped(const int8_t* matrix, const uint8_t* a, const uint8_t* b, int64_t position,
                                    int64_t diagonal, int64_t earliest, int drop, Block* block) noexcept nogil:
    """Find the best end to the right of `position`, then the best start for that end, and return the score.

    `a[i]` faces `b[i + diagonal]`. Both texts must have boundaries at their ends.
    """
    cdef int64_t at = position, end = position, start, score = 0, best = 0
    while score > best - drop:
        score += matrix[MATRIX * a[at] + b[at + diagonal]]
        at += 1
        end = at if score > best else end
        best = max(best, score)
    at = start = end
    score = best = 0
    while at > earliest and (score > best - drop or at > position):
        at -= 1
        score += matrix[MATRIX * a[at] + b[at + diagonal]]
        start = at if score > best else start
        best = max(best, score)
    block[0] = Block(start, start + diagonal, end - start)
    return best


cdef extern from "killick/dp/agreement.h" nogil:
    cdef struct Agreement:
        int inner, whole

    # Of the 64 bases from each pointer on.
    Agreement agreement(bint vectors, const uint8_t* a, const uint8_t* b)
