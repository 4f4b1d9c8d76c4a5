// Quick tests of the letters around seed hits, for AVX2 and portably.
#pragma once
#include <algorithm>
#include <cstdint>
#include <cstring>

#include "killick/core/cpu.h"

constexpr int WINDOW = 48;
constexpr int LANES = 32;

// LANES windows of residue classes, turned so that each position is one vector.
struct Columns {
    alignas(32) uint8_t at[WINDOW][LANES];
};

static void turn_portable(const uint8_t* const* windows, Columns& columns) {
    for (int lane = 0; lane < LANES; lane++)
        for (int position = 0; position < WINDOW; position++) columns.at[position][lane] = windows[lane][position];
}

// A bit for each lane whose window has a stretch scoring above `threshold` against `window`.
// `scores` has a row of 16 classes for each residue.
static uint32_t similar_portable(const uint8_t* window, const Columns& columns, const int8_t* scores, int threshold) {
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

// Known bases that agree, counting a transition as a third, in the middle 32 of 64 and in all.
struct Agreement {
    int inner, whole;
};

static Agreement agreement_portable(const uint8_t* a, const uint8_t* b) {
    uint8_t thirds[64], inner = 0, whole = 0;
    for (int i = 0; i < 64; i++) thirds[i] = (a[i] < 4) * (3 * (a[i] == b[i]) + ((a[i] ^ b[i]) == 2));
    for (int i = 0; i < 64; i++) whole += thirds[i];
    for (int i = 16; i < 48; i++) inner += thirds[i];
    return {inner, whole};
}

#if KILLICK_X86
KILLICK_AVX2 static void turn_avx2(const uint8_t* const* windows, Columns& columns) {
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

KILLICK_AVX2 static uint32_t similar_avx2(const uint8_t* window, const Columns& columns, const int8_t* scores, int threshold) {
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

KILLICK_AVX2 static Agreement agreement_avx2(const uint8_t* a, const uint8_t* b) {
    const __m256i thirds_of = _mm256_setr_epi8(3, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 3, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    __m256i sums[2];
    for (int half = 0; half < 2; half++) {
        const __m256i x = _mm256_loadu_si256((const __m256i*)(a + 32 * half)), y = _mm256_loadu_si256((const __m256i*)(b + 32 * half));
        const __m256i difference = _mm256_or_si256(_mm256_xor_si256(x, y), _mm256_and_si256(x, _mm256_set1_epi8(4)));
        sums[half] = _mm256_sad_epu8(_mm256_shuffle_epi8(thirds_of, difference), _mm256_setzero_si256());
    }
    const __m128i inner = _mm_add_epi64(_mm256_extracti128_si256(sums[0], 1), _mm256_castsi256_si128(sums[1]));
    const __m128i outer = _mm_add_epi64(_mm256_castsi256_si128(sums[0]), _mm256_extracti128_si256(sums[1], 1));
    const __m128i both = _mm_or_si128(inner, _mm_slli_epi64(_mm_add_epi64(inner, outer), 32));
    const uint64_t totals = _mm_cvtsi128_si64(both) + _mm_extract_epi64(both, 1);
    return {int(uint32_t(totals)), int(totals >> 32)};
}
#else
#define turn_avx2 turn_portable
#define similar_avx2 similar_portable
#define agreement_avx2 agreement_portable
#endif

static inline void turn(bool avx2, const uint8_t* const* windows, Columns& columns) {
    avx2 ? turn_avx2(windows, columns) : turn_portable(windows, columns);
}

static inline uint32_t similar(bool avx2, const uint8_t* window, const Columns& columns, const int8_t* scores, int threshold) {
    return avx2 ? similar_avx2(window, columns, scores, threshold) : similar_portable(window, columns, scores, threshold);
}

static inline Agreement agreement(bool avx2, const uint8_t* a, const uint8_t* b) {
    return avx2 ? agreement_avx2(a, b) : agreement_portable(a, b);
}
