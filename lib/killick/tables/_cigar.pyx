"""Walking and writing CIGAR strings and cs tags. Only `count_columns` takes CIGARs that have not been checked."""

cimport cython
from cpython.unicode cimport PyUnicode_AsUTF8AndSize
from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.string cimport memcpy
from libcpp.string cimport string
from libcpp.vector cimport vector

from killick.core._bits cimport lowest_bit64, reversed_bytes64
from killick.core._vectors cimport as_array
from killick.tables._cigar_text cimport (
    DELETION, INSERTION, KINDS, MATCH, MISMATCH, MOST_COLUMNS, UNRESOLVED, Reader, advance, append_number, is_indel,
    letter_of, readers_of, split,
)

import numpy as np

# Of eight codes at once: the bit that only unknown letters have, and the bits that turn a base into its complement.
cdef uint64_t UNKNOWN_BITS = 0x0404040404040404
cdef uint64_t COMPLEMENT_BITS = 0x0303030303030303


@cython.final
cdef class Writer:
    """CIGARs end to end, with their counts of columns. Neighbouring operations of one kind are joined."""

    cdef string text
    cdef vector[size_t] ends
    cdef int64_t[:, ::1] counts
    cdef int64_t* row_counts
    cdef int kind
    cdef int64_t length

    def __cinit__(self, Py_ssize_t rows):
        self.counts = np.zeros((rows + 1, KINDS), np.int64)
        self.row_counts = &self.counts[0, 0]

    cdef inline int add(self, int kind, int64_t length) except -1 nogil:
        if length:
            if kind != self.kind:
                self.flush()
                self.kind = kind
            self.length += length
        return 0

    cdef inline int flush(self) except -1 nogil:
        if self.length:
            append_number(self.text, self.length)
            self.text.push_back(letter_of(self.kind))
            self.row_counts[self.kind] += self.length
            self.length = 0
        return 0

    cdef int end_row(self) except -1 nogil:
        self.flush()
        self.ends.push_back(self.text.size())
        self.row_counts += KINDS
        return 0

    cdef int compare(self, const uint8_t* a, const uint8_t* b, int64_t length, bint reverse) except -1 nogil:
        """Add the columns of a gap-free block. If `reverse`, B is read downwards from `b`, and complemented."""
        cdef int64_t done = 0, run
        while done < length:
            run = matching_run(a + done, b - done if reverse else b + done, length - done, reverse)
            self.add(MATCH, run)
            done += run
            if done < length:
                self.add(MISMATCH, 1)
                done += 1
        return 0

    cdef tuple result(self):
        return split(self.text, self.ends), np.asarray(self.counts)[:self.ends.size()]


cdef inline int64_t matching_run(const uint8_t* a, const uint8_t* b, int64_t most, bint reverse) noexcept nogil:
    """How many bases match from here on, eight at a time. An unknown letter matches nothing."""
    cdef int64_t run = 0
    cdef uint64_t word_a = 0, word_b = 0, differences
    while run + 8 <= most:
        memcpy(&word_a, a + run, 8)
        memcpy(&word_b, b - run - 7 if reverse else b + run, 8)
        if reverse:
            word_b = reversed_bytes64(word_b) ^ COMPLEMENT_BITS
        differences = (word_a ^ word_b) | (word_a & UNKNOWN_BITS)
        if differences:
            return run + lowest_bit64(differences) // 8
        run += 8
    while run < most and a[run] < 4 and a[run] == (b[-run] ^ 3 if reverse else b[run]):
        run += 1
    return run


def write_cigars(const uint8_t[::1] codes_a, const uint8_t[::1] codes_b, const int64_t[:, ::1] blocks,
                 const int64_t[::1] bounds, const uint8_t[::1] reverse):
    cdef Writer writer = Writer(reverse.shape[0])
    cdef int64_t row, block, a, b, length, last_a = 0, last_b = 0, last_length = 0
    with nogil:
        for row in range(reverse.shape[0]):
            for block in range(bounds[row], bounds[row + 1]):
                a, b, length = blocks[block, 0], blocks[block, 1], blocks[block, 2]
                if block > bounds[row]:
                    writer.add(DELETION, a - last_a - last_length)
                    writer.add(INSERTION, last_b - b - length if reverse[row] else b - last_b - last_length)
                if length:
                    writer.compare(&codes_a[a], &codes_b[b + length - 1 if reverse[row] else b], length, reverse[row])
                last_a, last_b, last_length = a, b, length
            writer.end_row()
    return writer.result()


