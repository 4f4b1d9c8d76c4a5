"""One genome's genes and proteins: as given, predicted, or placed by another genome's."""

from dataclasses import dataclass, replace
from functools import cached_property

from killick.coding.prediction import LARGEST_DENSE_GENOME, genes_if_dense
from killick.coding.proteins import NO_PROTEIN_STOPS, Proteins, proteins_of
from killick.core.errors import warn
from killick.core.output import write_text
from killick.core.paths import StrPath
from killick.formats.annotation import annotation_text
from killick.genes.pairs import GIVEN, PLACED, PREDICTED
from killick.genomes.annotation import as_genes
from killick.genomes.genes import Genes
from killick.genomes.genome import Genome
from killick.genomes.texts import layout
from killick.scoring.sides import PreparedGenome

# An annotation may have this share of genes that cannot be read, such as long pseudogenes, without a warning.
_MOST_UNREAD = 0.05


@dataclass(frozen=True, eq=False)
class GenomeGenes:
    """A genome's genes, which are `on` its catalog. Their `origin` is GIVEN, PREDICTED or PLACED."""

    genome: Genome
    genes: Genes
    genetic_code: int
    origin: str

    @staticmethod
    def given(prepared: PreparedGenome) -> "GenomeGenes":
        """Take the genes that a genome came with; one without any is refused."""
        genome = prepared.genome
        return GenomeGenes(genome, as_genes(genome).on(genome.catalog, genome.name), prepared.genetic_code, GIVEN)

    @cached_property
    def proteins(self) -> Proteins:
        proteins = proteins_of(self.genome, self.genes, self.genetic_code)
        unread = int((proteins.inner_stops >= NO_PROTEIN_STOPS).sum())
        if unread > _MOST_UNREAD * len(proteins):
            problem = f"{unread:,} of the {len(proteins):,} genes in {self.genes.source} are full of stop codons"
            warn(f"{problem}, so only their bases are compared; if they have introns, give GFF3, GTF or BED12.")
        return proteins

    def as_genome(self) -> Genome:
        return replace(self.genome, genes=self.genes, declared_genetic_code=self.genetic_code)

    def write(self, path: StrPath) -> None:
        """Write the genes as GFF3."""
        source = "Pyrodigal" if self.origin == PREDICTED else "killick"
        lengths = dict(zip(self.genome.catalog.ids, self.genome.catalog.lengths.tolist(), strict=True))
        write_text(path, annotation_text(self.genes, lengths, source))


def own_genes(prepared: PreparedGenome) -> GenomeGenes | None:
    """Give the genes that a genome came with, or else predict them if it is gene-dense."""
    genome = prepared.genome
    if genome.genes is not None:
        return GenomeGenes.given(prepared)
    if not 0 < genome.size <= LARGEST_DENSE_GENOME:
        return None
    genes = genes_if_dense(genome, prepared.genetic_code, prepared.threads)
    return None if genes is None else GenomeGenes(genome, genes, prepared.genetic_code, PREDICTED)


def genes_like(models: GenomeGenes, prepared: PreparedGenome) -> GenomeGenes:
    """Place another genome's proteins on this one."""
    from killick.genes.placing import placed_genes

    genome, code, likely = prepared.genome, prepared.genetic_code, prepared.likely_genes
    frames = layout(genome, translated=True).places(likely.start, likely.lengths)
    genes = placed_genes(models.genes, models.proteins, genome, frames, code, prepared.threads)
    return GenomeGenes(genome, genes, code, PLACED)
