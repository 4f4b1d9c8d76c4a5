"""Two genomes' genes: their proteins searched before the genomes are aligned, and their pairs and fates after."""

from dataclasses import dataclass
from functools import cached_property

from killick.anchors.segments.known import KnownAnchors
from killick.genes.calling import pair_genes
from killick.genes.fates import gene_fates
from killick.genes.pairs import GIVEN, PLACED, PREDICTED, Fate, GenePair
from killick.genes.protein_anchors import protein_anchors
from killick.genes.protein_hits import ProteinSearch, search_proteins
from killick.pipeline.genome_genes import GenomeGenes, genes_like, own_genes
from killick.scoring.space import GenomePair
from killick.tables.intervals import Intervals
from killick.tables.matches import Matches

# If one genome's genes are less dense than this share of the other's, its annotation may be only a selection.
_LEAST_DENSITY = 0.5


@dataclass(frozen=True, eq=False)
class GeneComparison:
    """The genes of A and of B. The tables that its methods take must be bound to their genomes."""

    a: GenomeGenes
    b: GenomeGenes
    threads: int = 1

    @cached_property
    def search(self) -> ProteinSearch:
        return search_proteins(self.a.proteins, self.b.proteins, self.threads)

    def known_anchors(self) -> KnownAnchors | None:
        """Give the anchors that guide the search of the genomes, unless the genes are a guess or plainly too few."""
        a, b = self.a, self.b
        shares = [3 * side.proteins.size / max(side.genome.size, 1) for side in (a, b) if side.origin == GIVEN]
        if PREDICTED in (a.origin, b.origin) or min(shares) <= _LEAST_DENSITY * max(shares):
            return None
        anchors = protein_anchors(self.search, a.genome.catalog, b.genome.catalog)
        # Placing genes has searched the rest already.
        searched = _all_bases if PLACED in (a.origin, b.origin) else _coding_bases
        return KnownAnchors(anchors, (searched(a), searched(b)), min(shares))

    def pairs(self, table: Matches, min_overlap: int | None = None) -> list[GenePair]:
        genomes = self.a.genome, self.b.genome
        return pair_genes(table, self.a.genes, self.b.genes, min_overlap, genomes, self.search, self.threads)

    def fates(self, table: Matches, pairs: list[GenePair]) -> list[Fate]:
        a, b = self.a, self.b
        is_stopped = a.proteins.inner_stops > 0, b.proteins.inner_stops > 0
        codes = a.genetic_code, b.genetic_code
        return gene_fates(table, (a.genes, b.genes), pairs, (a.genome, b.genome), codes, is_stopped)


def _all_bases(side: GenomeGenes) -> Intervals:
    return Intervals.whole(side.genome.catalog.lengths)


def _coding_bases(side: GenomeGenes) -> Intervals:
    exons = side.proteins.exons
    is_read = side.proteins.lengths[exons.gene] > 0
    return Intervals.of(exons.record[is_read], exons.start[is_read], exons.end[is_read])


def genes_to_compare(pair: GenomePair) -> GeneComparison | None:
    """Take each genome's own genes, given or predicted. If only one has any, they are placed on the other."""
    prepared_a, prepared_b = pair.prepared
    a, b = own_genes(prepared_a), own_genes(prepared_b)
    if a and not b:
        b = genes_like(a, prepared_b)
    elif b and not a:
        a = genes_like(b, prepared_a)
    return GeneComparison(a, b, pair.threads) if a and b else None


def given_genes(pair: GenomePair) -> GeneComparison:
    """Take the genes that both genomes came with; a genome without any is refused."""
    a, b = (GenomeGenes.given(prepared) for prepared in pair.prepared)
    return GeneComparison(a, b, pair.threads)
