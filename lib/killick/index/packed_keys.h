// The kernels that turn a packed text into seed keys. Each is compiled twice: for the widest vectors, and portably.
#pragma once
#include <cstdint>
#include <cstring>

#include "killick/core/cpu.h"

// Never passed by value: that is done differently with and without AVX, which clang refuses.
typedef uint32_t Lanes __attribute__((vector_size(32)));

// Folds into keys[i] the bits `mask` of one plane from letter `start + i` on: keys[i] = (keys[i] + bits) * factor,
// scrambled further if `hashed`. `plane` has a word every `stride`; `count` is rounded up to a multiple of 32.
static KILLICK_INLINE void fold_in_portable(const uint32_t* plane, int64_t stride, int64_t start, int64_t count,
                                            uint32_t mask, uint32_t factor, bool hashed, uint32_t* keys) {
    const uint32_t* word = plane + (start >> 5) * stride;
    const int skipped = start & 31;
    const Lanes lane = {0, 1, 2, 3, 4, 5, 6, 7};
    uint32_t low = (word[0] | (uint64_t)word[stride] << 32) >> skipped;
    for (int64_t first = 0; first < count; first += 32) {
        word += stride;
        const uint32_t high = (word[0] | (uint64_t)word[stride] << 32) >> skipped;
#pragma GCC unroll 4
        for (uint32_t part = 0; part < 32; part += 8) {
            const Lanes offset = lane + part;
            // The high word is shifted in two steps, since a shift by 32 is undefined.
            const Lanes bits = (low >> offset | (high << 1) << (31 - offset)) & mask;
            Lanes key;
            memcpy(&key, keys + first + part, sizeof key);
            key = (key + bits) * factor;
            if (hashed) key ^= key >> 15;
            memcpy(keys + first + part, &key, sizeof key);
        }
        low = high;
    }
}

KILLICK_VECTOR static inline void fold_in_vector(const uint32_t* plane, int64_t stride, int64_t start, int64_t count,
                                                 uint32_t mask, uint32_t factor, bool hashed, uint32_t* keys) {
    fold_in_portable(plane, stride, start, count, mask, factor, hashed, keys);
}

static inline void fold_in(bool vectors, const uint32_t* plane, int64_t stride, int64_t start, int64_t count,
                           uint32_t mask, uint32_t factor, bool hashed, uint32_t* keys) {
    if (vectors) return fold_in_vector(plane, stride, start, count, mask, factor, hashed, keys);
    fold_in_portable(plane, stride, start, count, mask, factor, hashed, keys);
}

// keys[i] = the top bits of keys[i] + mirrored[count - 1 - i], or of keys[i] alone if `mirrored` is null.
static KILLICK_INLINE void finish_portable(uint32_t* __restrict keys, const uint32_t* __restrict mirrored,
                                           int64_t count, int dropped_bits) {
    if (mirrored)
        for (int64_t i = 0; i < count; i++) keys[i] = (keys[i] + mirrored[count - 1 - i]) >> dropped_bits;
    else
        for (int64_t i = 0; i < count; i++) keys[i] >>= dropped_bits;
}

KILLICK_VECTOR static inline void finish_vector(uint32_t* keys, const uint32_t* mirrored, int64_t count,
                                                int dropped_bits) {
    finish_portable(keys, mirrored, count, dropped_bits);
}

static inline void finish_hashes(bool vectors, uint32_t* keys, const uint32_t* mirrored, int64_t count, int dropped_bits) {
    if (vectors) return finish_vector(keys, mirrored, count, dropped_bits);
    finish_portable(keys, mirrored, count, dropped_bits);
}
