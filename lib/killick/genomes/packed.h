// Reading 64 letters of a packed text, for Cython and for the kernels' headers. `_packed.pxd` describes the text.
#pragma once
#include <cstdint>

#include "killick/core/cpu.h"

// One plane of the 64 letters from `position` on. `plane` is its first word, and each 32 letters take `stride` words.
static KILLICK_INLINE uint64_t long_plane(const uint32_t* plane, int64_t stride, int64_t position) {
    const uint32_t* word = plane + stride * (position >> 5);
    const int skipped = position & 31;
    const uint64_t two_words = word[0] | uint64_t(word[stride]) << 32;
    const uint64_t third_word = uint64_t(word[2 * stride]) << 32;
    return two_words >> skipped | third_word << (32 - skipped);
}
