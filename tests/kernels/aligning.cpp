// The kernels of dynamic programming, beside their portable twins.
#include "killick/dp/agreement.h"
#include "killick/dp/band.h"
#include "killick/dp/diagonals.h"
#include "killick/dp/protein_aligner.h"
#include "killick/dp/strip.h"
#include "killick/genes/candidates.h"
#include "trials.h"

// Symmetric, with a reward for each letter against itself.
static std::vector<int8_t> random_matrix(int side) {
    std::vector<int8_t> matrix(side * side);
    for (int i = 0; i < side; i++)
        for (int j = 0; j <= i; j++) matrix[side * i + j] = matrix[side * j + i] = i == j ? between(4, 9) : between(-4, 1);
    return matrix;
}

static Result agreement_trial(int bits) {
    const auto a = random_values(64, 0, between(3, 5)), b = mutated(a, between(0, 100), 5);
    const Agreement found = agreement(bits, a.data(), b.data());
    return {found.inner, found.whole};
}

static Result band_trial(int bits) {
    const int groups = between(1, 12), highest = between(3, 31), drop = between(10, 200);
    const auto matrix = random_matrix(32);
    const auto b = random_values(GROUP * groups, 0, highest), a = mutated_with_gaps(b, between(0, 60), highest);
    std::vector<int16_t> scores(b.size(), DEAD), vertical = scores, row = scores;
    Band band = {scores.data(), vertical.data(), b.data(), between(0, 12), between(1, 3), 0, 0, groups - 1, 0, 0};
    for (int column = 0; column < GROUP; column++) scores[column] = column ? -band.gap_open - column * band.gap_extend : 0;
    Result result;
    for (int i = 1, best = 0; i < int(a.size()) && band.first <= band.last; i++) {
        band.floor = best - drop;
        const int filled = fill_row(bits, band, &matrix[32 * a[i]], row.data());
        best = std::max(best, band.best);
        result.insert(result.end(), {filled, band.first, band.last, best});
        for (int column = 0; column < GROUP * filled; column++) result.push_back(std::max<int>(row[column], band.floor));
    }
    return result;
}

static Result strip_trial(int bits) {
    const int length = between(1, 300), margin = 2 * LANES + ROUND;
    const auto a = random_values(length, 0, 3), b = mutated_with_gaps(a, between(0, 50), 3);
    std::vector<uint8_t> rows(length + 2 * margin, OUTSIDE), columns = rows;
    for (int i = 0; i < length; i++) {
        rows[margin + length - 1 - i] = 4 * a[i];
        columns[margin + i] = b[i];
    }
    std::vector<int16_t> cells(LANES * (2 * length + ROUND + 1));
    Strip strip = {&rows[margin + length], &columns[margin - 1], {}, between(0, 20), between(1, 4), between(20, 200)};
    const auto matrix = random_matrix(4);
    for (int pair = 0; pair < 16; pair++) strip.gains[pair] = matrix[pair] + OUTSIDE_COST;
    strip.cells = cells.data();
    const int steps = fill_strip(bits, strip, 2 * length);
    Result result = {steps, strip.best, strip.best_round};
    for (int16_t cell : cells) result.push_back(std::max<int>(cell, UNREACHED / 2));
    return result;
}

static Result diagonals_trial(int bits) {
    const int row_count = between(1, 90), count = DIAGONAL_BATCH * between(1, 3);
    const auto matrix = random_matrix(32);
    const auto columns = random_values(count + row_count + 32, 0, 22), rows = mutated(columns, between(0, 100), 22);
    std::vector<uint8_t> best(count);
    std::vector<int8_t> profile;
    const uint8_t* first_row = &rows[between(0, count - 1)];
    scan_diagonals(bits, {matrix.data(), first_row, columns.data(), 23, row_count, count, best.data()}, profile);
    return Result(best.begin(), best.end());
}

static Result protein_trial(int bits) {
    const std::vector<double> background(AMINO_ACIDS, 1.0 / AMINO_ACIDS);
    static MatrixAdjuster adjuster;
    adjuster.prepare(random_matrix(AMINO_ACIDS).data(), background.data(), 0.4);
    // One in ten is too long for scores of 16 bits.
    const auto a = random_values(between(0, 9) ? between(1, 200) : 1500, 0, 20), b = mutated_with_gaps(a, between(0, 80), 20);
    ProteinAligner aligner;
    aligner.adjuster = &adjuster, aligner.vectors = bits;
    aligner.gap_open = 44, aligner.gap_extend = 4, aligner.block_cells = between(1, 50000);
    aligner.align(a.data(), a.size(), b.data(), between(b.size() / 2, b.size()));
    const LocalAlignment& found = aligner.found;
    Result result = {found.score, found.start_a, found.end_a, found.start_b, found.end_b, found.columns};
    for (auto [i, j] : found.aligned) result.insert(result.end(), {i, j});
    return result;
}

static ClassScores random_class_scores() {
    ClassScores table = {};
    memcpy(&table, random_matrix(16).data(), 16 * 16);
    return table;
}

static std::vector<uint8_t> with_some_unclassed(std::vector<uint8_t> letters) {
    for (uint8_t& letter : letters) letter = between(0, 30) ? letter : NO_CLASS;
    return letters;
}

static Result class_windows_trial(int bits) {
    const auto window = random_values(WINDOW, 0, 15);
    WindowGroup group;
    for (int lane = 0; lane < CLASS_LANES; lane++) {
        const auto other = with_some_unclassed(mutated(window, between(0, 100), 15));
        for (int column = 0; column < WINDOW; column++) group.letters[column][lane] = other[column];
    }
    uint8_t best[CLASS_LANES];
    const ClassScores table = random_class_scores();
    const auto score_windows = bits ? score_windows_vector : score_windows_portable;
    Result result = {score_windows(table, window.data(), group, between(1, 200), best)};
    result.insert(result.end(), best, best + CLASS_LANES);
    return result;
}

static Result class_band_trial(int bits) {
    const int length = BAND_STRIDE * between(1, 80);
    const auto b = random_values(length + BAND, 0, 15);
    const auto a = with_some_unclassed(mutated_with_gaps(b, between(0, 100), 15));
    const ClassScores table = random_class_scores();
    const auto score_band = bits ? score_band_vector : score_band_portable;
    return {score_band(table, &a[between(0, BAND)], b.data(), length, 20, 1)};
}

int main() {
    compare_twins("agreement", agreement_trial);
    compare_twins("fill_row", band_trial);
    compare_twins("fill_strip", strip_trial);
    compare_twins("scan_diagonals", diagonals_trial);
    compare_twins("solve refill_block score_letters", protein_trial, 60);
    compare_twins("score_windows", class_windows_trial);
    compare_twins("score_band", class_band_trial);
}
