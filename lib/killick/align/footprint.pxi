# Keeping paths from aligning the same bases twice.

cdef enum:
    # Diagonals this close count as one.
    LANE = 32


cdef class Footprint:
    """The pairs of bases that some alignment has claimed, give or take a lane of diagonals.

    A block is (a, diagonal, length) in bases, with A on its forward strand; diagonals are not negative.
    """

    cdef unordered_map[uint64_t, uint64_t] words

    cdef inline uint64_t word(self, int64_t a, int64_t diagonal) noexcept nogil:
        cdef uint64_t key, claimed = 0
        cdef int64_t lane
        for lane in range(diagonal // LANE - 1, diagonal // LANE + 2):
            key = <uint64_t>lane << 28 | a >> 6
            if self.words.count(key):
                claimed |= self.words[key]
        return claimed

    cdef int mark(self, int64_t a, int64_t diagonal, int64_t length) except -1 nogil:
        cdef int64_t count
        while length:
            count = min(length, 64 - a % 64)
            self.words[<uint64_t>(diagonal // LANE) << 28 | a >> 6] |= ~0ULL >> (64 - count) << a % 64
            a, length = a + count, length - count
        return 0

    def add(self, const int64_t[:, ::1] blocks):
        cdef Py_ssize_t i
        with nogil:
            for i in range(blocks.shape[0]):
                self.mark(blocks[i, 0], blocks[i, 1], blocks[i, 2])

    def holds_middles(self, const int64_t[:, ::1] blocks):
        result = np.empty(blocks.shape[0], np.uint8)
        cdef uint8_t[::1] held = result
        cdef int64_t i, a
        with nogil:
            for i in range(blocks.shape[0]):
                a = blocks[i, 0] + blocks[i, 2] // 2
                held[i] = self.word(a, blocks[i, 1]) >> a % 64 & 1
        return result.view(bool)

    cdef int claim_path(self, const int64_t[:, ::1] blocks, const int64_t[:, ::1] in_bases, int64_t first, int64_t stop,
                        bint backwards, Paths paths) except -1 nogil:
        cdef vector[Block] path
        cdef int64_t i, t, a, start, width, cached
        cdef uint64_t claimed = 0
        cdef bint is_claimed
        for i in range(first, stop):
            width, cached = in_bases[i, 2] // blocks[i, 2], -1
            for t in range(blocks[i, 2]):
                start, is_claimed = in_bases[i, 0] + width * (blocks[i, 2] - 1 - t if backwards else t), False
                for a in range(start, start + width):
                    if a >> 6 != cached:
                        cached, claimed = a >> 6, self.word(a, in_bases[i, 1])
                    is_claimed |= claimed >> a % 64 & 1
                if is_claimed:
                    paths.add(path)
                else:
                    append(path, Block(blocks[i, 0] + t, blocks[i, 1] + t, 1))
        paths.add(path)
        for i in range(first, stop):
            self.mark(in_bases[i, 0], in_bases[i, 1], in_bases[i, 2])
        return 0

    def claim(self, const int64_t[:, ::1] blocks, const int64_t[:, ::1] in_bases, const int64_t[::1] bounds,
              const uint8_t[::1] backwards):
        """Cut out of each path in turn what is already claimed, and claim the rest.

        Returns the remaining paths, and which one each came from. A `backwards` path runs down A.
        """
        cdef Paths paths = Paths()
        cdef vector[int64_t] origins
        cdef Py_ssize_t path
        with nogil:
            for path in range(backwards.shape[0]):
                self.claim_path(blocks, in_bases, bounds[path], bounds[path + 1], backwards[path], paths)
                origins.resize(paths.ends.size(), path)
        return paths.arrays() + (np.array(origins, np.int64),)
