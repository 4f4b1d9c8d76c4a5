"""Reading variants off alignments, and normalising them as `bcftools norm` would."""

cimport cython
from libc.math cimport log
from libc.stdint cimport int32_t, int64_t, uint8_t
from libcpp.vector cimport vector

from killick.core._vectors cimport as_array
from killick.tables._cigar_text cimport DELETION, INSERTION, MATCH, Reader, advance, is_indel, readers_of
from killick.variants._variant cimport AMBIGUOUS_PLACE, RAGGED_END, UNKNOWN_BASE, Variant

import numpy as np

cdef enum:
    UNKNOWN = 4, BOUNDARY = 5

# In nats: what each further base of an indel tells against the alignment, if half of all indels go on.
cdef double GAP_EXTENSION = log(2)


def trusted_stretches(list cigars, const double[::1] divergence):
    """The offsets in A between which each alignment is likelier than unrelated sequence, given its `divergence`."""
    cdef vector[Reader] readers = readers_of(cigars)
    result = np.zeros((len(cigars), 2), np.int64)
    cdef int64_t[:, ::1] stretches = result
    cdef Reader reader
    cdef int64_t row, a, lowest_at
    cdef double match, mismatch, score, lowest, highest
    with nogil:
        for row in range(stretches.shape[0]):
            match, mismatch = log(4 * (1 - divergence[row])), log(4 * divergence[row] / 3)
            reader, a, score, lowest, lowest_at, highest = readers[row], 0, 0, 0, 0, 0
            while advance(&reader):
                if is_indel(reader.kind):
                    # A long gap between two good flanks must not cost one of them, so only its first bases count.
                    score += 2 * mismatch - GAP_EXTENSION * min(reader.length, 10)
                else:
                    score += reader.length * (match if reader.kind == MATCH else mismatch)
                a += reader.length * (reader.kind != INSERTION)
                if score < lowest:
                    lowest, lowest_at = score, a
                if score - lowest > highest:
                    highest, stretches[row, 0], stretches[row, 1] = score - lowest, lowest_at, a
    return result


@cython.final
cdef class Normaliser:
    """Variants in order along A: each trimmed and shifted left, and joined to the one before if the two would touch."""

    cdef const uint8_t* codes
    cdef vector[Variant] variants
    cdef vector[uint8_t] pool
    # The new bases of the variant that is being added.
    cdef vector[uint8_t] bases

    cdef int add(self, Variant variant, int step_b) except -1 nogil:
        while True:
            self.trim(&variant, step_b)
            if not variant.old_length and self.bases.empty():
                return 0
            if not variant.old_length or self.bases.empty():
                self.shift_left(&variant, step_b)
            if not self.touches_last(&variant):
                break
            self.absorb_last(&variant)
        if variant.old_length != <int64_t>self.bases.size():
            return self.keep(variant, 0, self.bases.size())
        cdef int64_t offset, length = variant.old_length
        variant.old_length = 1
        for offset in range(length):
            if self.codes[variant.start] != self.bases[offset]:
                self.keep(variant, offset, 1)
            variant.start += 1
            variant.place_b += step_b
        return 0

    cdef inline void trim(self, Variant* variant, int step_b) noexcept nogil:
        while variant.old_length and self.bases.size():
            if self.codes[variant.start + variant.old_length - 1] != self.bases.back():
                break
            variant.old_length -= 1
            self.bases.pop_back()
        cdef int64_t same = 0, shorter = min(variant.old_length, <int64_t>self.bases.size())
        while same < shorter and self.codes[variant.start + same] == self.bases[same]:
            same += 1
        self.bases.erase(self.bases.begin(), self.bases.begin() + same)
        variant.start += same
        variant.old_length -= same
        variant.place_b += same * step_b

    cdef int shift_left(self, Variant* variant, int step_b) except -1 nogil:
        """Move an indel back through a repeat, as far as the variant before it."""
        cdef int64_t floor = self.variants.back().start + self.variants.back().old_length if self.variants.size() else 0
        cdef int64_t inserted = self.bases.size(), length = inserted + variant.old_length, shift = 0
        cdef const uint8_t* before = self.codes + variant.start - 1
        cdef uint8_t last
        while variant.start - shift > floor:
            last = self.bases[inserted - 1 - shift] if shift < inserted else before[length - shift]
            if before[-shift] != last:
                break
            shift += 1
        variant.start -= shift
        variant.place_b -= shift * step_b
        cdef int64_t offset
        for offset in range(inserted - 1, -1, -1):
            self.bases[offset] = self.bases[offset - shift] if offset >= shift else self.codes[variant.start + offset]
        return 0

    cdef inline bint touches_last(self, Variant* variant) noexcept nogil:
        """Whether the two would share a base in VCF, where an indel takes the base before it, or else that after."""
        if self.variants.empty():
            return False
        cdef Variant* last = &self.variants.back()
        if last.start + last.old_length < variant.start:
            return False
        if not variant.old_length or self.bases.empty():
            return True
        return self.codes[last.start - 1] == BOUNDARY and not (last.old_length and last.new_length)

    cdef int absorb_last(self, Variant* variant) except -1 nogil:
        cdef Variant last = self.variants.back()
        self.bases.insert(self.bases.begin(), self.pool.begin() + last.new_start, self.pool.end())
        self.pool.resize(last.new_start)
        self.variants.pop_back()
        variant.start = last.start
        variant.old_length += last.old_length
        variant.filters |= last.filters
        variant.place_b, variant.part = last.place_b, last.part
        return 0

    cdef inline int keep(self, Variant variant, int64_t first, int64_t count) except -1 nogil:
        cdef int64_t offset
        variant.new_start, variant.new_length = self.pool.size(), count
        for offset in range(first, first + count):
            self.pool.push_back(self.bases[offset])
            if self.bases[offset] == UNKNOWN:
                variant.filters |= UNKNOWN_BASE
        for offset in range(variant.old_length):
            if self.codes[variant.start + offset] == UNKNOWN:
                variant.filters |= UNKNOWN_BASE
        self.variants.push_back(variant)
        return 0


