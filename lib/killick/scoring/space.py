"""Two genomes as a search space: of DNA, or of protein."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from killick.core.parallel import ordered_map
from killick.genomes.genome import Genome
from killick.scoring._scorer import Scorer
from killick.scoring.memory import index_room
from killick.scoring.parameters import DNA, PROTEIN, Parameters
from killick.scoring.schemes import Scheme, dna_scheme, protein_scheme
from killick.scoring.sides import PreparedGenome, Side
from killick.tables.intervals import Intervals


@dataclass(frozen=True, eq=False)
class Space:
    """`likely_genes` are those of A and of B, as positions in their texts; DNA has none."""

    a: Side
    b: Side
    scheme: Scheme
    parameters: Parameters
    likely_genes: tuple[Intervals, Intervals] | None = None

    @property
    def translated(self) -> bool:
        return self.a.text.translated

    @property
    def size(self) -> float:
        """The pairs of letters at which an alignment can start. In DNA, a pair and its mirror image are one."""
        return self.a.size * self.b.size / (1 if self.translated else 2)

    @property
    def density(self) -> float:
        """How many of those pairs there are to a pair of bases, on one relative strand."""
        return self.size / max(2 * self.a.text.genome.size * self.b.text.genome.size, 1)

    def scorer(self) -> Scorer:
        return Scorer(self.scheme, self.a.reader, self.b.reader)

    def frame_penalty(self, positions_a: NDArray[np.int64], positions_b: NDArray[np.int64]) -> NDArray[np.float64]:
        """The nats that an alignment around these text positions loses for lying outside the likely genes."""
        if self.likely_genes is None:
            return np.zeros(len(positions_a))
        every_frame = 4 * self.a.text.genome.size * self.b.text.genome.size / PROTEIN.unlikely_frame_share
        genes_a, genes_b = self.likely_genes
        is_likely = genes_a.overlap(0, positions_a, positions_a + 1) & genes_b.overlap(0, positions_b, positions_b + 1)
        return np.where(is_likely, 0.0, math.log(max(every_frame / self.size, 1)))


def dna_space(a: Side, b: Side) -> Space:
    return Space(a, b, dna_scheme(a.composition, b.composition), DNA)


@dataclass(frozen=True, eq=False)
class GenomePair:
    """Builds each space on first use. A genetic code of None is worked out; `max_memory` is in bytes."""

    a: Genome
    b: Genome
    given_codes: tuple[int | None, int | None] = (None, None)
    threads: int = 1
    max_memory: int | None = None

    @property
    def is_masked(self) -> bool:
        return self.a.is_masked or self.b.is_masked

    @cached_property
    def index_room(self) -> float:
        return index_room(self.a, self.b, self.max_memory)

    @cached_property
    def prepared(self) -> tuple[PreparedGenome, PreparedGenome]:
        code_a, code_b = self.given_codes
        return PreparedGenome(self.a, code_a, self.threads), PreparedGenome(self.b, code_b, self.threads)

    @cached_property
    def genetic_codes(self) -> tuple[int, int]:
        code_a, code_b = ordered_map(lambda genome: genome.genetic_code, self.prepared, self.threads)
        return code_a, code_b

    @cached_property
    def coding_shares(self) -> tuple[float, float]:
        share_a, share_b = ordered_map(lambda genome: genome.coding_share, self.prepared, self.threads)
        return share_a, share_b

    @cached_property
    def dna(self) -> Space:
        return dna_space(*(genome.dna for genome in self.prepared))

    @cached_property
    def protein(self) -> Space:
        list(ordered_map(lambda genome: genome.gene_model, self.prepared, self.threads))
        a, b = self.prepared
        scheme = protein_scheme(a.protein.composition, b.protein.composition)
        return Space(a.protein, b.protein, scheme, PROTEIN, (a.likely_genes, b.likely_genes))
