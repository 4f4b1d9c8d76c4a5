# Handing a C++ vector to NumPy.

from libc.stdint cimport uint8_t
from libc.string cimport memcpy


cdef inline object as_array(const void* data, size_t count, dtype):
    """A copy of `count` items of `dtype`."""
    from numpy import empty

    array = empty(count, dtype)
    cdef uint8_t[::1] raw = array.reshape(-1).view("u1")
    if count:
        memcpy(&raw[0], data, raw.shape[0])
    return array
