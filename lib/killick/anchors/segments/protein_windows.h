// Scoring the residues around seed hits, 32 pairs at a time, on vectors and portably.
#pragma once
#include <algorithm>
#include <cstdint>
#include <cstring>

#include "killick/core/vector.h"

constexpr int WINDOW = 48;
constexpr int LANES = 32;

// LANES windows of residue classes, transposed so that each position is one vector.
struct Transposed {
    alignas(32) uint8_t at[WINDOW][LANES];
};

static void transpose_portable(const uint8_t* const* windows, Transposed& columns) {
    for (int lane = 0; lane < LANES; lane++)
        for (int position = 0; position < WINDOW; position++) columns.at[position][lane] = windows[lane][position];
}

// A bit for each lane whose window has a stretch scoring above `threshold` against `window`.
// `scores` has a row of 16 classes for each residue.
static uint32_t similar_portable(const uint8_t* window, const Transposed& columns, const int8_t* scores, int threshold) {
    int16_t running[LANES] = {}, best[LANES] = {}, gains[LANES];
    for (int position = 0; position < WINDOW; position++) {
        const int8_t* row = scores + 16 * window[position];
        for (int lane = 0; lane < LANES; lane++) gains[lane] = row[columns.at[position][lane]];
        for (int lane = 0; lane < LANES; lane++) {
            running[lane] = std::max<int16_t>(running[lane] + gains[lane], 0);
            best[lane] = std::max(best[lane], running[lane]);
        }
    }
    uint32_t passed = 0;
    for (int lane = 0; lane < LANES; lane++) passed |= uint32_t(best[lane] > threshold) << lane;
    return passed;
}

#if KILLICK_HAS_VECTORS
KILLICK_VECTOR static void transpose_vector(const uint8_t* const* windows, Transposed& columns) {
    for (int first = 0; first < LANES; first += VECTOR_BYTES) {
        for (int start = 0; start < WINDOW; start += 16) {
            UInt8s rows[16], mixed[16];
            for (int i = 0; i < 16; i++) rows[i] = load_rows(windows + first + i, start);
            // Four perfect shuffles transpose 16 by 16.
            for (int round = 0; round < 4; round++) {
                for (int i = 0; i < 8; i++) {
                    mixed[2 * i] = interleave_low(rows[i], rows[i + 8]);
                    mixed[2 * i + 1] = interleave_high(rows[i], rows[i + 8]);
                }
                for (int i = 0; i < 16; i++) rows[i] = mixed[i];
            }
            for (int i = 0; i < 16; i++) store(columns.at[start + i] + first, rows[i]);
        }
    }
}

KILLICK_VECTOR static uint32_t similar_vector(const uint8_t* window, const Transposed& columns, const int8_t* scores,
                                              int threshold) {
    constexpr int PARTS = LANES / VECTOR_BYTES;
    // Counting from -128 makes saturation the floor at zero.
    Int8s running[PARTS], best[PARTS];
    for (int part = 0; part < PARTS; part++) running[part] = best[part] = filled<Int8s>(-128);
#pragma GCC unroll 48
    for (int position = 0; position < WINDOW; position++) {
        const Int8s row = table_of(scores + 16 * size_t(window[position]));
        for (int part = 0; part < PARTS; part++) {
            const Int8s gains = look_up(row, load<UInt8s>(columns.at[position] + VECTOR_BYTES * part));
            running[part] = add_saturated(running[part], gains);
            best[part] = larger(best[part], running[part]);
        }
    }
    uint32_t passed = 0;
    for (int part = 0; part < PARTS; part++)
        passed |= top_bits(Int8s(best[part] > filled<Int8s>(threshold - 128))) << VECTOR_BYTES * part;
    return passed;
}
#endif

static inline void transpose(bool vectors, const uint8_t* const* windows, Transposed& columns) {
#if KILLICK_HAS_VECTORS
    if (vectors) return transpose_vector(windows, columns);
#endif
    transpose_portable(windows, columns);
}

static inline uint32_t similar(bool vectors, const uint8_t* window, const Transposed& columns, const int8_t* scores,
                               int threshold) {
#if KILLICK_HAS_VECTORS
    if (vectors) return similar_vector(window, columns, scores, threshold);
#endif
    return similar_portable(window, columns, scores, threshold);
}
