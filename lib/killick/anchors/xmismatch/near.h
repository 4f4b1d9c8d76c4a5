// The kernels of the x-mismatch search: one site's next letters against those of many.
// Without AVX-512, `d &= d - 1` clears the lowest bit, so that after x rounds d is 0 if it had at most x mismatches.
#pragma once
#include "killick/core/vector.h"

// Here a site is a column of `planes` words of letters, the letter before it, and a mark. Sets the mark of each site
// that has a partner on the other side with at most x mismatches and another letter before it. The first `in_a`
// columns are one side, and the rest up to `count` the other; seven more are read, and may cause marks.
static inline void mark_near_portable(uint32_t* columns, int64_t stride, int planes, int x, int64_t in_a,
                                      int64_t count) {
    const uint32_t* befores = columns + planes * stride;
    uint32_t* marks = columns + (planes + 1) * stride;
    memset(marks, 0, count * sizeof(uint32_t));
    for (int64_t i = 0; i < in_a; i++)
        for (int64_t j = in_a; j < count; j++) {
            uint32_t differing = 0;
            for (int plane = 0; plane < planes; plane++)
                differing |= columns[plane * stride + i] ^ columns[plane * stride + j];
            for (int forgiven = 0; forgiven < x; forgiven++) differing &= differing - 1;
            if (!differing && befores[i] != befores[j]) marks[i] = marks[j] = 1;
        }
}

#if KILLICK_HAS_VECTORS
template <int PLANES>
KILLICK_PRIMITIVE void mark_near_of(uint32_t* columns, int64_t stride, int x, int64_t in_a, int64_t count) {
    const uint32_t* befores = columns + PLANES * stride;
    uint32_t* marks = columns + (PLANES + 1) * stride;
    for (int64_t j = in_a; j < count; j += LANES_OF_32) {
        const uint32_t earlier_marks = j == in_a ? 0 : ~0u;
        UInt32s theirs[PLANES + 1], any = {};
        for (int row = 0; row <= PLANES; row++) theirs[row] = load<UInt32s>(columns + row * stride + j);
        for (int64_t i = 0; i < in_a; i++) {
            UInt32s differing = {};
            for (int plane = 0; plane < PLANES; plane++) differing |= theirs[plane] ^ columns[plane * stride + i];
            for (int forgiven = 0; forgiven < x; forgiven++) differing &= differing - 1;
            const UInt32s near = UInt32s(differing == 0) & ~UInt32s(theirs[PLANES] == befores[i]);
            marks[i] = (marks[i] & earlier_marks) | top_bits(near);
            any |= near;
        }
        store(marks + j, any);
    }
}

KILLICK_VECTOR static inline void mark_near_vector(uint32_t* columns, int64_t stride, int planes, int x, int64_t in_a,
                                                   int64_t count) {
    // The usual cases get loops of their own, which the compiler unrolls.
    if (planes == 2 && x == 1) return mark_near_of<2>(columns, stride, 1, in_a, count);
    if (planes == 2 && x == 2) return mark_near_of<2>(columns, stride, 2, in_a, count);
    if (planes == 2) return mark_near_of<2>(columns, stride, x, in_a, count);
    if (x == 5) return mark_near_of<5>(columns, stride, 5, in_a, count);
    mark_near_of<5>(columns, stride, x, in_a, count);
}
#endif

#if KILLICK_X86
template <int PLANES>
KILLICK_AVX512 static void mark_near_avx512(uint32_t* columns, int64_t stride, int x, int64_t in_a, int64_t count) {
    uint32_t* marks = columns + (PLANES + 1) * stride;
    const __m512i most = _mm512_set1_epi32(x);
    for (int64_t j = in_a; j < count; j += 16) {
        const __mmask16 inside = _bzhi_u32(0xffff, count - j < 16 ? count - j : 16);
        const uint32_t earlier_marks = j == in_a ? 0 : ~0u;
        __m512i theirs[PLANES + 1];
        for (int row = 0; row <= PLANES; row++)
            theirs[row] = _mm512_maskz_loadu_epi32(inside, columns + row * stride + j);
        uint32_t any = 0;
        for (int64_t i = 0; i < in_a; i++) {
            __m512i differing = _mm512_setzero_si512();
            for (int plane = 0; plane < PLANES; plane++)
                differing |= theirs[plane] ^ _mm512_set1_epi32(columns[plane * stride + i]);
            const __m512i before = _mm512_set1_epi32(columns[PLANES * stride + i]);
            const __mmask16 starts = _mm512_mask_cmpneq_epi32_mask(inside, theirs[PLANES], before);
            const uint32_t near = _mm512_mask_cmple_epi32_mask(starts, _mm512_popcnt_epi32(differing), most);
            marks[i] = (marks[i] & earlier_marks) | near;
            any |= near;
        }
        _mm512_mask_storeu_epi32(marks + j, inside, _mm512_maskz_set1_epi32(any, 1));
    }
}
#endif

static inline void mark_near(int vector_bits, uint32_t* columns, int64_t stride, int planes, int x, int64_t in_a,
                             int64_t count) {
#if KILLICK_X86
    if (vector_bits == 512 && planes == 2) return mark_near_avx512<2>(columns, stride, x, in_a, count);
    if (vector_bits == 512) return mark_near_avx512<5>(columns, stride, x, in_a, count);
#endif
#if KILLICK_HAS_VECTORS
    if (vector_bits) return mark_near_vector(columns, stride, planes, x, in_a, count);
#endif
    mark_near_portable(columns, stride, planes, x, in_a, count);
}

