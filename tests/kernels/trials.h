// What the programs that set each vector kernel beside its portable twin share.
#pragma once
#include <cstdio>
#include <cstdlib>
#include <random>
#include <vector>

#include "killick/core/vector.h"

static std::mt19937_64 random_bits(1);

static int between(int lowest, int highest) { return lowest + random_bits() % (highest - lowest + 1); }

template <typename Value = uint8_t>
static std::vector<Value> random_values(int count, int lowest, int highest) {
    std::vector<Value> values(count);
    for (Value& value : values) value = between(lowest, highest);
    return values;
}

// A copy in which about so many letters in a hundred are drawn again.
static std::vector<uint8_t> mutated(std::vector<uint8_t> letters, int percent, int highest) {
    for (uint8_t& letter : letters) letter = between(1, 100) <= percent ? between(0, highest) : letter;
    return letters;
}

// The same, and a few letters are then taken out and put back elsewhere.
static inline std::vector<uint8_t> mutated_with_gaps(const std::vector<uint8_t>& original, int percent, int highest) {
    std::vector<uint8_t> letters = mutated(original, percent, highest);
    for (int gap = 0; gap < percent / 4; gap++) {
        letters.erase(letters.begin() + between(0, letters.size() - 1));
        letters.insert(letters.begin() + between(0, letters.size()), between(0, highest));
    }
    return letters;
}

using Result = std::vector<int64_t>;

// `trial(vector_bits)` draws an input and runs a kernel on it. Each width gets the same draws as the portable twin.
template <typename Trial>
static void compare_twins(const char* kernel, Trial trial, int trials = 300) {
    std::vector<int> widths;
    if (cpu_has_neon() || cpu_has_avx2()) widths.push_back(8 * VECTOR_BYTES);
    if (cpu_has_avx512()) widths.push_back(512);
    bool varies = false;
    Result first;
    for (int seed = 0; seed < trials; seed++) {
        random_bits.seed(seed);
        const Result portable = trial(0);
        if (!seed) first = portable;
        varies |= portable != first;
        for (int bits : widths) {
            random_bits.seed(seed);
            if (trial(bits) == portable) continue;
            printf("%s differs from its twin on %d bits, with seed %d\n", kernel, bits, seed);
            exit(1);
        }
    }
    if (!varies) {
        printf("%s gives one result for all its trials\n", kernel);
        exit(1);
    }
    for (int bits : widths) printf("%s %d\n", kernel, bits);
}
