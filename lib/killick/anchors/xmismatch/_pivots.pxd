# Finding each site's two longest windows in a large group, without visiting every pair.
#
# Each member's first mismatches with one typical member, the pivot, are listed. Two members differ at most where
# either differs from the pivot, so the best partners by that bound follow from the lists alone. The bound is exact
# unless both differ from the pivot at one offset; such members *meet* again in a subset that starts there.
# The constants here change only the speed.

from libc.stdint cimport UINT32_MAX, int64_t, uint32_t, uint64_t
from libc.string cimport memset
from libcpp.vector cimport vector

from killick.anchors.xmismatch._pairs cimport (
    MAX_STOPS, SITE_BITS, Group, Members, compare_all, list_stops, offer, site_at, site_of, spent_by, usual_letter
)
from killick.core._bits cimport leading_zeros
from killick.genomes._packed cimport NO_LETTER, common_length, letter_at
from killick.index._entries cimport sort_by_bits

cdef enum:
    # Members, or pairs of them, that are looked at to judge a group.
    SAMPLES = 8
    # Letters: the most that candidates for the pivot are compared for.
    PIVOT_LETTERS = 4096
    # Letters. A pair that agrees for so many mostly outlasts the screen, which sees 63 - x, and has to be measured.
    ALIKE_LETTERS = 48
    # Measuring this many pairs for each member is still quicker than taking a pivot.
    MEASURED_PER_MEMBER = 6

# The two members whose mismatch of one rank comes latest.
cdef struct Leaders:
    int64_t[2] stops
    uint32_t[2] sites


cdef inline int find_longest_windows(Group* group, Members members) except -1 nogil:
    """Offer each member's site its two longest windows, by all pairs or by pivots, whichever is quicker."""
    cdef double pairs = <double>members.in_a * (members.count - members.in_a)
    if is_small(group, pairs, members):
        return compare_all(group, members)
    pairs = prune(group, &members)
    return search_by_pivots(group, members, pairs)


cdef inline int search_by_pivots(Group* group, Members members, double pairs) except -1 nogil:
    cdef vector[uint64_t] meetings
    cdef vector[Members] subsets
    cdef vector[double] subset_pairs
    cdef double pairs_left = 0
    cdef size_t i
    if is_small(group, pairs, members):
        return compare_all(group, members) if pairs else 0
    compare_with_pivot(group, members, meetings)
    cut_into_subsets(group, meetings, members, subsets)
    for i in range(subsets.size()):
        subset_pairs.push_back(prune(group, &subsets[i]))
        pairs_left += subset_pairs[i]
    # Sites with no common pattern differ from the pivot everywhere, and their subsets hardly shrink.
    cdef bint hardly_shrank = pairs_left > 0.9 * pairs
    if hardly_shrank and not are_alike(group, members):
        return compare_all(group, members)
    for i in range(subsets.size()):
        search_by_pivots(group, subsets[i], subset_pairs[i])
    return 0


cdef inline bint is_small(Group* group, double pairs, Members members) noexcept nogil:
    """Whether comparing all pairs is quicker than taking a pivot."""
    if pairs > <double>group.pairs_per_member * members.count:
        return False
    return pairs <= MEASURED_PER_MEMBER * members.count or not are_alike(group, members)


cdef inline bint are_alike(Group* group, Members members) noexcept nogil:
    """Whether a quarter of the sampled pairs agree for so long that each would have to be measured."""
    cdef int64_t i, a, b, in_b = members.count - members.in_a, alike = 0
    for i in range(SAMPLES):
        a = start_of(group, members, sample(members.in_a, i))
        b = start_of(group, members, members.in_a + sample(in_b, i + SAMPLES))
        alike += common_length(group.text, a, b, ALIKE_LETTERS) >= ALIKE_LETTERS
    return alike >= SAMPLES // 4


cdef inline double prune(Group* group, Members* members) noexcept nogil:
    """Drop the members that have no partner within x and after another letter, and count about the pairs left."""
    # By side, and by whether they follow the usual letter: the members that have spent at most so many mismatches.
    cdef int64_t[2][2][MAX_STOPS] at_most
    cdef int usual = usual_letter(group, members[0]), spent, side, other_side, affordable
    cdef bint is_usual, in_a
    cdef int64_t i, partners, kept = 0, kept_in_a = 0
    cdef uint64_t member
    cdef double partner_sum = 0
    memset(at_most, 0, sizeof(at_most))
    for i in range(members.count):
        member = members.first[i]
        is_usual = site_at(group, member).before == usual
        at_most[i >= members.in_a][is_usual][spent_by(member)] += 1
    for side in range(2):
        for spent in range(group.x):
            at_most[side][0][spent + 1] += at_most[side][0][spent]
            at_most[side][1][spent + 1] += at_most[side][1][spent]

    for i in range(members.count):
        member, in_a = members.first[i], i < members.in_a
        other_side, affordable = 1 if in_a else 0, group.x - spent_by(member)
        partners = at_most[other_side][0][affordable]
        if site_at(group, member).before != usual:
            partners += at_most[other_side][1][affordable]
        members.first[kept] = member
        kept += partners != 0
        kept_in_a += in_a & (partners != 0)
        partner_sum += partners
    members.in_a, members.count = kept_in_a, kept
    return partner_sum / 2


