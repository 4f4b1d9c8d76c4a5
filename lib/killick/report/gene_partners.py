"""The two genomes' genes, and which of them have a partner."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from killick.genes.pairs import ORTHOLOG
from killick.genomes.catalog import Catalog
from killick.genomes.genes import Genes
from killick.report.not_searched import not_searched
from killick.tables.matches import Column, Matches

if TYPE_CHECKING:
    from killick.genes.pairs import GenePair

# A gene without a partner is NOT_SEARCHED if most of its bases were not, and else ONLY_HERE.
ONLY_HERE, NOT_SEARCHED, WITH_HOMOLOG, WITH_ORTHOLOG = range(4)


@dataclass(frozen=True, eq=False)
class Annotation:
    """The genes of the sides ("a", "b") that have any, and their pairs, which are None if genes were not paired."""

    genes: Mapping[str, Genes] = field(default_factory=dict)
    pairs: Sequence["GenePair"] | None = None

    def status(self, side: str, matches: Matches) -> Column:
        """For each gene: ONLY_HERE, NOT_SEARCHED, WITH_HOMOLOG or WITH_ORTHOLOG. `matches` gave the pairs."""
        best: dict[tuple[str, str], int] = {}
        for pair in self.pairs or ():
            key = (pair.gene_a, pair.seq_a) if side == "a" else (pair.gene_b, pair.seq_b)
            best[key] = max(best.get(key, ONLY_HERE), WITH_ORTHOLOG if pair.relation == ORTHOLOG else WITH_HOMOLOG)
        status = np.array([best.get((gene.name, gene.record), ONLY_HERE) for gene in self.genes[side].genes], np.int8)
        status[(status == ONLY_HERE) & self._mostly_not_searched(side, matches)] = NOT_SEARCHED
        return status

    def records(self, side: str, catalog: Catalog) -> Column:
        """Each gene's record in the catalog, or -1 if it lies outside what the catalog knows."""
        genes = self.genes[side]
        numbers = np.array([catalog.numbers.get(name, -1) for name in genes.records], np.int64)[genes.places.record]
        return np.where(genes.places.end <= np.append(catalog.lengths, 0)[numbers], numbers, -1)

    def _mostly_not_searched(self, side: str, matches: Matches) -> Column:
        genes = self.genes[side]
        exons = genes.exons
        record = self.records(side, getattr(matches, side))[exons.gene]
        known = record >= 0
        skipped = not_searched(matches, side).overlap(record[known], exons.start[known], exons.end[known])
        mostly: Column = 2 * np.bincount(exons.gene[known], skipped, len(genes)) > genes.lengths
        return mostly


def annotation_of(
    genes_a: Genes | None, genes_b: Genes | None, pairs: Sequence["GenePair"] | None = None
) -> Annotation:
    return Annotation({side: genes for side, genes in (("a", genes_a), ("b", genes_b)) if genes is not None}, pairs)
