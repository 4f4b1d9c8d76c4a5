"""AAI as EzAAI has it (Kim and others 2021), and POCP (Qin and others 2014)."""

from typing import NamedTuple

import numpy as np

from killick.coding.proteins import Proteins
from killick.dp.proteins import ProteinAlignments
from killick.genes.candidates import ranks
from killick.genes.protein_hits import evalues

# What both methods ask of a match: its identity, the share of a protein that it covers, and its E-value.
_LEAST_IDENTITY, _LEAST_COVERED, _MAX_EVALUE = 0.4, 0.5, 1e-5


class ProteinMeasures(NamedTuple):
    """`aai` is the mean over `pairs` pairs, and None without any. `pocp` is None if a genome has no protein."""

    aai: float | None
    pairs: int
    pocp: float | None


def protein_measures(hits: ProteinAlignments, a: Proteins, b: Proteins) -> ProteinMeasures:
    """Work out AAI and POCP from the `protein_hits` of two genomes."""
    hits = hits.take((evalues(hits, a, b) < _MAX_EVALUE) & (hits.identity >= _LEAST_IDENTITY))
    whole = hits.take(np.minimum(hits.aligned_a, hits.aligned_b) >= _LEAST_COVERED)
    millibits = np.rint(1000 * whole.bit_score).astype(np.int64)
    identities = whole.identity[(ranks(whole.gene_a, millibits) == 0) & (ranks(whole.gene_b, millibits) == 0)]

    hits = hits.take(hits.identity > _LEAST_IDENTITY)
    sides = (hits.gene_a, hits.aligned_a), (hits.gene_b, hits.aligned_b)
    conserved = sum(len(set(genes[covered > _LEAST_COVERED].tolist())) for genes, covered in sides)
    counts = np.count_nonzero(a.lengths), np.count_nonzero(b.lengths)
    pocp = conserved / int(sum(counts)) if all(counts) else None
    return ProteinMeasures(float(identities.mean()) if len(identities) else None, len(identities), pocp)
