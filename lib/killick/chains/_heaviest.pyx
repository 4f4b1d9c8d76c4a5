"""Exact heaviest chains, by a sweep along A. Any number of independent problems, the lanes, share one sweep."""

import numpy as np

cimport cython
from libc.stdint cimport int32_t, int64_t, uint8_t
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from killick.chains._slot_set cimport add_slot, clear_slots, remove_slot, slot_above, slot_below
from killick.core._bits cimport prefetch

cdef enum:
    # With more keys than this to a corner, sorting by comparison is quicker than by counting.
    SPARSE_KEYS = 16
    # In corners: about as many as are swept while memory answers.
    FETCH_AHEAD = 12
    CORNER_BITS = 31
    CORNER_MASK = 0x7FFFFFFF


def heaviest_chains(
    const int32_t[::1] lane,
    const int32_t[::1] first_a,
    const int32_t[::1] last_a,
    const int32_t[::1] first_b,
    const int32_t[::1] last_b,
    const int64_t[::1] weight,
):
    cdef Chainer chainer = Chainer()
    cdef int64_t box, best, count = lane.shape[0], lanes = np.max(lane, initial=-1) + 1
    cdef vector[Rise] unused
    cdef vector[int64_t] best_of_lane
    chosen = np.zeros(count, np.uint8)
    cdef uint8_t[::1] is_chosen = chosen
    with nogil:
        chainer.entries.resize(count)
        for box in range(count):
            chainer.entries[box] = Entry(
                first_a[box], last_a[box], first_b[box], last_b[box], lane[box], box, weight[box], 0, NEVER
            )
        chainer.prepare(lanes)
        chainer.sweep(unused, unused, 0, TRACING)

        best_of_lane.assign(lanes, -1)
        for box in range(count):
            best = best_of_lane[lane[box]]
            if best < 0 or chainer.ends[box].score > chainer.ends[best].score:
                best_of_lane[lane[box]] = box
        for box in best_of_lane:
            # A chain's first entry links to itself.
            while box >= 0 and not is_chosen[box]:
                is_chosen[box] = True
                box = chainer.ends[box].link
    return chosen.view(bool)


@cython.final
cdef class Chainer:
    """Finds the best chain that ends in each entry. Fill `entries`, `prepare` once, and `sweep` as often as needed.

    Each lane keeps a staircase over B: the chain ends passed so far that no lower end outscores. So the best chain
    for an entry to continue is the nearest step below it.
    """

    cdef int prepare(self, int64_t lanes) except -1 nogil:
        """Give each corner its slot, and list the corners along A."""
        cdef int64_t index, lane, count = self.entries.size()
        cdef vector[int32_t] next_slot, slot_of_corner
        if count > MAX_ENTRIES:
            with gil:
                raise MemoryError
        self.corners.resize(2 * count)
        self.ends.resize(count)
        next_slot.resize(lanes + 1)
        for index in range(count):
            self.ends[index].lane = self.entries[index].lane
            next_slot[self.entries[index].lane + 1] += 2
        for lane in range(lanes):
            next_slot[lane + 1] += next_slot[lane]

        # The two are never needed together, so they share their memory.
        slot_of_corner.swap(self.entry_in_slot)
        slot_of_corner.resize(2 * count)
        sort_corners(self, in_b=True)
        for index in range(2 * count):
            lane = self.ends[self.corners[index].number >> 1].lane
            slot_of_corner[self.corners[index].number] = next_slot[lane]
            next_slot[lane] += 1
        sort_corners(self, in_b=False)
        for index in range(2 * count):
            self.corners[index].slot = slot_of_corner[self.corners[index].number]
        slot_of_corner.swap(self.entry_in_slot)
        return 0

    cdef int sweep(self, const vector[Rise]& before, vector[Rise]& after, int64_t penalty, Mode mode) except -1 nogil:
        """Fill `ends`, and `after` with the best totals of one more chain, at a `penalty`, beyond those `before` it.

        If the two are one vector, any number of chains may follow each other.
        """
        cdef int64_t step, index, slot, rank, total, earlier_total = 0, best_total = 0, count = self.corners.size()
        cdef size_t next_rise = 0
        cdef bint backward = mode == BACKWARD
        cdef Corner corner
        cdef Entry* entry
        clear_slots(&self.staircase, count)
        after.clear()
        for step in range(count):
            if step + FETCH_AHEAD < count:
                fetch(self, count - 1 - step - FETCH_AHEAD if backward else step + FETCH_AHEAD, backward)
            corner = self.corners[count - 1 - step if backward else step]
            slot = count - 1 - corner.slot if backward else corner.slot
            index = corner.number >> 1
            entry = &self.entries[index]
            if (corner.number & 1) == backward:
                # The first of the entry's corners that the sweep meets.
                rank = -entry.last_a if backward else entry.first_a
                while next_rise < before.size() and before[next_rise].rank < rank:
                    earlier_total = before[next_rise].total
                    next_rise += 1
                total = earlier_total - penalty + (entry.closing if backward else entry.opening)
                start_or_continue(self, index, slot, total, mode)
            else:
                add_to_staircase(self, index, slot)
                total = self.ends[index].score + (entry.opening if backward else entry.closing)
                if total > best_total:
                    best_total = total
                    rank = -entry.first_a if backward else entry.last_a
                    after.push_back(Rise(total, rank, self.ends[index].link, index))
        return 0


