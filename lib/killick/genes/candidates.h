// The two filters that choose which proteins are worth aligning, on vectors and portably.
//
// Letters are classes of residues, 0 to 15, so that one shuffle looks up a vector of scores. Any other is NO_CLASS.
#pragma once
#include <algorithm>
#include <cstdint>
#include <cstring>
#include <vector>

#include "killick/core/vector.h"

constexpr uint8_t NO_CLASS = 0x80;  // a shuffle gives 0 for it
constexpr int CLASS_LANES = 32;
// Residues around a seed that are scored without gaps, and how many of them come before it.
constexpr int WINDOW = 48, WINDOW_LEAD = 21;
// The diagonals of a band, and the rows between two chances to change diagonal.
constexpr int BAND = 64, BAND_STRIDE = 4;

// Each class's scores against the 16. NO_CLASS scores 0.
struct ClassScores {
    alignas(16) int8_t rows[NO_CLASS + 1][16];
    const int8_t* of(uint8_t letter) const { return rows[letter]; }
    int score(uint8_t a, uint8_t b) const { return b == NO_CLASS ? 0 : of(a)[b]; }
};

// 32 windows of B, side by side.
struct alignas(32) WindowGroup {
    uint8_t letters[WINDOW][CLASS_LANES];
};

// Both give the best gap-free score, up to 255, in each of a group's windows against A's, and a bit for each that
// reaches `least`.

static uint32_t score_windows_portable(const ClassScores& table, const uint8_t* window, const WindowGroup& group,
                                       int least, uint8_t* best) {
    uint32_t passed = 0;
    for (int lane = 0; lane < CLASS_LANES; lane++) {
        int score = 0, highest = 0;
        for (int column = 0; column < WINDOW; column++) {
            score = std::clamp(score + table.score(window[column], group.letters[column][lane]), 0, 255);
            highest = std::max(highest, score);
        }
        best[lane] = highest;
        passed |= uint32_t(highest >= least) << lane;
    }
    return passed;
}

// Both go down `length` rows of a band. `scores` are relative to that of a diagonal newly entered, which is `entry`.
// They give the best sum of gap-free stretches, less `jump` for each change and `drift` for each stride in between.

static int score_band_portable(const ClassScores& table, const uint8_t* a, const uint8_t* b, int length, int jump,
                               int drift) {
    int scores[BAND] = {}, entry = 0, best = 0;
    for (int row = 0; row < length; row += BAND_STRIDE) {
        int highest = 0;
        for (int lane = 0; lane < BAND; lane++) {
            for (int at = row; at < row + BAND_STRIDE; at++) {
                scores[lane] = std::max(scores[lane] + table.score(a[at], b[at + lane]), 0);
                highest = std::max(highest, scores[lane]);
            }
        }
        best = std::max(best, entry + highest);
        const int rise = std::max(highest - jump, -std::min(drift, entry));
        entry += rise;
        for (int& score : scores) score = std::max(score - rise, 0);
    }
    return best;
}

#if KILLICK_HAS_VECTORS
// Scores are held less 128, so that a saturating sum stops at a score of 0.

static KILLICK_VECTOR inline uint32_t score_windows_vector(const ClassScores& table, const uint8_t* window,
                                                           const WindowGroup& group, int least, uint8_t* best) {
    constexpr int PARTS = CLASS_LANES / VECTOR_BYTES;
    const Int8s zero = filled<Int8s>(-128);
    Int8s score[PARTS], highest[PARTS];
    for (int part = 0; part < PARTS; part++) score[part] = highest[part] = zero;
#pragma GCC unroll 48
    for (int column = 0; column < WINDOW; column++) {
        const Int8s row = table_of(table.of(window[column]));
        for (int part = 0; part < PARTS; part++) {
            const Int8s gains = look_up(row, load<UInt8s>(group.letters[column] + VECTOR_BYTES * part));
            score[part] = add_saturated(score[part], gains);
            highest[part] = larger(highest[part], score[part]);
        }
    }
    uint32_t passed = 0;
    for (int part = 0; part < PARTS; part++) {
        store(best + VECTOR_BYTES * part, highest[part] ^ zero);
        passed |= top_bits(Int8s(highest[part] > filled<Int8s>(least - 129))) << VECTOR_BYTES * part;
    }
    return passed;
}

