// Affine-gap dynamic programming for DNA in a strip of 64 diagonals, for AVX2 and portably.
//
// The cells of an antidiagonal (row + column = step) do not depend on each other, so a whole one is filled at once.
// Lane l of a step is the diagonal (column - row) 2l - 32 if the step is even, and 2l - 31 if it is odd.
#pragma once
#include <algorithm>
#include <cstdint>

#include "killick/core/cpu.h"

constexpr int LANES = 32;
// The drop is tested after so many steps.
constexpr int ROUND = 16;
constexpr int16_t UNREACHED = -30000;
// A letter beyond the box, and what a pair with one costs.
constexpr uint8_t OUTSIDE = 0x80;
constexpr int OUTSIDE_COST = 64;

struct Strip {
    const uint8_t* row_letters;     // four times A's letter for row i, at index -i
    const uint8_t* column_letters;  // B's letter for column j, at index j
    uint8_t gains[16];              // the score of each pair of letters, plus OUTSIDE_COST
    int gap_open, gap_extend, drop;
    int16_t* cells;                 // LANES for each step
    int best, best_round;           // the highest score, and the first step of the round that first had it
};

// The even lanes are stored first, so that moving all by one lane shifts only one vector.
static inline int slot_of(int lane) { return (lane & 1) * (LANES / 2) + (lane >> 1); }

// Notes a round's highest score, and says whether its last row is still within the drop.
static inline bool is_alive(Strip& strip, int first_step, int highest, int latest) {
    if (highest > strip.best) {
        strip.best = highest;
        strip.best_round = first_step;
    }
    return latest > strip.best - strip.drop;
}

// Each function fills rounds from step 1 on, until `steps` are done or the scores have dropped, and returns the last step.

static int fill_strip_portable(Strip& strip, int steps) {
    // By lane, with one more at each end: the best scores that leave the latest step in a gap, and its two last steps.
    int16_t across[LANES + 2], down[LANES + 2], scores[2][LANES];
    std::fill_n(across, LANES + 2, UNREACHED);
    std::fill_n(down, LANES + 2, UNREACHED);
    std::fill_n(&scores[0][0], 2 * LANES, UNREACHED);
    scores[0][LANES / 2] = 0;
    across[LANES / 2 + 1] = down[LANES / 2 + 1] = -strip.gap_open - strip.gap_extend;
    int step = 0;
    while (step < steps) {
        int16_t highest = UNREACHED, latest = UNREACHED;
        for (int i = 0; i < ROUND; i++) {
            const int odd = ++step & 1;
            const uint8_t* a = strip.row_letters - step / 2 - LANES / 2;
            const uint8_t* b = strip.column_letters + (step + 1) / 2 - LANES / 2;
            int16_t gains[LANES], from_left[LANES], from_above[LANES], best = UNREACHED;
            for (int lane = 0; lane < LANES; lane++) {
                gains[lane] = ((a[lane] | b[lane]) & OUTSIDE ? 0 : strip.gains[a[lane] | b[lane]]) - OUTSIDE_COST;
            }
            std::copy_n(across + odd, LANES, from_left);
            std::copy_n(down + odd + 1, LANES, from_above);
            for (int lane = 0; lane < LANES; lane++) {
                const int16_t score = std::max<int16_t>(scores[odd][lane] + gains[lane], std::max(from_left[lane], from_above[lane]));
                across[lane + 1] = std::max<int16_t>(from_left[lane], score - strip.gap_open) - strip.gap_extend;
                down[lane + 1] = std::max<int16_t>(from_above[lane], score - strip.gap_open) - strip.gap_extend;
                scores[odd][lane] = score;
                best = std::max(best, score);
            }
            for (int lane = 0; lane < LANES; lane++) strip.cells[LANES * step + slot_of(lane)] = scores[odd][lane];
            highest = std::max(highest, best);
            latest = odd ? best : std::max(latest, best);
        }
        if (!is_alive(strip, step - ROUND + 1, highest, latest)) break;
    }
    return step;
}

#if KILLICK_X86
// The sixteen even lanes, or the odd ones.
struct HalfStep {
    __m256i across, down;
};

