# Part of _mems.pyx: what keeps the rows in order and the memory bounded.

cdef class Window:
    """The hits that start in A from `low` up to `high`; when they are too many, `high` falls."""

    cdef vector[Hit] hits
    cdef readonly int64_t low, high
    cdef size_t capacity

    def __init__(self, low, high, capacity):
        self.low, self.high, self.capacity = low, high, max(capacity, 2)

    cdef inline int add(self, Hit hit) except -1 nogil:
        if self.low <= hit.start_a < self.high:
            self.hits.push_back(hit)
            if self.hits.size() >= self.capacity:
                nth_element(self.hits.begin(), self.hits.begin() + self.hits.size() // 2, self.hits.end())
                self.narrow(max(self.hits[self.hits.size() // 2].start_a, self.low + 1))
                # Hits with one start cannot be parted.
                self.capacity = max(self.capacity, 2 * self.hits.size())
        return 0

    cdef int narrow(self, int64_t high) except -1 nogil:
        cdef size_t i, kept = 0
        if high < self.high:
            self.high = high
            for i in range(self.hits.size()):
                self.hits[kept] = self.hits[i]
                kept += self.hits[i].start_a < high
            self.hits.resize(kept)
        return 0

    def absorb(self, Window other):
        cdef size_t i
        with nogil:
            self.narrow(other.high)
            for i in range(other.hits.size()):
                self.add(other.hits[i])

    def release(self):
        """The hits, in anchor order."""
        cdef vector[Hit] hits
        hits.swap(self.hits)
        result = np.empty((hits.size(), 4), np.uint32)
        cdef uint32_t[:, ::1] target = result
        if hits.size():
            with nogil:
                sort(hits.begin(), hits.end())
                memcpy(&target[0, 0], hits.data(), hits.size() * sizeof(Hit))
        return result
