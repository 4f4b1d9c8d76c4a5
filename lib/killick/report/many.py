"""All that is known of many genomes together."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from killick.genes.families.listing import CORE, SHELL, UNIQUE, Family, FamilyFate, FamilyGene, Record, gathered
from killick.genes.pairs import FATES
from killick.relatedness.matrices import MATRICES, Matrix, PairRow, matrix_of
from killick.relatedness.tree import Join


@dataclass(frozen=True, eq=False)
class ManyGenomes:
    """`origins` says where each genome's genes came from, and is None for one that has none. All is in tree order."""

    origins: dict[str, str | None]
    records: list[Record]
    genes: list[FamilyGene]
    fates: list[FamilyFate]
    pairs: list[PairRow]
    tree: str
    joins: list[Join]

    @property
    def names(self) -> list[str]:
        return list(self.origins)

    @cached_property
    def families(self) -> list[Family]:
        return gathered(self.genes, self.fates)

    @cached_property
    def matrices(self) -> dict[str, Matrix]:
        counts = Counter(genome for family in self.families for genome in family.copies)
        return {measure: matrix_of(self.pairs, measure, {n: counts[n] for n in self.names}) for measure in MATRICES}

    @property
    def measures(self) -> list[str]:
        """Those that apply to some pair. The first is the finest that applies to all."""
        known = {measure: (~np.isnan(matrix)).sum() for measure, matrix in self.matrices.items()}
        measures = [measure for measure in MATRICES if known[measure] > len(self.names)]
        first = next(each for each in ("ani", "aai", "shared_genes") if known[each] == len(self.names) ** 2)
        return [first, *(measure for measure in measures if measure != first)]

    @property
    def family_counts(self) -> dict[str, int]:
        counts = Counter(family.genes[0].kind for family in self.families)
        return {kind: counts[kind] for kind in (CORE, SHELL, UNIQUE)}

    @property
    def fate_counts(self) -> dict[str, int]:
        counts = Counter(fate.fate for fate in self.fates)
        return {fate: counts[fate] for fate in FATES if counts[fate]}
