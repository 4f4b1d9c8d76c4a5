"""The weight of every segment (consecutive rows) that is a chain but for at most k rows, in near-linear time.

A *run* is a stretch of rows in which each may follow the one before. The heaviest chain of a segment keeps every row
of its first run except perhaps the last k, so all earlier starts in a run share one scan and differ by prefix sums.
"""

from libc.stdint cimport int32_t, int64_t
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector


# A chain that ends at `row`, having dropped so many rows since the scan's start. `previous` is it without that row.
cdef struct Chain:
    int64_t weight
    int64_t previous
    int32_t row
    int32_t dropped


# The segments from any start between `earliest_start` and the current row, up to `stop`.
# Each weighs `total` less the weight before its start.
cdef struct Candidates:
    int64_t earliest_start
    int64_t stop
    int64_t total


cdef struct SegmentWeights:
    # The problem. A chain keeps to one `record` of A and one `group`, and rises in `a` and `b` by at most `gap`.
    const int32_t* record
    const int32_t* group
    const int64_t* a
    const int64_t* b
    const int64_t* weight
    int64_t count
    int64_t k
    int64_t gap
    # For each row, from `find_runs`.
    vector[int64_t] weight_before
    vector[int32_t] run_start
    vector[int32_t] run_stop
    vector[int32_t] record_stop
    # From `find_predecessors`: those of all rows in one list, and where each row's begin.
    vector[int32_t] predecessors
    vector[int64_t] first_predecessor
    # From the last `scan_from`. The last three hold numbers of `chains`, and count rows from the scan's start.
    vector[Chain] chains
    vector[int64_t] first_chain
    vector[int64_t] heaviest_through
    vector[int64_t] heaviest_of_length
    # From the last `list_candidates`.
    vector[Candidates] candidates


cdef inline bint may_follow(SegmentWeights* rows, int64_t earlier, int64_t later) noexcept nogil:
    cdef int64_t step_a = rows.a[later] - rows.a[earlier], step_b = rows.b[later] - rows.b[earlier]
    # Among noise each test is a coin toss, so `&` is quicker than the branches of `and`.
    return (
        (rows.record[earlier] == rows.record[later]) & (rows.group[earlier] == rows.group[later])
        & (step_a > 0) & (step_a <= rows.gap)
        & (step_b > 0) & (step_b <= rows.gap)
    )


cdef inline int find_runs(SegmentWeights* rows) except -1 nogil:
    """Note for each row the weight before it, and the bounds of its run and record."""
    cdef int64_t row
    rows.weight_before.resize(rows.count + 1)
    rows.run_start.resize(rows.count)
    rows.run_stop.resize(rows.count)
    rows.record_stop.resize(rows.count)
    for row in range(rows.count):
        rows.weight_before[row + 1] = rows.weight_before[row] + rows.weight[row]
        rows.run_start[row] = rows.run_start[row - 1] if row and may_follow(rows, row - 1, row) else row
    for row in range(rows.count - 1, -1, -1):
        rows.run_stop[row] = rows.record_stop[row] = row + 1
        if row + 1 < rows.count and rows.record[row + 1] == rows.record[row]:
            rows.record_stop[row] = rows.record_stop[row + 1]
            if rows.run_start[row + 1] <= row:
                rows.run_stop[row] = rows.run_stop[row + 1]
    return 0


cdef inline int find_predecessors(SegmentWeights* rows) except -1 nogil:
    """List the rows that each may follow, nearest first. A step over a row that could be kept is never the best."""
    cdef int64_t row, earlier, highest
    rows.first_predecessor.resize(rows.count + 1)
    for row in range(rows.count):
        highest = -1
        for earlier in range(row - 1, max(row - rows.k - 2, -1), -1):
            if not may_follow(rows, earlier, row):
                continue
            if highest >= 0 and may_follow(rows, earlier, highest):
                continue
            rows.predecessors.push_back(earlier)
            if highest < 0 or rows.b[earlier] > rows.b[highest]:
                highest = earlier
        rows.first_predecessor[row + 1] = rows.predecessors.size()
    return 0


cdef inline bint drops_fewer(const Chain& x, const Chain& y) noexcept nogil:
    if x.dropped != y.dropped:
        return x.dropped < y.dropped
    return x.weight > y.weight if x.weight != y.weight else x.previous > y.previous


cdef inline int keep_unbeaten(SegmentWeights* rows, int64_t first) except -1 nogil:
    """Of the chains from `first` on, keep those that no other beats in both weight and rows dropped."""
    cdef int64_t chain, kept = first
    sort(rows.chains.begin() + first, rows.chains.end(), &drops_fewer)
    for chain in range(first + 1, <int64_t>rows.chains.size()):
        if rows.chains[chain].weight > rows.chains[kept].weight:
            kept += 1
            rows.chains[kept] = rows.chains[chain]
    rows.chains.resize(kept + 1)
    return 0


