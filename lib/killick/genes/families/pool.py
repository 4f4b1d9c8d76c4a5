"""The genes of many genomes, numbered as one list."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from killick.coding.proteins import Proteins
from killick.genes.loci import Loci
from killick.genes.overlap import Numbers
from killick.genomes.genes import Gene, Genes
from killick.genomes.genome import Genome

# A gene's neighbours are the genes so many loci away.
_STEPS = (-2, -1, 1, 2)


class Member(NamedTuple):
    """One of many genomes, with all that is worked out about it once. Its genes are `on` its catalog."""

    genome: Genome
    genes: Genes
    proteins: Proteins
    loci: Loci
    genetic_code: int


@dataclass(frozen=True, eq=False)
class GenePool:
    """Gene n of member m has the number `firsts[m] + n`."""

    members: Sequence[Member]

    def __len__(self) -> int:
        return int(self.firsts[-1])

    @cached_property
    def firsts(self) -> Numbers:
        return np.cumsum([0, *(len(member.genes) for member in self.members)])

    @cached_property
    def member_of(self) -> Numbers:
        return np.repeat(np.arange(len(self.members)), np.diff(self.firsts))

    @cached_property
    def genes(self) -> list[Gene]:
        return [gene for member in self.members for gene in member.genes.genes]

    @cached_property
    def lengths(self) -> Numbers:
        """In bases, without introns."""
        return np.concatenate([member.genes.lengths for member in self.members])

    @cached_property
    def proteins(self) -> Proteins:
        """All proteins, only for aligning: they do not know their exons."""
        parts = [member.proteins for member in self.members]
        offsets = np.cumsum([0, *(len(part.residues) for part in parts)])
        return replace(
            parts[0],
            codons=np.concatenate([part.codons for part in parts]),
            residues=np.concatenate([part.residues for part in parts]),
            starts=np.concatenate([part.starts + offset for part, offset in zip(parts, offsets, strict=False)]),
            lengths=np.concatenate([part.lengths for part in parts]),
        )

    @cached_property
    def neighbours(self) -> Numbers:
        """A row for each gene with one gene of each locus beside it, or -1 where its record ends."""
        rows = []
        for first, (_, genes, _, loci, _) in zip(self.firsts, self.members, strict=False):
            gene_of_locus = loci.longest_genes(genes)
            gene_of_locus[:-1] += first
            rows.append(np.column_stack([gene_of_locus[loci.beside(loci.of_gene, step)] for step in _STEPS]))
        return np.concatenate(rows)
