// The best gap-free stretch on every diagonal between two short proteins, for AVX2 and portably.
#pragma once
#include <algorithm>
#include <cstdint>
#include <vector>

#include "killick/core/cpu.h"

// Diagonals are scanned this many at a time.
constexpr int DIAGONAL_BATCH = 128;

// Diagonal d pairs rows[i] with columns[i + d]. The caller repeats its columns, so that the diagonals wrap round and all
// are equally long. `diagonal_count` is a multiple of DIAGONAL_BATCH, and 32 more columns than are used can be read.
struct Diagonals {
    const int8_t* matrix;  // 32 by 32
    const uint8_t *rows, *columns;
    int letter_count, row_count, diagonal_count;
    uint8_t* best;  // filled with each diagonal's best score, up to 255
};

static void scan_diagonals_portable(const Diagonals& scan, std::vector<int8_t>& profile) {
    const int width = scan.diagonal_count + scan.row_count;
    profile.resize(scan.letter_count * width);
    for (int letter = 0; letter < scan.letter_count; letter++)
        for (int j = 0; j < width; j++) profile[letter * width + j] = scan.matrix[32 * letter + scan.columns[j]];
    for (int first = 0; first < scan.diagonal_count; first += DIAGONAL_BATCH) {
        int16_t score[DIAGONAL_BATCH] = {}, best[DIAGONAL_BATCH] = {};
        for (int i = 0; i < scan.row_count; i++) {
            const int8_t* gains = &profile[scan.rows[i] * width + first + i];
            for (int d = 0; d < DIAGONAL_BATCH; d++) {
                score[d] = std::min<int16_t>(std::max<int16_t>(score[d] + gains[d], 0), 255);
                best[d] = std::max(best[d], score[d]);
            }
        }
        std::copy_n(best, DIAGONAL_BATCH, scan.best + first);
    }
}

#if KILLICK_X86
KILLICK_AVX2 static void scan_diagonals_avx2(const Diagonals& scan, std::vector<int8_t>& profile) {
    const int width = (scan.diagonal_count + scan.row_count + 31) / 32 * 32;
    profile.resize(scan.letter_count * width);
    for (int letter = 0; letter < scan.letter_count; letter++) {
        const __m128i* scores = (const __m128i*)(scan.matrix + 32 * letter);
        const __m256i low = _mm256_broadcastsi128_si256(_mm_loadu_si128(scores));
        const __m256i high = _mm256_broadcastsi128_si256(_mm_loadu_si128(scores + 1));
        for (int j = 0; j < width; j += 32) {
            const __m256i letters = _mm256_loadu_si256((const __m256i*)(scan.columns + j));
            const __m256i gains = _mm256_blendv_epi8(_mm256_shuffle_epi8(low, letters), _mm256_shuffle_epi8(high, letters),
                                                     _mm256_slli_epi16(letters, 3));
            _mm256_storeu_si256((__m256i*)&profile[letter * width + j], gains);
        }
    }
    // A score of 0 is held as -128, so that saturation keeps it from falling below that.
    const __m256i zero = _mm256_set1_epi8(-128);
    for (int first = 0; first < scan.diagonal_count; first += DIAGONAL_BATCH) {
        __m256i score[4] = {zero, zero, zero, zero}, best[4] = {zero, zero, zero, zero};
        for (int i = 0; i < scan.row_count; i++) {
            const __m256i* gains = (const __m256i*)&profile[scan.rows[i] * width + first + i];
            for (int part = 0; part < 4; part++) {
                score[part] = _mm256_adds_epi8(score[part], _mm256_loadu_si256(gains + part));
                best[part] = _mm256_max_epi8(best[part], score[part]);
            }
        }
        for (int part = 0; part < 4; part++)
            _mm256_storeu_si256((__m256i*)(scan.best + first) + part, _mm256_xor_si256(best[part], zero));
    }
}
#else
#define scan_diagonals_avx2 scan_diagonals_portable
#endif

// `profile` is working space.
static inline void scan_diagonals(bool avx2, const Diagonals& scan, std::vector<int8_t>& profile) {
    avx2 ? scan_diagonals_avx2(scan, profile) : scan_diagonals_portable(scan, profile);
}
