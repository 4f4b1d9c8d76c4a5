"""From a table and two annotations to gene pairs."""

import numpy as np

from killick.genes.co_orthologs import copies_in_b, pieces_in_b
from killick.genes.links import Links, linked_genes
from killick.genes.loci import loci_of
from killick.genes.neighbours import OrientedPairs, support
from killick.genes.orthology import classify
from killick.genes.overlap import Flags, Numbers, on_table
from killick.genes.pairs import HOMOLOG, ORTHOLOG, GenePair, gene_cells
from killick.genes.protein_hits import MAX_EVALUE, ProteinSearch
from killick.genes.protein_orthology import Evidence, ProteinPairing
from killick.genomes.genes import Genes
from killick.genomes.genome import Genome
from killick.tables.gaps import require_placed_gaps
from killick.tables.matches import Column, Matches

_DECIMALS = 4


def pair_genes(
    matches: Matches,
    genes_a: Genes,
    genes_b: Genes,
    min_overlap: int | None = None,
    genomes: tuple[Genome, Genome] | None = None,
    search: ProteinSearch | None = None,
    threads: int = 1,
) -> list[GenePair]:
    """List the pairs of genes that a table links, or the `search` of their proteins, in order along A.

    Identities leave out the columns with an N, if the table has its bases or its `genomes` are given.
    """
    require_placed_gaps(matches.kept(), "pairing genes")
    a, b = on_table(matches, genes_a, genes_b)
    loci_a, loci_b = loci_of(a, matches.a), loci_of(b, matches.b)
    links = linked_genes(matches.kept(), a, b, min_overlap, genomes)
    links = links.take(np.lexsort([*_place_keys(b, links.gene_b), *_place_keys(a, links.gene_a)]))
    is_ortholog = classify(links, a, b, loci_a, loci_b)
    pairs, shares, of_proteins = OrientedPairs(links.gene_a, links.gene_b, links.reverse), _shares(links, a, b), []
    if search is not None:
        pairing = ProteinPairing(a, b, loci_a, loci_b, search, links, is_ortholog, threads)
        evidence, is_ortholog = pairing.orthologs()
        pairs, shares = pairing.oriented(evidence), _fuller_shares(shares, evidence, a, b)
        of_proteins = _protein_columns(evidence, is_ortholog, search, threads)

    is_in_order = support(pairs, loci_a, loci_b, is_ortholog) > 0
    relations = np.array([HOMOLOG, ORTHOLOG], object)[is_ortholog.astype(int)]
    *place_a, product_a, is_pseudo_a = _cells(a, pairs.gene_a)
    *place_b, product_b, is_pseudo_b = _cells(b, pairs.gene_b)
    columns = [*place_a, *place_b, relations, *shares.round(_DECIMALS), is_in_order]
    columns += [product_a, product_b, is_pseudo_a, is_pseudo_b, *of_proteins]
    order = np.lexsort([*_place_keys(b, pairs.gene_b), *_place_keys(a, pairs.gene_a)])
    return list(map(GenePair, *(column[order].tolist() for column in columns)))


def _cells(genes: Genes, numbers: Numbers) -> Column:
    """Seven rows, with a column for each of these genes: its name and place, its product, and if it is a pseudogene."""
    cells = [(*gene_cells(gene), gene.product, gene.is_pseudogene) for gene in genes.genes]
    return np.array(cells, object).reshape(-1, 7)[numbers].T


def _shares(links: Links, a: Genes, b: Genes) -> Column:
    """Three rows: each pair's identity, and the share of either gene that is aligned."""
    return np.array([links.identity, links.bases_a / a.lengths[links.gene_a], links.bases_b / b.lengths[links.gene_b]])


def _fuller_shares(of_links: Column, evidence: Evidence, a: Genes, b: Genes) -> Column:
    """The shares by the table, or by the aligned codons where the proteins are related and align more."""
    found = evidence.proteins
    in_a = np.minimum(3 * (found.end_a - found.start_a) / a.lengths[found.gene_a], 1)
    in_b = np.minimum(3 * (found.end_b - found.start_b) / b.lengths[found.gene_b], 1)
    of_links = np.append(of_links, np.zeros((3, 1)), axis=1)[:, evidence.link]
    aligns_more = (evidence.evalue <= MAX_EVALUE) & (in_a + in_b > of_links[1] + of_links[2])
    return np.where(aligns_more, [found.base_identity, in_a, in_b], of_links)


def _protein_columns(evidence: Evidence, is_ortholog: Flags, search: ProteinSearch, threads: int) -> list[Column]:
    """The last five columns of a `GenePair`."""
    found, is_related = evidence.proteins, evidence.evalue <= MAX_EVALUE
    measures = found.identity.round(_DECIMALS), found.bit_score.round(1), evidence.evalue
    columns = [np.where(found.end_a > 0, measure, np.array(None)) for measure in measures]
    is_copy = copies_in_b(found, is_related, is_ortholog, search.b, threads)
    is_copy |= copies_in_b(found.swapped(), is_related, is_ortholog, search.a, threads)
    split_in_a, split_in_b = (pieces_in_b(side, is_related, is_ortholog) for side in (found.swapped(), found))
    return [*columns, is_copy, np.array(["", "a", "b", "both"], object)[split_in_a + 2 * split_in_b]]


def _place_keys(genes: Genes, numbers: Numbers) -> list[Numbers]:
    """The keys by which `lexsort` puts these genes in order along their genome."""
    places = genes.places
    return [places.end[numbers], places.start[numbers], places.record[numbers]]