cdef inline int64_t choose_pivot(Group* group, Members members) noexcept nogil:
    """Of a few members, the one that agrees longest with the others: it has few changes of its own."""
    cdef int64_t[SAMPLES] starts, agreements
    # A small group is not worth a long look.
    cdef int64_t i, j, length, best = 0, limit = min(PIVOT_LETTERS, 4 * members.count)
    for i in range(SAMPLES):
        starts[i] = start_of(group, members, sample(members.count, i))
        agreements[i] = 0
        for j in range(i):
            length = common_length(group.text, starts[i], starts[j], limit)
            agreements[i] += length
            agreements[j] += length
    for i in range(SAMPLES):
        if agreements[i] > agreements[best]:
            best = i
    return sample(members.count, best)


cdef inline int compare_with_pivot(Group* group, Members members, vector[uint64_t]& meetings) except -1 nogil:
    """Offer each member its best partners by the bound, and note where it must meet others again."""
    cdef Leaders[2][MAX_STOPS] leaders
    cdef int64_t[MAX_STOPS] stops
    cdef int64_t pivot = choose_pivot(group, members), ranks = group.x + 1, i, rank, spent, found
    cdef int64_t origin = site_at(group, members.first[pivot]).position
    cdef uint64_t deeper_by
    cdef uint32_t site
    cdef const Leaders* partners
    memset(leaders, 0, sizeof(leaders))
    group.stops.resize(members.count * ranks)
    for i in range(members.count):
        site, spent, found = site_of(members.first[i]), spent_by(members.first[i]), 0
        if i == pivot:
            for rank in range(ranks):
                stops[rank] = UINT32_MAX
        else:
            found = list_meetings(group, group.sites[site].position, origin, members.depth, ranks - spent, stops)
        for rank in range(ranks - spent):
            group.stops[i * ranks + spent + rank] = stops[rank]
            update_leaders(&leaders[i >= members.in_a][spent + rank], site, stops[rank])
        for rank in range(found):
            deeper_by = stops[rank] - members.depth
            meetings.push_back(deeper_by << 32 | (spent + rank) << SITE_BITS | site)

    # A member that takes `spent` of the x mismatches leaves the rest to a partner on the other side.
    for i in range(members.count):
        site = site_of(members.first[i])
        for spent in range(spent_by(members.first[i]), ranks):
            partners = &leaders[i < members.in_a][group.x - spent]
            offer_leaders(group, site, group.stops[i * ranks + spent], partners)
    return 0


cdef inline int list_meetings(Group* group, int64_t p, int64_t origin, int64_t depth, int wanted,
                              int64_t* stops) except -1 nogil:
    """Do as `list_stops`, but a member that outlasts the pivot also meets the others where the pivot ends."""
    cdef int found = list_stops(group, p, origin, depth, wanted, stops)
    cdef bint outlasts_pivot = found < wanted and letter_at(group.text, p + stops[found]) != NO_LETTER
    return found + outlasts_pivot


cdef inline void update_leaders(Leaders* leaders, uint32_t site, int64_t stop) noexcept nogil:
    if stop > leaders.stops[0]:
        leaders.stops[1], leaders.sites[1] = leaders.stops[0], leaders.sites[0]
        leaders.stops[0], leaders.sites[0] = stop, site
    elif stop > leaders.stops[1]:
        leaders.stops[1], leaders.sites[1] = stop, site


cdef inline void offer_leaders(Group* group, uint32_t site, int64_t stop, const Leaders* leaders) noexcept nogil:
    cdef int rank
    for rank in range(2):
        offer(&group.sites[site], leaders.sites[rank], min(stop, leaders.stops[rank]))


cdef inline int cut_into_subsets(Group* group, vector[uint64_t]& meetings, Members members,
                                 vector[Members]& subsets) except -1 nogil:
    """Sort the meetings by depth, and make a subset of each depth that has members of both sides."""
    cdef int64_t count = meetings.size(), first = 0, i, end, in_a
    cdef uint32_t last_in_a = site_of(members.first[members.in_a - 1])
    cdef uint64_t any_bits = 0, deeper_by
    for i in range(count):
        any_bits |= meetings[i]
    cdef int depth_bits = 32 - leading_zeros(any_bits >> 32 | 1)
    group.scratch.resize(count)
    sort_by_bits(meetings.data(), count, 32, 32 + depth_bits, group.scratch.data())
    while first < count:
        end, in_a, deeper_by = first, 0, meetings[first] >> 32
        while end < count and meetings[end] >> 32 == deeper_by:
            in_a += site_of(meetings[end]) <= last_in_a
            end += 1
        if 0 < in_a < end - first:
            subsets.push_back(Members(&meetings[first], in_a, end - first, members.depth + deeper_by))
        first = end
    return 0


cdef inline int64_t start_of(Group* group, Members members, int64_t number) noexcept nogil:
    """Where the comparison of a member begins."""
    return site_at(group, members.first[number]).position + members.depth


cdef inline int64_t sample(int64_t count, int64_t number) noexcept nogil:
    """Pick one of `count`, in steps of the golden ratio: the first falls inside a tandem array and not at its end."""
    return count * ((618 * number + 382) % 1000) // 1000
