# What a finished path scores, and how it is spelt.

def surprise(Aligner aligner, const uint8_t[::1] letters_a, const uint8_t[::1] letters_b, const uint8_t[::1] plain_a,
             const uint8_t[::1] plain_b, const int64_t[:, ::1] blocks, const int64_t[::1] bounds):
    """The nats of each path's best stretch, given its composition; a letter that is not plain can only lose."""
    result = np.empty(bounds.shape[0] - 1)
    cdef double[::1] nats = result
    cdef int64_t path, i, a, b, t, first, last, gap
    cdef double bias, running, best
    cdef int score
    with nogil:
        for path in range(nats.shape[0]):
            first, last = bounds[path], bounds[path + 1] - 1
            bias = aligner.bias(&plain_a[0], &plain_b[0], Block(blocks[first, 0], blocks[first, 1], 0),
                                Block(blocks[last, 0], blocks[last, 1], blocks[last, 2]))
            running = best = 0
            for i in range(first, last + 1):
                a, b = blocks[i, 0], blocks[i, 1]
                for t in range(2 if i > first else 0):
                    gap = blocks[i, t] - blocks[i - 1, t] - blocks[i - 1, 2]
                    running -= aligner.gap_open + gap * aligner.gap_extend if gap else 0
                for t in range(blocks[i, 2]):
                    score = aligner.matrix[letters_a[a + t]][letters_b[b + t]]
                    if plain_a[a + t] >= aligner.alphabet or plain_b[b + t] >= aligner.alphabet:
                        score = min(score, 0)
                    running = max(running, 0.0) + bias * score
                    best = max(best, running)
            nats[path] = aligner.gapped_lambda * best - aligner.log_k
    return result


cdef int write_run(string& cigar, int64_t length, char operation) except -1 nogil:
    cdef int64_t power = 1
    if length:
        while power <= length // 10:
            power *= 10
        while power > 1:
            cigar.push_back(c'0' + length // power)
            length, power = length % power, power // 10
        cigar.push_back(c'0' + length)
        cigar.push_back(operation)
    return 0


def cigars(const uint8_t[::1] strands_a, const uint8_t[::1] strands_b, const int64_t[:, ::1] blocks,
           const int64_t[::1] bounds):
    """For paths through DNA: each one's CIGAR, and its counts of matches, mismatches and gap columns."""
    counts = np.zeros((bounds.shape[0] - 1, 3), np.int64)
    cdef int64_t[:, ::1] count = counts
    cdef vector[string] texts = vector[string](bounds.shape[0] - 1)
    cdef int64_t path, i, t, a, b, run, gap
    cdef bint differs, was_different
    with nogil:
        for path in range(count.shape[0]):
            run, was_different = 0, False
            for i in range(bounds[path], bounds[path + 1]):
                a, b = blocks[i, 0], blocks[i, 1]
                for t in range(2 if i > bounds[path] else 0):
                    gap = blocks[i, t] - blocks[i - 1, t] - blocks[i - 1, 2]
                    if gap:
                        write_run(texts[path], run, c'X' if was_different else c'=')
                        write_run(texts[path], gap, c'I' if t else c'D')
                        count[path, 2] += gap
                        run = 0
                for t in range(blocks[i, 2]):
                    differs = strands_a[a + t] != strands_b[b + t] or strands_a[a + t] > 3
                    if differs != was_different:
                        write_run(texts[path], run, c'X' if was_different else c'=')
                        run, was_different = 0, differs
                    run += 1
                    count[path, differs] += 1
            write_run(texts[path], run, c'X' if was_different else c'=')
    return [texts[path].decode("ascii") for path in range(count.shape[0])], counts
