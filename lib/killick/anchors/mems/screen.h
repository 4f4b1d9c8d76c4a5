// The GAME filter's first look at a seed: one occurrence in A against many in B, from the 64 bases on either side.
#pragma once
#include <cstdint>

#include "killick/core/vector.h"

// An occurrence is FLANK_WORDS words: the two bit planes of each flank, and a tag. Many are stored word by word,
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

// Writes the occurrences of the `count` lowest bits that are set, from `first` on, and gives where the next would go.
// Branching once for 64 occurrences, not for each vector, spares most wrong guesses.
static KILLICK_INLINE uint32_t* write_passed(uint64_t promising, int count, int64_t first, uint32_t* passed) {
    for (promising &= ~0ull >> (64 - count); promising; promising &= promising - 1)
        *passed++ = first + __builtin_ctzll(promising);
    return passed;
}

#if KILLICK_HAS_VECTORS
KILLICK_VECTOR static inline int64_t screen_vector(const uint64_t* a, const uint64_t* b, int64_t stride, int64_t first,
                                                   int64_t stop, int limit, int longer_limit, uint32_t* passed) {
    // A tag's differing bytes count as mismatches on the left, where the limit is raised by as much.
    const UInt64s penalties = filled<UInt64s>(64 << FOLLOWING_BIT | (longer_limit - limit) << NEXT_BIT);
    const UInt64s left_above = filled<UInt64s>(64 + longer_limit + 1), right_above = filled<UInt64s>(limit + 1);
    UInt64s mine[FLANK_WORDS], theirs[FLANK_WORDS];
    for (int word = 0; word < FLANK_WORDS; word++) mine[word] = filled<UInt64s>(a[word]);
    uint32_t* next = passed;
    for (; first < stop; first += 64) {
        const int count = stop - first < 64 ? stop - first : 64;
        uint64_t promising = 0;
        for (const uint64_t* at = b + first + ((count + LANES_OF_64 - 1) & -LANES_OF_64); at > b + first;) {
            at -= LANES_OF_64;
            for (int word = 0; word < FLANK_WORDS; word++) theirs[word] = load<UInt64s>(at + word * stride);
            const UInt64s differs = ~UInt64s(UInt8s(mine[TAG]) == UInt8s(theirs[TAG]));
            UInt64s left = (mine[LEFT_LOW] ^ theirs[LEFT_LOW]) | (mine[LEFT_HIGH] ^ theirs[LEFT_HIGH]);
            UInt64s right = (mine[RIGHT_LOW] ^ theirs[RIGHT_LOW]) | (mine[RIGHT_HIGH] ^ theirs[RIGHT_HIGH]);
            // Each test ends in a lane's top bit.
            left = byte_sums(bit_counts(UInt8s(left)) + UInt8s(differs & penalties)) - left_above;
            right = byte_sums(bit_counts(UInt8s(right))) - right_above;
            promising = promising << LANES_OF_64 | top_bits(differs & (left | right));
        }
        next = write_passed(promising, count, first, next);
    }
    return next - passed;
}
#endif

#if KILLICK_X86
KILLICK_AVX512 static inline int64_t screen_avx512(const uint64_t* a, const uint64_t* b, int64_t stride, int64_t first,
                                                   int64_t stop, int limit, int longer_limit, uint32_t* passed) {
    const __m512i usual = _mm512_set1_epi64(limit), longer = _mm512_set1_epi64(longer_limit);
    const __m512i next = _mm512_set1_epi64(255ull << NEXT_BIT), following = _mm512_set1_epi64(255ull << FOLLOWING_BIT);
    const __m512i before = _mm512_set1_epi64(255ull << BEFORE_BIT);
    __m512i mine[FLANK_WORDS], differing[FLANK_WORDS];
    for (int word = 0; word < FLANK_WORDS; word++) mine[word] = _mm512_set1_epi64(a[word]);
    uint32_t* next_passed = passed;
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
        next_passed = write_passed(promising, count, first, next_passed);
    }
    return next_passed - passed;
}
#endif

static inline int64_t screen(int vector_bits, const uint64_t* a, const uint64_t* b, int64_t stride, int64_t first,
                             int64_t stop, int limit, int longer_limit, uint32_t* passed) {
#if KILLICK_X86
    if (vector_bits == 512) return screen_avx512(a, b, stride, first, stop, limit, longer_limit, passed);
#endif
#if KILLICK_HAS_VECTORS
    if (vector_bits) return screen_vector(a, b, stride, first, stop, limit, longer_limit, passed);
#endif
    return screen_portable(a, b, stride, first, stop, limit, longer_limit, passed);
}
