// Eight 32-bit lanes. Code written on them is compiled twice: for AVX2, and for whatever the processor has.
#pragma once
#include <cstdint>
#include <cstring>

#include "killick/core/cpu.h"

// Lanes are passed only to functions that are always inlined, so their calling convention does not matter.
#pragma GCC diagnostic ignored "-Wpsabi"

typedef uint32_t Lanes __attribute__((vector_size(32)));

static KILLICK_INLINE Lanes load_lanes(const uint32_t* source) {
    Lanes lanes;
    memcpy(&lanes, source, sizeof lanes);
    return lanes;
}

static KILLICK_INLINE void store_lanes(uint32_t* target, const Lanes& lanes) { memcpy(target, &lanes, sizeof lanes); }
