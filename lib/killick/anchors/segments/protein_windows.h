// Scoring the residues around seed hits, 32 pairs at a time, for AVX2 and portably.
#pragma once
#include <algorithm>
#include <cstdint>
#include <cstring>

#include "killick/core/cpu.h"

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

#if KILLICK_X86
KILLICK_AVX2 static void transpose_avx2(const uint8_t* const* windows, Transposed& columns) {
    for (int start = 0; start < WINDOW; start += 16) {
        __m256i rows[16], mixed[16];
        for (int i = 0; i < 16; i++)
            rows[i] = _mm256_loadu2_m128i((const __m128i*)(windows[i + 16] + start), (const __m128i*)(windows[i] + start));
        // Four perfect shuffles transpose 16 by 16.
        for (int round = 0; round < 4; round++) {
            for (int i = 0; i < 8; i++) {
                mixed[2 * i] = _mm256_unpacklo_epi8(rows[i], rows[i + 8]);
                mixed[2 * i + 1] = _mm256_unpackhi_epi8(rows[i], rows[i + 8]);
            }
            for (int i = 0; i < 16; i++) rows[i] = mixed[i];
        }
        for (int i = 0; i < 16; i++) _mm256_store_si256((__m256i*)columns.at[start + i], rows[i]);
    }
}

KILLICK_AVX2 static uint32_t similar_avx2(const uint8_t* window, const Transposed& columns, const int8_t* scores, int threshold) {
    // Counting from -128 makes saturation the floor at zero.
    __m256i running = _mm256_set1_epi8(-128), best = running;
#pragma GCC unroll 48
    for (int position = 0; position < WINDOW; position++) {
        const __m256i row = _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i*)(scores + 16 * size_t(window[position]))));
        running = _mm256_adds_epi8(running, _mm256_shuffle_epi8(row, _mm256_load_si256((const __m256i*)columns.at[position])));
        best = _mm256_max_epi8(best, running);
    }
    return _mm256_movemask_epi8(_mm256_cmpgt_epi8(best, _mm256_set1_epi8(threshold - 128)));
}
#else
#define transpose_avx2 transpose_portable
#define similar_avx2 similar_portable
#endif

static inline void transpose(bool avx2, const uint8_t* const* windows, Transposed& columns) {
    avx2 ? transpose_avx2(windows, columns) : transpose_portable(windows, columns);
}

static inline uint32_t similar(bool avx2, const uint8_t* window, const Transposed& columns, const int8_t* scores, int threshold) {
    return avx2 ? similar_avx2(window, columns, scores, threshold) : similar_portable(window, columns, scores, threshold);
}
