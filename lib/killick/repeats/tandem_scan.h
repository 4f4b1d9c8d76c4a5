// Scoring a text against itself at every shift from 1 to PERIODS, on vectors and portably.
#pragma once
#include <algorithm>
#include <cstdint>
#include <cstring>

#include "killick/core/vector.h"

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

#if KILLICK_HAS_VECTORS
KILLICK_VECTOR static int64_t next_tandem_vector(TandemScan& scan, const uint8_t* letters, int64_t at, int64_t stop) {
    constexpr int PARTS = PERIODS / VECTOR_BYTES;
    const UInt8s gain = filled<UInt8s>(scan.reward + scan.penalty), penalty = filled<UInt8s>(scan.penalty);
    const UInt8s threshold = filled<UInt8s>(scan.threshold);
    const uint8_t unknown = scan.unknown;
    UInt8s scores[PARTS];
    for (int part = 0; part < PARTS; part++) scores[part] = load<UInt8s>(scan.scores + VECTOR_BYTES * part);
    for (; at < stop; at++) {
        if (letters[at] >= unknown) {
            for (int part = 0; part < PARTS; part++) scores[part] = UInt8s{};
            continue;
        }
        const UInt8s letter = filled<UInt8s>(letters[at]);
        UInt8s highest = {};
        for (int part = 0; part < PARTS; part++) {
            const UInt8s earlier = load<UInt8s>(letters + at - PERIODS + VECTOR_BYTES * part);
            const UInt8s raised = scores[part] + (UInt8s(earlier == letter) & gain);
            scores[part] = smaller(subtract_saturated(raised, penalty), threshold);
            highest = part ? larger(highest, scores[part]) : scores[part];
        }
        if (top_bits(Int8s(highest == threshold))) break;
    }
    for (int part = 0; part < PARTS; part++) store(scan.scores + VECTOR_BYTES * part, scores[part]);
    return at;
}
#endif

static inline int64_t next_tandem(bool vectors, TandemScan& scan, const uint8_t* letters, int64_t at, int64_t stop) {
#if KILLICK_HAS_VECTORS
    if (vectors) return next_tandem_vector(scan, letters, at, stop);
#endif
    return next_tandem_portable(scan, letters, at, stop);
}