// From here on a site is a column of `planes` words of 64 letters, and then these.
enum SiteRow {
    FORCED,  // bits that count as mismatches whatever the letters are
    NEEDED,  // the bits that must hold at most x mismatches for a partner to be of use to this site
    BEFORE,  // the letter before the site
    SITE_ROWS
};

// Each function gives the first column from `first` on whose BEFORE differs from the probe's and which has at most x
// mismatches with it in the bits that both need, or else a number not below `count`. Rows lie `stride` words apart.
// Columns are read in whole runs of eight, counted from column 0.
static inline int64_t next_near_portable(const uint64_t* probe, const uint64_t* columns, int64_t stride, int planes,
                                         int x, int64_t first, int64_t count) {
    const uint64_t* extra = columns + planes * stride;
    for (; first < count; first++) {
        uint64_t differing = probe[planes + FORCED] | extra[FORCED * stride + first];
        for (int plane = 0; plane < planes; plane++) differing |= probe[plane] ^ columns[plane * stride + first];
        for (int forgiven = 0; forgiven < x; forgiven++) differing &= differing - 1;
        differing &= probe[planes + NEEDED] & extra[NEEDED * stride + first];
        if (!differing && probe[planes + BEFORE] != extra[BEFORE * stride + first]) break;
    }
    return first;
}

#if KILLICK_HAS_VECTORS
template <int PLANES>
KILLICK_PRIMITIVE int64_t next_near_of(const uint64_t* probe, const uint64_t* columns, int64_t stride, int x,
                                       int64_t first, int64_t count) {
    UInt64s wide[PLANES + SITE_ROWS];
    for (int row = 0; row < PLANES + SITE_ROWS; row++) wide[row] = filled<UInt64s>(probe[row]);
    uint32_t wanted = ~0u << (first & (LANES_OF_64 - 1));
    for (first &= -LANES_OF_64; first < count; first += LANES_OF_64, wanted = ~0u) {
        const uint64_t* extra = columns + PLANES * stride + first;
        UInt64s differing = wide[PLANES + FORCED] | load<UInt64s>(extra + FORCED * stride);
        for (int plane = 0; plane < PLANES; plane++)
            differing |= wide[plane] ^ load<UInt64s>(columns + plane * stride + first);
        for (int forgiven = 0; forgiven < x; forgiven++) differing &= differing - 1;
        differing &= wide[PLANES + NEEDED] & load<UInt64s>(extra + NEEDED * stride);
        differing |= UInt64s(wide[PLANES + BEFORE] == load<UInt64s>(extra + BEFORE * stride));
        const uint32_t near = top_bits(UInt64s(differing == 0)) & wanted;
        if (__builtin_expect(near, 0)) return first + __builtin_ctz(near);
    }
    return count;
}

KILLICK_VECTOR static inline int64_t next_near_vector(const uint64_t* probe, const uint64_t* columns, int64_t stride,
                                                      int planes, int x, int64_t first, int64_t count) {
    if (planes == 2 && x == 1) return next_near_of<2>(probe, columns, stride, 1, first, count);
    if (planes == 2 && x == 2) return next_near_of<2>(probe, columns, stride, 2, first, count);
    if (planes == 2) return next_near_of<2>(probe, columns, stride, x, first, count);
    if (x == 5) return next_near_of<5>(probe, columns, stride, 5, first, count);
    return next_near_of<5>(probe, columns, stride, x, first, count);
}
#endif

#if KILLICK_X86
// The needed bits are the lowest, so their mismatches can simply be counted.
template <int PLANES>
KILLICK_AVX512 static int64_t next_near_avx512(const uint64_t* probe, const uint64_t* columns, int64_t stride, int x,
                                               int64_t first, int64_t count) {
    __m512i wide[PLANES + SITE_ROWS];
    for (int row = 0; row < PLANES + SITE_ROWS; row++) wide[row] = _mm512_set1_epi64(probe[row]);
    const __m512i most = _mm512_set1_epi64(x);
    unsigned wanted = ~0u << (first & 7);
    for (first &= -8; first < count; first += 8, wanted = ~0u) {
        const uint64_t* extra = columns + PLANES * stride + first;
        __m512i differing = wide[PLANES + FORCED] | _mm512_loadu_si512(extra + FORCED * stride);
        for (int plane = 0; plane < PLANES; plane++)
            differing |= wide[plane] ^ _mm512_loadu_si512(columns + plane * stride + first);
        differing &= wide[PLANES + NEEDED] & _mm512_loadu_si512(extra + NEEDED * stride);
        const __m512i before = _mm512_loadu_si512(extra + BEFORE * stride);
        const __mmask8 starts = _mm512_cmpneq_epi64_mask(wide[PLANES + BEFORE], before);
        const unsigned near = _mm512_mask_cmple_epi64_mask(starts, _mm512_popcnt_epi64(differing), most) & wanted;
        if (__builtin_expect(near, 0)) return first + __builtin_ctz(near);
    }
    return count;
}
#endif

static inline int64_t next_near(int vector_bits, const uint64_t* probe, const uint64_t* columns, int64_t stride,
                                int planes, int x, int64_t first, int64_t count) {
#if KILLICK_X86
    if (vector_bits == 512 && planes == 2) return next_near_avx512<2>(probe, columns, stride, x, first, count);
    if (vector_bits == 512) return next_near_avx512<5>(probe, columns, stride, x, first, count);
#endif
#if KILLICK_HAS_VECTORS
    if (vector_bits) return next_near_vector(probe, columns, stride, planes, x, first, count);
#endif
    return next_near_portable(probe, columns, stride, planes, x, first, count);
}
