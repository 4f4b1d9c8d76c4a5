// Smith-Waterman with affine gaps over two whole proteins, in Farrar's (2007) striped layout.
//
// Lane k of segment s is residue k * segments + s of A. A gap that crosses lanes is found by one scan after each
// column, and is taken into account when that column is next read. The code is compiled twice: for the processor's
// widest vectors, and portably, on 16 bytes.
#pragma once
#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <utility>
#include <vector>

#include "killick/core/vector.h"
#include "killick/scoring/adjusted_matrix.h"

struct LocalAlignment {
    int score = 0, start_a = 0, end_a = 0, start_b = 0, end_b = 0, columns = 0;
    std::vector<std::pair<int, int>> aligned;  // the residues that face each other, last first
};

struct StripedProblem {
    const uint8_t *a, *b;
    int length_a, length_b;
    const int8_t* matrix;  // [residue of b][residue of a]
    int gap_open, gap_extend;
    int64_t block_cells;  // the scores kept at a time are twice this; the traceback works the rest out again
};

struct alignas(32) StripedChunk {
    char bytes[32];
};

template <typename Score, bool VECTORS>
class Striped {
    static constexpr int BYTES = VECTORS ? VECTOR_BYTES : 16;
    static constexpr int LANES = BYTES / sizeof(Score), LETTERS = AMINO_ACIDS + 2;
    // Vectors go by reference only. By value they travel differently with and without AVX, which clang refuses.
    typedef Score Vector __attribute__((vector_size(BYTES), may_alias));

  public:
    KILLICK_INLINE Striped(const StripedProblem& problem, std::vector<StripedChunk>& memory) : p(problem) {
        segments = (p.length_a + LANES - 1) / LANES;
        stride = segments + 1;
        // With fewer columns than the root of all, the checkpoints would outgrow the blocks.
        block = std::clamp<int64_t>(p.block_cells / (segments * LANES), std::sqrt(p.length_b), p.length_b);
        blocks = (p.length_b + block - 1) / block;
        const size_t sizes[] = {size_t(LETTERS) * segments, size_t(segments), size_t(p.length_b),
                                size_t(blocks) * (stride + segments), size_t(std::min(blocks, 2)) * block * stride};
        const size_t chunks = (sizes[0] + sizes[1] + sizes[2] + sizes[3] + sizes[4]) * BYTES / sizeof(StripedChunk) + 1;
        if (memory.size() < chunks) memory.resize(chunks);
        profile = reinterpret_cast<Vector*>(memory.data());
        horizontal = profile + sizes[0];
        column_best = horizontal + sizes[1];
        checkpoints = column_best + sizes[2];
        columns = checkpoints + sizes[3];
    }

    // Of equal alignments, the one that ends first in B and then in A.
    KILLICK_INLINE void align(LocalAlignment& found) {
        fill_profile();
        memset(checkpoints, 0, (stride + segments) * BYTES);
        for (int number = 0; number < blocks; number++) fill_block(number);
        Vector best = {};
        for (int j = 0; j < p.length_b; j++) raise(best, column_best[j]);
        for (int lane = 0; lane < LANES; lane++) found.score = std::max<int>(found.score, best[lane]);
        if (!found.score) return;
        int j = p.length_b;
        for (int lane = 0; lane < LANES; lane++) {
            if (best[lane] != found.score) continue;
            int first = 0;
            while (column_best[first][lane] != found.score) first++;
            j = std::min(j, first);
        }
        trace_back(j, found);
    }

  private:
    const StripedProblem& p;
    int segments, stride, block, blocks, loaded[2] = {-1, -1};
    // A column is its segments and then the gaps that enter each lane. A checkpoint is a column and `horizontal`.
    Vector *profile, *horizontal, *column_best, *checkpoints, *columns;

    static KILLICK_INLINE void raise(Vector& value, const Vector& other) { value = value > other ? value : other; }

    template <int BY, int... LANE>
    static KILLICK_INLINE void shift(Vector& value, std::integer_sequence<int, LANE...>) {
        const Vector zero = {};
#ifdef __clang__
        value = __builtin_shufflevector(zero, value, (LANES + LANE - BY)...);
#else
        value = __builtin_shuffle(zero, value, Vector{(LANES + LANE - BY)...});
#endif
    }

    // Move every value up by so many lanes; zeros come in.
    template <int BY>
    static KILLICK_INLINE void shift(Vector& value) {
        shift<BY>(value, std::make_integer_sequence<int, LANES>());
    }

    template <int BY>
    static KILLICK_INLINE void spread_gaps(Vector& gaps, int cost_a_lane) {
        if constexpr (BY < LANES) {
            Vector further = gaps;
            shift<BY>(further);
            further -= Score(BY * cost_a_lane);
            raise(gaps, further);
            spread_gaps<2 * BY>(gaps, cost_a_lane);
        }
    }

    KILLICK_INLINE void fill_profile() {
        Score* scores = reinterpret_cast<Score*>(profile);
        uint8_t* striped = reinterpret_cast<uint8_t*>(horizontal);
        const int cells = segments * LANES;
        // The rows past A's end hold a letter that scores below 0, so no alignment ends in them.
        for (int lane = 0, i = 0; lane < LANES; lane++) {
            for (int s = 0; s < segments; s++, i++) striped[s * LANES + lane] = i < p.length_a ? p.a[i] : LETTERS - 1;
        }
        for (int letter = 0; letter < LETTERS; letter++) {
            score_letters(p.matrix + MATRIX_SIDE * letter, striped, cells, scores + letter * cells);
        }
    }