static KILLICK_VECTOR int score_band_vector(const ClassScores& table, const uint8_t* a, const uint8_t* b, int length,
                                            int jump, int drift) {
    constexpr int PARTS = BAND / VECTOR_BYTES;
    const Int8s zero = filled<Int8s>(-128);
    Int8s scores[PARTS];
    for (int part = 0; part < PARTS; part++) scores[part] = zero;
    int entry = 0, best = 0;
    for (int row = 0; row < length; row += BAND_STRIDE) {
        Int8s top = zero;
        for (int at = row; at < row + BAND_STRIDE; at++) {
            const Int8s gains = table_of(table.of(a[at]));
            for (int part = 0; part < PARTS; part++) {
                scores[part] = add_saturated(scores[part], look_up(gains, load<UInt8s>(b + at + VECTOR_BYTES * part)));
                top = larger(top, scores[part]);
            }
        }
        const int highest = highest_of(top) + 128;
        best = std::max(best, entry + highest);
        const int rise = std::max(highest - jump, -std::min(drift, entry));
        entry += rise;
        for (int part = 0; part < PARTS; part++) scores[part] = subtract_saturated(scores[part], filled<Int8s>(rise));
    }
    return best;
}
#else
#define score_windows_vector score_windows_portable
#define score_band_vector score_band_portable
#endif

constexpr int SEED_WEIGHT = 5;

// A seed's word is the sum of `digits[256 * k + letter]` over its letters at `offsets[k]`. Words that begin alike may
// share a key; a key of -1 is no seed.
struct SeedShape {
    const int *offsets, *digits, *key_of_word;
    int keys;
};

// Some proteins of one genome, and their seeds in order of their keys.
struct SeededProteins {
    struct Seed {
        uint32_t protein, offset;
    };

    const uint8_t* letters;
    const int64_t *starts, *lengths;
    int count;
    std::vector<Seed> seeds;
    std::vector<uint32_t> bounds;

    const uint8_t* window(Seed seed) const { return letters + starts[seed.protein] + seed.offset - WINDOW_LEAD; }

    KILLICK_INLINE void prefetch(size_t number) const {
        if (number >= seeds.size()) return;
        __builtin_prefetch(window(seeds[number]));
        __builtin_prefetch(window(seeds[number]) + WINDOW - 1);
    }

    void index(const SeedShape& shape) {
        bounds.assign(shape.keys + 2, 0);
        keys.clear();
        for (int protein = 0; protein < count; protein++) {
            const uint8_t* at = letters + starts[protein];
            for (const uint8_t* end = at + lengths[protein]; at < end; at++) {
                int word = 0;
                for (int k = 0; k < SEED_WEIGHT; k++) word += shape.digits[256 * k + at[shape.offsets[k]]];
                keys.push_back(shape.key_of_word[word]);
                if (keys.back() >= 0) bounds[keys.back() + 2]++;
            }
        }
        for (int key = 0; key < shape.keys; key++) bounds[key + 2] += bounds[key + 1];
        seeds.resize(bounds.back());
        const int* key = keys.data();
        for (uint32_t protein = 0; protein < uint32_t(count); protein++) {
            for (uint32_t offset = 0; offset < lengths[protein]; offset++, key++) {
                if (*key >= 0) seeds[bounds[*key + 1]++] = Seed{protein, offset};
            }
        }
    }

  private:
    std::vector<int> keys;
};

// For each pair of proteins that has any, its best window's score in the top byte, over that window's diagonal.
class BestWindows {
  public:
    struct Entry {
        uint32_t in_a, in_b, window;  // a window of 0 is an empty entry
    };
    std::vector<Entry> entries = std::vector<Entry>(1024);

    void raise(Entry offered) {
        const size_t last = entries.size() - 1;
        size_t at = (uint64_t(offered.in_a) << 32 | offered.in_b) * 0x9E3779B97F4A7C15ull >> 32 & last;
        while (entries[at].window && (entries[at].in_a != offered.in_a || entries[at].in_b != offered.in_b))
            at = (at + 1) & last;
        used += !entries[at].window;
        if (offered.window > entries[at].window) entries[at] = offered;
        if (2 * used > entries.size()) grow();
    }

  private:
    size_t used = 0;

    __attribute__((noinline)) void grow() {
        std::vector<Entry> old(2 * entries.size());
        old.swap(entries);
        used = 0;
        for (const Entry& entry : old) {
            if (entry.window) raise(entry);
        }
    }
};

struct CandidateSearch {
    ClassScores table;
    SeededProteins a, b;
    int least_window;
    bool vectors;
    BestWindows best_windows;

    void begin(const int8_t* scores) {
        memset(&table, 0, sizeof table);
        memcpy(&table, scores, 16 * 16);
    }

    void search_shape(const SeedShape& shape) {
        a.index(shape);
        b.index(shape);
        for (int key = 0; key < shape.keys; key++) {
            if (a.bounds[key] == a.bounds[key + 1]) continue;
            for (uint32_t first = b.bounds[key]; first < b.bounds[key + 1]; first += GROUPS * CLASS_LANES) {
                const int count = std::min<uint32_t>(GROUPS * CLASS_LANES, b.bounds[key + 1] - first);
                vectors ? compare_vector(key, first, count) : compare<score_windows_portable>(key, first, count);
            }
        }
    }

