"""Families as they are written and shown: by name, with the genomes that have them."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from killick.genes.pairs import UNANNOTATED

CORE, SHELL, UNIQUE = "core", "shell", "unique"
_SAYS_NOTHING = ("hypothetical", "uncharacteri", "unknown")


class FamilyGene(NamedTuple):
    """A row of families.tsv. `kind` says whether all genomes have the family, several, or one."""

    family: str
    genome: str
    gene: str
    seq: str
    start: int
    end: int
    strand: str
    product: str
    kind: str


class FamilyFate(NamedTuple):
    """A row of fates.tsv: what a genome has of a family of which it has no gene, and where."""

    family: str
    genome: str
    fate: str
    seq: str | None
    start: int | None
    end: int | None
    strand: str | None
    gene: str | None
    damage: str | None


class Record(NamedTuple):
    """A row of records.tsv. `circular` is None if the genome's file does not say."""

    genome: str
    seq: str
    length: int
    circular: bool | None


class Family(NamedTuple):
    """One family's genes, and its fates in the genomes that have none."""

    name: str
    genes: list[FamilyGene]
    fates: list[FamilyFate]

    @property
    def product(self) -> str:
        """The commonest product that says something, if any does."""
        counts = Counter(gene.product for gene in self.genes if gene.product)
        return max(counts, key=lambda text: (not text.lower().startswith(_SAYS_NOTHING), counts[text]), default="")

    @property
    def copies(self) -> dict[str, list[str]]:
        """The names of the genes in each genome that has the family. An unannotated one is named by its place."""
        copies = defaultdict(list)
        for gene in self.genes:
            copies[gene.genome].append(gene.gene)
        for fate in self.fates:
            if fate.fate == UNANNOTATED:
                copies[fate.genome].append(f"{UNANNOTATED}:{fate.seq}:{(fate.start or 0) + 1}-{fate.end}")
        return dict(copies)


def gathered(genes: Sequence[FamilyGene], fates: Sequence[FamilyFate] = ()) -> list[Family]:
    families = {name: Family(name, [], []) for name in dict.fromkeys(gene.family for gene in genes)}
    for gene in genes:
        families[gene.family].genes.append(gene)
    for fate in fates:
        families[fate.family].fates.append(fate)
    return list(families.values())


def kind_of(genomes_with_it: int, genomes: int) -> str:
    return CORE if genomes_with_it == genomes else SHELL if genomes_with_it > 1 else UNIQUE
