// The primitives of vector.h, for AVX2. Most of its shuffles keep to each half of a vector.
#pragma once
#include <immintrin.h>

KILLICK_PRIMITIVE Int8s larger(Int8s x, Int8s y) { return Int8s(_mm256_max_epi8(__m256i(x), __m256i(y))); }
KILLICK_PRIMITIVE UInt8s larger(UInt8s x, UInt8s y) { return UInt8s(_mm256_max_epu8(__m256i(x), __m256i(y))); }
KILLICK_PRIMITIVE Int16s larger(Int16s x, Int16s y) { return Int16s(_mm256_max_epi16(__m256i(x), __m256i(y))); }
KILLICK_PRIMITIVE UInt8s smaller(UInt8s x, UInt8s y) { return UInt8s(_mm256_min_epu8(__m256i(x), __m256i(y))); }

KILLICK_PRIMITIVE Int8s add_saturated(Int8s x, Int8s y) { return Int8s(_mm256_adds_epi8(__m256i(x), __m256i(y))); }
KILLICK_PRIMITIVE Int16s add_saturated(Int16s x, Int16s y) { return Int16s(_mm256_adds_epi16(__m256i(x), __m256i(y))); }
KILLICK_PRIMITIVE Int8s subtract_saturated(Int8s x, Int8s y) { return Int8s(_mm256_subs_epi8(__m256i(x), __m256i(y))); }

KILLICK_PRIMITIVE UInt8s subtract_saturated(UInt8s x, UInt8s y) {
    return UInt8s(_mm256_subs_epu8(__m256i(x), __m256i(y)));
}

KILLICK_PRIMITIVE Int16s subtract_saturated(Int16s x, Int16s y) {
    return Int16s(_mm256_subs_epi16(__m256i(x), __m256i(y)));
}

KILLICK_PRIMITIVE __m128i low_half(__m256i vector) { return _mm256_castsi256_si128(vector); }
KILLICK_PRIMITIVE __m128i high_half(__m256i vector) { return _mm256_extracti128_si256(vector, 1); }

KILLICK_PRIMITIVE Int8s table_of(const void* entries) {
    return Int8s(_mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i*)entries)));
}

KILLICK_PRIMITIVE Int8s look_up(Int8s table, UInt8s indices) {
    return Int8s(_mm256_shuffle_epi8(__m256i(table), __m256i(indices)));
}

KILLICK_PRIMITIVE Int8s look_up(Int8s low, Int8s high, UInt8s indices) {
    const __m256i is_high = _mm256_slli_epi16(__m256i(indices), 3);
    return Int8s(_mm256_blendv_epi8(__m256i(look_up(low, indices)), __m256i(look_up(high, indices)), is_high));
}

KILLICK_PRIMITIVE Int16s look_up_widened(Int8s low, Int8s high, const uint8_t* indices) {
    const __m128i some = _mm_loadu_si128((const __m128i*)indices), is_high = _mm_slli_epi16(some, 3);
    const __m128i from_low = _mm_shuffle_epi8(low_half(__m256i(low)), some);
    const __m128i from_high = _mm_shuffle_epi8(low_half(__m256i(high)), some);
    return Int16s(_mm256_cvtepi8_epi16(_mm_blendv_epi8(from_low, from_high, is_high)));
}

KILLICK_PRIMITIVE UInt32s load_widened(const uint8_t* bytes) {
    return UInt32s(_mm256_cvtepu8_epi32(_mm_loadl_epi64((const __m128i*)bytes)));
}

KILLICK_PRIMITIVE uint32_t top_bits(Int8s vector) { return _mm256_movemask_epi8(__m256i(vector)); }
KILLICK_PRIMITIVE uint32_t top_bits(UInt32s vector) { return _mm256_movemask_ps(__m256(vector)); }
KILLICK_PRIMITIVE uint32_t top_bits(UInt64s vector) { return _mm256_movemask_pd(__m256d(vector)); }

