// Vector primitives of the seed index, each with its portable twin.
#pragma once
#include "lanes.h"

// keys[i] = the digits at i + offsets[...], read as a number in base `radix`, modulo 2^32.
// Both arrays need room for `count` rounded up to a multiple of 32.
static inline void read_digits_portable(const uint8_t* __restrict digits, const int32_t* offsets, int weight,
                                        uint32_t radix, int64_t count, uint32_t* __restrict keys) {
    for (int64_t first = 0; first < count; first += 32) {
        uint32_t number[32] = {};
        for (int j = 0; j < weight; j++)
            for (int64_t i = 0; i < 32; i++) number[i] = number[i] * radix + digits[first + offsets[j] + i];
        memcpy(keys + first, number, sizeof number);
    }
}

// Writes to `kept` the indices of the keys in [low, low + width), and counts them. `kept` needs 8 spare slots.
static KILLICK_INLINE int keys_within_portable(const uint32_t* keys, int first, int count, uint32_t low,
                                               uint32_t width, uint16_t* kept) {
    int64_t found = 0;
    for (int64_t i = first; i < count; i++) {
        kept[found] = i;
        found += keys[i] - low < width;
    }
    return found;
}

#if KILLICK_X86
KILLICK_AVX2 static inline void read_digits_avx2(const uint8_t* digits, const int32_t* offsets, int weight,
                                                 uint32_t radix, int count, uint32_t* keys) {
    for (int64_t first = 0; first < count; first += 32) {
        Lanes number[4] = {};
        for (int j = 0; j < weight; j++)
            for (int64_t part = 0; part < 4; part++) {
                __m128i column = _mm_loadl_epi64((const __m128i*)(digits + first + offsets[j] + 8 * part));
                number[part] = number[part] * radix + (Lanes)_mm256_cvtepu8_epi32(column);
            }
        memcpy(keys + first, number, sizeof number);
    }
}

// For each byte, the numbers of its set bits.
struct SetBits {
    alignas(16) uint16_t of[256][8];
    constexpr SetBits() : of() {
        for (int byte = 0; byte < 256; byte++)
            for (int bit = 0, found = 0; bit < 8; bit++)
                if (byte >> bit & 1) of[byte][found++] = bit;
    }
};
static constexpr SetBits SET_BITS;

KILLICK_AVX2 static inline int keys_within_avx2(const uint32_t* keys, int count, uint32_t low, uint32_t width,
                                                uint16_t* kept) {
    const __m256i lowest = _mm256_set1_epi32(low), highest = _mm256_set1_epi32(width - 1);
    __m128i number = _mm_setzero_si128();
    int64_t found = 0, i = 0;
    for (; i + 8 <= count; i += 8) {
        __m256i above = _mm256_sub_epi32(_mm256_loadu_si256((const __m256i*)(keys + i)), lowest);
        __m256i is_within = _mm256_cmpeq_epi32(_mm256_min_epu32(above, highest), above);
        int within = _mm256_movemask_ps(_mm256_castsi256_ps(is_within));
        __m128i lanes_within = _mm_load_si128((const __m128i*)SET_BITS.of[within]);
        _mm_storeu_si128((__m128i*)(kept + found), _mm_add_epi16(number, lanes_within));
        found += __builtin_popcount(within);
        number = _mm_add_epi16(number, _mm_set1_epi16(8));
    }
    return found + keys_within_portable(keys, i, count, low, width, kept + found);
}
#endif

static inline void read_digits(bool avx2, const uint8_t* digits, const int32_t* offsets, int weight, uint32_t radix,
                               int count, uint32_t* keys) {
#if KILLICK_X86
    if (avx2) return read_digits_avx2(digits, offsets, weight, radix, count, keys);
#endif
    read_digits_portable(digits, offsets, weight, radix, count, keys);
}

static inline int keys_within(bool avx2, const uint32_t* keys, int count, uint32_t low, uint32_t width,
                              uint16_t* kept) {
#if KILLICK_X86
    if (avx2) return keys_within_avx2(keys, count, low, width, kept);
#endif
    return keys_within_portable(keys, 0, count, low, width, kept);
}
