"""From a table and two annotations to gene pairs."""

import numpy as np
import pyarrow as pa

from killick.core.limits import MAX_THREADS, require_integer
from killick.genes.links import linked_genes
from killick.genes.loci import loci_of
from killick.genes.min_overlap import MAX_MIN_OVERLAP
from killick.genes.orthology import classify
from killick.genes.overlap import Numbers, on_table
from killick.genes.pairs import HOMOLOG, ORTHOLOG, GenePair, gene_cells
from killick.genomes.annotation import as_genes
from killick.genomes.genes import Genes
from killick.genomes.genome import Genome
from killick.genomes.reading import GenomeLike
from killick.tables.buffers import to_arrow_column
from killick.tables.files import TableLike, load
from killick.tables.gaps import require_placed_gaps
from killick.tables.matches import Matches

_DECIMALS = 4
_DTYPES = {str: "object", int: "int64", float: "float64", bool: "bool"}


def call_genes(
    table: TableLike, genes_a: GenomeLike, genes_b: GenomeLike, *, min_overlap: int | None = None, threads: int = 1
) -> pa.Table:
    """The pairs of genes that a table of any kind links, in order along A.

    The genes come from GenBank, EMBL, GFF3, GTF or BED files, or from genomes that were read with theirs. A pair's
    `relation` is "ortholog" if each gene is the other's best in the primary rows, neighbours breaking ties, and else
    "homolog". A pair needs `min_overlap` aligned bases: by default 60 from alignments and 20 from anchors, or half a
    short gene.
    """
    require_integer("--threads", threads, 1, MAX_THREADS)
    if min_overlap is not None:
        require_integer("--min-overlap", min_overlap, 1, MAX_MIN_OVERLAP)
    pairs = pair_genes(load(table), as_genes(genes_a), as_genes(genes_b), min_overlap)
    kinds = GenePair.__annotations__.values()
    columns = [np.array([pair[number] for pair in pairs], _DTYPES[kind]) for number, kind in enumerate(kinds)]
    return pa.Table.from_arrays([to_arrow_column(column) for column in columns], list(GenePair._fields))


def pair_genes(
    matches: Matches,
    genes_a: Genes,
    genes_b: Genes,
    min_overlap: int | None = None,
    genomes: tuple[Genome, Genome] | None = None,
) -> list[GenePair]:
    """List the pairs of genes that a table links, in order along A.

    Identities leave out the columns with an N, if the table has its bases or its `genomes` are given.
    """
    require_placed_gaps(matches.kept(), "pairing genes")
    a, b = on_table(matches, genes_a, genes_b)
    links = linked_genes(matches.kept(), a, b, min_overlap, genomes)
    links = links.take(np.lexsort([*_place_keys(b, links.gene_b), *_place_keys(a, links.gene_a)]))
    shares = links.identity, links.bases_a / a.lengths[links.gene_a], links.bases_b / b.lengths[links.gene_b]
    verdicts = classify(links, a, b, loci_of(a, matches.a), loci_of(b, matches.b))
    columns = links.gene_a, links.gene_b, *verdicts, *(share.round(_DECIMALS) for share in shares)
    return [
        GenePair(
            *gene_cells(a[gene_a]),
            *gene_cells(b[gene_b]),
            ORTHOLOG if is_ortholog else HOMOLOG,
            identity,
            aligned_a,
            aligned_b,
            is_in_order,
            a[gene_a].product,
            b[gene_b].product,
            a[gene_a].is_pseudogene,
            b[gene_b].is_pseudogene,
        )
        for gene_a, gene_b, is_ortholog, is_in_order, identity, aligned_a, aligned_b in zip(
            *(column.tolist() for column in columns), strict=True
        )
    ]


def _place_keys(genes: Genes, numbers: Numbers) -> list[Numbers]:
    """The keys by which `lexsort` puts these genes in order along their genome."""
    places = genes.places
    return [places.end[numbers], places.start[numbers], places.record[numbers]]
