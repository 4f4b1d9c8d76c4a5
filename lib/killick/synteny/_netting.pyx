"""Netting: rows in turn claim the parts of themselves that are still free in both genomes."""

from cython.operator cimport dereference, postincrement
from libc.math cimport llround
from libc.stdint cimport int64_t, uint8_t
from libcpp.map cimport map
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from killick.core._vectors cimport as_array

ctypedef pair[int64_t, int64_t] Stretch
# The start of each claimed stretch, by its end.
ctypedef map[int64_t, int64_t] Claimed


cdef int find_free(Claimed& claimed, Stretch within, int64_t least, vector[Stretch]& free) except -1 nogil:
    """Fill `free` with the unclaimed stretches of `least` bases or more."""
    cdef int64_t start = within.first
    cdef map[int64_t, int64_t].iterator next_claim = claimed.upper_bound(start)
    free.clear()
    while next_claim != claimed.end() and dereference(next_claim).second < within.second:
        if dereference(next_claim).second - start >= least:
            free.push_back(Stretch(start, dereference(next_claim).second))
        start = dereference(next_claim).first
        postincrement(next_claim)
    if within.second - start >= least:
        free.push_back(Stretch(start, within.second))
    return 0


cdef Stretch project(Stretch part, Stretch source, Stretch target, bint reverse) noexcept nogil:
    """Where a part of a row's stretch in one genome lies in the other, in proportion."""
    cdef double scale = <double>(target.second - target.first) / (source.second - source.first)
    cdef int64_t head = llround((part.first - source.first) * scale)
    cdef int64_t tail = llround((source.second - part.second) * scale)
    if reverse:
        head, tail = tail, head
    return Stretch(target.first + head, target.second - tail)


def net(
    const int64_t[::1] order,
    const int64_t[::1] start_a,
    const int64_t[::1] end_a,
    const int64_t[::1] start_b,
    const int64_t[::1] end_b,
    const uint8_t[::1] reverse,
    int64_t min_part,
):
    cdef Claimed claimed_a, claimed_b
    cdef vector[Stretch] free_a, free_b
    cdef vector[int64_t] parts
    cdef Stretch row_a, row_b, open_a, open_b, part_a, part_b
    cdef int64_t turn, row, least
    with nogil:
        for turn in range(order.shape[0]):
            row = order[turn]
            row_a, row_b = Stretch(start_a[row], end_a[row]), Stretch(start_b[row], end_b[row])
            least = min(min_part, (end_a[row] - start_a[row] + 1) // 2, (end_b[row] - start_b[row] + 1) // 2)
            least = max(least, 1)
            find_free(claimed_a, row_a, least, free_a)
            for open_a in free_a:
                open_b = project(open_a, row_a, row_b, reverse[row])
                find_free(claimed_b, open_b, least, free_b)
                for part_b in free_b:
                    part_a = project(part_b, open_b, open_a, reverse[row])
                    if part_a.first >= part_a.second:
                        continue
                    claimed_a[part_a.second] = part_a.first
                    claimed_b[part_b.second] = part_b.first
                    parts.push_back(row)
                    parts.push_back(part_a.first)
                    parts.push_back(part_a.second)
                    parts.push_back(part_b.first)
                    parts.push_back(part_b.second)
    return as_array(parts.data(), parts.size(), "i8").reshape(-1, 5)
