// Comparing 32 packed bases. Every processor has vectors of 16 bytes, and one shifts a text's three planes at once.
#pragma once
#include <cstdint>
#include <cstring>

typedef uint32_t ThreePlanes __attribute__((vector_size(16)));

// The two planes of the 32 bases from `position` on, and then the marks on the unusable ones.
static inline ThreePlanes three_planes(const uint32_t* packed, int64_t position) {
    ThreePlanes earlier, later;
    memcpy(&earlier, packed + 3 * (position >> 5), sizeof earlier);
    memcpy(&later, packed + 3 * (position >> 5) + 3, sizeof later);
    const uint32_t skipped = position & 31;
    // The later words are shifted in two steps, since a shift by 32 is undefined.
    return earlier >> skipped | later << 1 << (31 - skipped);
}

// A bit for each of the 32 pairs of bases that do not match; `unusable` gets those with an unusable one.
static inline uint32_t mismatch_bits(const uint32_t* a, int64_t x, const uint32_t* b, int64_t y, uint32_t* unusable) {
    const ThreePlanes of_a = three_planes(a, x), of_b = three_planes(b, y), differing = of_a ^ of_b;
    *unusable = (of_a | of_b)[2];
    return differing[0] | differing[1] | *unusable;
}
