# The compiled view of compact.py's rows.

from libc.stdint cimport int64_t, uint32_t


cdef extern from "killick/anchors/compact.h" nogil:
    uint32_t REVERSE

    cdef cppclass CompactRow:
        uint32_t start_a
        uint32_t start_b
        uint32_t length
        uint32_t detail
        int64_t diagonal()

    cdef cppclass ByDiagonal:
        ByDiagonal()