    static KILLICK_INLINE void score_letters(const int8_t* row, const uint8_t* letters, int count, Score* scores) {
#if KILLICK_HAS_VECTORS
        if constexpr (VECTORS && sizeof(Score) == 2) return score_letters_vector(row, letters, count, scores);
#endif
        for (int at = 0; at < count; at++) scores[at] = row[letters[at]];
    }

#if KILLICK_HAS_VECTORS
    static KILLICK_VECTOR void score_letters_vector(const int8_t* row, const uint8_t* letters, int count, Score* scores) {
        const Int8s low = table_of(row), high = table_of(row + 16);
        for (int at = 0; at < count; at += LANES_OF_16) store(scores + at, look_up_widened(low, high, letters + at));
    }
#endif

    KILLICK_INLINE void fill_block(int number) {
        const Vector zero = {}, extend = zero + Score(p.gap_extend), open = extend + Score(p.gap_open);
        const int count = segments, last = std::min((number + 1) * block, p.length_b), extension = p.gap_extend;
        Vector* const checkpoint = checkpoints + size_t(number) * (stride + count);
        Vector* const sideways = horizontal;
        const Vector* before = checkpoint;
        Vector* column = columns + size_t(number % 2) * block * stride;
        memcpy(sideways, checkpoint + stride, count * BYTES);
        for (int j = number * block; j < last; j++, before = column, column += count + 1) {
            const Vector* scores = profile + p.b[j] * count;
            Vector entering = before[count], vertical = zero, best = zero;
            Vector diagonal = entering - Score((count - 1) * extension);
            raise(diagonal, before[count - 1]);
            shift<1>(diagonal);
            for (int s = 0; s < count; s++) {
                Vector score = diagonal + scores[s], gap = sideways[s];
                diagonal = before[s];
                raise(diagonal, entering);
                entering -= extend;
                raise(score, zero);
                raise(best, score);
                raise(score, gap);
                // Opening a gap from the end of another in the same direction never pays, so `vertical` can wait.
                const Vector opened = score - open;
                raise(score, vertical);
                column[s] = score;
                gap -= extend;
                raise(gap, opened);
                sideways[s] = gap;
                vertical -= extend;
                raise(vertical, opened);
            }
            shift<1>(vertical);
            spread_gaps<1>(vertical, count * extension);
            column[count] = vertical;
            column_best[j] = best;
        }
        if (number + 1 < blocks) {
            memcpy(checkpoint + stride + count, before, stride * BYTES);
            memcpy(checkpoint + 2 * stride + count, sideways, count * BYTES);
        }
        loaded[number % 2] = number;
    }

    // The best score of an alignment that ends at residues i of A and j of B.
    int score_at(int i, int j) {
        if (i < 0 || j < 0) return 0;
        const int number = blocks == 1 ? 0 : j / block, lane = i / segments, s = i % segments;
        if (loaded[number % 2] != number) refill_block(number);
        const Vector* column = columns + (size_t(number % 2) * block + j - number * block) * stride;
        return std::max<int>(column[s][lane], column[segments][lane] - s * p.gap_extend);
    }

    void refill_block(int number) {
        if constexpr (VECTORS) refill_block_vector(number);
        else fill_block(number);
    }

    KILLICK_VECTOR void refill_block_vector(int number) { fill_block(number); }

    void trace_back(int j, LocalAlignment& found) {
        int i = 0, score = found.score;
        while (score_at(i, j) != score) i++;
        found.end_a = i + 1;
        found.end_b = j + 1;
        while (score > 0) {
            const int before = score_at(i - 1, j - 1);
            if (score == before + p.matrix[MATRIX_SIDE * p.b[j] + p.a[i]]) {
                found.aligned.emplace_back(i--, j--);
                found.columns++;
                score = before;
                continue;
            }
            int gap = 0;
            bool is_in_a = false;
            score += p.gap_open;
            do {
                gap++;
                score += p.gap_extend;
                is_in_a = score_at(i - gap, j) == score;
            } while (!is_in_a && score_at(i, j - gap) != score);
            (is_in_a ? i : j) -= gap;
            found.columns += gap;
        }
        found.start_a = i + 1;
        found.start_b = j + 1;
    }
};

// Whether 16 bits hold every score, and the cost of a gap as long as A.
static inline bool fits_16_bits(const StripedProblem& p) {
    int best_of_letter[AMINO_ACIDS + 2] = {};
    for (int j = 0; j < AMINO_ACIDS + 2; j++) {
        for (int i = 0; i < AMINO_ACIDS + 2; i++)
            best_of_letter[j] = std::max<int>(best_of_letter[j], p.matrix[MATRIX_SIDE * j + i]);
    }
    int64_t highest = 0;
    for (int j = 0; j < p.length_b; j++) highest += best_of_letter[p.b[j]];
    return std::max(highest, int64_t(p.length_a + 32) * p.gap_extend + p.gap_open) <= INT16_MAX;
}

template <bool VECTORS>
static KILLICK_INLINE void align_striped(const StripedProblem& problem, std::vector<StripedChunk>& memory,
                                         LocalAlignment& found) {
    if (fits_16_bits(problem)) Striped<int16_t, VECTORS>(problem, memory).align(found);
    else Striped<int32_t, VECTORS>(problem, memory).align(found);
}