cdef inline int add_chains_to(SegmentWeights* rows, int64_t start, int64_t row) except -1 nogil:
    """Add the chains that end at `row`, in a scan from `start`."""
    cdef int64_t place, earlier, chain, dropped, added, first = rows.chains.size()
    for place in range(rows.first_predecessor[row], rows.first_predecessor[row + 1]):
        earlier = rows.predecessors[place]
        if earlier < start:
            break
        for chain in range(rows.first_chain[earlier - start], rows.first_chain[earlier - start + 1]):
            dropped = rows.chains[chain].dropped + row - earlier - 1
            if dropped <= rows.k:
                rows.chains.push_back(Chain(rows.chains[chain].weight + rows.weight[row], chain, row, dropped))
    added = <int64_t>rows.chains.size() - first
    if added == 0 and row - start <= rows.k:
        rows.chains.push_back(Chain(rows.weight[row], -1, row, row - start))
    elif added > 1:
        keep_unbeaten(rows, first)
    rows.first_chain.push_back(rows.chains.size())
    return 0


cdef inline int64_t heavier(SegmentWeights* rows, int64_t x, int64_t y) noexcept nogil:
    """The heavier of two chains, or `y` in a tie; -1 is no chain."""
    return x if y < 0 or (x >= 0 and rows.chains[x].weight > rows.chains[y].weight) else y


cdef inline int scan_from(SegmentWeights* rows, int64_t start, int64_t stop) except -1 nogil:
    """Fill `heaviest_through` with the best chain of each valid segment from `start` that ends by `stop`."""
    cdef int64_t row, seen, chain, length, best = -1, best_length = 0
    rows.chains.clear()
    rows.heaviest_through.clear()
    rows.heaviest_of_length.clear()
    rows.first_chain.assign(1, 0)
    for row in range(start, stop):
        seen = row - start + 1
        add_chains_to(rows, start, row)
        rows.heaviest_of_length.push_back(-1)
        if seen - best_length > rows.k:
            # The best chain would now drop too many rows, so take the heaviest that is long enough.
            best = -1
            for length in range(max(seen - rows.k, 1), seen):
                chain = rows.heaviest_of_length[length - 1]
                if heavier(rows, best, chain) != best:
                    best, best_length = chain, length
        for chain in range(rows.first_chain[seen - 1], rows.first_chain[seen]):
            length = seen - rows.chains[chain].dropped
            rows.heaviest_of_length[length - 1] = heavier(rows, chain, rows.heaviest_of_length[length - 1])
            if heavier(rows, chain, best) == chain:
                best, best_length = chain, length
        if best < 0:
            break
        rows.heaviest_through.push_back(best)
    return 0


cdef inline int list_candidates(
    SegmentWeights* rows, int64_t row, int64_t first, int64_t stop, int64_t min_weight
) except -1 nogil:
    """Fill `candidates` for one row. Over all rows, they hold each segment in [first, stop) of `min_weight` or more."""
    cdef int64_t last, total, earliest_start = max(rows.run_start[row], first), run_stop = rows.run_stop[row]
    # Every start up to this row of the run shares its scan.
    cdef int64_t shared_row = run_stop - rows.k - 1
    rows.candidates.clear()

    # The segments that lie within the run and end at this row.
    total = rows.weight_before[row + 1]
    if total - rows.weight_before[earliest_start] >= min_weight:
        rows.candidates.push_back(Candidates(earliest_start, row + 1, total))

    # The segments that go on beyond the run.
    if row < shared_row or run_stop >= stop:
        return 0
    if row > shared_row:
        earliest_start = row
    scan_from(rows, row, stop)
    for last in range(run_stop, row + <int64_t>rows.heaviest_through.size()):
        total = rows.weight_before[row] + rows.chains[rows.heaviest_through[last - row]].weight
        if total - rows.weight_before[earliest_start] >= min_weight:
            rows.candidates.push_back(Candidates(earliest_start, last + 1, total))
    return 0


cdef inline int64_t latest_start(
    SegmentWeights* rows, const Candidates& candidates, int64_t row, int64_t min_weight
) noexcept nogil:
    """The last start, up to `row`, from which a candidate still weighs `min_weight`."""
    cdef int64_t most_before = candidates.total - min_weight
    cdef int64_t middle, low = candidates.earliest_start, high = row, step = 1
    # Galloping back from the row keeps the search in the cache.
    while high - step > low and rows.weight_before[high - step] > most_before:
        high -= step + 1
        step *= 2
    low = max(low, high - step)
    while low < high:
        middle = (low + high + 1) // 2
        if rows.weight_before[middle] <= most_before:
            low = middle
        else:
            high = middle - 1
    return low
