// A quick test of the bases around a seed hit, on vectors and portably.
#pragma once
#include <cstdint>

#include "killick/core/vector.h"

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

#if KILLICK_HAS_VECTORS
KILLICK_VECTOR static Agreement agreement_vector(const uint8_t* a, const uint8_t* b) {
    static constexpr uint8_t THIRDS_OF[16] = {3, 0, 1};
    static constexpr int64_t IS_INNER[8] = {0, 0, -1, -1, -1, -1, 0, 0};
    UInt8s inner = {}, whole = {};
    for (int at = 0; at < 64; at += VECTOR_BYTES) {
        const UInt8s x = load<UInt8s>(a + at), y = load<UInt8s>(b + at);
        const UInt8s thirds = UInt8s(look_up(table_of(THIRDS_OF), (x ^ y) | (x & 4)));
        inner += thirds & load<UInt8s>(IS_INNER + at / 8);
        whole += thirds;
    }
    const uint64_t totals = sum_of(byte_sums(inner) | byte_sums(whole) << 32);
    return {int(uint32_t(totals)), int(totals >> 32)};
}
#endif

static inline Agreement agreement(bool vectors, const uint8_t* a, const uint8_t* b) {
#if KILLICK_HAS_VECTORS
    if (vectors) return agreement_vector(a, b);
#endif
    return agreement_portable(a, b);
}
