// Which vectors the processor has. A kernel is compiled for them function by function, so one build runs everywhere.
#pragma once

#if defined(__x86_64__) && defined(__GNUC__)
#define KILLICK_X86 1
#define KILLICK_NEON 0
#define KILLICK_VECTOR __attribute__((target("avx2,bmi,bmi2,lzcnt,popcnt")))
#define KILLICK_AVX512 __attribute__((target("avx2,bmi,bmi2,lzcnt,popcnt,avx512f,avx512dq,avx512vpopcntdq")))
static inline bool cpu_has_avx2() {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
}
static inline bool cpu_has_avx512() {
    return cpu_has_avx2() && __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512vpopcntdq");
}
#else
#define KILLICK_X86 0
#if defined(__aarch64__) && defined(__AARCH64EL__)
#define KILLICK_NEON 1
#else
#define KILLICK_NEON 0
#endif
#define KILLICK_VECTOR
static inline bool cpu_has_avx2() { return false; }
static inline bool cpu_has_avx512() { return false; }
#endif

// Every 64-bit ARM processor has it.
static inline bool cpu_has_neon() { return KILLICK_NEON; }

#define KILLICK_HAS_VECTORS (KILLICK_X86 || KILLICK_NEON)
#define KILLICK_INLINE inline __attribute__((always_inline))
