// One row of affine-gap dynamic programming, in groups of 16 cells, on vectors and portably.
#pragma once
#include <algorithm>
#include <cstdint>

#include "killick/core/vector.h"

constexpr int GROUP = 16;
constexpr int16_t DEAD = -30000;

struct Band {
    int16_t* scores;         // each column's best score in the latest row
    int16_t* vertical;       // its best score that ends in a gap in B
    const uint8_t* letters;  // B's letter at each column
    int gap_open, gap_extend;
    int first, last, limit;  // groups: those still alive, and the last that there is
    int floor;               // a cell at or below this is dead
    int best;                // the row's highest score
};

// Each function fills groups from `first` for as long as any can be alive, copies them to `row`, narrows
// [first, last] to the live ones (last < first if none) and returns how many it filled.

static inline int close_row(Band& band, int first_alive, int last_alive, int end) {
    const int filled = end - band.first;
    for (int group = band.first; group < end; group++) {
        if (group >= first_alive && group <= last_alive) continue;
        std::fill_n(band.scores + GROUP * group, GROUP, DEAD);
        std::fill_n(band.vertical + GROUP * group, GROUP, DEAD);
    }
    band.first = first_alive;
    band.last = last_alive;
    return filled;
}

static int fill_row_portable(Band& band, const int8_t* substitution, int16_t* row) {
    int diagonal = DEAD, horizontal = DEAD, first_alive = band.limit + 1, last_alive = -1, group = band.first;
    bool spills = false;
    band.best = DEAD;
    for (; group <= band.limit && (group <= band.last || spills); group++) {
        int highest = DEAD;
        for (int column = GROUP * group; column < GROUP * (group + 1); column++) {
            const int above = band.scores[column];
            const int vertical = std::max(std::max<int>(band.vertical[column], above - band.gap_open) - band.gap_extend, INT16_MIN);
            const int closed = std::max(diagonal + substitution[band.letters[column]], vertical);
            const int score = std::max(closed, horizontal - band.gap_open);
            horizontal = std::max(horizontal, closed) - band.gap_extend;
            diagonal = above;
            band.vertical[column] = vertical;
            *row++ = band.scores[column] = score;
            highest = std::max(highest, score);
        }
        band.best = std::max(band.best, highest);
        if (highest > band.floor || spills) {
            first_alive = std::min(first_alive, group);
            last_alive = group;
        }
        spills = row[-1] > band.floor;
    }
    return close_row(band, first_alive, last_alive, group);
}

#if KILLICK_HAS_VECTORS
// With a gap's cost so far added to each lane, the best horizontal gap into a cell is a running maximum.
KILLICK_VECTOR static int fill_row_vector(Band& band, const int8_t* substitution, int16_t* row) {
    static constexpr int16_t LANE_NUMBERS[GROUP] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    const Int8s low_scores = table_of(substitution), high_scores = table_of(substitution + 16);
    const Int16s open = filled<Int16s>(band.gap_open), extend = filled<Int16s>(band.gap_extend);
    const Int16s ramp = extend * load<Int16s>(LANE_NUMBERS), open_ramp = ramp + open;
    const Int16s across = filled<Int16s>(LANES_OF_16 * band.gap_extend), floor = filled<Int16s>(band.floor);
    int16_t *const scores = band.scores, *const verticals = band.vertical;
    const uint8_t* const letters = band.letters;
    const int last = band.last, limit = band.limit;
    Int16s before = filled<Int16s>(DEAD), horizontal = before, best = before;
    int first_alive = limit + 1, last_alive = -1, group = band.first;
    bool spills = false;
    for (; group <= limit && (group <= last || spills); group++) {
        bool keep = spills;
        for (int part = 0; part < GROUP / LANES_OF_16; part++, row += LANES_OF_16) {
            const int column = GROUP * group + LANES_OF_16 * part;
            const Int16s gains = look_up_widened(low_scores, high_scores, letters + column);
            const Int16s above = load<Int16s>(scores + column);
            Int16s vertical = larger(load<Int16s>(verticals + column), subtract_saturated(above, open));
            vertical = subtract_saturated(vertical, extend);
            const Int16s closed = larger(add_saturated(shifted_up(before, above), gains), vertical);
            const Int16s running = running_max(add_saturated(closed, ramp));
            const Int16s score = larger(closed, subtract_saturated(larger(running, horizontal), open_ramp));
            horizontal = subtract_saturated(larger(horizontal, last_everywhere(running)), across);
            before = above;
            store(verticals + column, vertical);
            store(scores + column, score);
            store(row, score);
            best = larger(best, closed);
            const uint32_t alive = top_bits(Int8s(score > floor));
            keep |= alive != 0;
            spills = alive >> (VECTOR_BYTES - 1);
        }
        first_alive = std::min(first_alive, keep ? group : limit + 1);
        last_alive = keep ? group : last_alive;
    }
    band.best = highest_of(best);
    return close_row(band, first_alive, last_alive, group);
}
#endif

static inline int fill_row(bool vectors, Band& band, const int8_t* substitution, int16_t* row) {
#if KILLICK_HAS_VECTORS
    if (vectors) return fill_row_vector(band, substitution, row);
#endif
    return fill_row_portable(band, substitution, row);
}
