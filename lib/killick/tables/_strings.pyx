"""Making and taking apart Arrow's string buffers, in which the values lie end to end."""

from cpython.unicode cimport PyUnicode_AsUTF8AndSize, PyUnicode_DecodeASCII, PyUnicode_DecodeUTF8
from libc.stdint cimport int32_t, int64_t, uint8_t
from libc.string cimport memcmp, memcpy
from libcpp.vector cimport vector

import numpy as np

ctypedef const char* Text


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


def join(list strings):
    """The strings' sizes in UTF-8, and their bytes end to end."""
    cdef vector[Text] starts = vector[Text](len(strings))
    all_sizes = np.empty(len(strings), np.int64)
    cdef int64_t[::1] sizes = all_sizes
    cdef Py_ssize_t row, size = 0, filled = 0
    for row in range(len(strings)):
        starts[row] = PyUnicode_AsUTF8AndSize(strings[row], &size)
        sizes[row] = size
    joined = np.empty(all_sizes.sum(), np.uint8)
    cdef uint8_t[::1] data = joined
    with nogil:
        for row in range(sizes.shape[0]):
            if sizes[row]:
                memcpy(&data[filled], starts[row], sizes[row])
                filled += sizes[row]
    return all_sizes, joined


def split(const uint8_t[::1] data, const int64_t[::1] sizes):
    """Cut ASCII text into strings of these sizes, none of them 0."""
    cdef Py_ssize_t row, start = 0
    strings = []
    for row in range(sizes.shape[0]):
        strings.append(PyUnicode_DecodeASCII(<const char*>&data[start], sizes[row], NULL))
        start += sizes[row]
    return strings


def count_letters(list strings):
    """Each string's length, or -1 if it holds anything but the letters A to Z, in either case."""
    result = np.empty(len(strings), np.int64)
    cdef int64_t[::1] counts = result
    cdef Py_ssize_t row, at, size = 0
    cdef const uint8_t* text
    cdef uint8_t furthest, place
    for row in range(len(strings)):
        text, furthest = <const uint8_t*>PyUnicode_AsUTF8AndSize(strings[row], &size), 0
        for at in range(size):
            place = (text[at] | 32) - c'a'
            furthest = place if place > furthest else furthest
        counts[row] = size if furthest < 26 else -1
    return result


def spell_bases(const uint8_t[::1] codes, const int64_t[::1] starts, const int64_t[::1] sizes, uint8_t[::1] letters):
    """Write the letters of these stretches of a genome's codes into `letters`, end to end. None may be empty."""
    cdef Py_ssize_t row, at, size, filled = 0
    cdef const char* letter_of = b"ACGTNN"
    cdef const uint8_t* source
    cdef uint8_t* target
    with nogil:
        for row in range(starts.shape[0]):
            source, target, size = &codes[starts[row]], &letters[filled], sizes[row]
            for at in range(size):
                target[at] = letter_of[source[at]]
            filled += size
