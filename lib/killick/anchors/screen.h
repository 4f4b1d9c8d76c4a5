// The GAME filter's first look at a seed: one place in A against many in B, from the 64 bases on either side.
#pragma once
#include <cstdint>

#include "killick/core/cpu.h"

// A place is FLANK_WORDS words: the two bit planes of each flank, and a tag. The tag's low byte is the letter before
// the seed and the rest the letters after it. B's places are stored word by word, `stride` apart, with 3 spare.
enum { LEFT_LOW, LEFT_HIGH, RIGHT_LOW, RIGHT_HIGH, TAG, FLANK_WORDS };

// The places in [first, stop) whose letter before differs from A's, and which agree with A in all the letters after
// or differ in at most `left_limit` or `right_limit` bases of a flank. `passed` needs 3 spare slots.
static KILLICK_INLINE int64_t screen_portable(const uint64_t* a, const uint64_t* b, int64_t stride, int64_t first,
                                              int64_t stop, int left_limit, int right_limit, uint32_t* passed) {
    int64_t found = 0;
    for (int64_t j = first; j < stop; j++) {
        auto differences = [&](int word) { return a[word] ^ b[word * stride + j]; };
        int left = __builtin_popcountll(differences(LEFT_LOW) | differences(LEFT_HIGH));
        int right = __builtin_popcountll(differences(RIGHT_LOW) | differences(RIGHT_HIGH));
        uint64_t tag = differences(TAG);
        passed[found] = j;
        found += ((tag & 255) != 0) & ((tag < 256) | (left <= left_limit) | (right <= right_limit));
    }
    return found;
}

#if KILLICK_X86
KILLICK_AVX2 static KILLICK_INLINE __m256i count_bits_avx2(__m256i words) {
    const __m256i nibble = _mm256_set1_epi8(15);
    const __m256i table = _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
    __m256i low = _mm256_shuffle_epi8(table, words & nibble);
    __m256i high = _mm256_shuffle_epi8(table, _mm256_srli_epi16(words, 4) & nibble);
    return _mm256_sad_epu8(_mm256_add_epi8(low, high), _mm256_setzero_si256());
}

KILLICK_AVX2 static inline int64_t screen_avx2(const uint64_t* a, const uint64_t* b, int64_t stride, int64_t first,
                                               int64_t stop, int left_limit, int right_limit, uint32_t* passed) {
    const __m256i left_above = _mm256_set1_epi64x(left_limit + 1), right_above = _mm256_set1_epi64x(right_limit + 1);
    const __m256i one_byte = _mm256_set1_epi64x(256);
    __m256i mine[FLANK_WORDS], differences[FLANK_WORDS];
    for (int word = 0; word < FLANK_WORDS; word++) mine[word] = _mm256_set1_epi64x(a[word]);
    int64_t found = 0;
    for (int64_t j = first; j < stop; j += 4) {
        for (int word = 0; word < FLANK_WORDS; word++)
            differences[word] = mine[word] ^ _mm256_loadu_si256((const __m256i*)(b + word * stride + j));
        // Each test ends in a lane's sign bit.
        __m256i left = count_bits_avx2(differences[LEFT_LOW] | differences[LEFT_HIGH]) - left_above;
        __m256i right = count_bits_avx2(differences[RIGHT_LOW] | differences[RIGHT_HIGH]) - right_above;
        __m256i same_before = _mm256_cmpeq_epi8(_mm256_slli_epi64(differences[TAG], 56), _mm256_setzero_si256());
        __m256i promising = _mm256_andnot_si256(same_before, left | right | (differences[TAG] - one_byte));
        for (int lanes = _mm256_movemask_pd(_mm256_castsi256_pd(promising)); lanes; lanes &= lanes - 1) {
            int64_t place = j + __builtin_ctz(lanes);
            passed[found] = place;
            found += place < stop;
        }
    }
    return found;
}
#endif

static inline int64_t screen(bool avx2, const uint64_t* a, const uint64_t* b, int64_t stride, int64_t first,
                             int64_t stop, int left_limit, int right_limit, uint32_t* passed) {
#if KILLICK_X86
    if (avx2) return screen_avx2(a, b, stride, first, stop, left_limit, right_limit, passed);
#endif
    return screen_portable(a, b, stride, first, stop, left_limit, right_limit, passed);
}
