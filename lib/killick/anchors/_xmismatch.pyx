"""The loops of find-xmismatch.

A *window* is a stretch of a diagonal that starts after a mismatch or an unusable letter, and runs on for as long as it
holds at most x mismatches. Of all the windows that start at one position, only the two longest can matter.
"""

from libc.stdint cimport UINT32_MAX, UINT64_MAX, int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memset
from libcpp.unordered_map cimport unordered_map
from libcpp.vector cimport vector

cimport cython

from killick.index._index cimport as_bytes, group_end, position_of, sort_by_bits
from killick.index._packed cimport (
    MAX_PLANES, NO_LETTER, Packed, common_length, differences, leading_zeros, letter_at, long_plane_at, lowest_bit,
    lowest_bit64, packed_view, plane_at, prefetch, prefetch_site, unusable_at, words_at
)
from killick.anchors._tandem cimport Repeats, agreement_length


cdef extern from "near.h" nogil:
    enum:
        FORCED, NEEDED, BEFORE, SITE_ROWS
    void mark_near(bint, uint32_t*, int64_t, int, int, int64_t, int64_t)
    int64_t next_near(bint, const uint64_t*, const uint64_t*, int64_t, int, int, int64_t, int64_t)
    int bit_count "__builtin_popcount"(uint32_t)

include "xmismatch_satellites.pxi"
include "xmismatch_pairs.pxi"
include "xmismatch_repeats.pxi"
include "xmismatch_groups.pxi"
include "xmismatch_covers.pxi"
