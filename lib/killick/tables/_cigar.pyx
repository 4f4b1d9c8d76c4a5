from libc.stdint cimport int64_t, uint8_t

cdef int64_t LONGEST = 10_000_000_000_000


def parse_cigars(
    const uint8_t[::1] text, const int64_t[::1] ends, int64_t[::1] rows, uint8_t[::1] codes, int64_t[::1] lengths
):
    """Parse the CIGARs that end at `ends`, one byte apart, and return the number of operations."""
    cdef Py_ssize_t row, at, start = 0, count = 0, first
    cdef int64_t length
    cdef uint8_t letter
    with nogil:
        for row in range(ends.shape[0]):
            first, length = count, 0
            for at in range(start, ends[row]):
                letter = text[at]
                if c'0' <= letter <= c'9' and length < LONGEST:
                    length = 10 * length + letter - c'0'
                elif length and letter in b"=XID":
                    rows[count], codes[count], lengths[count] = row, letter, length
                    count += 1
                    length = 0
                else:
                    length = 1
                    break
            if length:
                count = first
            start = ends[row] + 1
    return count
