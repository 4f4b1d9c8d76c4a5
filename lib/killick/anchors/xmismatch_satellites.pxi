# Finding satellites, and the anchors that they put in doubt. `bounds` are their starts and ends in turn, rising.

cdef enum:
    SATELLITE_BASES = 16
    SATELLITE_RESIDUES = 6
    LONGEST_PERIOD = 4096
    # An array goes on across this many letters in which no word recurs.
    LONGEST_GAP = 64
    RECENT_BITS = 14

cdef struct RecentWord:
    uint64_t letters
    int64_t position
    int64_t count


def satellite_bounds(const uint32_t[:, ::1] words, int64_t first, int64_t stop, int64_t cap):
    """The bytes of int64 bounds of the tandem arrays in which some word occurs more than `cap` times."""
    cdef Packed text = packed_view(words)
    cdef vector[int64_t] bounds
    with nogil:
        if text.planes == 2:
            find_arrays(Packed(text.words, 2), SATELLITE_BASES, first, stop, cap, bounds)
        else:
            find_arrays(text, SATELLITE_RESIDUES, first, stop, cap, bounds)
    return as_bytes(bounds)


cdef inline int find_arrays(Packed text, int width, int64_t first, int64_t stop, int64_t cap,
                            vector[int64_t]& bounds) except -1 nogil:
    cdef vector[RecentWord] recent
    cdef RecentWord* word
    cdef int64_t position, plane, start = first, end = first - LONGEST_GAP - 1
    cdef uint64_t letters, wanted = (1 << width) - 1
    recent.resize(1 << RECENT_BITS, RecentWord(UINT64_MAX, 0, 0))
    for position in range(first, stop):
        if unusable_at(text, position) & wanted:
            continue
        letters = 0
        for plane in range(text.planes):
            letters = letters << width | plane_at(text, plane, position) & wanted
        word = &recent[letters * 0x9E3779B97F4A7C15ULL >> 64 - RECENT_BITS]
        if word.letters != letters or position - word.position > LONGEST_PERIOD:
            word[0] = RecentWord(letters, position, 1)
            continue
        if position > end + LONGEST_GAP:
            # The array begins with the word's first copy, unless that lies in the array before.
            start = word.position if word.position > end else position
        word.count = word.count + 1 if word.position >= start else 2
        word.position, end = position, position + width
        if not bounds.empty() and bounds[bounds.size() - 2] == start:
            bounds[bounds.size() - 1] = end
        elif word.count > cap:
            bounds.push_back(start)
            bounds.push_back(end)
    return 0


cdef inline bint in_satellite(const vector[int64_t]& bounds, int64_t position) noexcept nogil:
    cdef int64_t low = 0, high = bounds.size(), middle
    while low < high:
        middle = (low + high) >> 1
        if bounds[middle] <= position:
            low = middle + 1
        else:
            high = middle
    return low & 1


cdef inline bint follows_satellite(const vector[int64_t]& bounds, int64_t position) noexcept nogil:
    return in_satellite(bounds, position - 1) and not in_satellite(bounds, position)


def mark_certain(const uint32_t[:, ::1] words, vector[int64_t] bounds, int x, const int64_t[:, ::1] rows,
                 uint8_t[::1] certain):
    """Mark each (position, partner, length, mismatches) unless a window that holds it could end in a satellite."""
    cdef Packed text = packed_view(words)
    cdef int64_t i, p, q, last, spare
    with nogil:
        for i in range(rows.shape[0]):
            p, q, last, spare = rows[i, 0], rows[i, 1], rows[i, 2] - 1, x - rows[i, 3]
            certain[i] = stays_clear(text, bounds, p, q, -1, spare) and stays_clear(text, bounds, p + last, q + last, 1, spare)


cdef bint stays_clear(Packed text, const vector[int64_t]& bounds, int64_t p, int64_t q, int step,
                      int64_t spare) noexcept nogil:
    """Whether a diagonal uses up its spare mismatches, or ends, before it meets a satellite."""
    while not (in_satellite(bounds, p) or in_satellite(bounds, q)):
        spare -= letter_at(text, p) != letter_at(text, q)
        if spare < 0 or letter_at(text, p) == NO_LETTER or letter_at(text, q) == NO_LETTER:
            return True
        p, q = p + step, q + step
    return False
