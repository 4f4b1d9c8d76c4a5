"""What a mutation costs in backbone weight, written as the openings and closings of the chainer's lanes.

A chain displaces two stretches of the backbone, one through A and one through B. It loses the smaller of their summed
weight and the weight of their hull. Each of those is a term for the chain's start plus a term for its end, and so a
lane, except the hull of a reverse chain that crosses the backbone. *Crossing* lanes underprice that one: by less the
closer together the lane's starts are, and not at all once they are one point.
"""

from libc.stdint cimport int32_t, int64_t, uint8_t
from libcpp.vector cimport vector

from killick.chains._heaviest cimport NEVER, Entry

cdef enum:
    # Scores are doubled, to keep halves whole.
    SCALE = 2


# The backbone's weight before a box and up to its end, along A and along B.
cdef struct PrefixWeights:
    int64_t before_a
    int64_t through_a
    int64_t before_b
    int64_t through_b


cdef struct Range:
    int64_t low
    int64_t high


# For a crossing lane, the ranges of its starts' `before_a` and `through_b`. `bound` is the most it could lead to.
cdef struct Lane:
    bint crossing
    Range starts_a
    Range starts_b
    int64_t bound


# The boxes' columns, the chainer's entries, and their lanes.
cdef struct Pricing:
    const int32_t* family
    const int32_t* first_a
    const int32_t* last_a
    const int32_t* first_b
    const int32_t* last_b
    const uint8_t* reverse
    const int64_t* weight
    const PrefixWeights* prefix
    vector[Entry]* entries
    vector[Lane] lanes


cdef inline int64_t distance(int64_t value, const Range& limits) noexcept nogil:
    return max(limits.low - value, value - limits.high, 0)


cdef inline void widen(Range* limits, int64_t value) noexcept nogil:
    limits.low, limits.high = min(limits.low, value), max(limits.high, value)


cdef inline int64_t width(const Range& limits) noexcept nogil:
    return limits.high - limits.low


cdef inline bint in_upper_half(int64_t value, const Range& limits) noexcept nogil:
    return 2 * value > limits.low + limits.high


cdef inline int64_t displaced_weight(const PrefixWeights& start, const PrefixWeights& end) noexcept nogil:
    """The true weight of backbone that a chain displaces, from its first and last box."""
    cdef int64_t before_b = min(start.before_b, end.before_b), through_b = max(start.through_b, end.through_b)
    cdef int64_t summed = (end.through_a - start.before_a) + (through_b - before_b)
    cdef int64_t hull = max(end.through_a, through_b) - min(start.before_a, before_b)
    return min(summed, hull)


cdef inline int64_t underpricing(Pricing* pricing, const Entry& start, const Entry& end) noexcept nogil:
    """By how much a lane underprices the chain between two of its entries."""
    cdef int64_t charged = -(start.opening + end.closing)
    return SCALE * displaced_weight(pricing.prefix[start.box], pricing.prefix[end.box]) - charged


cdef inline int load_boxes(Pricing* pricing, int64_t first, int64_t stop) except -1 nogil:
    """Enter each box in the two lanes of its family: one that charges the sum, and the next the hull."""
    cdef int64_t box
    cdef Range families = Range(pricing.family[first], pricing.family[first])
    cdef Range ranks_b = Range(pricing.first_b[first], pricing.first_b[first])
    cdef Entry entry
    for box in range(first, stop):
        widen(&families, pricing.family[box])
        widen(&ranks_b, pricing.first_b[box])
        widen(&ranks_b, pricing.last_b[box])
    pricing.lanes.clear()
    pricing.lanes.resize(2 * (width(families) + 1))
    pricing.entries.clear()
    pricing.entries.reserve(2 * (stop - first))
    for box in range(first, stop):
        entry.box = box
        entry.lane = 2 * (pricing.family[box] - families.low)
        entry.weight = SCALE * pricing.weight[box]
        entry.first_a, entry.last_a = pricing.first_a[box], pricing.last_a[box]
        if pricing.reverse[box]:
            # Mirrored in B, so that a reverse chain rises too.
            entry.first_b = ranks_b.low + ranks_b.high - pricing.last_b[box]
            entry.last_b = ranks_b.low + ranks_b.high - pricing.first_b[box]
            enter_reverse(pricing, entry, pricing.prefix[box])
        else:
            entry.first_b, entry.last_b = pricing.first_b[box], pricing.last_b[box]
            enter_forward(pricing, entry, pricing.prefix[box])
    return 0


