"""Every protein of one genome against every protein of another."""

import numpy as np

from killick.coding.proteins import Proteins
from killick.dp.proteins import ProteinAlignments, Reals, align_proteins
from killick.genes.candidates import candidate_pairs

# Chance gives about one protein in a thousand such a hit, at most.
MAX_EVALUE = 1e-3


def protein_hits(a: Proteins, b: Proteins, threads: int = 1, max_evalue: float = MAX_EVALUE) -> ProteinAlignments:
    """Find the significant alignments between two genomes' proteins, in order of A's genes and then of B's.

    In a large family, each protein has its best MOST_CANDIDATES partners, and those that chose it.
    """
    found = align_proteins(a, b, *candidate_pairs(a, b, threads), threads)
    found = found.take(evalues(found, a, b) <= max_evalue)
    return found.take(np.lexsort((found.gene_b, found.gene_a)))


def evalues(found: ProteinAlignments, a: Proteins, b: Proteins) -> Reals:
    """How many hits as good chance gives one protein in the other genome: the geometric mean of both directions."""
    space = np.sqrt(a.lengths[found.gene_a] * float(b.size) * b.lengths[found.gene_b] * float(a.size))
    return np.where(found.end_a > 0, space * np.exp2(-found.bit_score), np.inf)
