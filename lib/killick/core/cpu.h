// A vector kernel is compiled for AVX2 or AVX-512 function by function, so that one build runs on every processor.
#pragma once

#if defined(__x86_64__) && defined(__GNUC__)
#include <immintrin.h>
#define KILLICK_X86 1
#define KILLICK_AVX2 __attribute__((target("avx2,bmi,bmi2,lzcnt,popcnt")))
static inline bool cpu_has_avx2() {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
}
#define KILLICK_AVX512 __attribute__((target("avx2,bmi,bmi2,lzcnt,popcnt,avx512f,avx512dq,avx512vpopcntdq")))
static inline bool cpu_has_avx512() {
    return cpu_has_avx2() && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vpopcntdq");
}
#else
#define KILLICK_X86 0
#define KILLICK_AVX2
static inline bool cpu_has_avx2() { return false; }
static inline bool cpu_has_avx512() { return false; }
#endif

#define KILLICK_INLINE inline __attribute__((always_inline))
