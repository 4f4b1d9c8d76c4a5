# Reading a CIGAR one operation at a time, and writing numbers into text.

from cpython.unicode cimport PyUnicode_AsUTF8AndSize, PyUnicode_DecodeASCII
from libc.stdint cimport int64_t, uint8_t
from libcpp.string cimport string
from libcpp.vector cimport vector

cdef extern from *:
    # Columns; above any coordinate, and low enough that no sum overflows.
    const int64_t MOST_COLUMNS "10000000000000LL"

# The order of the fields of `ColumnCounts`.
cdef enum:
    MATCH, MISMATCH, INSERTION, DELETION, UNRESOLVED, KINDS


cdef struct Reader:
    const uint8_t* at
    const uint8_t* end
    int kind
    int64_t length


cdef inline vector[Reader] readers_of(list texts) except *:
    """A reader at the start of each text. They borrow the letters, so the list must outlive them."""
    cdef vector[Reader] readers = vector[Reader](len(texts))
    cdef Py_ssize_t row, size = 0
    for row in range(len(texts)):
        readers[row].at = <const uint8_t*>PyUnicode_AsUTF8AndSize(texts[row], &size)
        readers[row].end = readers[row].at + size
    return readers


cdef inline bint advance(Reader* reader) noexcept nogil:
    """Read the next operation. False at the end, or with `at` short of the end if the text is malformed."""
    cdef const uint8_t* at = reader.at
    cdef int64_t length = 0
    while at < reader.end and c'0' <= at[0] <= c'9' and length < MOST_COLUMNS:
        length = 10 * length + at[0] - c'0'
        at += 1
    if at == reader.end or length == 0 or kind_of(at[0]) == KINDS:
        return False
    reader.kind, reader.length, reader.at = kind_of(at[0]), length, at + 1
    return True


cdef inline int kind_of(uint8_t letter) noexcept nogil:
    if letter == c'=':
        return MATCH
    elif letter == c'X':
        return MISMATCH
    elif letter == c'I':
        return INSERTION
    elif letter == c'D':
        return DELETION
    elif letter == c'M':
        return UNRESOLVED
    return KINDS


cdef inline char letter_of(int kind) noexcept nogil:
    return (<const char*>b"=XIDM")[kind]


cdef inline bint is_indel(int kind) noexcept nogil:
    return kind == INSERTION or kind == DELETION


cdef inline int append_number(string& text, int64_t number) except -1 nogil:
    cdef char[20] digits
    cdef int count = 0
    while number >= 10:
        digits[count] = c'0' + number % 10
        number //= 10
        count += 1
    text.push_back(c'0' + number)
    while count:
        count -= 1
        text.push_back(digits[count])
    return 0


cdef inline list split(string& text, vector[size_t]& ends):
    cdef size_t start = 0, end
    texts = []
    for end in ends:
        texts.append(PyUnicode_DecodeASCII(text.data() + start, end - start, NULL))
        start = end
    return texts
