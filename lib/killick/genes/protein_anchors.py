"""Aligned proteins as translated anchors between the genomes, which guide the search for alignments."""

import numpy as np

from killick.coding.exons import CodingExons, Numbers
from killick.coding.proteins import Proteins
from killick.core.ranges import expanded
from killick.dp.proteins import Blocks
from killick.genes.orthology import among_best
from killick.genes.protein_hits import ProteinSearch
from killick.genomes.catalog import Catalog
from killick.tables.matches import Matches, build_matches

# In codons. A shorter block is mostly where an alignment happens to put its gaps.
_SHORTEST_ANCHOR = 8
# A hit gives anchors if it is this close to the best of either gene. Further paralogs are left to genes.tsv.
_SLACK = 0.05
# The unit of every table's weight is one base of an exact match.
_BITS_A_BASE = 2


def protein_anchors(search: ProteinSearch, catalog_a: Catalog, catalog_b: Catalog) -> Matches:
    """Cut the best hits' gap-free blocks at the introns of either gene. Each weighs its share of its hit's score."""
    hits, exons_a, exons_b = search.hits, search.a.exons, search.b.exons
    every = np.ones(len(hits.gene_a), bool)
    is_best_a, is_best_b = (among_best(gene, hits.bit_score, every, _SLACK) for gene in (hits.gene_a, hits.gene_b))
    keys = hits.gene_a * len(search.b) + hits.gene_b
    hit_of_block = np.searchsorted(keys, search.blocks.gene_a * len(search.b) + search.blocks.gene_b)
    is_wanted = (is_best_a | is_best_b)[hit_of_block]
    blocks, hit_of_block = Blocks._make(column[is_wanted] for column in search.blocks), hit_of_block[is_wanted]

    first_a = exons_a.first_bases(blocks.gene_a) + search.a.phases[blocks.gene_a] + 3 * blocks.start_a
    first_b = exons_b.first_bases(blocks.gene_b) + search.b.phases[blocks.gene_b] + 3 * blocks.start_b
    block, skipped, codons = _within_exons(exons_a, first_a, blocks.length)
    part, further, codons = _within_exons(exons_b, first_b[block] + 3 * skipped, codons)
    block, skipped = block[part], skipped[part] + further

    gene_a, gene_b, hit = blocks.gene_a[block], blocks.gene_b[block], hit_of_block[block]
    bits = hits.bit_score[hit] * codons / np.bincount(hit, codons)[hit]
    residues_a = _residues(search.a, gene_a, blocks.start_a[block] + skipped, codons)
    residues_b = _residues(search.b, gene_b, blocks.start_b[block] + skipped, codons)
    exon_a, start_a = exons_a.in_genome(first_a[block] + 3 * skipped, 3 * codons)
    exon_b, start_b = exons_b.in_genome(first_b[block] + 3 * skipped, 3 * codons)
    seq_a, end_a = exons_a.record[exon_a], start_a + 3 * codons
    columns = {
        "seq_a": seq_a,
        "seq_b": exons_b.record[exon_b],
        "start_a": start_a,
        "end_a": end_a,
        "start_b": start_b,
        "end_b": start_b + 3 * codons,
        "strand": exons_a.strand[exon_a] != exons_b.strand[exon_b],
        "frame": np.where(exons_a.strand[exon_a] < 0, -1 - (catalog_a.lengths[seq_a] - end_a) % 3, 1 + start_a % 3),
        "weight": np.ceil(bits / _BITS_A_BASE),
        "mismatches": np.add.reduceat(residues_a != residues_b, np.cumsum(codons) - codons, dtype=np.int64),
    }
    return build_matches("anchors", catalog_a, catalog_b, columns)


def _within_exons(exons: CodingExons, first: Numbers, codons: Numbers) -> tuple[Numbers, Numbers, Numbers]:
    """Cut stretches of the laid exons into whole codons of one exon: each part's stretch, first codon and codons."""
    bounds = exons.bounds
    stretch, exon = expanded(np.searchsorted(bounds, first, "right") - 1, np.searchsorted(bounds, first + 3 * codons))
    start = np.maximum(-((first[stretch] - bounds[exon]) // 3), 0)
    stop = np.minimum((bounds[exon + 1] - first[stretch]) // 3, codons[stretch])
    is_long = stop - start >= _SHORTEST_ANCHOR
    return stretch[is_long], start[is_long], (stop - start)[is_long]


def _residues(proteins: Proteins, gene: Numbers, start: Numbers, length: Numbers) -> Numbers:
    """Spell stretches of proteins, end to end."""
    first = proteins.starts[gene] + start
    return np.asarray(proteins.residues[expanded(first, first + length)[1]])
