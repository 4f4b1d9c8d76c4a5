// The best gap-free stretch on every diagonal between two short proteins, on vectors and portably.
#pragma once
#include <algorithm>
#include <cstdint>
#include <vector>

#include "killick/core/vector.h"

// Diagonals are scanned this many at a time.
constexpr int DIAGONAL_BATCH = 128;

// Diagonal d pairs rows[i] with columns[i + d]. The caller repeats its columns, so that the diagonals wrap round and all
// are equally long. `diagonal_count` is a multiple of DIAGONAL_BATCH, and 32 more columns than are used can be read.
struct Diagonals {
    const int8_t* matrix;  // 32 by 32
    const uint8_t *rows, *columns;
    int letter_count, row_count, diagonal_count;
    uint8_t* best;  // filled with each diagonal's best score, up to 255
};

static void scan_diagonals_portable(const Diagonals& scan, std::vector<int8_t>& profile) {
    const int width = scan.diagonal_count + scan.row_count;
    profile.resize(scan.letter_count * width);
    for (int letter = 0; letter < scan.letter_count; letter++)
        for (int j = 0; j < width; j++) profile[letter * width + j] = scan.matrix[32 * letter + scan.columns[j]];
    for (int first = 0; first < scan.diagonal_count; first += DIAGONAL_BATCH) {
        int16_t score[DIAGONAL_BATCH] = {}, best[DIAGONAL_BATCH] = {};
        for (int i = 0; i < scan.row_count; i++) {
            const int8_t* gains = &profile[scan.rows[i] * width + first + i];
            for (int d = 0; d < DIAGONAL_BATCH; d++) {
                score[d] = std::min<int16_t>(std::max<int16_t>(score[d] + gains[d], 0), 255);
                best[d] = std::max(best[d], score[d]);
            }
        }
        std::copy_n(best, DIAGONAL_BATCH, scan.best + first);
    }
}

#if KILLICK_HAS_VECTORS
KILLICK_VECTOR static void scan_diagonals_vector(const Diagonals& scan, std::vector<int8_t>& profile) {
    constexpr int PARTS = DIAGONAL_BATCH / VECTOR_BYTES;
    const int width = (scan.diagonal_count + scan.row_count + 31) / 32 * 32;
    profile.resize(scan.letter_count * width);
    for (int letter = 0; letter < scan.letter_count; letter++) {
        const Int8s low = table_of(scan.matrix + 32 * letter), high = table_of(scan.matrix + 32 * letter + 16);
        for (int j = 0; j < width; j += VECTOR_BYTES)
            store(&profile[letter * width + j], look_up(low, high, load<UInt8s>(scan.columns + j)));
    }
    // A score of 0 is held as -128, so that saturation keeps it from falling below that.
    const Int8s zero = filled<Int8s>(-128);
    for (int first = 0; first < scan.diagonal_count; first += DIAGONAL_BATCH) {
        Int8s score[PARTS], best[PARTS];
        for (int part = 0; part < PARTS; part++) score[part] = best[part] = zero;
        for (int i = 0; i < scan.row_count; i++) {
            const int8_t* gains = &profile[scan.rows[i] * width + first + i];
            for (int part = 0; part < PARTS; part++) {
                score[part] = add_saturated(score[part], load<Int8s>(gains + VECTOR_BYTES * part));
                best[part] = larger(best[part], score[part]);
            }
        }
        for (int part = 0; part < PARTS; part++) store(scan.best + first + VECTOR_BYTES * part, best[part] ^ zero);
    }
}
#endif

// `profile` is working space.
static inline void scan_diagonals(bool vectors, const Diagonals& scan, std::vector<int8_t>& profile) {
#if KILLICK_HAS_VECTORS
    if (vectors) return scan_diagonals_vector(scan, profile);
#endif
    scan_diagonals_portable(scan, profile);
}
