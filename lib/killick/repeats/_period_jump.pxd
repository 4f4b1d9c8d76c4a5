# Measuring a long exact match by jumping over tandem repeats.
#
# Where both stretches lie in repeats of one period, they match until the nearer repeat ends. Without the jump, the
# many shifts of one satellite against another would take quadratic time. It changes no result.

from cython.operator cimport dereference
from libc.stdint cimport INT64_MAX, int64_t
from libcpp.map cimport map

from killick.genomes._packed cimport Packed, common_length

cdef enum:
    # Letters. A repeat of a longer period has too few shifts to matter.
    MAX_PERIOD = 256
    # Letters. Two copies of the longest unit are enough to tell a stretch's shortest period.
    PROBE = 2 * MAX_PERIOD

cdef struct KnownRepeat:
    int64_t start
    int64_t end
    int64_t period

# The repeats met so far, by their ends.
ctypedef map[int64_t, KnownRepeat] KnownRepeats


cdef inline int64_t match_length(Packed text, KnownRepeats& known, int64_t p, int64_t q) except -1 nogil:
    """How many letters match from p and q on."""
    cdef int64_t length = 0, step = PROBE, matched, period, probe, left_at_p, left_at_q
    while True:
        matched = common_length(text, p + length, q + length, step)
        length += matched
        if matched < step:
            return length
        probe = length - PROBE
        period = period_at(text, known, p + probe)
        if period:
            left_at_p = repeat_end(text, known, p + probe, period) - p
            left_at_q = repeat_end(text, known, q + probe, period) - q
            length = min(left_at_p, left_at_q)
        # Doubling keeps the probes few where nothing repeats.
        step *= 2


cdef inline KnownRepeat next_known(KnownRepeats& known, int64_t start) noexcept nogil:
    """The first known repeat that lasts to the end of the probe at `start`; its period is 0 if there is none."""
    found = known.lower_bound(start + PROBE)
    if found == known.end():
        return KnownRepeat(0, 0, 0)
    return dereference(found).second


cdef inline int64_t period_at(Packed text, KnownRepeats& known, int64_t start) noexcept nogil:
    """The shortest period of the PROBE usable letters from `start`, or 0 if it is above MAX_PERIOD."""
    cdef KnownRepeat repeat = next_known(known, start)
    cdef int64_t period
    if repeat.period and repeat.start <= start:
        return repeat.period
    for period in range(1, MAX_PERIOD + 1):
        if common_length(text, start, start + period, PROBE - period) >= PROBE - period:
            return period
    return 0


cdef inline int64_t repeat_end(Packed text, KnownRepeats& known, int64_t start, int64_t period) except -1 nogil:
    """Where the repeat at `start` ends. Only the letters before a known repeat of that period are read."""
    cdef KnownRepeat repeat = next_known(known, start)
    cdef int64_t unread = INT64_MAX, length, end
    if repeat.period == period:
        unread = repeat.start - start
        if unread <= 0:
            return repeat.end
    length = common_length(text, start, start + period, unread)
    end = repeat.end if length >= unread else start + period + length
    known[end] = KnownRepeat(start, end, period)
    return end
