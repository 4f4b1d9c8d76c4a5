"""Good answers to prune by, put together from the chains that the sweeps have met on their way.

Among noise, underpriced chains win every sweep and gain little. But a sweep also finds a chain for every other entry,
and at their true prices some of those come close to the best answer.
"""

from libc.stdint cimport int32_t, int64_t
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from killick.chains._heaviest cimport NEVER, ChainEnd, Entry
from killick.select.msa._pricing cimport SCALE, Pricing, displaced_weight


cdef struct Mutation:
    int64_t gain
    int32_t first_box
    int32_t last_box


# A chain with its ranks in A. It `is_useful` once it has been part of the best total up to its end.
cdef struct Candidate:
    Mutation mutation
    int32_t first_a
    int32_t last_a
    bint is_useful


# The best total up to the end of a candidate, and the step that this one builds on, or -1.
cdef struct Step:
    int64_t total
    int64_t candidate
    int64_t previous


cdef inline bint ends_earlier(const Candidate& x, const Candidate& y) noexcept nogil:
    if x.last_a != y.last_a:
        return x.last_a < y.last_a
    if x.mutation.last_box != y.mutation.last_box:
        return x.mutation.last_box < y.mutation.last_box
    if x.mutation.gain != y.mutation.gain:
        return x.mutation.gain > y.mutation.gain
    return x.mutation.first_box < y.mutation.first_box


cdef inline int gather_candidates(Pricing* pricing, const vector[ChainEnd]& ends, int64_t least_gain,
                                  vector[Candidate]& candidates) except -1 nogil:
    """Keep the useful candidates, and add the chains of a forward sweep that truly gain more than `least_gain`."""
    cdef size_t index, kept = 0
    cdef int64_t gain
    cdef Entry* start
    cdef Entry* end
    for index in range(candidates.size()):
        candidates[kept] = candidates[index]
        kept += candidates[index].is_useful
    candidates.resize(kept)
    for index in range(ends.size()):
        if ends[index].score < NEVER // 2:
            continue
        start, end = &pricing.entries[0][ends[index].link], &pricing.entries[0][index]
        gain = ends[index].score - ends[ends[index].link].starting_score
        gain -= SCALE * displaced_weight(pricing.prefix[start.box], pricing.prefix[end.box])
        if gain > least_gain:
            candidates.push_back(Candidate(Mutation(gain, start.box, end.box), start.first_a, end.last_a, False))
    sort(candidates.begin(), candidates.end(), &ends_earlier)
    return 0


cdef inline int best_candidates(vector[Candidate]& candidates, int64_t penalty,
                                vector[Mutation]& chosen) except -1 nogil:
    """Fill `chosen` with the candidates, disjoint in A, that gain most if each pays the `penalty`."""
    cdef vector[Step] steps
    cdef int64_t index, previous, total
    for index in range(<int64_t>candidates.size()):
        if candidates[index].mutation.gain <= penalty:
            continue
        previous = last_step_before(steps, candidates, candidates[index].first_a)
        total = candidates[index].mutation.gain - penalty + (steps[previous].total if previous >= 0 else 0)
        if steps.empty() or total > steps.back().total:
            steps.push_back(Step(total, index, previous))
            candidates[index].is_useful = True
    chosen.clear()
    index = <int64_t>steps.size() - 1
    while index >= 0:
        chosen.push_back(candidates[steps[index].candidate].mutation)
        index = steps[index].previous
    return 0


cdef inline int64_t last_step_before(const vector[Step]& steps, const vector[Candidate]& candidates,
                                     int32_t rank) noexcept nogil:
    cdef int64_t low = 0, high = steps.size(), middle
    while low < high:
        middle = (low + high) // 2
        if candidates[steps[middle].candidate].last_a < rank:
            low = middle + 1
        else:
            high = middle
    return low - 1
