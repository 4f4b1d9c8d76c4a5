// Affine-gap dynamic programming for DNA in a strip of 64 diagonals, on vectors and portably.
//
// The cells of an antidiagonal (row + column = step) do not depend on each other, so a whole one is filled at once.
// Lane l of a step is the diagonal (column - row) 2l - 32 if the step is even, and 2l - 31 if it is odd.
#pragma once
#include <algorithm>
#include <cstdint>

#include "killick/core/vector.h"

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

#if KILLICK_HAS_VECTORS
// The best scores that leave a step in a gap, for one vector of its even lanes or of its odd ones.
struct Gaps {
    Int16s across, down;
};

KILLICK_PRIMITIVE Int16s fill_cells(Int16s diagonal, Int16s from_left, Int16s from_above, Int16s open, Int16s extend,
                                    Gaps& gaps) {
    const Int16s score = larger(larger(diagonal, from_left), from_above), opened = score - open;
    gaps.across = larger(from_left, opened) - extend;
    gaps.down = larger(from_above, opened) - extend;
    return score;
}

KILLICK_VECTOR static int fill_strip_vector(Strip& strip, int steps) {
    constexpr int PARTS = LANES / VECTOR_BYTES;
    const Int8s table = table_of(strip.gains);
    const Int16s open = filled<Int16s>(strip.gap_open), extend = filled<Int16s>(strip.gap_extend);
    const Int16s unreached = filled<Int16s>(UNREACHED);
    const uint8_t *const rows = strip.row_letters - LANES / 2, *const columns = strip.column_letters - LANES / 2;
    int16_t* const cells = strip.cells;
    // The scores of the even and of the odd lanes, by the parity of the step.
    Int16s even[2][PARTS], odd[2][PARTS];
    Gaps even_gaps[PARTS], odd_gaps[PARTS];
    for (int part = 0; part < PARTS; part++) {
        const Int16s first_step = load<Int16s>(cells + LANES_OF_16 * part);
        even[0][part] = fill_cells(first_step, unreached, unreached, open, extend, even_gaps[part]);
        even[1][part] = odd[0][part] = odd[1][part] = odd_gaps[part].across = odd_gaps[part].down = unreached;
    }
    int step = 0;
    while (step < steps) {
        Int16s highest = unreached, latest = unreached;
        for (int i = 0; i < ROUND / 2; i++) {
            latest = unreached;
#pragma GCC unroll 2
            for (int parity = 1; parity >= 0; parity--) {
                step++;
                // The gaps that come from a neighbouring vector, before they are overwritten.
                Int16s from_next[PARTS], from_before[PARTS];
                for (int part = 0; part < PARTS; part++) {
                    from_next[part] = part + 1 < PARTS ? even_gaps[part + 1].down : unreached;
                    from_before[part] = part > 0 ? odd_gaps[part - 1].across : unreached;
                }
                for (int part = 0; part < PARTS; part++) {
                    const UInt8s pairs = load<UInt8s>(rows - (step >> 1) + VECTOR_BYTES * part) |
                                         load<UInt8s>(columns + (step >> 1) + parity + VECTOR_BYTES * part);
                    const Int16s gains = Int16s(UInt8s(look_up(table, pairs)) - uint8_t(OUTSIDE_COST));
                    Int16s &to_even = even[parity][part], &to_odd = odd[parity][part];
                    to_even += gains << 8 >> 8;
                    to_odd += gains >> 8;
                    const Gaps evens = even_gaps[part], odds = odd_gaps[part];
                    if (parity) {
                        const Int16s next = shifted_down(evens.down, from_next[part]);
                        to_even = fill_cells(to_even, evens.across, odds.down, open, extend, even_gaps[part]);
                        to_odd = fill_cells(to_odd, odds.across, next, open, extend, odd_gaps[part]);
                    } else {
                        const Int16s before = shifted_up(from_before[part], odds.across);
                        to_even = fill_cells(to_even, before, evens.down, open, extend, even_gaps[part]);
                        to_odd = fill_cells(to_odd, evens.across, odds.down, open, extend, odd_gaps[part]);
                    }
                    store(cells + LANES * step + LANES_OF_16 * part, to_even);
                    store(cells + LANES * step + LANES_OF_16 * part + LANES / 2, to_odd);
                    latest = larger(latest, larger(to_even, to_odd));
                }
            }
            highest = larger(highest, latest);
        }
        if (!is_alive(strip, step - ROUND + 1, highest_of(highest), highest_of(latest))) break;
    }
    return step;
}
#endif

static inline int fill_strip(bool vectors, Strip& strip, int steps) {
    std::fill_n(strip.cells, LANES, UNREACHED);
    strip.cells[slot_of(LANES / 2)] = 0;
    strip.best = strip.best_round = 0;
#if KILLICK_HAS_VECTORS
    if (vectors) return fill_strip_vector(strip, steps);
#endif
    return fill_strip_portable(strip, steps);
}
