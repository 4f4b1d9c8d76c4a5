# A variant, as the compiled modules of this package hand it on. `finding.VARIANT` is the same layout.

from libc.stdint cimport int32_t, int64_t

# The bits of `filters`.
cdef enum:
    UNKNOWN_BASE = 1, AMBIGUOUS_PLACE = 2, RAGGED_END = 4


# The `old_length` codes of A from `start` become the `new_length` codes from `new_start` of a pool of new bases.
# `place_b` is where that begins on B's record, and `part` the alignment that shows it.
cdef struct Variant:
    int64_t start, old_length, new_start, new_length, place_b
    int32_t part, filters
