// The vectors on which each kernel is written once: 32 bytes wide for AVX2, and 16 for NEON.
//
// C++'s own operators work on them lane by lane. What those cannot say is declared here, and defined for each
// instruction set in a header of its own. A function that uses them must be marked KILLICK_VECTOR.
#pragma once
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "killick/core/cpu.h"

constexpr int VECTOR_BYTES = KILLICK_X86 ? 32 : 16;

#if KILLICK_HAS_VECTORS
#define KILLICK_PRIMITIVE KILLICK_VECTOR static KILLICK_INLINE

typedef int8_t Int8s __attribute__((vector_size(VECTOR_BYTES)));
typedef uint8_t UInt8s __attribute__((vector_size(VECTOR_BYTES)));
typedef int16_t Int16s __attribute__((vector_size(VECTOR_BYTES)));
typedef uint32_t UInt32s __attribute__((vector_size(VECTOR_BYTES)));
typedef uint64_t UInt64s __attribute__((vector_size(VECTOR_BYTES)));
constexpr int LANES_OF_16 = VECTOR_BYTES / 2, LANES_OF_32 = VECTOR_BYTES / 4, LANES_OF_64 = VECTOR_BYTES / 8;

template <typename Vector>
KILLICK_PRIMITIVE Vector load(const void* source) {
    Vector vector;
    memcpy(&vector, source, sizeof vector);
    return vector;
}

template <typename Vector>
KILLICK_PRIMITIVE void store(void* target, Vector vector) {
    memcpy(target, &vector, sizeof vector);
}

template <typename Vector>
KILLICK_PRIMITIVE Vector filled(std::decay_t<decltype(Vector{}[0])> value) {
    return Vector{} + value;
}

// The operators could say these, but gcc then regroups a long run of them, and runs out of registers.
KILLICK_PRIMITIVE Int8s larger(Int8s x, Int8s y);
KILLICK_PRIMITIVE UInt8s larger(UInt8s x, UInt8s y);
KILLICK_PRIMITIVE Int16s larger(Int16s x, Int16s y);
KILLICK_PRIMITIVE UInt8s smaller(UInt8s x, UInt8s y);

// Sums and differences that stop at the ends of the lane's range.
KILLICK_PRIMITIVE Int8s add_saturated(Int8s x, Int8s y);
KILLICK_PRIMITIVE Int16s add_saturated(Int16s x, Int16s y);
KILLICK_PRIMITIVE Int8s subtract_saturated(Int8s x, Int8s y);
KILLICK_PRIMITIVE UInt8s subtract_saturated(UInt8s x, UInt8s y);
KILLICK_PRIMITIVE Int16s subtract_saturated(Int16s x, Int16s y);

// A table of 16 bytes, and its entries at indices below 16. An index of 128 or more gives 0.
KILLICK_PRIMITIVE Int8s table_of(const void* entries);
KILLICK_PRIMITIVE Int8s look_up(Int8s table, UInt8s indices);
// The entries of two such tables, end to end, at indices below 32; and the same for as many indices as fill 16-bit lanes.
KILLICK_PRIMITIVE Int8s look_up(Int8s low, Int8s high, UInt8s indices);
KILLICK_PRIMITIVE Int16s look_up_widened(Int8s low, Int8s high, const uint8_t* indices);
KILLICK_PRIMITIVE UInt32s load_widened(const uint8_t* bytes);

// The top bit of each lane, the first lowest.
KILLICK_PRIMITIVE uint32_t top_bits(Int8s vector);
KILLICK_PRIMITIVE uint32_t top_bits(UInt32s vector);
KILLICK_PRIMITIVE uint32_t top_bits(UInt64s vector);
KILLICK_PRIMITIVE int highest_of(Int8s vector);
KILLICK_PRIMITIVE int highest_of(Int16s vector);
KILLICK_PRIMITIVE uint64_t sum_of(UInt64s vector);
// The set bits of each byte, and the sum of each eight bytes.
KILLICK_PRIMITIVE UInt8s bit_counts(UInt8s vector);
KILLICK_PRIMITIVE UInt64s byte_sums(UInt8s vector);

// Every value moves by one lane, and one comes in from the neighbouring vector.
KILLICK_PRIMITIVE Int16s shifted_up(Int16s before, Int16s vector);
KILLICK_PRIMITIVE Int16s shifted_down(Int16s vector, Int16s after);
// In each lane: the highest value up to it; the last lane's value.
KILLICK_PRIMITIVE Int16s running_max(Int16s vector);
KILLICK_PRIMITIVE Int16s last_everywhere(Int16s vector);

// These treat a vector as rows of 16 bytes. Row r is read from `sources[16 * r] + offset`.
KILLICK_PRIMITIVE UInt8s load_rows(const uint8_t* const* sources, int offset);
KILLICK_PRIMITIVE UInt8s interleave_low(UInt8s x, UInt8s y);
KILLICK_PRIMITIVE UInt8s interleave_high(UInt8s x, UInt8s y);

#if KILLICK_X86
#include "killick/core/vector_avx2.h"
#else
#include "killick/core/vector_neon.h"
#endif
#endif
