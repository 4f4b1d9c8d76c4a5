# The two tests by which a seed is skipped. occurrence_cap.py sets the figures.

from libc.stdint cimport int64_t, uint64_t

from killick.genomes._packed cimport Packed, letter_at

# One genome's share of an `OccurrenceCap`.
cdef struct GenomeCap:
    int64_t least
    double scale
    const double* frequencies


cdef inline bint occurs_too_often(const GenomeCap* cap, int64_t occurrences, Packed text, int64_t position,
                                  int length) noexcept nogil:
    """Whether the seed that is spelled at `position` of `text` has more occurrences than its cap."""
    cdef double allowed = cap.scale
    cdef int i
    if occurrences <= cap.least:
        return False
    for i in range(length):
        allowed *= cap.frequencies[letter_at(text, position + i)]
    return occurrences > allowed


cdef inline bint floods_satellites(const GenomeCap* cap, uint64_t inside_a, uint64_t inside_b) noexcept nogil:
    """Whether a seed with so many occurrences inside each genome's satellites has too many matches between them."""
    return inside_a * inside_b > <uint64_t>cap.least
