cimport cython
from libc.stdint cimport int32_t, int64_t
from libcpp.vector cimport vector

from killick.chains._slot_set cimport SlotSet

cdef extern from *:
    """
    // Far below any score, yet two of it can be added.
    static const int64_t NEVER = -(int64_t(1) << 61);
    """
    const int64_t NEVER

cdef enum:
    # So that the corners, two to an entry, can be numbered in an int32.
    MAX_ENTRIES = 1 << 29


# A box of ranks in one lane. It may follow an entry of that lane that lies wholly before it in both A and B.
# A chain scores its entries' weights, the `opening` of its first and the `closing` of its last; NEVER forbids either.
cdef struct Entry:
    int32_t first_a
    int32_t last_a
    int32_t first_b
    int32_t last_b
    int32_t lane
    int32_t box
    int64_t weight
    int64_t opening
    int64_t closing


# `number` is twice the entry's, plus one for its upper corner. `slot` is the corner's place by lane, then along B.
cdef struct Corner:
    int32_t number
    int32_t slot


# The best chain that ends in an entry. `link` is its first entry, or under TRACING its last but one.
# `starting_score` is what a chain that starts at the entry instead has in hand.
cdef struct ChainEnd:
    int64_t score
    int64_t starting_score
    int32_t link
    int32_t lane


# The best total so far rises to `total` at `rank` in A, through the chain from entry `start` to entry `end`.
cdef struct Rise:
    int64_t total
    int32_t rank
    int32_t start
    int32_t end


cdef enum Mode:
    FORWARD
    BACKWARD
    # Forward, noting each chain's every step.
    TRACING


@cython.final
cdef class Chainer:
    cdef vector[Entry] entries
    cdef vector[ChainEnd] ends
    cdef vector[Corner] corners
    cdef vector[int32_t] entry_in_slot
    cdef SlotSet staircase

    cdef int prepare(self, int64_t lanes) except -1 nogil
    cdef int sweep(self, const vector[Rise]& before, vector[Rise]& after, int64_t penalty, Mode mode) except -1 nogil
