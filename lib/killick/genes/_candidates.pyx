from libc.stdint cimport int8_t, int64_t, uint8_t
from libcpp.vector cimport vector

import numpy as np


cdef extern from "killick/genes/candidates.h" nogil:
    const uint8_t NO_CLASS

    cdef struct SeedShape:
        const int* offsets
        const int* digits
        const int* key_of_word
        int keys

    cdef cppclass SeededProteins:
        const uint8_t* letters
        const int64_t* starts
        const int64_t* lengths
        int count

    cdef cppclass CandidateSearch:
        SeededProteins a, b
        int least_window
        bint vectors
        void begin(const int8_t* scores) except +
        void search_shape(const SeedShape& shape) except +
        void score_bands(int least, int jump, int drift, vector[int]& rows) except +

UNKNOWN_CLASS = NO_CLASS


cdef void point_at(
    SeededProteins* side, const uint8_t[::1] letters, const int64_t[::1] starts, const int64_t[::1] lengths
):
    side.letters, side.starts, side.lengths, side.count = &letters[0], &starts[0], &lengths[0], starts.shape[0]


def search(
    a,
    b,
    const int8_t[:, ::1] scores,
    const int[:, ::1] shapes,
    const int[:, ::1] digits,
    const int[::1] key_of_word,
    int least_window,
    int least_band,
    int jump,
    int drift,
    bint vectors,
):
    """The pairs of proteins that pass both filters, as rows of their two numbers and the score in their band.

    `a` and `b` are each the letters, and the starts and lengths of at least one protein.
    """
    cdef CandidateSearch searcher
    cdef vector[int] found
    cdef SeedShape shape
    cdef int number
    point_at(&searcher.a, a[0], a[1], a[2])
    point_at(&searcher.b, b[0], b[1], b[2])
    searcher.least_window, searcher.vectors = least_window, vectors
    shape.digits, shape.key_of_word, shape.keys = &digits[0, 0], &key_of_word[0], np.max(key_of_word) + 1
    with nogil:
        searcher.begin(&scores[0, 0])
        for number in range(shapes.shape[0]):
            shape.offsets = &shapes[number, 0]
            searcher.search_shape(shape)
        searcher.score_bands(least_band, jump, drift, found)
    return np.array(found, np.int64).reshape(-1, 3)
