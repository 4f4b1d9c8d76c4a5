// The GAME filter's first look at a seed: one occurrence in A against many in B, from the 64 bases on either side.
#pragma once
#include <cstdint>

#include "killick/core/cpu.h"

// An occurrence is FLANK_WORDS words: the two bit planes of each flank, and a tag. B's are stored word by word,
// `stride` apart, with 7 spare.
enum { LEFT_LOW, LEFT_HIGH, RIGHT_LOW, RIGHT_HIGH, TAG, FLANK_WORDS };
// Where a tag has its three bytes: the letter after the seed, a digest of the few letters after it, and the one before.
enum { NEXT_BIT = 0, FOLLOWING_BIT = 8, BEFORE_BIT = 56 };

// Writes to `passed`, which needs a spare slot, the occurrences in [first, stop) that deserve the full test, and
// counts them. The letter before such a one differs from A's, so that a MEM starts here, and it has either
// - the same following letters as A's, so that the MEM may be long, or
// - at most `limit` mismatches in a flank (in the left one `longer_limit`, if the next letter is the same).
static KILLICK_INLINE int64_t screen_portable(const uint64_t* a, const uint64_t* b, int64_t stride, int64_t first,
                                              int64_t stop, int limit, int longer_limit, uint32_t* passed) {
    int64_t found = 0;
    for (int64_t j = first; j < stop; j++) {
        auto differences = [&](int word) { return a[word] ^ b[word * stride + j]; };
        auto same = [&](int bit) { return uint8_t(differences(TAG) >> bit) == 0; };
        int left = __builtin_popcountll(differences(LEFT_LOW) | differences(LEFT_HIGH));
        int right = __builtin_popcountll(differences(RIGHT_LOW) | differences(RIGHT_HIGH));
        int left_limit = same(NEXT_BIT) ? longer_limit : limit;
        bool promising = same(FOLLOWING_BIT) | (left <= left_limit) | (right <= limit);
        passed[found] = j;
        found += promising & !same(BEFORE_BIT);
    }
    return found;
}

#if KILLICK_X86
// Each word's set bits, plus the sum of its bytes in `extra`.
KILLICK_AVX2 static KILLICK_INLINE __m256i count_bits_avx2(__m256i words, __m256i extra) {
    const __m256i nibble = _mm256_set1_epi8(15);
    const __m256i table = _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
    __m256i low = _mm256_shuffle_epi8(table, words & nibble);
    __m256i high = _mm256_shuffle_epi8(table, _mm256_srli_epi16(words, 4) & nibble);
    return _mm256_sad_epu8(low + high + extra, _mm256_setzero_si256());
}

KILLICK_AVX2 static inline int64_t screen_avx2(const uint64_t* a, const uint64_t* b, int64_t stride, int64_t first,
                                               int64_t stop, int limit, int longer_limit, uint32_t* passed) {
    // A tag's differing bytes count as mismatches on the left, where the limit is raised by as much.
    const __m256i penalties = _mm256_set1_epi64x(64 << FOLLOWING_BIT | (longer_limit - limit) << NEXT_BIT);
    const __m256i left_above = _mm256_set1_epi64x(64 + longer_limit + 1), right_above = _mm256_set1_epi64x(limit + 1);
    __m256i mine[FLANK_WORDS], theirs[FLANK_WORDS];
    for (int word = 0; word < FLANK_WORDS; word++) mine[word] = _mm256_set1_epi64x(a[word]);
    int64_t found = 0;
    // Branching once for 64 occurrences, not for each vector, spares most wrong guesses.
    for (; first < stop; first += 64) {
        const int count = stop - first < 64 ? stop - first : 64;
        uint64_t promising = 0;
        for (const uint64_t* at = b + first + ((count + 3) & ~3); at > b + first;) {
            at -= 4;
            for (int word = 0; word < FLANK_WORDS; word++)
                theirs[word] = _mm256_loadu_si256((const __m256i*)(at + word * stride));
            __m256i same = _mm256_cmpeq_epi8(mine[TAG], theirs[TAG]);
            __m256i left = (mine[LEFT_LOW] ^ theirs[LEFT_LOW]) | (mine[LEFT_HIGH] ^ theirs[LEFT_HIGH]);
            __m256i right = (mine[RIGHT_LOW] ^ theirs[RIGHT_LOW]) | (mine[RIGHT_HIGH] ^ theirs[RIGHT_HIGH]);
            // Each test ends in a lane's sign bit.
            left = count_bits_avx2(left, ~same & penalties) - left_above;
            right = count_bits_avx2(right, _mm256_setzero_si256()) - right_above;
            promising = promising << 4 | _mm256_movemask_pd(_mm256_castsi256_pd(~same & (left | right)));
        }
        for (promising = _bzhi_u64(promising, count); promising; promising &= promising - 1)
            passed[found++] = first + __builtin_ctzll(promising);
    }
    return found;
}

KILLICK_AVX512 static inline int64_t screen_avx512(const uint64_t* a, const uint64_t* b, int64_t stride, int64_t first,
                                                   int64_t stop, int limit, int longer_limit, uint32_t* passed) {
    const __m512i usual = _mm512_set1_epi64(limit), longer = _mm512_set1_epi64(longer_limit);
    const __m512i next = _mm512_set1_epi64(255ull << NEXT_BIT), following = _mm512_set1_epi64(255ull << FOLLOWING_BIT);
    const __m512i before = _mm512_set1_epi64(255ull << BEFORE_BIT);
    __m512i mine[FLANK_WORDS], differing[FLANK_WORDS];
    for (int word = 0; word < FLANK_WORDS; word++) mine[word] = _mm512_set1_epi64(a[word]);
    int64_t found = 0;
    for (; first < stop; first += 64) {
        const int count = stop - first < 64 ? stop - first : 64;
        uint64_t promising = 0;
        for (int at = 0; at < count; at += 8) {
            for (int word = 0; word < FLANK_WORDS; word++)
                differing[word] = mine[word] ^ _mm512_loadu_si512(b + word * stride + first + at);
            const __m512i left = _mm512_popcnt_epi64(differing[LEFT_LOW] | differing[LEFT_HIGH]);
            const __m512i right = _mm512_popcnt_epi64(differing[RIGHT_LOW] | differing[RIGHT_HIGH]);
            const __mmask8 goes_on = _mm512_testn_epi64_mask(differing[TAG], next);
            const __m512i left_limit = _mm512_mask_mov_epi64(usual, goes_on, longer);
            __mmask8 fails = _mm512_test_epi64_mask(differing[TAG], following);
            fails = _mm512_mask_cmpgt_epi64_mask(fails, left, left_limit);
            fails = _mm512_mask_cmpgt_epi64_mask(fails, right, usual);
            promising |= uint64_t(_mm512_mask_test_epi64_mask(_knot_mask8(fails), differing[TAG], before)) << at;
        }
        for (promising = _bzhi_u64(promising, count); promising; promising &= promising - 1)
            passed[found++] = first + __builtin_ctzll(promising);
    }
    return found;
}
#endif

static inline int64_t screen(int vector_bits, const uint64_t* a, const uint64_t* b, int64_t stride, int64_t first,
                             int64_t stop, int limit, int longer_limit, uint32_t* passed) {
#if KILLICK_X86
    if (vector_bits == 512) return screen_avx512(a, b, stride, first, stop, limit, longer_limit, passed);
    if (vector_bits) return screen_avx2(a, b, stride, first, stop, limit, longer_limit, passed);
#endif
    return screen_portable(a, b, stride, first, stop, limit, longer_limit, passed);
}