KILLICK_AVX2 static KILLICK_INLINE __m256i fill_half(__m256i diagonal, __m256i from_left, __m256i from_above, __m256i open,
                                                     __m256i extend, HalfStep& gaps) {
    const __m256i score = _mm256_max_epi16(_mm256_max_epi16(diagonal, from_left), from_above);
    const __m256i opened = _mm256_sub_epi16(score, open);
    gaps.across = _mm256_sub_epi16(_mm256_max_epi16(from_left, opened), extend);
    gaps.down = _mm256_sub_epi16(_mm256_max_epi16(from_above, opened), extend);
    return score;
}

KILLICK_AVX2 static KILLICK_INLINE int highest_of(__m256i cells) {
    const __m128i half = _mm_max_epi16(_mm256_castsi256_si128(cells), _mm256_extracti128_si256(cells, 1));
    return INT16_MAX - _mm_extract_epi16(_mm_minpos_epu16(_mm_sub_epi16(_mm_set1_epi16(INT16_MAX), half)), 0);
}

KILLICK_AVX2 static int fill_strip_avx2(Strip& strip, int steps) {
    const __m256i table = _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i*)strip.gains));
    const __m256i open = _mm256_set1_epi16(strip.gap_open), extend = _mm256_set1_epi16(strip.gap_extend);
    const __m256i unreached = _mm256_set1_epi16(UNREACHED), outside_cost = _mm256_set1_epi8(OUTSIDE_COST);
    const uint8_t *const row_letters = strip.row_letters - LANES / 2, *const column_letters = strip.column_letters - LANES / 2;
    __m256i* const cells = (__m256i*)strip.cells;
    // By the parity of the step, and then of the lane.
    __m256i scores[2][2] = {{_mm256_loadu_si256(cells), unreached}, {unreached, unreached}};
    HalfStep even_lanes, odd_lanes = {unreached, unreached};
    fill_half(scores[0][0], unreached, unreached, open, extend, even_lanes);
    int step = 0;
    while (step < steps) {
        __m256i highest = unreached, latest = unreached;
        for (int i = 0; i < ROUND / 2; i++) {
            latest = unreached;
#pragma GCC unroll 2
            for (int odd = 1; odd >= 0; odd--) {
                step++;
                const __m256i pairs = _mm256_or_si256(_mm256_loadu_si256((const __m256i*)(row_letters - (step >> 1))),
                                                      _mm256_loadu_si256((const __m256i*)(column_letters + (step >> 1) + odd)));
                const __m256i gains = _mm256_sub_epi8(_mm256_shuffle_epi8(table, pairs), outside_cost);
                const __m256i to_even = _mm256_add_epi16(scores[odd][0], _mm256_srai_epi16(_mm256_slli_epi16(gains, 8), 8));
                const __m256i to_odd = _mm256_add_epi16(scores[odd][1], _mm256_srai_epi16(gains, 8));
                const HalfStep even = even_lanes, others = odd_lanes;
                if (odd) {
                    const __m256i next = _mm256_alignr_epi8(_mm256_permute2x128_si256(even.down, unreached, 0x21), even.down, 2);
                    scores[1][0] = fill_half(to_even, even.across, others.down, open, extend, even_lanes);
                    scores[1][1] = fill_half(to_odd, others.across, next, open, extend, odd_lanes);
                } else {
                    const __m256i before = _mm256_alignr_epi8(others.across, _mm256_permute2x128_si256(unreached, others.across, 0x21), 14);
                    scores[0][0] = fill_half(to_even, before, even.down, open, extend, even_lanes);
                    scores[0][1] = fill_half(to_odd, even.across, others.down, open, extend, odd_lanes);
                }
                _mm256_storeu_si256(cells + 2 * step, scores[odd][0]);
                _mm256_storeu_si256(cells + 2 * step + 1, scores[odd][1]);
                latest = _mm256_max_epi16(latest, _mm256_max_epi16(scores[odd][0], scores[odd][1]));
            }
            highest = _mm256_max_epi16(highest, latest);
        }
        if (!is_alive(strip, step - ROUND + 1, highest_of(highest), highest_of(latest))) break;
    }
    return step;
}
#else
#define fill_strip_avx2 fill_strip_portable
#endif

static inline int fill_strip(bool avx2, Strip& strip, int steps) {
    std::fill_n(strip.cells, LANES, UNREACHED);
    strip.cells[slot_of(LANES / 2)] = 0;
    strip.best = strip.best_round = 0;
    return avx2 ? fill_strip_avx2(strip, steps) : fill_strip_portable(strip, steps);
}
