# Connected components of anchors on nearby diagonals.

cdef enum:
    FIXED_DRIFT = 5
    DRIFT_PERCENT = 12


cdef struct Place:
    int64_t group
    int64_t band
    int64_t start
    int64_t row


cdef inline bint precedes(const Place& x, const Place& y) noexcept nogil:
    if x.group != y.group:
        return x.group < y.group
    return x.band < y.band if x.band != y.band else x.start < y.start


cdef inline int64_t allowed_drift(int64_t space) noexcept nogil:
    return max(<int64_t>FIXED_DRIFT, space * DRIFT_PERCENT // 100)


@cython.final
cdef class Linker:
    """Anchors sorted into bands of diagonals, so that each meets only those that it could link to.

    Everything from a place up to its `skip` is known to be one component, which keeps dense repeats near-linear.
    """

    cdef const int64_t[::1] group, start, end, entry, exit
    cdef int64_t gap, width, lowest
    cdef vector[Place] places
    cdef vector[int32_t] parent, skip

    cdef inline int64_t root(self, int64_t place) noexcept nogil:
        while self.parent[place] != place:
            self.parent[place] = self.parent[self.parent[place]]
            place = self.parent[place]
        return place

    cdef inline int64_t band(self, int64_t diagonal) noexcept nogil:
        return (diagonal - self.lowest) // self.width

    cdef int64_t locate(self, const Place& wanted, int64_t near) noexcept nogil:
        cdef int64_t middle, low = near, high = near, step = 1, count = self.places.size()
        while low > 0 and not precedes(self.places[low - 1], wanted):
            high, low, step = low - 1, max(low - step, 0), 2 * step
        while high < count and precedes(self.places[high], wanted):
            low, high, step = high + 1, min(high + step, count), 2 * step
        while low < high:
            middle = (low + high) // 2
            if precedes(self.places[middle], wanted):
                low = middle + 1
            else:
                high = middle
        return low

    cdef void link_in_band(self, int64_t place, int64_t band) noexcept nogil:
        cdef Place mine = self.places[place]
        cdef int64_t space, stretch = -1, count = self.places.size()
        cdef Place beyond = Place(mine.group, band, self.end[mine.row] + self.gap + 1, 0)
        cdef int64_t other = self.locate(Place(mine.group, band, mine.start, 0), place)
        while other < count and precedes(self.places[other], beyond):
            space = self.places[other].start - self.end[mine.row]
            if llabs(self.entry[self.places[other].row] - self.exit[mine.row]) <= allowed_drift(space):
                self.parent[self.root(place)] = self.root(other)
            if self.root(other) != self.root(place):
                stretch, other = -1, other + 1
                continue
            if stretch >= 0:
                self.skip[stretch] = self.skip[other]
            stretch, other = other, self.skip[other]

    cdef int link(self, int64_t[::1] labels) except -1 nogil:
        cdef int64_t place, band, diagonal, drift = allowed_drift(self.gap), count = labels.shape[0]
        self.places.resize(count)
        self.parent.resize(count)
        self.skip.resize(count)
        for place in range(count):
            self.places[place] = Place(self.group[place], self.band(self.entry[place]), self.start[place], place)
            self.parent[place], self.skip[place] = place, place + 1
        sort(self.places.begin(), self.places.end(), precedes)
        for place in range(count):
            diagonal = self.exit[self.places[place].row]
            for band in range(self.band(diagonal - drift), self.band(diagonal + drift) + 1):
                self.link_in_band(place, band)
        for place in range(count):
            labels[self.places[place].row] = self.root(place)
        return 0


def linked_components(group, start, end, entry, exit, int64_t gap):
    cdef Linker linker = Linker()
    labels = np.empty(len(group), np.int64)
    cdef int64_t[::1] view = labels
    linker.group, linker.start, linker.end, linker.entry, linker.exit = group, start, end, entry, exit
    linker.gap, linker.width = gap, 2 * allowed_drift(gap)
    linker.lowest = min(entry.min(initial=0), exit.min(initial=0)) - linker.width
    with nogil:
        linker.link(view)
    return labels