def resolve_cigars(list cigars, const uint8_t[::1] codes_a, const uint8_t[::1] codes_b, const int64_t[::1] first_a,
                   const int64_t[::1] first_b, const uint8_t[::1] reverse):
    """`first_a` and `first_b` are the positions of each row's first column, so B's last base on the reverse strand."""
    cdef vector[Reader] readers = readers_of(cigars)
    cdef Writer writer = Writer(len(cigars))
    cdef Reader reader
    cdef int64_t row, a, b
    with nogil:
        for row in range(reverse.shape[0]):
            reader, a, b = readers[row], first_a[row], first_b[row]
            while advance(&reader):
                if is_indel(reader.kind):
                    writer.add(reader.kind, reader.length)
                else:
                    writer.compare(&codes_a[a], &codes_b[b], reader.length, reverse[row])
                if reader.kind != INSERTION:
                    a += reader.length
                if reader.kind != DELETION:
                    b += -reader.length if reverse[row] else reader.length
            writer.end_row()
    return writer.result()


def count_columns(list cigars):
    cdef vector[Reader] readers = readers_of(cigars)
    result = np.zeros((len(cigars), KINDS), np.int64)
    cdef int64_t[:, ::1] counts = result
    cdef Reader reader
    cdef int64_t row, kind, total
    with nogil:
        for row in range(counts.shape[0]):
            reader, total = readers[row], 0
            while total < MOST_COLUMNS and advance(&reader):
                counts[row, reader.kind] += reader.length
                total += reader.length
            if reader.at != reader.end:
                for kind in range(KINDS):
                    counts[row, kind] = 0
    return result


cdef struct Stretch:
    int64_t row, from_a, to_a, from_b, to_b


def cut_at_gaps(list cigars, int64_t min_gap):
    """The stretches that hold bases of both genomes, as rows of a `Stretch`: offsets from the alignment's start."""
    cdef vector[Reader] readers = readers_of(cigars)
    cdef vector[Stretch] stretches
    cdef Stretch stretch
    cdef Reader reader
    cdef size_t row
    cdef bint more, is_cut
    with nogil:
        for row in range(readers.size()):
            reader, stretch, more = readers[row], Stretch(row, 0, 0, 0, 0), True
            while more:
                more = advance(&reader)
                is_cut = not more or (is_indel(reader.kind) and reader.length >= min_gap)
                if is_cut and stretch.from_a < stretch.to_a and stretch.from_b < stretch.to_b:
                    stretches.push_back(stretch)
                if more and reader.kind != INSERTION:
                    stretch.to_a += reader.length
                if more and reader.kind != DELETION:
                    stretch.to_b += reader.length
                if is_cut:
                    stretch.from_a, stretch.from_b = stretch.to_a, stretch.to_b
    return as_array(stretches.data(), 5 * stretches.size(), "i8").reshape(-1, 5)


def matches_before(list cigars, const double[::1] unresolved_identity, const int64_t[::1] rows,
                   const int64_t[::1] offsets):
    """The matching columns among the first `offsets` bases of A in `rows`; sorted by row, then offset."""
    cdef vector[Reader] readers = readers_of(cigars)
    result = np.empty(rows.shape[0])
    cdef double[::1] found = result
    cdef Reader reader = Reader(NULL, NULL, 0, 0)
    cdef int64_t query, row = -1, passed = 0, run = 0
    cdef double matches = 0, identity = 0
    with nogil:
        for query in range(rows.shape[0]):
            if rows[query] != row:
                row = rows[query]
                reader, passed, run, matches = readers[row], 0, 0, 0
            while passed + run < offsets[query] and advance(&reader):
                passed += run
                matches += run * identity
                run = 0 if reader.kind == INSERTION else reader.length
                identity = unresolved_identity[row] if reader.kind == UNRESOLVED else reader.kind == MATCH
            found[query] = matches + (offsets[query] - passed) * identity
    return result


