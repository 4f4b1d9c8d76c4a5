from libc.stdint cimport int64_t, uint32_t

cdef enum:
    # Keys are made this many at a time, so that they stay in the fastest cache.
    BLOCK = 2048
    # An entry is a position below this many bits, and above them the low bits of its key.
    POSITION_BITS = 36


cdef class KeySource:
    cdef readonly int64_t size
    cdef readonly int64_t key_count
    cdef bint avx2

    cdef void fill(self, int64_t start, int count, uint32_t* keys) noexcept nogil
