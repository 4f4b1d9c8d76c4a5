# The one chaining routine: a sweep along A over boxes of ranks, any number of independent lanes at a time.

cdef enum:
    MAX_ENTRIES = 1 << 29
    # With more ranks than this to a corner, comparing the corners is quicker than counting them.
    SPARSE = 16


# A box spans ranks `first` to `last` in A and `low` to `high` in B, and may follow one of its lane that lies wholly
# before it in both. A chain gains `opening` from its first box and `closing` from its last; NEVER forbids that role.
cdef struct Entry:
    int32_t first
    int32_t last
    int32_t low
    int32_t high
    int32_t lane
    int32_t item
    int64_t weight
    int64_t opening
    int64_t closing


# `corner` is twice the entry's number, plus one for the upper corner.
cdef struct Event:
    int32_t corner
    int32_t slot


# `value` is that of the best chain that ends in the entry, and `fresh` what one that starts there has in hand.
cdef struct State:
    int64_t value
    int64_t fresh
    int32_t link
    int32_t lane


# The best total so far rises to `value` at `time`, through the chain from entry `start` to entry `end`.
cdef struct Rise:
    int64_t value
    int32_t time
    int32_t start
    int32_t end


cdef enum Mode:
    FORWARD
    BACKWARD
    # Forward, with `State.link` the previous entry in the chain instead of the first.
    TRACING


