# Looking a position up in `bounds`: the satellites' starts and ends in turn, rising.

from libc.stdint cimport int64_t
from libcpp.vector cimport vector


cdef inline bint in_satellite(const vector[int64_t]& bounds, int64_t position) noexcept nogil:
    """Whether an odd number of bounds lie at or before the position."""
    cdef int64_t low = 0, high = bounds.size(), middle
    while low < high:
        middle = (low + high) >> 1
        if bounds[middle] <= position:
            low = middle + 1
        else:
            high = middle
    return low & 1


cdef inline bint follows_satellite(const vector[int64_t]& bounds, int64_t position) noexcept nogil:
    return in_satellite(bounds, position - 1) and not in_satellite(bounds, position)
