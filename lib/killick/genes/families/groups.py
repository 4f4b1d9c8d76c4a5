"""Groups of genes that grow into families, and the rule that keeps paralogs apart."""

import numpy as np

from killick.genes.overlap import Numbers

# Two groups with genes of the same genomes are paralogs. This share of the smaller one's genomes may be in both, since
# one misplaced gene should not split a large family.
_MOST_SHARED = 0.2


class Groups:
    """At first each gene is alone. A group goes by its lowest gene; `genomes` has a bit for each that it is in."""

    def __init__(self, member_of: Numbers) -> None:
        self._parents = list(range(len(member_of)))
        self.genomes = [1 << member for member in member_of.tolist()]

    def of(self, gene: int) -> int:
        parents = self._parents
        while parents[gene] != gene:
            parents[gene] = parents[parents[gene]]
            gene = parents[gene]
        return gene

    def of_all(self) -> Numbers:
        return np.array([self.of(gene) for gene in range(len(self._parents))], np.int64)

    def join(self, gene: int, other: int) -> None:
        kept, gone = sorted((self.of(gene), self.of(other)))
        self._parents[gone] = kept
        self.genomes[kept] |= self.genomes[gone]

    def join_unless_paralogs(self, gene: int, other: int) -> None:
        first, second = self.of(gene), self.of(other)
        if first != second and self.may_join(first, second):
            self.join(first, second)

    def may_join(self, group: int, other: int) -> bool:
        return are_apart(self.genomes[group], self.genomes[other])


def are_apart(genomes: int, others: int) -> bool:
    """Whether two sets of genomes, a bit for each, have next to none in common."""
    shared = genomes & others
    return not shared or shared.bit_count() <= _MOST_SHARED * min(genomes.bit_count(), others.bit_count())


def genes_by_group(group_of: Numbers) -> dict[int, Numbers]:
    order = np.argsort(group_of, kind="stable")
    groups, starts = np.unique(group_of[order], return_index=True)
    return dict(zip(groups.tolist(), np.split(order, starts[1:]), strict=False))
