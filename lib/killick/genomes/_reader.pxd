from libc.stdint cimport int64_t, uint8_t


cdef class Reader:
    cdef const uint8_t[::1] codes, unmasked
    cdef readonly int64_t stride
    cdef readonly bint translated
    cdef uint8_t boundary
    cdef int64_t lead
    cdef uint8_t[512] forward, reverse

    cdef void read(self, int64_t position, int64_t count, uint8_t* out) noexcept nogil
    cdef int read_masked(self, int64_t position, int64_t count, uint8_t* out) except -1 nogil
    cdef void spell(self, const uint8_t* codes, int64_t position, int64_t count, uint8_t* out) noexcept nogil
