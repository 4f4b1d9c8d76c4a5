// The kernels that turn a packed text into seed keys, each with its portable twin.
#pragma once
#include <algorithm>

#include "killick/core/vector.h"

// A key is built in steps: key = (key + (the bits from `first_bit` + position on & mask)) * factor.
// Eight positions share one load of 32 bits, so `mask` moved up by `first_bit` % 8 must fit 25 bits.
struct KeyStep {
    uint32_t first_bit, mask, factor;
};

static KILLICK_INLINE uint32_t four_bytes(const uint8_t* bytes) {
    uint32_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

// Writes the keys of `count` positions, rounded up to a multiple of 32.
static inline void build_keys_portable(const uint8_t* bits, const KeyStep* steps, int64_t step_count, int64_t count,
                                       uint32_t* keys) {
    for (int64_t first = 0; first < count; first += 32) {
        uint32_t key[32] = {};
        for (const KeyStep* step = steps; step < steps + step_count; step++) {
            uint64_t window;
            memcpy(&window, bits + (first + step->first_bit) / 8, sizeof window);
            window >>= step->first_bit % 8;
            for (int i = 0; i < 32; i++) key[i] = (key[i] + (uint32_t(window >> i) & step->mask)) * step->factor;
        }
        memcpy(keys + first, key, sizeof key);
    }
}

// keys[i] = the top bits of keys[i] or, unless `mirrored` is null, of a hash of it and mirrored[count - 1 - i] that
// does not depend on which is which.
static KILLICK_INLINE void finish_keys_portable(uint32_t* __restrict keys, const uint32_t* __restrict mirrored,
                                                int64_t count, uint32_t factor, int dropped_bits) {
    if (mirrored)
        for (int64_t i = 0; i < count; i++) keys[i] = std::min(keys[i], mirrored[count - 1 - i]) * factor >> dropped_bits;
    else
        for (int64_t i = 0; i < count; i++) keys[i] >>= dropped_bits;
}

#if KILLICK_HAS_VECTORS
KILLICK_VECTOR static inline void build_keys_vector(const uint8_t* bits, const KeyStep* steps, int64_t step_count,
                                                    int64_t count, uint32_t* keys) {
    constexpr int PARTS = 32 / LANES_OF_32;
    static constexpr uint32_t RISING[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14};
    for (int64_t first = 0; first < count; first += 32) {
        UInt32s key[PARTS] = {};
        for (const KeyStep* step = steps; step < steps + step_count; step++) {
            const uint8_t* bytes = bits + (first + step->first_bit) / 8;
            for (int part = 0; part < PARTS; part++) {
                const int lead = part * LANES_OF_32;
                const UInt32s shifts = load<UInt32s>(RISING + step->first_bit % 8 + lead % 8);
                const UInt32s letters = filled<UInt32s>(four_bytes(bytes + lead / 8)) >> shifts & step->mask;
                key[part] = (key[part] + letters) * step->factor;
            }
        }
        for (int part = 0; part < PARTS; part++) store(keys + first + part * LANES_OF_32, key[part]);
    }
}

KILLICK_VECTOR static inline void finish_keys_vector(uint32_t* keys, const uint32_t* mirrored, int64_t count,
                                                     uint32_t factor, int dropped_bits) {
    finish_keys_portable(keys, mirrored, count, factor, dropped_bits);
}
#endif

static inline void build_keys(bool vectors, const uint8_t* bits, const KeyStep* steps, int64_t step_count,
                              int64_t count, uint32_t* keys) {
#if KILLICK_HAS_VECTORS
    if (vectors) return build_keys_vector(bits, steps, step_count, count, keys);
#endif
    build_keys_portable(bits, steps, step_count, count, keys);
}

static inline void finish_keys(bool vectors, uint32_t* keys, const uint32_t* mirrored, int64_t count, uint32_t factor,
                               int dropped_bits) {
#if KILLICK_HAS_VECTORS
    if (vectors) return finish_keys_vector(keys, mirrored, count, factor, dropped_bits);
#endif
    finish_keys_portable(keys, mirrored, count, factor, dropped_bits);
}
