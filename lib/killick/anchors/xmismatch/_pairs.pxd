# Finding each site's two longest windows by comparing every pair.
#
# A *group* is the *sites* of one seed: the positions, in A and in B, at which it occurs. A *member* is a site that is
# being compared from some depth on, and has *spent* some mismatches before that.

from libc.stdint cimport UINT64_MAX, int32_t, int64_t, uint8_t, uint32_t, uint64_t, uintptr_t
from libc.string cimport memset
from libcpp.vector cimport vector

from killick.core._bits cimport lowest_bit, lowest_bit64
from killick.genomes._packed cimport DNA_PLANES, NO_LETTER, Packed, as_dna, differences, long_plane_at, unusable_at
from killick.repeats._period_jump cimport KnownRepeats, match_length


cdef extern from "killick/anchors/xmismatch/near.h" nogil:
    enum:
        FORCED, NEEDED, BEFORE, SITE_ROWS
    int64_t next_near(int, const uint64_t*, const uint64_t*, int64_t, int, int, int64_t, int64_t)

cdef enum:
    # A member is its site's number, above it the mismatches that it has spent, and in the high half its depth.
    SITE_BITS = 27
    SPENT_MASK = 31
    # A window *stops* at its mismatch number x + 1, and this is that for the greatest x.
    MAX_STOPS = 31
    # With fewer pairs than this, it does not pay to set aside those that share the letter before them.
    FEW_PAIRS = 4096
    # `next_near` reads whole cache lines of this many columns.
    LINE_COLUMNS = 8
    # Columns that every member of A meets before the next are begun: for DNA 20 kB, which stay in the fastest cache.
    TILE_COLUMNS = 512

cdef struct Site:
    int64_t position
    # The two longest windows so far and their partners' numbers; a length below the minimum stands for none.
    uint32_t[2] lengths
    uint32_t[2] partners
    # The letter before it. Unusable ones are NO_LETTER in A and one more in B, so that they never agree.
    uint8_t before

# Members to be compared from `depth` on, those of A first. A pair starts with the sum of what its members have spent.
cdef struct Members:
    uint64_t* first
    int64_t in_a
    int64_t count
    int64_t depth

cdef struct Group:
    # As in `SeedSearch`. The skipped blocks are offsets and lengths in turn.
    Packed text
    int x
    int64_t min_length, pairs_per_member, skipped_count
    const int32_t* skipped_blocks
    int vector_bits
    vector[Site] sites
    KnownRepeats repeats
    # Working space, kept from one group to the next.
    vector[uint64_t] probes, columns, column_members, scratch
    vector[uint32_t] stops


cdef inline uint32_t site_of(uint64_t member) noexcept nogil:
    return member & ((1 << SITE_BITS) - 1)


cdef inline int spent_by(uint64_t member) noexcept nogil:
    return (member >> SITE_BITS) & SPENT_MASK


cdef inline Site* site_at(Group* group, uint64_t member) noexcept nogil:
    return &group.sites[site_of(member)]


cdef inline uint32_t chosen(uint32_t mask, uint32_t if_set, uint32_t otherwise) noexcept nogil:
    return (if_set & mask) | (otherwise & ~mask)


cdef inline void offer(Site* site, uint32_t partner, int64_t length) noexcept nogil:
    """Let the site keep a window, if it is among its two longest."""
    # Masks take the place of branches, which would be guessed wrong half of the time.
    cdef uint32_t is_longest = -<uint32_t>(length > site.lengths[0])
    cdef uint32_t is_new = -<uint32_t>((length > site.lengths[1]) & (partner != site.partners[0]))
    site.lengths[1] = chosen(is_new, chosen(is_longest, site.lengths[0], length), site.lengths[1])
    site.partners[1] = chosen(is_new, chosen(is_longest, site.partners[0], partner), site.partners[1])
    site.lengths[0] = chosen(is_longest, length, site.lengths[0])
    site.partners[0] = chosen(is_longest, partner, site.partners[0])