@cython.final
cdef class Sweep:
    """Each lane keeps a staircase over B: the chain ends that no lower end outweighs."""

    cdef vector[Entry] entries
    cdef vector[Event] events
    cdef vector[State] states
    cdef vector[int32_t] owners
    cdef SlotSet stairs

    def __cinit__(self):
        self.stairs = SlotSet()

    cdef inline int64_t key(self, int64_t corner, bint in_b) noexcept nogil:
        """At one rank, lower corners come before upper ones, so that tied boxes never chain."""
        cdef Entry* entry = &self.entries[corner >> 1]
        if corner & 1:
            return 2 * <int64_t>(entry.high if in_b else entry.last) + 1
        return 2 * <int64_t>(entry.low if in_b else entry.first)

    cdef int sort_few_corners(self, bint in_b) except -1 nogil:
        cdef int64_t corner, count = self.events.size()
        cdef vector[int64_t] keyed
        keyed.resize(count)
        for corner in range(count):
            keyed[corner] = self.key(corner, in_b) << 31 | corner
        sort(keyed.begin(), keyed.end())
        for corner in range(count):
            self.events[corner].corner = keyed[corner] & 0x7FFFFFFF
        return 0

    cdef int sort_corners(self, bint in_b) except -1 nogil:
        cdef int64_t corner, key, lowest = -NEVER, highest = 0, count = self.events.size()
        cdef vector[int32_t] places
        for corner in range(count):
            key = self.key(corner, in_b)
            lowest, highest = min(lowest, key), max(highest, key)
        if highest - lowest > SPARSE * count:
            return self.sort_few_corners(in_b)
        places.resize(max(highest - lowest + 2, 0))
        for corner in range(count):
            places[self.key(corner, in_b) - lowest + 1] += 1
        for key in range(1, <int64_t>places.size()):
            places[key] += places[key - 1]
        for corner in range(count):
            key = self.key(corner, in_b) - lowest
            self.events[places[key]].corner = corner
            places[key] += 1
        return 0

    cdef int prepare(self, int64_t lanes) except -1 nogil:
        """Give each corner a slot, by lane and then by B, and list the corners along A."""
        cdef int64_t index, lane, count = self.entries.size()
        cdef vector[int32_t] next_slot
        if count > MAX_ENTRIES:
            with gil:
                raise MemoryError
        self.events.resize(2 * count)
        self.owners.resize(2 * count)
        self.states.resize(count)
        next_slot.resize(lanes + 1)
        for index in range(count):
            self.states[index].lane = self.entries[index].lane
            next_slot[self.entries[index].lane + 1] += 2
        for lane in range(lanes):
            next_slot[lane + 1] += next_slot[lane]
        self.sort_corners(True)
        for index in range(2 * count):
            lane = self.states[self.events[index].corner >> 1].lane
            self.owners[self.events[index].corner] = next_slot[lane]
            next_slot[lane] += 1
        self.sort_corners(False)
        for index in range(2 * count):
            self.events[index].slot = self.owners[self.events[index].corner]
        return 0

    cdef inline State* owner(self, int64_t slot, int32_t lane) noexcept nogil:
        if slot < 0 or self.states[self.owners[slot]].lane != lane:
            return NULL
        return &self.states[self.owners[slot]]

    cdef inline void enter(self, int64_t index, int64_t slot, int64_t fresh, Mode mode) noexcept nogil:
        cdef State* state = &self.states[index]
        cdef State* lower = self.owner(self.stairs.below(slot), state.lane)
        state.fresh, state.value, state.link = fresh, fresh, index
        if lower and lower.value >= fresh:
            state.value = lower.value
            state.link = lower - self.states.data() if mode == TRACING else lower.link
        state.value += self.entries[index].weight

    cdef inline void leave(self, int64_t index, int64_t slot) noexcept nogil:
        cdef State* state = &self.states[index]
        cdef State* other = self.owner(self.stairs.below(slot), state.lane)
        cdef int64_t higher
        if state.value < NEVER // 2 or (other and other.value >= state.value):
            return
        while True:
            higher = self.stairs.above(slot)
            other = self.owner(higher, state.lane)
            if not other or other.value > state.value:
                break
            self.stairs.remove(higher)
        self.owners[slot] = index
        self.stairs.add(slot)

    cdef int run(self, const vector[Rise]& before, vector[Rise]& after, int64_t penalty, Mode mode) except -1 nogil:
        """Fill `after` with the best totals of one more chain, at a `penalty`, beyond the totals `before` it.

        If the two are one vector, any number of chains may follow each other.
        """
        cdef int64_t step, index, slot, time, total, banked = 0, best = 0, count = self.events.size()
        cdef size_t cursor = 0
        cdef bint backward = mode == BACKWARD
        cdef Event event
        cdef Entry* entry
        self.stairs.reset(count)
        after.clear()
        for step in range(count):
            event = self.events[count - 1 - step if backward else step]
            index, slot = event.corner >> 1, count - 1 - event.slot if backward else event.slot
            entry = &self.entries[index]
            if (event.corner & 1) == backward:
                time = -entry.last if backward else entry.first
                while cursor < before.size() and before[cursor].time < time:
                    banked = before[cursor].value
                    cursor += 1
                self.enter(index, slot, banked - penalty + (entry.closing if backward else entry.opening), mode)
                continue
            self.leave(index, slot)
            total = self.states[index].value + (entry.opening if backward else entry.closing)
            if total > best:
                best = total
                after.push_back(Rise(total, -entry.first if backward else entry.last, self.states[index].link, index))
        return 0


def heaviest_chains(
    const int32_t[::1] lane,
    const int32_t[::1] first,
    const int32_t[::1] last,
    const int32_t[::1] low,
    const int32_t[::1] high,
    const int64_t[::1] weight,
):
    cdef Sweep sweep = Sweep()
    cdef int64_t index, end, count = lane.shape[0], lanes = np.max(lane, initial=-1) + 1
    cdef vector[Rise] unused
    cdef vector[int64_t] ends
    chosen = np.zeros(count, np.uint8)
    cdef uint8_t[::1] marks = chosen
    with nogil:
        sweep.entries.resize(count)
        for index in range(count):
            sweep.entries[index] = Entry(
                first[index], last[index], low[index], high[index], lane[index], index, weight[index], 0, NEVER
            )
        sweep.prepare(lanes)
        sweep.run(unused, unused, 0, TRACING)
        ends.assign(lanes, -1)
        for index in range(count):
            end = ends[lane[index]]
            if end < 0 or sweep.states[index].value > sweep.states[end].value:
                ends[lane[index]] = index
        for end in ends:
            while end >= 0 and not marks[end]:
                marks[end] = True
                end = sweep.states[end].link
    return chosen.view(bool)
