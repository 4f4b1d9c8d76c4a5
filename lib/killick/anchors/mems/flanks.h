// Reading the occurrences of a seed of bases into the words that screen.h compares.
#pragma once
#include <algorithm>

#include "killick/anchors/mems/screen.h"
#include "killick/genomes/packed.h"

// `packed` has three words for each 32 bases: the two planes, and the marks on unusable bases. Such a base reads as
// some other here, which only flatters a seed, but in a tag it is `no_letter`. The masks keep four bases at least.
struct Flanks {
    const uint32_t* packed;
    int64_t seed_bases;
    uint64_t left_mask, right_mask, no_letter;
};

// Describes the seeds that begin at `starts`. Up to three more columns may be written.
static inline void read_flanks_portable(const Flanks& flanks, const uint32_t* starts, int64_t count, uint64_t* words,
                                        int64_t stride) {
    for (int64_t i = 0; i < count; i++) {
        const int64_t start = starts[i];
        uint64_t before = 0, next_four = 0;
        for (int plane = 0; plane < 2; plane++) {
            const uint64_t left = long_plane(flanks.packed + plane, 3, start - 64);
            const uint64_t right = long_plane(flanks.packed + plane, 3, start + flanks.seed_bases);
            words[(LEFT_LOW + plane) * stride + i] = left & flanks.left_mask;
            words[(RIGHT_LOW + plane) * stride + i] = right & flanks.right_mask;
            before |= left >> 63 << plane;
            next_four |= (right & 15) << 4 * plane;
        }
        if (long_plane(flanks.packed + 2, 3, start - 1) & 1) before = flanks.no_letter;
        // Each plane takes half of a byte, so the next base is in bits 0 and 4.
        words[TAG * stride + i] = before << BEFORE_BIT | next_four << FOLLOWING_BIT | (next_four & 0x11) << NEXT_BIT;
    }
}

#if KILLICK_HAS_VECTORS
// In each lane, the two words that lie `offset` after those of the 32 bases that hold its position.
KILLICK_PRIMITIVE UInt32s word_pairs(const uint32_t* packed, const int64_t* positions, int offset) {
    UInt64s pairs = {};
    for (int lane = 0; lane < LANES_OF_64; lane++) {
        uint64_t pair;
        memcpy(&pair, packed + 3 * (positions[lane] >> 5) + offset, sizeof pair);
        pairs[lane] = pair;
    }
    return UInt32s(pairs);
}

// In each lane, both planes of 64 bases. They begin `skipped` bases into the word that lies `rows` after its position's.
KILLICK_PRIMITIVE void long_planes(const uint32_t* packed, const int64_t* positions, int rows, UInt64s skipped,
                                   UInt64s* planes) {
    const UInt32s shifts = UInt32s(skipped | skipped << 32);
    UInt32s words[3];
    UInt64s halves[2];
    for (int row = 0; row < 3; row++) words[row] = word_pairs(packed, positions, 3 * (rows + row));
    // The later word is shifted in two steps, since a shift by 32 is undefined.
    for (int row = 0; row < 2; row++) halves[row] = UInt64s(words[row] >> shifts | words[row + 1] << 1 << (31 - shifts));
    planes[0] = (halves[0] & UINT32_MAX) | halves[1] << 32;
    planes[1] = halves[0] >> 32 | (halves[1] & ~uint64_t(UINT32_MAX));
}

KILLICK_VECTOR static inline void read_flanks_vector(const Flanks& given, const uint32_t* starts, int64_t count,
                                                     uint64_t* words, int64_t stride) {
    const Flanks flanks = given;
    for (int64_t i = 0; i < count; i += LANES_OF_64) {
        int64_t first[LANES_OF_64], end[LANES_OF_64], previous[LANES_OF_64];
        UInt64s start = {}, left[2], right[2];
        for (int lane = 0; lane < LANES_OF_64; lane++) {
            start[lane] = first[lane] = starts[std::min(i + lane, count - 1)];
            end[lane] = first[lane] + flanks.seed_bases;
            previous[lane] = first[lane] - 1;
        }
        long_planes(flanks.packed, first, -2, start & 31, left);
        long_planes(flanks.packed, end, 0, (start + flanks.seed_bases) & 31, right);
        for (int plane = 0; plane < 2; plane++) {
            store(words + (LEFT_LOW + plane) * stride + i, left[plane] & flanks.left_mask);
            store(words + (RIGHT_LOW + plane) * stride + i, right[plane] & flanks.right_mask);
        }
        const UInt64s unusable = -(UInt64s(word_pairs(flanks.packed, previous, 2)) >> ((start - 1) & 31) & 1);
        const UInt64s before = ((left[0] >> 63 | left[1] >> 63 << 1) & ~unusable) | (unusable & flanks.no_letter);
        const UInt64s next_four = (right[0] & 15) | (right[1] & 15) << 4;
        store(words + TAG * stride + i,
              before << int(BEFORE_BIT) | next_four << int(FOLLOWING_BIT) | (next_four & 0x11) << int(NEXT_BIT));
    }
}
#endif

static inline void read_flanks(bool vectors, const Flanks& flanks, const uint32_t* starts, int64_t count,
                               uint64_t* words, int64_t stride) {
#if KILLICK_HAS_VECTORS
    if (vectors) return read_flanks_vector(flanks, starts, count, words, stride);
#endif
    read_flanks_portable(flanks, starts, count, words, stride);
}
