// Aligns two proteins under scores fitted to them, with the same result whichever comes first.
#pragma once
#include "killick/dp/striped.h"

struct ProteinAligner {
    const MatrixAdjuster* adjuster;
    int gap_open, gap_extend;  // in steps of the adjusted matrix
    int64_t block_cells;
    bool vectors;
    LocalAlignment found;

    void align(const uint8_t* a, int length_a, const uint8_t* b, int length_b) {
        found.aligned.clear();
        found.score = found.start_a = found.end_a = found.start_b = found.end_b = found.columns = 0;
        if (!length_a || !length_b) return;
        // The longer is striped, which makes the columns few and long.
        const bool swaps = length_a != length_b ? length_a < length_b : memcmp(a, b, length_a) < 0;
        if (swaps) {
            std::swap(a, b);
            std::swap(length_a, length_b);
        }
        const StripedProblem problem = {a, b, length_a, length_b, matrix, gap_open, gap_extend, block_cells};
        vectors ? solve_vector(problem) : solve<false>(problem);
        if (!swaps) return;
        std::swap(found.start_a, found.start_b);
        std::swap(found.end_a, found.end_b);
        for (auto& pair : found.aligned) std::swap(pair.first, pair.second);
    }

  private:
    int8_t matrix[MATRIX_SIDE * MATRIX_SIDE];
    std::vector<StripedChunk> memory;

    template <bool VECTORS>
    KILLICK_INLINE void solve(const StripedProblem& problem) {
        adjuster->adjust(problem.a, problem.length_a, problem.b, problem.length_b, matrix);
        align_striped<VECTORS>(problem, memory, found);
    }

    KILLICK_VECTOR void solve_vector(const StripedProblem& problem) { solve<true>(problem); }
};