// The one instruction that looks across lanes finds a least word, so each value becomes what it lacks of the most.
KILLICK_PRIMITIVE int highest_of(Int8s vector) {
    const __m128i half = _mm_max_epi8(low_half(__m256i(vector)), high_half(__m256i(vector)));
    const __m128i lack = _mm_sub_epi8(_mm_set1_epi8(INT8_MAX), half);
    return INT8_MAX - (_mm_cvtsi128_si32(_mm_minpos_epu16(_mm_min_epu8(lack, _mm_srli_epi16(lack, 8)))) & 255);
}

KILLICK_PRIMITIVE int highest_of(Int16s vector) {
    const __m128i half = _mm_max_epi16(low_half(__m256i(vector)), high_half(__m256i(vector)));
    return INT16_MAX - _mm_extract_epi16(_mm_minpos_epu16(_mm_sub_epi16(_mm_set1_epi16(INT16_MAX), half)), 0);
}

KILLICK_PRIMITIVE uint64_t sum_of(UInt64s vector) {
    const __m128i half = _mm_add_epi64(low_half(__m256i(vector)), high_half(__m256i(vector)));
    return uint64_t(_mm_cvtsi128_si64(half)) + uint64_t(_mm_extract_epi64(half, 1));
}

KILLICK_PRIMITIVE UInt8s bit_counts(UInt8s vector) {
    static constexpr uint8_t OF_NIBBLE[16] = {0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4};
    const UInt8s high_nibbles = UInt8s(_mm256_srli_epi16(__m256i(vector), 4)) & 15;
    return UInt8s(look_up(table_of(OF_NIBBLE), vector & 15) + look_up(table_of(OF_NIBBLE), high_nibbles));
}

KILLICK_PRIMITIVE UInt64s byte_sums(UInt8s vector) { return UInt64s(_mm256_sad_epu8(__m256i(vector), __m256i{})); }

KILLICK_PRIMITIVE Int16s shifted_up(Int16s before, Int16s vector) {
    const __m256i halves_before = _mm256_permute2x128_si256(__m256i(before), __m256i(vector), 0x21);
    return Int16s(_mm256_alignr_epi8(__m256i(vector), halves_before, 14));
}

KILLICK_PRIMITIVE Int16s shifted_down(Int16s vector, Int16s after) {
    const __m256i halves_after = _mm256_permute2x128_si256(__m256i(vector), __m256i(after), 0x21);
    return Int16s(_mm256_alignr_epi8(halves_after, __m256i(vector), 2));
}

KILLICK_PRIMITIVE __m256i last_of_each_half(__m256i vector) {
    return _mm256_shuffle_epi8(vector, _mm256_set1_epi16(0x0F0E));
}

KILLICK_PRIMITIVE Int16s running_max(Int16s vector) {
    const __m256i lowest = _mm256_set1_epi16(INT16_MIN);
    __m256i best = __m256i(vector);
    best = _mm256_max_epi16(best, _mm256_alignr_epi8(best, lowest, 14));
    best = _mm256_max_epi16(best, _mm256_alignr_epi8(best, lowest, 12));
    best = _mm256_max_epi16(best, _mm256_alignr_epi8(best, lowest, 8));
    return Int16s(_mm256_max_epi16(best, _mm256_permute2x128_si256(last_of_each_half(best), lowest, 0x02)));
}

KILLICK_PRIMITIVE Int16s last_everywhere(Int16s vector) {
    return Int16s(_mm256_permute4x64_epi64(last_of_each_half(__m256i(vector)), 0xFF));
}

KILLICK_PRIMITIVE UInt8s load_rows(const uint8_t* const* sources, int offset) {
    return UInt8s(_mm256_loadu2_m128i((const __m128i*)(sources[16] + offset), (const __m128i*)(sources[0] + offset)));
}

KILLICK_PRIMITIVE UInt8s interleave_low(UInt8s x, UInt8s y) {
    return UInt8s(_mm256_unpacklo_epi8(__m256i(x), __m256i(y)));
}

KILLICK_PRIMITIVE UInt8s interleave_high(UInt8s x, UInt8s y) {
    return UInt8s(_mm256_unpackhi_epi8(__m256i(x), __m256i(y)));
}
