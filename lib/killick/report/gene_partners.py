"""The two genomes' genes, their pairs, and what became of each."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from killick.genes.pairs import Fate, GenePair
from killick.genomes.catalog import Catalog
from killick.genomes.genes import Genes
from killick.tables.matches import Column


@dataclass(frozen=True, eq=False)
class Annotation:
    """The genes of the sides ("a", "b") that have any. `pairs` is None, and `fates` empty, if they were not paired.

    `origins` says of a side whether its genes were "predicted" or "placed"; by default they were "given".
    """

    genes: Mapping[str, Genes] = field(default_factory=dict)
    pairs: Sequence[GenePair] | None = None
    fates: Sequence[Fate] = ()
    origins: Mapping[str, str] = field(default_factory=dict)

    def fates_of(self, side: str) -> list[Fate]:
        """One row for each of a side's genes, in their order, if they were paired."""
        return [fate for fate in self.fates if fate.genome == side]

    def have_fate(self, side: str, *fates: str) -> Column:
        """Whether each of a side's genes has one of these fates."""
        if self.pairs is None:
            return np.zeros(len(self.genes[side]), bool)
        return np.array([row.fate in fates for row in self.fates_of(side)], bool)

    def records(self, side: str, catalog: Catalog) -> Column:
        """Each gene's record in the catalog, or -1 if it lies outside what the catalog knows."""
        genes = self.genes[side]
        numbers = np.array([catalog.numbers.get(name, -1) for name in genes.records], np.int64)[genes.places.record]
        return np.where(genes.places.end <= np.append(catalog.lengths, 0)[numbers], numbers, -1)
