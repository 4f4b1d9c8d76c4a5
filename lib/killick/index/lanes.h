// Eight 32-bit lanes. Code written on them is compiled twice: for AVX2, and for whatever the processor has.
#pragma once
#include <cstdint>
#include <cstring>

#include "killick/core/cpu.h"

// Pass Lanes by reference only. By value they travel differently with and without AVX, which clang refuses.
typedef uint32_t Lanes __attribute__((vector_size(32)));

static KILLICK_INLINE void load_lanes(Lanes& lanes, const uint32_t* source) { memcpy(&lanes, source, sizeof lanes); }

static KILLICK_INLINE void store_lanes(uint32_t* target, const Lanes& lanes) { memcpy(target, &lanes, sizeof lanes); }