cdef inline int enter_forward(Pricing* pricing, Entry entry, PrefixWeights at) except -1 nogil:
    entry.opening = SCALE * (at.before_a + at.before_b)
    entry.closing = -SCALE * (at.through_a + at.through_b)
    pricing.entries.push_back(entry)

    entry.lane += 1
    entry.opening = SCALE * min(at.before_a, at.before_b)
    entry.closing = -SCALE * max(at.through_a, at.through_b)
    pricing.entries.push_back(entry)
    return 0


cdef inline int enter_reverse(Pricing* pricing, Entry entry, PrefixWeights at) except -1 nogil:
    entry.opening = SCALE * (at.before_a - at.through_b)
    entry.closing = SCALE * (at.before_b - at.through_a)
    pricing.entries.push_back(entry)

    # A crossing chain starts above the backbone and ends below it. `price_crossings` fills in the closings.
    entry.lane += 1
    pricing.lanes[entry.lane].crossing = True
    entry.opening = at.before_a - at.through_b if at.before_a < at.through_b else NEVER
    entry.closing = 0 if at.before_b < at.through_a else NEVER
    pricing.entries.push_back(entry)
    return 0


cdef inline void measure_starts(Pricing* pricing) noexcept nogil:
    """Fit each crossing lane's two ranges round the entries at which its chains may start."""
    cdef size_t index
    cdef Range empty = Range(-NEVER // 4, 0)
    cdef Entry* entry
    cdef Lane* lane
    for index in range(pricing.lanes.size()):
        pricing.lanes[index].starts_a = empty
        pricing.lanes[index].starts_b = empty
    for index in range(pricing.entries.size()):
        entry = &pricing.entries[0][index]
        lane = &pricing.lanes[entry.lane]
        if lane.crossing and entry.opening != NEVER:
            widen(&lane.starts_a, pricing.prefix[entry.box].before_a)
            widen(&lane.starts_b, pricing.prefix[entry.box].through_b)


cdef inline void price_crossings(Pricing* pricing) noexcept nogil:
    """Set the closings of the crossing lanes.

    Twice the hull is the sum plus how far apart the two stretches' ends are, which the lane's ranges bound from below.
    """
    cdef size_t index
    cdef Entry* entry
    cdef Lane* lane
    cdef PrefixWeights at
    measure_starts(pricing)
    for index in range(pricing.entries.size()):
        entry = &pricing.entries[0][index]
        lane = &pricing.lanes[entry.lane]
        if lane.crossing and entry.closing != NEVER:
            at = pricing.prefix[entry.box]
            entry.closing = at.before_b - at.through_a
            entry.closing -= distance(at.before_b, lane.starts_a) + distance(at.through_a, lane.starts_b)


cdef inline int split_lanes(Pricing* pricing, int64_t least_bound) except -1 nogil:
    """Copy each crossing lane whose bound is high enough, and give the copy the starts in half of its wider range."""
    cdef int64_t index, unsplit, filled
    cdef vector[int32_t] copy_of
    cdef Lane lane
    cdef Entry entry, copy
    measure_starts(pricing)
    copy_of.resize(pricing.lanes.size())
    for index in range(<int64_t>copy_of.size()):
        lane = pricing.lanes[index]
        if lane.bound >= least_bound and (width(lane.starts_a) > 0 or width(lane.starts_b) > 0):
            copy_of[index] = pricing.lanes.size()
            pricing.lanes.push_back(lane)
    # Each copy goes beside its original, since a sweep is much faster if the entries are in order along A.
    unsplit = filled = pricing.entries.size()
    for index in range(unsplit):
        filled += copy_of[pricing.entries[0][index].lane] > 0
    pricing.entries.resize(filled)
    for index in range(unsplit - 1, -1, -1):
        entry = pricing.entries[0][index]
        if copy_of[entry.lane]:
            copy = entry
            copy.lane = copy_of[entry.lane]
            if starts_in_upper_half(pricing.prefix[entry.box], pricing.lanes[entry.lane]):
                entry.opening = NEVER
            else:
                copy.opening = NEVER
            filled -= 1
            pricing.entries[0][filled] = copy
        filled -= 1
        pricing.entries[0][filled] = entry
    return 0


cdef inline bint starts_in_upper_half(const PrefixWeights& at, const Lane& lane) noexcept nogil:
    if width(lane.starts_a) > width(lane.starts_b):
        return in_upper_half(at.before_a, lane.starts_a)
    return in_upper_half(at.through_b, lane.starts_b)
