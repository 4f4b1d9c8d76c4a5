// One row of affine-gap dynamic programming, in groups of 16 cells, for AVX2 and portably.
#pragma once
#include <algorithm>
#include <cstdint>

#include "killick/core/cpu.h"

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

#if KILLICK_X86
// The running maximum along 16 cells.
KILLICK_AVX2 static KILLICK_INLINE __m256i running_max(__m256i cells, __m256i dead, __m256i last_cell) {
    cells = _mm256_max_epi16(cells, _mm256_alignr_epi8(cells, dead, 14));
    cells = _mm256_max_epi16(cells, _mm256_alignr_epi8(cells, dead, 12));
    cells = _mm256_max_epi16(cells, _mm256_alignr_epi8(cells, dead, 8));
    return _mm256_max_epi16(cells, _mm256_permute2x128_si256(_mm256_shuffle_epi8(cells, last_cell), dead, 0x02));
}

KILLICK_AVX2 static int fill_row_avx2(Band& band, const int8_t* substitution, int16_t* row) {
    const __m128i low_scores = _mm_loadu_si128((const __m128i*)substitution);
    const __m128i high_scores = _mm_loadu_si128((const __m128i*)(substitution + 16));
    const __m256i dead = _mm256_set1_epi16(DEAD), lowest = _mm256_set1_epi16(INT16_MIN), floor = _mm256_set1_epi16(band.floor);
    const __m256i open = _mm256_set1_epi16(band.gap_open), extend = _mm256_set1_epi16(band.gap_extend);
    const __m256i ramp = _mm256_mullo_epi16(extend, _mm256_setr_epi16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15));
    const __m256i open_ramp = _mm256_add_epi16(ramp, open), across = _mm256_slli_epi16(extend, 4);
    const __m256i last_cell = _mm256_set1_epi16(0x0F0E);
    int16_t *const scores = band.scores, *const verticals = band.vertical;
    const uint8_t* const letters = band.letters;
    const int last = band.last, limit = band.limit;
    __m256i before = dead, horizontal = dead, best = dead;
    int first_alive = limit + 1, last_alive = -1, group = band.first;
    bool spills = false;
    for (; group <= limit && (group <= last || spills); group++, row += GROUP) {
        const __m128i column_letters = _mm_loadu_si128((const __m128i*)(letters + GROUP * group));
        const __m128i gains = _mm_blendv_epi8(_mm_shuffle_epi8(low_scores, column_letters),
                                              _mm_shuffle_epi8(high_scores, column_letters), _mm_slli_epi16(column_letters, 3));
        const __m256i above = _mm256_loadu_si256((const __m256i*)(scores + GROUP * group));
        const __m256i diagonal = _mm256_alignr_epi8(above, _mm256_permute2x128_si256(before, above, 0x21), 14);
        __m256i vertical = _mm256_loadu_si256((const __m256i*)(verticals + GROUP * group));
        vertical = _mm256_subs_epi16(_mm256_max_epi16(vertical, _mm256_subs_epi16(above, open)), extend);
        const __m256i closed = _mm256_max_epi16(_mm256_adds_epi16(diagonal, _mm256_cvtepi8_epi16(gains)), vertical);
        const __m256i running = running_max(_mm256_adds_epi16(closed, ramp), lowest, last_cell);
        const __m256i score = _mm256_max_epi16(closed, _mm256_subs_epi16(_mm256_max_epi16(running, horizontal), open_ramp));
        const __m256i highest = _mm256_permute4x64_epi64(_mm256_shuffle_epi8(running, last_cell), 0xFF);
        horizontal = _mm256_subs_epi16(_mm256_max_epi16(horizontal, highest), across);
        before = above;
        _mm256_storeu_si256((__m256i*)(verticals + GROUP * group), vertical);
        _mm256_storeu_si256((__m256i*)(scores + GROUP * group), score);
        _mm256_storeu_si256((__m256i*)row, score);
        best = _mm256_max_epi16(best, closed);
        const int alive = _mm256_movemask_epi8(_mm256_cmpgt_epi16(score, floor));
        const bool keep = (alive != 0) | spills;
        first_alive = std::min(first_alive, keep ? group : limit + 1);
        last_alive = keep ? group : last_alive;
        spills = alive < 0;
    }
    const __m128i half = _mm_max_epi16(_mm256_castsi256_si128(best), _mm256_extracti128_si256(best, 1));
    band.best = INT16_MAX - _mm_extract_epi16(_mm_minpos_epu16(_mm_sub_epi16(_mm_set1_epi16(INT16_MAX), half)), 0);
    return close_row(band, first_alive, last_alive, group);
}
#else
#define fill_row_avx2 fill_row_portable
#endif

static inline int fill_row(bool avx2, Band& band, const int8_t* substitution, int16_t* row) {
    return avx2 ? fill_row_avx2(band, substitution, row) : fill_row_portable(band, substitution, row);
}
