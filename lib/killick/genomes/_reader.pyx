"""Reading any stretch of a genome's two strands or six frames, without holding them."""

from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcpy, memset

from killick.core._bits cimport EACH_BYTE, reversed_bytes64

import numpy as np


cdef class Reader:
    """Spells out letters at the positions that they have in a `Text`. Beyond the genome's ends they are boundaries.

    `codons` are the tables of `texts.codon_tables`, or None for DNA. Letters that are already spelt out, such as
    proteins laid end to end, are read like a forward strand.
    """

    def __init__(self, codes, unmasked, stride, lead, boundary, const uint8_t[:, ::1] codons=None):
        self.codes, self.unmasked = codes, unmasked
        self.stride, self.lead, self.boundary = stride, lead, boundary
        self.translated = codons is not None
        if self.translated:
            memcpy(self.forward, &codons[0, 0], sizeof(self.forward))
            memcpy(self.reverse, &codons[1, 0], sizeof(self.reverse))

    def masked_letters(self, int64_t position, int64_t count):
        letters = np.empty(count + 1, np.uint8)
        cdef uint8_t[::1] out = letters
        self.read_masked(position, count, &out[0])
        return letters[:count]

    def end_to_end(self, const int64_t[::1] starts, const int64_t[::1] lengths, uint8_t[::1] out):
        """Write the stretches one after another, each followed by a boundary. Only lower case is masked."""
        cdef int64_t stretch, filled = 0
        with nogil:
            for stretch in range(starts.shape[0]):
                self.spell(&self.codes[0], starts[stretch], lengths[stretch], &out[filled])
                filled += lengths[stretch] + 1
                out[filled - 1] = self.boundary

    cdef void read(self, int64_t position, int64_t count, uint8_t* out) noexcept nogil:
        self.spell(&self.unmasked[0], position, count, out)

    cdef int read_masked(self, int64_t position, int64_t count, uint8_t* out) except -1 nogil:
        """Like `read`, but a masked letter is unknown."""
        self.spell(&self.codes[0], position, count, out)
        return 0

    cdef void spell(self, const uint8_t* codes, int64_t position, int64_t count, uint8_t* out) noexcept nogil:
        cdef int64_t width = 3 if self.translated else 1
        cdef int64_t part, index, size
        while count > 0:
            if position < 0:
                size = min(count, -position)
                memset(out, self.boundary, size)
            elif position >= 2 * width * self.stride:
                size = count
                memset(out, self.boundary, size)
            else:
                # There are at most six parts, and a division would take longer than copying a short stretch.
                part, index = 0, position
                while index >= self.stride:
                    part, index = part + 1, index - self.stride
                size = min(count, self.stride - index)
                if self.translated:
                    translate(self, codes, part, index, size, out)
                elif part:
                    reverse_complement(codes + self.stride - 1 - index, size, out)
                else:
                    memcpy(out, codes + index, size)
            position, count, out = position + size, count - size, out + size


cdef inline void reverse_complement(const uint8_t* last, int64_t count, uint8_t* out) noexcept nogil:
    """Eight at a time. Only the codes without the bit of 4, the known bases, are complemented."""
    cdef uint64_t eight
    cdef int64_t i = 0
    while i + 8 <= count:
        memcpy(&eight, last - i - 7, 8)
        eight = reversed_bytes64(eight)
        eight ^= 3 * (~eight >> 2 & EACH_BYTE)
        memcpy(out + i, &eight, 8)
        i += 8
    for i in range(i, count):
        out[i] = last[-i] ^ (3 if last[-i] < 4 else 0)


cdef inline void translate(Reader reader, const uint8_t* codes, int64_t part, int64_t index, int64_t count,
                           uint8_t* out) noexcept nogil:
    cdef bint backwards = part >= 3
    cdef const uint8_t* residues = &reader.reverse[0] if backwards else &reader.forward[0]
    cdef int64_t step = -3 if backwards else 3, last = reader.codes.shape[0] - 3, i
    cdef int64_t at = 3 * ((reader.stride - 1 - index if backwards else index) - reader.lead) + part % 3
    cdef int64_t end = at + step * count
    if 0 <= min(at, end) and max(at, end) < last:
        for i in range(count):
            out[i] = residues[codon_before_a_base(codes + at + step * i)]
        return
    for i in range(count):
        out[i] = residues[codes[at] << 6 | codes[at + 1] << 3 | codes[at + 2]] if 0 <= at <= last else reader.boundary
        at += step


cdef inline uint32_t codon_before_a_base(const uint8_t* codes) noexcept nogil:
    """Three codes of three bits, the first highest. Four are read at once, and one product moves them together."""
    cdef uint32_t four
    memcpy(&four, codes, 4)
    return (four & 0xFFFFFF) * (1U << 22 | 1U << 11 | 1U) >> 16 & 511
