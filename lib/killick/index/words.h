// 64 bases as machine words, from which seeds are cut with shifts.
#pragma once
#include <cstdint>
#include <cstring>

struct Words {
    unsigned __int128 forward, reverse;  // two bits a base, the first lowest; and the reverse complement
    uint64_t planes[2], unknown;         // a bit a base: the two of its code, and whether it is masked
};

// The product moves one bit of each of eight bytes into the top byte.
static inline uint64_t eight_bits(uint64_t bytes) { return (bytes & 0x0101010101010101) * 0x0102040810204080 >> 56; }

static inline uint64_t eight_pairs(uint64_t bytes) {
    bytes &= 0x0303030303030303;
    bytes = (bytes | bytes >> 6) & 0x000F000F000F000F;
    bytes = (bytes | bytes >> 12) & 0x000000FF000000FF;
    return (bytes | bytes >> 24) & 0xFFFF;
}

static inline uint64_t reversed_pairs(uint64_t word) {
    word = (word >> 2 & 0x3333333333333333) | (word & 0x3333333333333333) << 2;
    word = (word >> 4 & 0x0F0F0F0F0F0F0F0F) | (word & 0x0F0F0F0F0F0F0F0F) << 4;
    return __builtin_bswap64(word);
}

// Makes the later 32 bases of `words` the earlier ones, and reads 32 more after them.
static inline void advance(Words& words, const uint8_t* bases) {
    uint64_t pairs = 0, low = 0, high = 0, unknown = 0;
    for (int part = 0; part < 4; part++) {
        uint64_t bytes;
        memcpy(&bytes, bases + 8 * part, 8);
        pairs |= eight_pairs(bytes) << 16 * part;
        low |= eight_bits(bytes) << 8 * part;
        high |= eight_bits(bytes >> 1) << 8 * part;
        unknown |= eight_bits(bytes >> 2) << 8 * part;
    }
    words.forward = words.forward >> 64 | (unsigned __int128)pairs << 64;
    words.reverse = words.reverse << 64 | reversed_pairs(~pairs);
    words.planes[0] = words.planes[0] >> 32 | low << 32;
    words.planes[1] = words.planes[1] >> 32 | high << 32;
    words.unknown = words.unknown >> 32 | unknown << 32;
}