cdef inline void fetch(Chainer chainer, int64_t step, bint backward) noexcept nogil:
    """Ask memory for what a later step reads, since the lanes lie far apart."""
    cdef Corner corner = chainer.corners[step]
    prefetch(&chainer.entries[corner.number >> 1])
    prefetch(&chainer.entries[corner.number >> 1].closing)
    prefetch(&chainer.ends[corner.number >> 1])
    prefetch(&chainer.entry_in_slot[<int64_t>chainer.corners.size() - 1 - corner.slot if backward else corner.slot])


cdef inline ChainEnd* end_in_slot(Chainer chainer, int64_t slot, int32_t lane) noexcept nogil:
    """The chain end on a step of the staircase, or NULL if there is no step or it is another lane's."""
    if slot < 0:
        return NULL
    cdef ChainEnd* end = &chainer.ends[chainer.entry_in_slot[slot]]
    return end if end.lane == lane else NULL


cdef inline void start_or_continue(
    Chainer chainer, int64_t index, int64_t slot, int64_t starting_score, Mode mode
) noexcept nogil:
    """Score an entry as the start of a chain or as the next of the best chain below it, whichever gives more."""
    cdef ChainEnd* end = &chainer.ends[index]
    cdef ChainEnd* lower = end_in_slot(chainer, slot_below(&chainer.staircase, slot), end.lane)
    end.starting_score = starting_score
    end.score = starting_score
    end.link = index
    if lower and lower.score >= starting_score:
        end.score = lower.score
        end.link = lower - chainer.ends.data() if mode == TRACING else lower.link
    end.score += chainer.entries[index].weight


cdef inline void add_to_staircase(Chainer chainer, int64_t index, int64_t slot) noexcept nogil:
    """Make an entry a step, unless a lower one scores as much, and remove the higher steps that score no more."""
    cdef ChainEnd* end = &chainer.ends[index]
    cdef ChainEnd* other = end_in_slot(chainer, slot_below(&chainer.staircase, slot), end.lane)
    cdef bint has_no_start = end.score < NEVER // 2
    cdef int64_t higher
    if has_no_start or (other and other.score >= end.score):
        return
    while True:
        higher = slot_above(&chainer.staircase, slot)
        other = end_in_slot(chainer, higher, end.lane)
        if not other or other.score > end.score:
            break
        remove_slot(&chainer.staircase, higher)
    chainer.entry_in_slot[slot] = index
    add_slot(&chainer.staircase, slot)


cdef inline int64_t sort_key(Chainer chainer, int64_t corner, bint in_b) noexcept nogil:
    """Twice a corner's rank, plus one for an upper corner: lower corners come first, so tied boxes never chain."""
    cdef Entry* entry = &chainer.entries[corner >> 1]
    if corner & 1:
        return 2 * <int64_t>(entry.last_b if in_b else entry.last_a) + 1
    return 2 * <int64_t>(entry.first_b if in_b else entry.first_a)


cdef int sort_corners(Chainer chainer, bint in_b) except -1 nogil:
    """Number `corners` in order along A or B, by a counting sort unless the keys are sparse."""
    cdef int64_t corner, key, lowest = -NEVER, highest = 0, count = chainer.corners.size()
    cdef vector[int32_t] next_place
    for corner in range(count):
        key = sort_key(chainer, corner, in_b)
        lowest, highest = min(lowest, key), max(highest, key)
    if highest - lowest > SPARSE_KEYS * count:
        return sort_sparse_corners(chainer, in_b)
    next_place.resize(max(highest - lowest + 2, 0))
    for corner in range(count):
        next_place[sort_key(chainer, corner, in_b) - lowest + 1] += 1
    for key in range(1, <int64_t>next_place.size()):
        next_place[key] += next_place[key - 1]
    for corner in range(count):
        key = sort_key(chainer, corner, in_b) - lowest
        chainer.corners[next_place[key]].number = corner
        next_place[key] += 1
    return 0


cdef int sort_sparse_corners(Chainer chainer, bint in_b) except -1 nogil:
    cdef int64_t corner, count = chainer.corners.size()
    cdef vector[int64_t] keyed
    keyed.resize(count)
    for corner in range(count):
        keyed[corner] = sort_key(chainer, corner, in_b) << CORNER_BITS | corner
    sort(keyed.begin(), keyed.end())
    for corner in range(count):
        chainer.corners[corner].number = keyed[corner] & CORNER_MASK
    return 0
