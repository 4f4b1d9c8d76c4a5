// The primitives of vector.h, for NEON.
#pragma once
#include <arm_neon.h>

KILLICK_PRIMITIVE Int8s larger(Int8s x, Int8s y) { return vmaxq_s8(x, y); }
KILLICK_PRIMITIVE UInt8s larger(UInt8s x, UInt8s y) { return vmaxq_u8(x, y); }
KILLICK_PRIMITIVE Int16s larger(Int16s x, Int16s y) { return vmaxq_s16(x, y); }
KILLICK_PRIMITIVE UInt8s smaller(UInt8s x, UInt8s y) { return vminq_u8(x, y); }

KILLICK_PRIMITIVE Int8s add_saturated(Int8s x, Int8s y) { return vqaddq_s8(x, y); }
KILLICK_PRIMITIVE Int16s add_saturated(Int16s x, Int16s y) { return vqaddq_s16(x, y); }
KILLICK_PRIMITIVE Int8s subtract_saturated(Int8s x, Int8s y) { return vqsubq_s8(x, y); }
KILLICK_PRIMITIVE UInt8s subtract_saturated(UInt8s x, UInt8s y) { return vqsubq_u8(x, y); }
KILLICK_PRIMITIVE Int16s subtract_saturated(Int16s x, Int16s y) { return vqsubq_s16(x, y); }

KILLICK_PRIMITIVE Int8s table_of(const void* entries) { return load<Int8s>(entries); }
KILLICK_PRIMITIVE Int8s look_up(Int8s table, UInt8s indices) { return vqtbl1q_s8(table, indices); }

KILLICK_PRIMITIVE Int8s look_up(Int8s low, Int8s high, UInt8s indices) {
    return vqtbl2q_s8(int8x16x2_t{{low, high}}, indices);
}

KILLICK_PRIMITIVE Int16s look_up_widened(Int8s low, Int8s high, const uint8_t* indices) {
    return vmovl_s8(vqtbl2_s8(int8x16x2_t{{low, high}}, vld1_u8(indices)));
}

KILLICK_PRIMITIVE UInt32s load_widened(const uint8_t* bytes) {
    uint32_t four;
    memcpy(&four, bytes, sizeof four);
    return vmovl_u16(vget_low_u16(vmovl_u8(vcreate_u8(four))));
}

// No instruction gathers the top bits, so each lane keeps the value of its own bit, and the lanes are summed.
KILLICK_PRIMITIVE uint32_t top_bits(Int8s vector) {
    const UInt8s bits = UInt8s(vector < 0) & UInt8s{1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    return vaddv_u8(vget_low_u8(bits)) | vaddv_u8(vget_high_u8(bits)) << 8;
}

KILLICK_PRIMITIVE uint32_t top_bits(UInt32s vector) { return vaddvq_u32(vector >> 31 << UInt32s{0, 1, 2, 3}); }
KILLICK_PRIMITIVE uint32_t top_bits(UInt64s vector) { return vector[0] >> 63 | vector[1] >> 63 << 1; }
KILLICK_PRIMITIVE int highest_of(Int8s vector) { return vmaxvq_s8(vector); }
KILLICK_PRIMITIVE int highest_of(Int16s vector) { return vmaxvq_s16(vector); }
KILLICK_PRIMITIVE uint64_t sum_of(UInt64s vector) { return vaddvq_u64(vector); }
KILLICK_PRIMITIVE UInt8s bit_counts(UInt8s vector) { return vcntq_u8(vector); }
KILLICK_PRIMITIVE UInt64s byte_sums(UInt8s vector) { return vpaddlq_u32(vpaddlq_u16(vpaddlq_u8(vector))); }

KILLICK_PRIMITIVE Int16s shifted_up(Int16s before, Int16s vector) { return vextq_s16(before, vector, 7); }
KILLICK_PRIMITIVE Int16s shifted_down(Int16s vector, Int16s after) { return vextq_s16(vector, after, 1); }

KILLICK_PRIMITIVE Int16s running_max(Int16s vector) {
    const Int16s lowest = filled<Int16s>(INT16_MIN);
    vector = vmaxq_s16(vector, vextq_s16(lowest, vector, 7));
    vector = vmaxq_s16(vector, vextq_s16(lowest, vector, 6));
    return vmaxq_s16(vector, vextq_s16(lowest, vector, 4));
}

KILLICK_PRIMITIVE Int16s last_everywhere(Int16s vector) { return vdupq_laneq_s16(vector, 7); }

KILLICK_PRIMITIVE UInt8s load_rows(const uint8_t* const* sources, int offset) { return load<UInt8s>(*sources + offset); }
KILLICK_PRIMITIVE UInt8s interleave_low(UInt8s x, UInt8s y) { return vzip1q_u8(x, y); }
KILLICK_PRIMITIVE UInt8s interleave_high(UInt8s x, UInt8s y) { return vzip2q_u8(x, y); }
