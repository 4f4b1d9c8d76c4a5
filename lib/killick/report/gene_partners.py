"""The two genomes' genes, and which of them have a partner."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from killick.genes.pairs import ORTHOLOG
from killick.genomes.catalog import Catalog
from killick.genomes.genes import Genes
from killick.tables.matches import Column

if TYPE_CHECKING:
    from killick.genes.pairs import GenePair

UNPAIRED, WITH_HOMOLOG, WITH_ORTHOLOG = range(3)


@dataclass(frozen=True, eq=False)
class Annotation:
    """The genes of the sides ("a", "b") that have any, and their pairs, which are None if genes were not paired."""

    genes: Mapping[str, Genes] = field(default_factory=dict)
    pairs: Sequence["GenePair"] | None = None

    def status(self, side: str) -> Column:
        """For each gene: UNPAIRED, WITH_HOMOLOG or WITH_ORTHOLOG."""
        best: dict[tuple[str, str], int] = {}
        for pair in self.pairs or ():
            key = (pair.gene_a, pair.seq_a) if side == "a" else (pair.gene_b, pair.seq_b)
            best[key] = max(best.get(key, UNPAIRED), WITH_ORTHOLOG if pair.relation == ORTHOLOG else WITH_HOMOLOG)
        return np.array([best.get((gene.name, gene.record), UNPAIRED) for gene in self.genes[side].genes], np.int8)

    def records(self, side: str, catalog: Catalog) -> Column:
        """Each gene's record in the catalog, or -1 if it lies outside what the catalog knows."""
        genes = self.genes[side]
        numbers = np.array([catalog.numbers.get(name, -1) for name in genes.records], np.int64)[genes.places.record]
        return np.where(genes.places.end <= np.append(catalog.lengths, 0)[numbers], numbers, -1)


def annotation_of(
    genes_a: Genes | None, genes_b: Genes | None, pairs: Sequence["GenePair"] | None = None
) -> Annotation:
    return Annotation({side: genes for side, genes in (("a", genes_a), ("b", genes_b)) if genes is not None}, pairs)
