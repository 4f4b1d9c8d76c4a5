// Substitution scores fitted to the compositions of two proteins (Yu and Altschul 2005).
//
// The fitted odds of residues i and j are x[i] * y[j] * odds[i][j] ^ power. The factors make the aligned pairs that
// the scores imply have just the two compositions, and the power keeps the information in an aligned pair.
#pragma once
#include <algorithm>
#include <cmath>
#include <cstdint>

#include "killick/core/cpu.h"

constexpr int AMINO_ACIDS = 20;
constexpr int MATRIX_SIDE = 32;
// Steps to one point of the given matrix. Whole points would round most of the adjustment away.
constexpr int SCORE_SCALE = 4;

class MatrixAdjuster {
  public:
    // `scores` are 20 by 20 and symmetric, and `lambda` turns them into nats.
    void prepare(const int8_t* scores, const double* background, double lambda) {
        nats_a_point = lambda;
        std::copy_n(background, AMINO_ACIDS, usual);
        for (int i = 0; i < AMINO_ACIDS; i++) {
            for (int j = 0; j < AMINO_ACIDS; j++) {
                nats[i][j] = lambda * scores[AMINO_ACIDS * i + j];
                for (int step = 0; step < POWERS; step++) odds[step][i][j] = std::exp(power_of(step) * nats[i][j]);
            }
        }
    }

    // Fill `matrix[residue of b][residue of a]`. Any other letter scores -1 point.
    KILLICK_INLINE void adjust(const uint8_t* a, int length_a, const uint8_t* b, int length_b, int8_t* matrix) const {
        Row in_a, in_b, weights_a, weights_b, log_a, log_b;
        composition(a, length_a, in_a);
        composition(b, length_b, in_b);
        std::copy_n(in_b, WIDTH, weights_b);
        int step = step_of(1);
        for (int round = 1;; round++) {
            for (int pass = 0; pass < PASSES; pass++) {
                balance(odds[step], weights_b, in_a, weights_a);
                balance(odds[step], weights_a, in_b, weights_b);
            }
            float information = power_of(step) * mean_nats(odds[step], weights_a, weights_b);
            for (int i = 0; i < AMINO_ACIDS; i++) {
                log_a[i] = std::log(weights_a[i] / in_a[i]);
                log_b[i] = std::log(weights_b[i] / in_b[i]);
                information += in_a[i] * log_a[i] + in_b[i] * log_b[i];
            }
            // The information grows about as the square of the power.
            const int next = step_of(power_of(step) * std::sqrt(INFORMATION / std::max(information, 0.01f)));
            if (next == step || round == ROUNDS) break;
            step = next;
        }
        std::fill_n(matrix, MATRIX_SIDE * MATRIX_SIDE, -SCORE_SCALE);
        const float power = power_of(step), steps_a_nat = SCORE_SCALE / nats_a_point;
        for (int j = 0; j < AMINO_ACIDS; j++) {
            for (int i = 0; i < AMINO_ACIDS; i++) {
                const int rounded = int(steps_a_nat * (power * nats[j][i] + log_a[i] + log_b[j]) + 1024.5f) - 1024;
                matrix[MATRIX_SIDE * j + i] = std::min(std::max(rounded, -127), 127);
            }
        }
    }

  private:
    // Nats in an aligned pair, and residues of the usual composition added to each protein's: both as in the paper.
    static constexpr float INFORMATION = 0.44f, PSEUDOCOUNTS = 20;
    // The powers tried lie on a grid, so that no pair needs `exp`. So many rounds settle all but the oddest proteins.
    static constexpr float LOWEST_POWER = 0.7f, POWER_STEP = 0.01f;
    static constexpr int POWERS = 128, ROUNDS = 4, PASSES = 3, WIDTH = 24;
    typedef float Row[WIDTH];

    Row usual = {}, nats[AMINO_ACIDS] = {}, odds[POWERS][AMINO_ACIDS] = {};
    float nats_a_point = 1;

    static float power_of(int step) { return LOWEST_POWER + POWER_STEP * step; }
    static int step_of(float power) {
        return std::clamp(int((power - LOWEST_POWER) / POWER_STEP + 0.5f), 0, POWERS - 1);
    }

    KILLICK_INLINE void composition(const uint8_t* residues, int length, Row& shares) const {
        int counts[MATRIX_SIDE] = {}, known = 0;
        for (int at = 0; at < length; at++) counts[residues[at]]++;
        for (int i = 0; i < AMINO_ACIDS; i++) known += counts[i];
        std::fill_n(shares, WIDTH, 0.0f);
        for (int i = 0; i < AMINO_ACIDS; i++)
            shares[i] = (counts[i] + PSEUDOCOUNTS * usual[i]) / (known + PSEUDOCOUNTS);
    }

    // Set one protein's weights so that, given the other's, its aligned residues have the wanted composition.
    static KILLICK_INLINE void balance(const Row* table, const Row& other, const Row& wanted, Row& weights) {
        Row sums = {};
        for (int j = 0; j < AMINO_ACIDS; j++) {
#pragma GCC unroll 1
            for (int i = 0; i < WIDTH; i++) sums[i] += table[j][i] * other[j];
        }
        for (int i = 0; i < AMINO_ACIDS; i++) weights[i] = wanted[i] / sums[i];
    }

    KILLICK_INLINE float mean_nats(const Row* table, const Row& weights_a, const Row& weights_b) const {
        Row sums = {};
        for (int j = 0; j < AMINO_ACIDS; j++) {
#pragma GCC unroll 1
            for (int i = 0; i < WIDTH; i++) sums[i] += table[j][i] * nats[j][i] * weights_b[j];
        }
        float total = 0;
        for (int i = 0; i < AMINO_ACIDS; i++) total += sums[i] * weights_a[i];
        return total;
    }
};
