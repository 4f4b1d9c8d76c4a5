# Operations on the bits of a word, on bytes that threads share, and the hint that memory will soon be read.

from libc.stdint cimport UINT32_MAX, int64_t, uint8_t, uint32_t, uint64_t


cdef extern from * nogil:
    const uint64_t EACH_BYTE "0x0101010101010101ULL"
    # These three are undefined for 0.
    int lowest_bit "__builtin_ctz"(uint32_t)
    int lowest_bit64 "__builtin_ctzll"(uint64_t)
    int leading_zeros "__builtin_clz"(uint32_t)
    uint32_t reversed_bytes "__builtin_bswap32"(uint32_t)
    uint64_t reversed_bytes64 "__builtin_bswap64"(uint64_t)
    void prefetch "__builtin_prefetch"(const void*)
    # The last argument of these three is always RELAXED: no other memory depends on the byte.
    uint8_t atomic_load "__atomic_load_n"(uint8_t*, int)
    void atomic_store "__atomic_store_n"(uint8_t*, uint8_t, int)
    uint8_t atomic_or "__atomic_fetch_or"(uint8_t*, uint8_t, int)
    const int RELAXED "__ATOMIC_RELAXED"


cdef inline uint32_t low_bits(int64_t count) noexcept nogil:
    """A mask of the lowest `count` bits, or of all 32."""
    return UINT32_MAX if count >= 32 else (1U << count) - 1


cdef inline int64_t count_bits(uint64_t bits) noexcept nogil:
    """How many bits are set. This beats the library call that a build for any x86 processor would make."""
    cdef uint64_t in_twos = bits - (bits >> 1 & 0x5555555555555555ULL)
    cdef uint64_t in_fours = (in_twos & 0x3333333333333333ULL) + (in_twos >> 2 & 0x3333333333333333ULL)
    cdef uint64_t in_bytes = (in_fours + (in_fours >> 4)) & 0x0F0F0F0F0F0F0F0FULL
    return (in_bytes * EACH_BYTE) >> 56


cdef inline uint32_t reversed_bits(uint32_t bits) noexcept nogil:
    bits = reversed_bytes(bits)
    bits = (bits & 0x0F0F0F0FU) << 4 | (bits >> 4 & 0x0F0F0F0FU)
    bits = (bits & 0x33333333U) << 2 | (bits >> 2 & 0x33333333U)
    return (bits & 0x55555555U) << 1 | (bits >> 1 & 0x55555555U)