def insert_gaps(list cigars, list bases, bint is_a):
    cdef vector[Reader] readers = readers_of(cigars), letters = readers_of(bases)
    cdef int absent = INSERTION if is_a else DELETION
    cdef string text
    cdef vector[size_t] ends
    cdef Reader reader
    cdef size_t row
    with nogil:
        for row in range(readers.size()):
            reader = readers[row]
            while advance(&reader):
                if reader.kind == absent:
                    text.append(<size_t>reader.length, <char>c'-')
                else:
                    text.append(<const char*>letters[row].at, <size_t>reader.length)
                    letters[row].at += reader.length
            ends.push_back(text.size())
    return split(text, ends)


def write_cs(list cigars, const uint8_t[::1] codes_a, const uint8_t[::1] codes_b, const int64_t[::1] first_a,
             const int64_t[::1] first_b, const uint8_t[::1] reverse):
    """The cs tags of CIGARs without M, and the CIGARs with M for = and X. The rest is as in `resolve_cigars`."""
    cdef vector[Reader] readers = readers_of(cigars)
    cdef Writer writer = Writer(len(cigars))
    cdef const char* forward = b"acgtnn"
    cdef const char* complement = b"tgcann"
    cdef const char* letters_b
    cdef string text
    cdef vector[size_t] ends
    cdef Reader reader
    cdef int64_t row, a, b, step_b, _
    cdef bint is_gap
    with nogil:
        for row in range(reverse.shape[0]):
            reader, a, b = readers[row], first_a[row], first_b[row]
            letters_b = complement if reverse[row] else forward
            step_b = -1 if reverse[row] else 1
            while advance(&reader):
                is_gap = is_indel(reader.kind)
                writer.add(reader.kind if is_gap else <int>UNRESOLVED, reader.length)
                if reader.kind == MATCH:
                    text.push_back(c':')
                    append_number(text, reader.length)
                    a += reader.length
                    b += step_b * reader.length
                    continue
                if is_gap:
                    text.push_back(c'+' if reader.kind == INSERTION else c'-')
                for _ in range(reader.length):
                    if not is_gap:
                        text.push_back(c'*')
                    if reader.kind != INSERTION:
                        text.push_back(forward[codes_a[a]])
                        a += 1
                    if reader.kind != DELETION:
                        text.push_back(letters_b[codes_b[b]])
                        b += step_b
            ends.push_back(text.size())
            writer.end_row()
    return split(text, ends), writer.result()[0]


def cigar_of_cs(str cs):
    cdef Py_ssize_t size = 0
    cdef const char* at = PyUnicode_AsUTF8AndSize(cs, &size)
    cdef const char* end = at + size
    cdef Writer writer = Writer(1)
    cdef char sign
    cdef int64_t letters, number
    while at < end:
        sign, letters, number = at[0], 0, 0
        at += 1
        # The text ends in a zero byte, which stops this loop.
        while number < MOST_COLUMNS:
            if c'0' <= at[0] <= c'9':
                number = 10 * number + at[0] - c'0'
            elif c'a' <= (at[0] | 32) <= c'z':
                letters += 1
            else:
                break
            at += 1
        if sign == c':' and not letters:
            writer.add(MATCH, number)
        elif sign == c'*' and letters == 2 and not number:
            writer.add(MISMATCH, 1)
        elif sign == c'~' and letters == 4:
            writer.add(DELETION, number)
        elif sign in b"=+-" and not number:
            writer.add(MATCH if sign == c'=' else INSERTION if sign == c'+' else DELETION, letters)
        else:
            return ""
        if writer.length >= MOST_COLUMNS:
            return ""
    writer.end_row()
    return split(writer.text, writer.ends)[0]
