// Scoring a text against itself at every shift from 1 to PERIODS, for AVX2 and portably.
#pragma once
#include <algorithm>
#include <cstdint>
#include <cstring>

#include "killick/core/cpu.h"

constexpr int PERIODS = 64;

struct TandemScan {
    uint8_t unknown, reward, penalty, threshold;
    uint8_t scores[PERIODS];  // the running score of the shift PERIODS - i, from 0 up to the threshold
};

// Each function goes on from `at`, and returns the first position where some score is at the threshold, or `stop`.

static int64_t next_tandem_portable(TandemScan& scan, const uint8_t* letters, int64_t at, int64_t stop) {
    const uint8_t gain = scan.reward + scan.penalty, penalty = scan.penalty, threshold = scan.threshold;
    uint8_t scores[PERIODS];
    memcpy(scores, scan.scores, PERIODS);
    for (; at < stop; at++) {
        const uint8_t letter = letters[at], ceiling = letter < scan.unknown ? threshold : 0;
        uint8_t highest = 0;
        for (int lane = 0; lane < PERIODS; lane++) {
            const uint8_t raised = scores[lane] + (letters[at - PERIODS + lane] == letter ? gain : 0);
            scores[lane] = std::min<uint8_t>(std::max(raised, penalty) - penalty, ceiling);
            highest = std::max(highest, scores[lane]);
        }
        if (highest == threshold) break;
    }
    memcpy(scan.scores, scores, PERIODS);
    return at;
}

#if KILLICK_X86
KILLICK_AVX2 static int64_t next_tandem_avx2(TandemScan& scan, const uint8_t* letters, int64_t at, int64_t stop) {
    const __m256i gain = _mm256_set1_epi8(scan.reward + scan.penalty), penalty = _mm256_set1_epi8(scan.penalty);
    const __m256i threshold = _mm256_set1_epi8(scan.threshold);
    const uint8_t unknown = scan.unknown;
    __m256i scores[2];
    memcpy(scores, scan.scores, PERIODS);
    for (; at < stop; at++) {
        if (letters[at] >= unknown) {
            scores[0] = scores[1] = _mm256_setzero_si256();
            continue;
        }
        const __m256i letter = _mm256_set1_epi8(letters[at]);
        for (int half = 0; half < 2; half++) {
            const __m256i earlier = _mm256_loadu_si256((const __m256i*)(letters + at - PERIODS + 32 * half));
            const __m256i raised = _mm256_add_epi8(scores[half], _mm256_and_si256(_mm256_cmpeq_epi8(earlier, letter), gain));
            scores[half] = _mm256_min_epu8(_mm256_subs_epu8(raised, penalty), threshold);
        }
        if (_mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_max_epu8(scores[0], scores[1]), threshold))) break;
    }
    memcpy(scan.scores, scores, PERIODS);
    return at;
}
#else
#define next_tandem_avx2 next_tandem_portable
#endif

static inline int64_t next_tandem(bool avx2, TandemScan& scan, const uint8_t* letters, int64_t at, int64_t stop) {
    return avx2 ? next_tandem_avx2(scan, letters, at, stop) : next_tandem_portable(scan, letters, at, stop);
}
