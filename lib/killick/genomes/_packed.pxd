# Reading a packed text.
#
# Each 32 letters are stored as one word for each bit of a letter (a *plane*), the first letter lowest, and one more
# word that marks the *unusable* letters: unknown ones and boundaries, which match nothing. Every record lies at least
# 128 unusable letters from the array's ends, so a read may overshoot a record by that much.

from libc.stdint cimport int64_t, uint32_t, uint64_t

from killick.core._bits cimport lowest_bit, prefetch


cdef extern from "killick/genomes/packed.h" nogil:
    uint64_t long_plane(const uint32_t*, int64_t, int64_t)

cdef enum:
    DNA_PLANES = 2
    PROTEIN_PLANES = 5
    # What `letter_at` gives for an unusable letter.
    NO_LETTER = 31

cdef struct Packed:
    const uint32_t* words
    int64_t planes


cdef inline Packed packed_view(const uint32_t[:, ::1] words) noexcept:
    return Packed(&words[0, 0], words.shape[1] - 1)


cdef inline Packed as_dna(Packed text) noexcept nogil:
    """The same text with its planes as a constant, so that the compiler unrolls the loops over them."""
    return Packed(text.words, DNA_PLANES)


cdef inline Packed as_protein(Packed text) noexcept nogil:
    return Packed(text.words, PROTEIN_PLANES)


cdef inline const uint32_t* words_at(Packed text, int64_t position) noexcept nogil:
    """The words of the 32 letters among which `position` lies."""
    return text.words + (position >> 5) * (text.planes + 1)


cdef inline void prefetch_site(Packed text, int64_t position) noexcept nogil:
    """Ask for the letter before `position` and the 64 from it on."""
    prefetch(words_at(text, position - 1))
    prefetch(words_at(text, position + 96) - 1)


cdef inline uint32_t plane_at(Packed text, int64_t plane, int64_t position) noexcept nogil:
    """One plane of the 32 letters from `position` on."""
    cdef const uint32_t* word = words_at(text, position) + plane
    cdef uint64_t two_words = word[0] | <uint64_t>word[text.planes + 1] << 32
    return <uint32_t>(two_words >> (position & 31))


cdef inline uint64_t long_plane_at(Packed text, int64_t plane, int64_t position) noexcept nogil:
    """One plane of the 64 letters from `position` on."""
    return long_plane(text.words + plane, text.planes + 1, position)


cdef inline uint32_t unusable_at(Packed text, int64_t position) noexcept nogil:
    """A bit for each unusable letter among the 32 from `position` on."""
    return plane_at(text, text.planes, position)


cdef inline uint32_t differences(Packed text, int64_t p, int64_t q) noexcept nogil:
    """A bit for each of the next 32 pairs of letters that differ; meaningless where either is unusable."""
    cdef uint32_t found = plane_at(text, 0, p) ^ plane_at(text, 0, q)
    cdef int64_t plane
    found |= plane_at(text, 1, p) ^ plane_at(text, 1, q)
    for plane in range(DNA_PLANES, text.planes):
        found |= plane_at(text, plane, p) ^ plane_at(text, plane, q)
    return found


cdef inline uint32_t letter_at(Packed text, int64_t position) noexcept nogil:
    cdef const uint32_t* word = words_at(text, position)
    cdef int bit = position & 31
    cdef uint32_t letter = (word[0] >> bit & 1) | (word[1] >> bit & 1) << 1
    cdef int64_t plane
    for plane in range(DNA_PLANES, text.planes):
        letter |= (word[plane] >> bit & 1) << plane
    return <uint32_t>NO_LETTER if word[text.planes] >> bit & 1 else letter


cdef inline int64_t common_length(Packed text, int64_t p, int64_t q, int64_t limit) noexcept nogil:
    """How many letters match from p and q on; counting stops within 32 letters after `limit`."""
    cdef int64_t length = 0
    cdef uint32_t unusable, stops
    while length < limit:
        unusable = unusable_at(text, p + length) | unusable_at(text, q + length)
        stops = differences(text, p + length, q + length) | unusable
        if stops:
            return length + lowest_bit(stops)
        length += 32
    return length
