"""Between Arrow's string buffers and numbers into a list of names."""

from cpython.unicode cimport PyUnicode_DecodeUTF8
from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memcmp, memcpy


def spell(const int32_t[::1] numbers, const int64_t[::1] name_offsets, const uint8_t[::1] names, uint8_t[::1] data):
    """Write each number's name into `data`, end to end."""
    cdef Py_ssize_t row
    cdef int64_t filled = 0, start, size
    with nogil:
        for row in range(numbers.shape[0]):
            start = name_offsets[numbers[row]]
            size = name_offsets[numbers[row] + 1] - start
            if size:
                memcpy(&data[filled], &names[start], size)
                filled += size


def number(const int64_t[::1] offsets, const uint8_t[::1] data, dict known, int32_t[::1] numbers):
    """Give each string its number in `known`, which learns the new ones. The offsets must be valid."""
    cdef Py_ssize_t row
    cdef int64_t size, last_size = -1
    cdef const char* base = <const char*>&data[0] if data.shape[0] else <const char*>b""
    for row in range(numbers.shape[0]):
        size = offsets[row + 1] - offsets[row]
        if size == last_size and memcmp(base + offsets[row], base + offsets[row - 1], size) == 0:
            numbers[row] = numbers[row - 1]
        else:
            numbers[row] = known.setdefault(PyUnicode_DecodeUTF8(base + offsets[row], size, NULL), len(known))
        last_size = size