def find(list cigars, const uint8_t[::1] codes_a, const uint8_t[::1] codes_b, const int64_t[:, ::1] parts, dtype):
    """The variants of alignments that are in order along A and apart, and the pool of their new bases.

    A row of `parts` has the position in the codes of the first column's base of A and of B, the step along B (1 or -1),
    the position of B's record, the start and end of the trusted stretch of A, and whether the place is ambiguous.
    """
    cdef vector[Reader] readers = readers_of(cigars)
    cdef Normaliser found = Normaliser()
    found.codes = &codes_a[0]
    cdef Reader reader
    cdef Variant variant = Variant(0, 0, 0, 0, 0, 0, 0)
    cdef int64_t part, a, b, step_b, repeats, old_length, new_length, _repeat, _base
    with nogil:
        for part in range(parts.shape[0]):
            reader, a, b, step_b = readers[part], parts[part, 0], parts[part, 1], parts[part, 2]
            while advance(&reader):
                if reader.kind == MATCH:
                    a += reader.length
                    b += step_b * reader.length
                    continue
                # Mismatches are taken one by one, and a gap whole.
                repeats, old_length, new_length = reader.length, 1, 1
                if is_indel(reader.kind):
                    repeats, old_length = 1, reader.length * (reader.kind == DELETION)
                    new_length = reader.length - old_length
                for _repeat in range(repeats):
                    variant.start, variant.old_length = a, old_length
                    variant.place_b, variant.part = b - parts[part, 3], <int32_t>part
                    variant.filters = AMBIGUOUS_PLACE * parts[part, 6]
                    if a <= parts[part, 4] - (old_length > 0) or a >= parts[part, 5]:
                        variant.filters |= RAGGED_END
                    found.bases.clear()
                    for _base in range(new_length):
                        found.bases.push_back(codes_b[b] ^ 3 if step_b < 0 and codes_b[b] < UNKNOWN else codes_b[b])
                        b += step_b
                    found.add(variant, step_b)
                    a += old_length
    variants = as_array(found.variants.data(), found.variants.size(), dtype)
    return variants, as_array(found.pool.data(), found.pool.size(), "u1")
