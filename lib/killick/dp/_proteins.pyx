from libc.stdint cimport int8_t, int64_t, uint8_t
from libcpp.pair cimport pair
from libcpp.vector cimport vector

import numpy as np


cdef extern from "killick/dp/protein_aligner.h" nogil:
    const int MATRIX_SIDE, SCORE_SCALE

    cdef cppclass MatrixAdjuster:
        void prepare(const int8_t* scores, const double* background, double lambda_)
        void adjust(const uint8_t* a, int length_a, const uint8_t* b, int length_b, int8_t* matrix)

    cdef cppclass LocalAlignment:
        int score, start_a, end_a, start_b, end_b, columns
        vector[pair[int, int]] aligned

    cdef cppclass ProteinAligner:
        const MatrixAdjuster* adjuster
        int gap_open, gap_extend
        int64_t block_cells
        bint vectors
        LocalAlignment found
        void align(const uint8_t* a, int length_a, const uint8_t* b, int length_b) except +

cdef enum:
    UNKNOWN_CODON = 64

STEPS_A_POINT = SCORE_SCALE


cdef int add_blocks(const LocalAlignment* found, int64_t row, vector[int64_t]& blocks) except -1 nogil:
    cdef int column, i, j, next_i = -1, next_j = -1
    for column in range(<int>found.aligned.size() - 1, -1, -1):
        i, j = found.aligned[column].first, found.aligned[column].second
        if i != next_i or j != next_j:
            blocks.push_back(row)
            blocks.push_back(i)
            blocks.push_back(j)
            blocks.push_back(0)
        blocks[blocks.size() - 1] += 1
        next_i, next_j = i + 1, j + 1
    return 0


cdef class Aligner:
    """Aligns whole proteins. Scores and costs are in steps of the adjusted matrices. Threads may share one."""

    cdef MatrixAdjuster adjuster
    cdef int gap_open, gap_extend
    cdef int64_t block_cells

    def __init__(
        self,
        const int8_t[:, ::1] scores,
        const double[::1] background,
        double ungapped_lambda,
        int gap_open,
        int gap_extend,
        int64_t block_cells,
    ):
        self.adjuster.prepare(&scores[0, 0], &background[0], ungapped_lambda)
        self.gap_open, self.gap_extend, self.block_cells = gap_open, gap_extend, block_cells

    def matrix(self, const uint8_t[::1] a, const uint8_t[::1] b):
        """The scores of two proteins, by the residue of `b` and then of `a`."""
        matrix = np.empty((MATRIX_SIDE, MATRIX_SIDE), np.int8)
        cdef int8_t[:, ::1] cells = matrix
        self.adjuster.adjust(&a[0], a.shape[0], &b[0], b.shape[0], &cells[0, 0])
        return matrix

    def align(self, a, b, const int64_t[::1] numbers_a, const int64_t[::1] numbers_b, bint vectors):
        """Two tables. One has a row for each pair of proteins: the score, the start and end in A and in B, the columns,
        the identical residues, and the identical and the known bases in the aligned codons. The other has a row for
        each gap-free block: its pair's row, its start in A and in B, and its length."""
        cdef const uint8_t[::1] masked_a = a.masked, residues_a = a.residues, codons_a = a.codons
        cdef const uint8_t[::1] masked_b = b.masked, residues_b = b.residues, codons_b = b.codons
        cdef const int64_t[::1] starts_a = a.starts, lengths_a = a.lengths, starts_b = b.starts, lengths_b = b.lengths
        table = np.zeros((numbers_a.shape[0], 9), np.int64)
        cdef int64_t[:, ::1] rows = table
        cdef ProteinAligner aligner
        cdef LocalAlignment* found = &aligner.found
        cdef int64_t row, start_a, start_b, length_a, length_b, i, j
        cdef size_t column
        cdef uint8_t changed
        cdef vector[int64_t] blocks
        aligner.adjuster, aligner.vectors, aligner.block_cells = &self.adjuster, vectors, self.block_cells
        aligner.gap_open, aligner.gap_extend = self.gap_open, self.gap_extend
        with nogil:
            for row in range(numbers_a.shape[0]):
                start_a, start_b = starts_a[numbers_a[row]], starts_b[numbers_b[row]]
                length_a, length_b = lengths_a[numbers_a[row]], lengths_b[numbers_b[row]]
                aligner.align(&masked_a[start_a], length_a, &masked_b[start_b], length_b)
                add_blocks(found, row, blocks)
                rows[row, 0], rows[row, 1], rows[row, 2] = found.score, found.start_a, found.end_a
                rows[row, 3], rows[row, 4], rows[row, 5] = found.start_b, found.end_b, found.columns
                for column in range(found.aligned.size()):
                    i, j = start_a + found.aligned[column].first, start_b + found.aligned[column].second
                    if codons_a[i] == UNKNOWN_CODON or codons_b[j] == UNKNOWN_CODON:
                        rows[row, 5] -= 1
                        continue
                    changed = codons_a[i] ^ codons_b[j]
                    rows[row, 6] += residues_a[i] == residues_b[j]
                    rows[row, 7] += (changed & 3 == 0) + (changed & 12 == 0) + (changed & 48 == 0)
                    rows[row, 8] += 3
        return table, np.array(blocks, np.int64).reshape(-1, 4)
