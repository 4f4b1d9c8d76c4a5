// Scoring the residues around seed hits, 32 pairs at a time, on vectors and portably.
#pragma once
#include <algorithm>
#include <cstdint>
#include <cstring>

#include "killick/core/vector.h"

constexpr int WINDOW = 48;
constexpr int LANES = 32;
// Blocks of LANES windows that are scored together, so that they share the loads of the other window's scores.
constexpr int MOST_BLOCKS = 4;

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

template <int BLOCKS>
KILLICK_VECTOR static void similar_vector(const uint8_t* window, const Transposed* blocks, const int8_t* scores,
                                          int threshold, uint32_t* passed) {
    constexpr int PARTS = LANES / VECTOR_BYTES, VECTORS = BLOCKS * PARTS;
    // Counting from -128 makes saturation the floor at zero.
    Int8s running[VECTORS], best[VECTORS];
    for (int i = 0; i < VECTORS; i++) running[i] = best[i] = filled<Int8s>(-128);
#pragma GCC unroll 4
    for (int position = 0; position < WINDOW; position++) {
        const Int8s row = table_of(scores + 16 * size_t(window[position]));
#pragma GCC unroll 8
        for (int i = 0; i < VECTORS; i++) {
            const UInt8s classes = load<UInt8s>(blocks[i / PARTS].at[position] + VECTOR_BYTES * (i % PARTS));
            running[i] = add_saturated(running[i], look_up(row, classes));
            best[i] = larger(best[i], running[i]);
        }
    }
    for (int block = 0; block < BLOCKS; block++) passed[block] = 0;
    for (int i = 0; i < VECTORS; i++)
        passed[i / PARTS] |= top_bits(Int8s(best[i] > filled<Int8s>(threshold - 128))) << VECTOR_BYTES * (i % PARTS);
}
#endif

static inline void transpose(bool vectors, const uint8_t* const* windows, Transposed& columns) {
#if KILLICK_HAS_VECTORS
    if (vectors) return transpose_vector(windows, columns);
#endif
    transpose_portable(windows, columns);
}

// Sets `passed` for each of `count` blocks.
static inline void similar(bool vectors, const uint8_t* window, const Transposed* blocks, int count, const int8_t* scores,
                           int threshold, uint32_t* passed) {
#if KILLICK_HAS_VECTORS
    static constexpr decltype(&similar_vector<1>) KERNELS[MOST_BLOCKS] = {similar_vector<1>, similar_vector<2>,
                                                                          similar_vector<3>, similar_vector<4>};
    if (vectors) return KERNELS[count - 1](window, blocks, scores, threshold, passed);
#endif
    for (int block = 0; block < count; block++) passed[block] = similar_portable(window, blocks[block], scores, threshold);
}
