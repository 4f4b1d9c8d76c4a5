"""Whole proteins aligned to each other, under BLOSUM62 fitted to each pair's compositions."""

import math
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.coding.proteins import Numbers, Proteins
from killick.core.backend import use_vectors
from killick.core.parallel import ordered_map
from killick.dp._proteins import STEPS_A_POINT, Aligner
from killick.genomes.texts import STOP
from killick.scoring.schemes import protein_scheme

Reals = NDArray[np.float64]

# Robinson and Robinson (1991), in the order of RESIDUES.
BACKGROUND = np.array([78, 51, 45, 54, 19, 43, 63, 74, 22, 51, 90, 57, 22, 39, 52, 71, 58, 13, 32, 64]) / 998
SCHEME = protein_scheme(BACKGROUND, BACKGROUND)
# The traceback keeps two blocks of so many scores: 8 MB a thread, for all but giant proteins.
_BLOCK_CELLS = 1_000_000
# About a twentieth of a second.
_CELLS_A_JOB = 200_000_000


class ProteinAlignments(NamedTuple):
    """The best local alignment of each pair of proteins. Starts and ends count residues.

    `identity` is the share of the columns, gaps included, with one residue twice; `base_identity` the share of the
    bases of the aligned codons that agree. Unknown codons count in neither. `aligned_a` is a share of A's protein.
    """

    gene_a: Numbers
    gene_b: Numbers
    bit_score: Reals
    identity: Reals
    base_identity: Reals
    aligned_a: Reals
    aligned_b: Reals
    start_a: Numbers
    end_a: Numbers
    start_b: Numbers
    end_b: Numbers

    @staticmethod
    def none_between(gene_a: Numbers, gene_b: Numbers) -> "ProteinAlignments":
        """Empty alignments, for pairs that were not aligned."""
        real, whole = np.zeros(len(gene_a)), np.zeros(len(gene_a), np.int64)
        return ProteinAlignments(gene_a, gene_b, real, real, real, real, real, whole, whole, whole, whole)

    def swapped(self) -> "ProteinAlignments":
        other_side = {"_a": "_b", "_b": "_a"}
        names = (name[:-2] + other_side.get(name[-2:], name[-2:]) for name in self._fields)
        return ProteinAlignments._make(getattr(self, name) for name in names)

    def take(self, rows: Numbers | NDArray[np.bool_]) -> "ProteinAlignments":
        return ProteinAlignments._make(column[rows] for column in self)

    def joined(self, other: "ProteinAlignments") -> "ProteinAlignments":
        return ProteinAlignments._make(np.concatenate(columns) for columns in zip(self, other, strict=True))


class Blocks(NamedTuple):
    """The gap-free blocks of pairs of proteins, in residues, in order along each pair."""

    gene_a: Numbers
    gene_b: Numbers
    start_a: Numbers
    start_b: Numbers
    length: Numbers


def align_proteins(a: Proteins, b: Proteins, gene_a: Numbers, gene_b: Numbers, threads: int = 1) -> ProteinAlignments:
    """Align each protein of `gene_a` to that of `gene_b`. Swapping A and B gives the same alignments."""
    return align_with_blocks(a, b, gene_a, gene_b, threads)[0]


def align_with_blocks(
    a: Proteins, b: Proteins, gene_a: Numbers, gene_b: Numbers, threads: int = 1
) -> tuple[ProteinAlignments, Blocks]:
    """Do as `align_proteins` does, and also give the alignments' blocks."""
    aligner, vectors = protein_aligner(), use_vectors()
    length_a, length_b = a.lengths[gene_a], b.lengths[gene_b]
    job_of_pair = np.cumsum(length_a * length_b) // _CELLS_A_JOB
    bounds = [0, *(np.flatnonzero(np.diff(job_of_pair)) + 1), len(gene_a)]

    def work(job: tuple[int, int]) -> tuple[Numbers, Numbers]:
        rows, blocks = aligner.align(a, b, gene_a[slice(*job)].copy(), gene_b[slice(*job)].copy(), vectors)
        blocks[:, 0] += job[0]
        return rows, blocks

    done = ordered_map(work, list(pairwise(bounds)), threads, "Aligning proteins")
    rows, blocks = map(np.concatenate, zip(*done, strict=True))
    steps, start_a, end_a, start_b, end_b, columns, same_residues, same_bases, bases = rows.T
    bits = (SCHEME.gapped_lambda * steps / STEPS_A_POINT - math.log(SCHEME.k)) / math.log(2)
    counts = (same_residues, columns), (same_bases, bases), (end_a - start_a, length_a), (end_b - start_b, length_b)
    identity, base_identity, aligned_a, aligned_b = (part / np.maximum(whole, 1) for part, whole in counts)
    alignments = ProteinAlignments(
        gene_a, gene_b, bits, identity, base_identity, aligned_a, aligned_b, start_a, end_a, start_b, end_b
    )
    return alignments, Blocks(gene_a[blocks[:, 0]], gene_b[blocks[:, 0]], *blocks[:, 1:].T)


@cache
def protein_aligner(block_cells: int = _BLOCK_CELLS) -> Aligner:
    scores = np.ascontiguousarray(SCHEME.matrix[:STOP, :STOP])
    gap_costs = STEPS_A_POINT * SCHEME.gap_open, STEPS_A_POINT * SCHEME.gap_extend
    return Aligner(scores, BACKGROUND, SCHEME.ungapped_lambda, *gap_costs, block_cells)