    // Add a row of the two proteins and the score for each pair whose band scores at least so much.
    void score_bands(int least, int jump, int drift, std::vector<int>& rows) const {
        for (const BestWindows::Entry& entry : best_windows.entries) {
            const int score = entry.window ? band_score(entry, jump, drift) : -1;
            if (score >= least) rows.insert(rows.end(), {int(entry.in_a), int(entry.in_b), score});
        }
    }

  private:
    // So many groups stay in the first-level cache while A's windows pass by.
    static constexpr int GROUPS = 12;
    static constexpr int MAIN_DIAGONAL = 1 << 23, DIAGONALS = (1 << 24) - 1;
    WindowGroup groups[GROUPS] = {};

    // The score in the band around a pair's best window.
    int band_score(const BestWindows::Entry& entry, int jump, int drift) const {
        const int diagonal = int(entry.window & DIAGONALS) - MAIN_DIAGONAL;
        const int first = std::max(0, -diagonal - BAND / 4);
        const int stop = std::min(a.lengths[entry.in_a], b.lengths[entry.in_b] - diagonal + BAND / 4);
        const uint8_t* rows = a.letters + a.starts[entry.in_a] + first;
        const uint8_t* columns = b.letters + b.starts[entry.in_b] + first + diagonal - BAND / 2;
        return (vectors ? score_band_vector : score_band_portable)(table, rows, columns, stop - first, jump, drift);
    }

    KILLICK_VECTOR __attribute__((flatten)) void compare_vector(int key, uint32_t first, int count) {
        compare<score_windows_vector>(key, first, count);
    }

    template <auto score_windows>
    KILLICK_INLINE void compare(int key, uint32_t first, int count) {
        const SeededProteins::Seed* seeds_b = &b.seeds[first];
        for (int number = 0; number < count; number += 16)
            gather(seeds_b + number, std::min(count - number, 16), number);
        for (uint32_t number = a.bounds[key]; number < a.bounds[key + 1]; number++) {
            const SeededProteins::Seed seed = a.seeds[number];
            a.prefetch(number + 3);
            const uint8_t* window = a.window(seed);
            for (int done = 0; done < count; done += CLASS_LANES) {
                uint8_t scores[CLASS_LANES];
                // Or the compiler works out all the rows' addresses first, which costs more than it saves.
                asm("" : "+r"(window));
                uint32_t passed = score_windows(table, window, groups[done / CLASS_LANES], least_window, scores);
                if (count - done < CLASS_LANES) passed &= (1u << (count - done)) - 1;
                for (; passed; passed &= passed - 1) {
                    const int lane = __builtin_ctz(passed);
                    const SeededProteins::Seed other = seeds_b[done + lane];
                    const uint32_t diagonal = MAIN_DIAGONAL + other.offset - seed.offset;
                    best_windows.raise({seed.protein, other.protein, uint32_t(scores[lane]) << 24 | diagonal});
                }
            }
        }
    }

    // Transpose up to 16 of B's windows into the groups, from lane `number` on.
    KILLICK_INLINE void gather(const SeededProteins::Seed* seeds, int count, int number) {
        typedef uint8_t Bytes __attribute__((vector_size(16)));
        const uint8_t* windows[16];
        for (int lane = 0; lane < 16; lane++) windows[lane] = b.window(seeds[std::min(lane, count - 1)]);
        for (int column = 0; column < WINDOW; column += 16) {
            Bytes square[16], mixed[16];
            for (int lane = 0; lane < 16; lane++) memcpy(&square[lane], windows[lane] + column, 16);
            for (int round = 0; round < 4; round++) {
                for (int k = 0; k < 8; k++) {
#ifdef __clang__
                    mixed[2 * k] = __builtin_shufflevector(square[k], square[k + 8], 0, 16, 1, 17, 2, 18, 3, 19, 4, 20,
                                                           5, 21, 6, 22, 7, 23);
                    mixed[2 * k + 1] = __builtin_shufflevector(square[k], square[k + 8], 8, 24, 9, 25, 10, 26, 11, 27,
                                                               12, 28, 13, 29, 14, 30, 15, 31);
#else
                    const Bytes low = {0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23};
                    mixed[2 * k] = __builtin_shuffle(square[k], square[k + 8], low);
                    mixed[2 * k + 1] = __builtin_shuffle(square[k], square[k + 8], low + 8);
#endif
                }
                for (int k = 0; k < 16; k++) square[k] = mixed[k];
            }
            for (int k = 0; k < 16; k++)
                memcpy(&groups[number / CLASS_LANES].letters[column + k][number % CLASS_LANES], &square[k], 16);
        }
    }
};
