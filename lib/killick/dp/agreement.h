// A quick test of the bases around a seed hit, for AVX2 and portably.
#pragma once
#include <cstdint>

#include "killick/core/cpu.h"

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

#if KILLICK_X86
KILLICK_AVX2 static Agreement agreement_avx2(const uint8_t* a, const uint8_t* b) {
    const __m256i thirds_of = _mm256_setr_epi8(3, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 3, 0, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
    __m256i sums[2];
    for (int half = 0; half < 2; half++) {
        const __m256i x = _mm256_loadu_si256((const __m256i*)(a + 32 * half)), y = _mm256_loadu_si256((const __m256i*)(b + 32 * half));
        const __m256i difference = _mm256_or_si256(_mm256_xor_si256(x, y), _mm256_and_si256(x, _mm256_set1_epi8(4)));
        sums[half] = _mm256_sad_epu8(_mm256_shuffle_epi8(thirds_of, difference), _mm256_setzero_si256());
    }
    const __m128i inner = _mm_add_epi64(_mm256_extracti128_si256(sums[0], 1), _mm256_castsi256_si128(sums[1]));
    const __m128i outer = _mm_add_epi64(_mm256_castsi256_si128(sums[0]), _mm256_extracti128_si256(sums[1], 1));
    const __m128i both = _mm_or_si128(inner, _mm_slli_epi64(_mm_add_epi64(inner, outer), 32));
    const uint64_t totals = _mm_cvtsi128_si64(both) + _mm_extract_epi64(both, 1);
    return {int(uint32_t(totals)), int(totals >> 32)};
}
#else
#define agreement_avx2 agreement_portable
#endif

static inline Agreement agreement(bool avx2, const uint8_t* a, const uint8_t* b) {
    return avx2 ? agreement_avx2(a, b) : agreement_portable(a, b);
}