cdef inline int compare_all(Group* group, Members members) except -1 nogil:
    """Screen each member of A against all of B with vector instructions, and measure the pairs that pass."""
    cdef int64_t planes = group.text.planes, rows = planes + SITE_ROWS, in_b = members.count - members.in_a
    cdef int64_t stride = (in_b + LINE_COLUMNS - 1) & -LINE_COLUMNS, tile, first, i, j, end
    cdef int usual = usual_letter(group, members) if members.in_a * in_b > FEW_PAIRS else -1
    cdef uint64_t* probes = room_for(group.probes, members.in_a * rows)
    cdef uint64_t* columns = room_for(group.columns, stride * rows)
    cdef uint64_t* probe
    for i in range(members.in_a):
        describe(group, members.first[i], members.depth, True, probes + i * rows, 1)
    cdef int64_t after_other_letters = lay_out_b(group, members, usual, columns, stride)
    for tile in range((in_b + TILE_COLUMNS - 1) // TILE_COLUMNS):
        first = tile * TILE_COLUMNS
        for i in range(members.in_a):
            probe = probes + i * rows
            # No window starts between two sites that follow the same letter.
            end = min(after_other_letters if <int>probe[planes + BEFORE] == usual else in_b, first + TILE_COLUMNS)
            j = next_near(group.vector_bits, probe, columns, stride, planes, group.x, first, end)
            while j < end:
                measure(group, members.first[i], group.column_members[j], members.depth, probe, columns + j, stride)
                j = next_near(group.vector_bits, probe, columns, stride, planes, group.x, j + 1, end)
    return 0


cdef inline uint64_t* room_for(vector[uint64_t]& space, size_t words) except NULL nogil:
    """Find so many words in `space` from the start of a cache line on, so that no vector straddles two lines."""
    if space.size() < words + LINE_COLUMNS:
        space.resize(words + LINE_COLUMNS)
    return space.data() + (-(<uintptr_t>space.data() // sizeof(uint64_t)) & (LINE_COLUMNS - 1))


cdef inline int usual_letter(Group* group, Members members) noexcept nogil:
    """The letter before the sites that the most pairs share."""
    cdef int64_t[2][NO_LETTER + 2] counts
    cdef int64_t i, letter, usual = 0
    memset(counts, 0, sizeof(counts))
    for i in range(members.count):
        counts[i >= members.in_a][site_at(group, members.first[i]).before] += 1
    for letter in range(NO_LETTER):
        if counts[0][letter] * counts[1][letter] > counts[0][usual] * counts[1][usual]:
            usual = letter
    return usual


cdef inline int64_t lay_out_b(Group* group, Members members, int usual, uint64_t* columns,
                              int64_t stride) except -1 nogil:
    """Write B's members as columns, those that follow the usual letter last, and count the others."""
    cdef int64_t i, column, front = 0, back = members.count - members.in_a
    cdef bint is_usual
    if <int64_t>group.column_members.size() < stride:
        group.column_members.resize(stride)
    for i in range(members.in_a, members.count):
        is_usual = site_at(group, members.first[i]).before == usual
        back -= is_usual
        column = back if is_usual else front
        front += not is_usual
        group.column_members[column] = members.first[i]
        describe(group, members.first[i], members.depth, False, columns + column, stride)
    return front


cdef inline void describe(Group* group, uint64_t member, int64_t depth, bint in_a, uint64_t* column,
                          int64_t stride) noexcept nogil:
    """Write a member's column, as `next_near` takes it.

    The lowest x + 1 bits stand for spent mismatches, A's from one end and B's from the other; the letters follow.
    """
    cdef const Site* site = site_at(group, member)
    cdef int64_t planes = group.text.planes, plane, position = site.position + depth
    cdef int lead = group.x + 1, spent = spent_by(member)
    if planes == DNA_PLANES:
        column[0] = long_plane_at(as_dna(group.text), 0, position) << lead
        column[stride] = long_plane_at(as_dna(group.text), 1, position) << lead
    else:
        for plane in range(planes):
            column[plane * stride] = long_plane_at(group.text, plane, position) << lead
    cdef uint64_t unusable = long_plane_at(group.text, planes, position) << lead
    cdef uint64_t from_first_unusable = unusable | -unusable
    cdef uint64_t spent_bits = ((<uint64_t>1 << spent) - 1) << (0 if in_a else lead - spent)
    column[(planes + FORCED) * stride] = from_first_unusable | spent_bits
    column[(planes + NEEDED) * stride] = needed_bits(group, site, depth)
    column[(planes + BEFORE) * stride] = site.before


cdef inline uint64_t needed_bits(Group* group, const Site* site, int64_t depth) noexcept nogil:
    """The bits of its column that a window must get through to beat the site's second longest."""
    cdef int64_t needed_letters = max(<int64_t>site.lengths[1] + 1 - depth, 0)
    cdef int64_t letters_in_column = 63 - group.x
    return UINT64_MAX >> max(letters_in_column - needed_letters, 0)


cdef inline int measure(Group* group, uint64_t a, uint64_t b, int64_t depth, uint64_t* probe, uint64_t* column,
                        int64_t stride) except -1 nogil:
    """Offer the window of a pair that passed the screen to both its sites."""
    cdef Site* site_a = site_at(group, a)
    cdef Site* site_b = site_at(group, b)
    cdef int64_t[MAX_STOPS] stops
    cdef int64_t planes = group.text.planes, plane, length
    cdef int lead = group.x + 1, allowed = group.x - spent_by(a) - spent_by(b), forgiven
    cdef uint64_t differing = 0
    cdef uint64_t unusable = (probe[planes + FORCED] | column[(planes + FORCED) * stride]) >> lead
    for plane in range(planes):
        differing |= probe[plane] ^ column[plane * stride]
    # Always x rounds, since a loop of `allowed` would end where the processor did not expect it.
    for forgiven in range(group.x):
        differing &= differing - (forgiven < allowed)
    differing = differing >> lead | unusable
    if differing:
        length = depth + lowest_bit64(differing)
    elif is_first_seed_of(group, site_a.position, site_b.position):
        list_stops(group, site_a.position, site_b.position, depth, allowed + 1, stops)
        length = stops[allowed]
    else:
        # An earlier seed has dealt with this long window.
        length = depth + 64 - lead
    offer(site_a, site_of(b), length)
    offer(site_b, site_of(a), length)
    probe[planes + NEEDED] = needed_bits(group, site_a, depth)
    column[(planes + NEEDED) * stride] = needed_bits(group, site_b, depth)
    return 0


cdef inline bint is_first_seed_of(Group* group, int64_t p, int64_t q) noexcept nogil:
    """Whether no earlier seed of the family finds this pair too: each block that this one skips has a mismatch."""
    cdef int64_t block, offset, length
    for block in range(group.skipped_count):
        offset, length = group.skipped_blocks[2 * block], group.skipped_blocks[2 * block + 1]
        if not differences(group.text, p + offset, q + offset) << (32 - length):
            return False
    return True


cdef inline int list_stops(Group* group, int64_t p, int64_t q, int64_t depth, int wanted,
                           int64_t* stops) except -1 nogil:
    """List the offsets of the next `wanted` mismatches, and count them; an unusable letter's offset fills the rest."""
    cdef int found = 0, rest
    cdef uint32_t unusable, from_first_unusable, differing
    while True:
        unusable = unusable_at(group.text, p + depth) | unusable_at(group.text, q + depth)
        from_first_unusable = unusable | -unusable
        differing = differences(group.text, p + depth, q + depth) & ~from_first_unusable
        if not (differing or unusable):
            depth += 32 + match_length(group.text, group.repeats, p + depth + 32, q + depth + 32)
            continue
        while differing:
            stops[found] = depth + lowest_bit(differing)
            differing &= differing - 1
            found += 1
            if found == wanted:
                return found
        if unusable:
            for rest in range(found, wanted):
                stops[rest] = depth + lowest_bit(unusable)
            return found
        depth += 32
