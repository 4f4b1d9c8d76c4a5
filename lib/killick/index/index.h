// The kernels of the seed index, each with its portable twin.
#pragma once
#include "killick/core/vector.h"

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

#if KILLICK_HAS_VECTORS
KILLICK_VECTOR static inline void read_digits_vector(const uint8_t* digits, const int32_t* offsets, int weight,
                                                     uint32_t radix, int count, uint32_t* keys) {
    constexpr int PARTS = 32 / LANES_OF_32;
    for (int64_t first = 0; first < count; first += 32) {
        UInt32s number[PARTS] = {};
        for (int j = 0; j < weight; j++)
            for (int64_t part = 0; part < PARTS; part++)
                number[part] = number[part] * radix + load_widened(digits + first + offsets[j] + LANES_OF_32 * part);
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

KILLICK_VECTOR static inline int keys_within_vector(const uint32_t* keys, int count, uint32_t low, uint32_t width,
                                                    uint16_t* kept) {
    typedef uint16_t Eight __attribute__((vector_size(16)));
    const UInt32s lowest = filled<UInt32s>(low), highest = filled<UInt32s>(width - 1);
    Eight number = {};
    int64_t found = 0, i = 0;
    for (; i + LANES_OF_32 <= count; i += LANES_OF_32) {
        const uint32_t within = top_bits(UInt32s(load<UInt32s>(keys + i) - lowest <= highest));
        store(kept + found, number + load<Eight>(SET_BITS.of[within]));
        found += __builtin_popcount(within);
        number += uint16_t(LANES_OF_32);
    }
    return found + keys_within_portable(keys, i, count, low, width, kept + found);
}
#endif

static inline void read_digits(bool vectors, const uint8_t* digits, const int32_t* offsets, int weight, uint32_t radix,
                               int count, uint32_t* keys) {
#if KILLICK_HAS_VECTORS
    if (vectors) return read_digits_vector(digits, offsets, weight, radix, count, keys);
#endif
    read_digits_portable(digits, offsets, weight, radix, count, keys);
}

static inline int keys_within(bool vectors, const uint32_t* keys, int count, uint32_t low, uint32_t width,
                              uint16_t* kept) {
#if KILLICK_HAS_VECTORS
    if (vectors) return keys_within_vector(keys, count, low, width, kept);
#endif
    return keys_within_portable(keys, 0, count, low, width, kept);
}
