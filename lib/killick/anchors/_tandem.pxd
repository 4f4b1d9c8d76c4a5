# Comparing long stretches of a packed text. Where both lie in tandem repeats of one period, the comparison jumps to
# the nearer repeat's end; otherwise the many shifts of one satellite would take quadratic time.

from cython.operator cimport dereference
from libc.stdint cimport INT64_MAX, int64_t
from libcpp.map cimport map
from libcpp.utility cimport pair

from killick.index._packed cimport Packed, common_length

cdef enum:
    # A repeat of a longer period has too few shifts to matter.
    MAX_PERIOD = 256
    PROBE = 2 * MAX_PERIOD

# The repeats met so far: end -> (start, period).
ctypedef map[int64_t, pair[int64_t, int64_t]] Repeats


cdef inline int64_t agreement_length(Packed text, Repeats& repeats, int64_t p, int64_t q) except -1 nogil:
    """How many letters match from p and q on."""
    cdef int64_t length = 0, step = PROBE, matched, period, back
    while True:
        matched = common_length(text, p + length, q + length, step)
        length += matched
        if matched < step:
            return length
        back = length - PROBE
        period = period_at(text, repeats, p + back)
        if period:
            length = min(repeat_end(text, repeats, p + back, period) - p, repeat_end(text, repeats, q + back, period) - q)
        # Doubling keeps the probes few where nothing repeats.
        step *= 2


cdef inline int64_t period_at(Packed text, Repeats& repeats, int64_t start) noexcept nogil:
    """The shortest period of the PROBE usable letters from `start`, or 0 if it is above MAX_PERIOD."""
    cdef int64_t period
    known = repeats.lower_bound(start + PROBE)
    if known != repeats.end() and dereference(known).second.first <= start:
        return dereference(known).second.second
    for period in range(1, MAX_PERIOD + 1):
        if common_length(text, start, start + period, PROBE - period) >= PROBE - period:
            return period
    return 0


cdef inline int64_t repeat_end(Packed text, Repeats& repeats, int64_t start, int64_t period) except -1 nogil:
    cdef int64_t unknown = INT64_MAX, length, end
    known = repeats.lower_bound(start + PROBE)
    if known != repeats.end() and dereference(known).second.second == period:
        unknown = dereference(known).second.first - start
        if unknown <= 0:
            return dereference(known).first
    length = common_length(text, start, start + period, unknown)
    end = dereference(known).first if length >= unknown else start + period + length
    repeats[end] = pair[int64_t, int64_t](start, period)
    return end
