cdef enum:
    LAYERS = 6


@cython.final
cdef class SlotSet:
    """A set of small integers with quick neighbours: a bit for each, under layers with a bit for each nonzero word."""

    cdef vector[uint64_t] words
    cdef int64_t offsets[LAYERS]
    cdef int layers

    cdef int reset(self, int64_t size) except -1 nogil:
        cdef int64_t total = 0
        self.layers = 0
        while size > 1 or not self.layers:
            size = (size + 63) >> 6
            self.offsets[self.layers] = total
            self.layers += 1
            total += size
        self.words.assign(total, 0)
        return 0

    cdef inline void add(self, int64_t slot) noexcept nogil:
        cdef int layer
        for layer in range(self.layers):
            self.words[self.offsets[layer] + (slot >> 6)] |= <uint64_t>1 << (slot & 63)
            slot >>= 6

    cdef inline void remove(self, int64_t slot) noexcept nogil:
        cdef int layer
        for layer in range(self.layers):
            self.words[self.offsets[layer] + (slot >> 6)] &= ~(<uint64_t>1 << (slot & 63))
            slot >>= 6
            if self.words[self.offsets[layer] + slot]:
                break

    cdef inline int64_t below(self, int64_t slot) noexcept nogil:
        """The largest member under `slot`, or -1."""
        cdef int layer
        cdef uint64_t word
        for layer in range(self.layers):
            word = self.words[self.offsets[layer] + (slot >> 6)] & ((<uint64_t>1 << (slot & 63)) - 1)
            slot >>= 6
            if word:
                slot = slot << 6 | (63 - __builtin_clzll(word))
                while layer:
                    layer -= 1
                    slot = slot << 6 | (63 - __builtin_clzll(self.words[self.offsets[layer] + slot]))
                return slot
        return -1

    cdef inline int64_t above(self, int64_t slot) noexcept nogil:
        """The smallest member over `slot`, or -1."""
        cdef int layer
        cdef uint64_t word
        for layer in range(self.layers):
            word = self.words[self.offsets[layer] + (slot >> 6)] & (~<uint64_t>1 << (slot & 63))
            slot >>= 6
            if word:
                slot = slot << 6 | __builtin_ctzll(word)
                while layer:
                    layer -= 1
                    slot = slot << 6 | __builtin_ctzll(self.words[self.offsets[layer] + slot])
                return slot
        return -1
