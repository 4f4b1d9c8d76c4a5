# Reading a packed text. Each 32 letters are `planes` words that hold one bit of every letter, the first letter lowest,
# and one more word that marks the letters that match nothing. Every record lies at least 128 such letters from the ends.

from libc.stdint cimport int64_t, uint32_t, uint64_t


cdef extern from * nogil:
    int lowest_bit "__builtin_ctz"(uint32_t)
    int lowest_bit64 "__builtin_ctzll"(uint64_t)
    int leading_zeros "__builtin_clz"(uint32_t)
    void prefetch "__builtin_prefetch"(const void*)

cdef enum:
    MAX_PLANES = 5
    # What `letter_at` gives for a letter that matches nothing.
    NO_LETTER = 31

cdef struct Packed:
    const uint32_t* words
    int64_t planes


cdef inline Packed packed_view(const uint32_t[:, ::1] words) noexcept:
    return Packed(&words[0, 0], words.shape[1] - 1)


cdef inline const uint32_t* words_at(Packed text, int64_t position) noexcept nogil:
    return text.words + (position >> 5) * (text.planes + 1)


cdef inline void prefetch_site(Packed text, int64_t position) noexcept nogil:
    """Ask for the letter before `position` and the 64 from it on."""
    prefetch(words_at(text, position - 1))
    prefetch(words_at(text, position + 96) - 1)


cdef inline uint32_t plane_at(Packed text, int64_t plane, int64_t position) noexcept nogil:
    """One plane of the 32 letters from `position` on."""
    cdef const uint32_t* word = words_at(text, position) + plane
    return <uint32_t>((word[0] | <uint64_t>word[text.planes + 1] << 32) >> (position & 31))


cdef inline uint64_t long_plane_at(Packed text, int64_t plane, int64_t position) noexcept nogil:
    """One plane of the 64 letters from `position` on."""
    cdef const uint32_t* word = words_at(text, position) + plane
    cdef int64_t stride = text.planes + 1
    cdef int bit = position & 31
    return (word[0] | <uint64_t>word[stride] << 32) >> bit | <uint64_t>word[2 * stride] << 32 << 32 - bit


cdef inline uint32_t unusable_at(Packed text, int64_t position) noexcept nogil:
    return plane_at(text, text.planes, position)


cdef inline uint32_t differences(Packed text, int64_t p, int64_t q) noexcept nogil:
    """A bit for each of the next 32 pairs of letters that differ; meaningless where either is unusable."""
    cdef uint32_t found = (plane_at(text, 0, p) ^ plane_at(text, 0, q)) | (plane_at(text, 1, p) ^ plane_at(text, 1, q))
    cdef int64_t plane
    for plane in range(2, text.planes):
        found |= plane_at(text, plane, p) ^ plane_at(text, plane, q)
    return found


cdef inline uint32_t letter_at(Packed text, int64_t position) noexcept nogil:
    cdef const uint32_t* word = words_at(text, position)
    cdef int bit = position & 31
    cdef uint32_t letter = (word[0] >> bit & 1) | (word[1] >> bit & 1) << 1
    cdef int64_t plane
    for plane in range(2, text.planes):
        letter |= (word[plane] >> bit & 1) << plane
    return <uint32_t>NO_LETTER if word[text.planes] >> bit & 1 else letter


cdef inline int64_t common_length(Packed text, int64_t p, int64_t q, int64_t limit) noexcept nogil:
    """How many letters match from p and q on; counting stops within 32 letters after `limit`."""
    cdef int64_t length = 0
    cdef uint32_t stops
    while length < limit:
        stops = differences(text, p + length, q + length) | unusable_at(text, p + length) | unusable_at(text, q + length)
        if stops:
            return length + lowest_bit(stops)
        length += 32
    return length
