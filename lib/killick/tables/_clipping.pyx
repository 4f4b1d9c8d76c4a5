"""Cutting stretches of A out of CIGARs."""

from libc.stdint cimport int64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from killick.tables._cigar_text cimport DELETION, INSERTION, Reader, advance, append_number, is_indel, letter_of
from killick.tables._cigar_text cimport readers_of, split

import numpy as np


cdef struct Run:
    int kind
    int64_t length, a, b


cdef int read_until(Reader* reader, Run* at, int64_t stop, vector[Run]* runs) except -1 nogil:
    """Move `at`, what is left of the current operation, to offset `stop` of A. What it passes goes to any `runs`."""
    cdef int64_t length
    while at.a < stop:
        if not at.length:
            if not advance(reader):
                break
            at.kind, at.length = reader.kind, reader.length
        length = at.length if at.kind == INSERTION else min(at.length, stop - at.a)
        if runs:
            runs.push_back(Run(at.kind, length, at.a, at.b))
        at.length -= length
        at.a += length * (at.kind != INSERTION)
        at.b += length * (at.kind != DELETION)
    return 0


def clip(list cigars, const int64_t[::1] rows, const int64_t[::1] starts, const int64_t[::1] ends, bint keep_end_gaps):
    """The parts' CIGARs, and their offsets in their rows: from and to in A, then in B. The parts come in order."""
    cdef vector[Reader] readers = readers_of(cigars)
    result = np.zeros((rows.shape[0], 4), np.int64)
    cdef int64_t[:, ::1] offsets = result
    cdef vector[Run] runs
    cdef string text
    cdef vector[size_t] text_ends
    cdef Run at = Run(0, 0, 0, 0), last
    cdef int64_t part, first, stop, run
    with nogil:
        for part in range(rows.shape[0]):
            if part and rows[part] != rows[part - 1]:
                at = Run(0, 0, 0, 0)
            runs.clear()
            read_until(&readers[rows[part]], &at, starts[part], NULL)
            read_until(&readers[rows[part]], &at, ends[part], &runs)
            first, stop = 0, runs.size()
            while not keep_end_gaps and first < stop and is_indel(runs[first].kind):
                first += 1
            while not keep_end_gaps and first < stop and is_indel(runs[stop - 1].kind):
                stop -= 1
            for run in range(first, stop):
                append_number(text, runs[run].length)
                text.push_back(letter_of(runs[run].kind))
            text_ends.push_back(text.size())
            if first < stop:
                last = runs[stop - 1]
                offsets[part, 0], offsets[part, 1] = runs[first].a, last.a + last.length * (last.kind != INSERTION)
                offsets[part, 2], offsets[part, 3] = runs[first].b, last.b + last.length * (last.kind != DELETION)
    return split(text, text_ends), result
