"""Orthologs by their proteins: best of each other first, then the weaker pairs that lie between those."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from killick.dp.proteins import ProteinAlignments, Reals, align_proteins
from killick.genes.candidates import MOST_CANDIDATES, ranks
from killick.genes.in_step import CHANCE_IN_STEP, LIKE_LENGTH, are_of_one_build
from killick.genes.links import Links
from killick.genes.loci import Loci
from killick.genes.neighbours import OrientedPairs, support, unpaired_in_line
from killick.genes.orthology import Merits, among_best, likeness_and_name, sole_best
from killick.genes.overlap import Flags, Numbers
from killick.genes.protein_hits import MAX_EVALUE, ProteinSearch, evalues, evalues_among, pair_evalues
from killick.genomes.genes import Genes

# Two genes left without partners pair off if they score this share of the best of either: anywhere, or in line with
# a pair of orthologs. The scores of paralogs differ by about a tenth from one way of scoring to the next.
_SHARE_ANYWHERE, _SHARE_IN_LINE = 0.9, 0.5
# A gene has three further chances: in line, among genes of its build, and where the table aligns it. Together they may
# give it as many false partners as the whole genome may.
_MAX_EVALUE_IN_SMALL_SPACE = MAX_EVALUE / 3
# Each round of new orthologs brings their neighbours within reach. Later rounds would add next to nothing.
_ROUNDS_BETWEEN_NEIGHBOURS = 2
# Being of one build is evidence only between genomes in which this share of the genes has an ortholog already.
_LEAST_PAIRED = 0.1
# Genes whose bases are this alike, over half of each, are related whatever their translations say. Unrelated genes of
# one composition, aligned because their neighbours are, often reach the second figure, which also needs one product.
_SURE_IDENTITY, _LIKELY_IDENTITY = 0.8, 0.62


class Evidence(NamedTuple):
    """Pairs of genes: their proteins' alignment, and their row among the `Links`, or -1.

    The `evalue` is that in the whole genome, or among a gene's few candidates in line if that is what holds the pair.
    """

    proteins: ProteinAlignments
    link: Numbers
    evalue: Reals

    def take(self, rows: Flags) -> "Evidence":
        return Evidence(self.proteins.take(rows), self.link[rows], self.evalue[rows])

    def joined(self, other: "Evidence") -> "Evidence":
        link, evalue = np.append(self.link, other.link), np.append(self.evalue, other.evalue)
        return Evidence(self.proteins.joined(other.proteins), link, evalue)


@dataclass(frozen=True, eq=False)
class ProteinPairing:
    """Pairs genes by their proteins. `links` are the pairs in the table, of which it alone calls some orthologs."""

    a: Genes
    b: Genes
    loci_a: Loci
    loci_b: Loci
    search: ProteinSearch
    links: Links
    is_linked_ortholog: Flags
    threads: int

    def orthologs(self) -> tuple[Evidence, Flags]:
        """Find every related pair, and tell which are orthologs."""
        evidence = self._hits_and_links()
        is_ortholog = self._best_of_each_other(evidence)
        tried = self._keys(evidence.proteins.gene_a, evidence.proteins.gene_b)[evidence.link < 0]
        is_ortholog = self._with_runners_up(evidence, is_ortholog)
        for _ in range(_ROUNDS_BETWEEN_NEIGHBOURS):
            orthologs = OrientedPairs._make(column[is_ortholog] for column in self.oriented(evidence))
            gene_a, gene_b = unpaired_in_line(orthologs, self.a, self.b, self.loci_a, self.loci_b)
            candidates = np.maximum(np.bincount(gene_a)[gene_a], np.bincount(gene_b)[gene_b])
            is_new = ~np.isin(self._keys(gene_a, gene_b), tried)
            tried = np.append(tried, self._keys(gene_a, gene_b))
            evidence = self._with_pairs_in_line(evidence, gene_a[is_new], gene_b[is_new], candidates[is_new])
            is_ortholog = self._with_runners_up(evidence, is_ortholog)
        evidence = self._with_pairs_of_one_build(evidence, is_ortholog)
        is_ortholog = self._with_runners_up(evidence, is_ortholog)
        is_ortholog = self._with_linked_orthologs(evidence, is_ortholog)
        # An alignment may pass over two unrelated genes, or the ends of two that overlap their neighbours.
        is_related = is_ortholog | (evidence.evalue <= MAX_EVALUE) | _of_links(evidence, self._is_sure_link)
        return evidence.take(is_related), is_ortholog[is_related]

    def oriented(self, evidence: Evidence) -> OrientedPairs:
        gene_a, gene_b = evidence.proteins.gene_a, evidence.proteins.gene_b
        strands = self.a.places.strand[gene_a] * self.b.places.strand[gene_b]
        return OrientedPairs(gene_a, gene_b, np.where(strands, strands < 0, _of_links(evidence, self.links.reverse)))

    def _keys(self, gene_a: Numbers, gene_b: Numbers) -> Numbers:
        return gene_a * len(self.b) + gene_b

    def _hits_and_links(self) -> Evidence:
        """The search's hits and the table's pairs, of which each gene's longest few are aligned as proteins too."""
        links, a, b, hits = self.links, self.search.a, self.search.b, self.search.hits
        link_keys, hit_keys = self._keys(links.gene_a, links.gene_b), self._keys(hits.gene_a, hits.gene_b)
        bases = np.minimum(links.bases_a, links.bases_b)
        is_long = np.minimum(ranks(links.gene_a, bases), ranks(links.gene_b, bases)) < MOST_CANDIDATES
        is_new, is_wanted = ~np.isin(link_keys, hit_keys), is_long | self.is_linked_ortholog
        aligned, left = is_new & is_wanted, is_new & ~is_wanted
        found = hits.joined(align_proteins(a, b, links.gene_a[aligned], links.gene_b[aligned], self.threads))
        found = found.joined(ProteinAlignments.none_between(links.gene_a[left], links.gene_b[left]))
        link = _rows_of(self._keys(found.gene_a, found.gene_b), link_keys)
        return Evidence(found, link, evalues(found, a, b))

    def _best_of_each_other(self, evidence: Evidence) -> Flags:
        links, found = self.links, evidence.proteins
        is_whole = (links.bases_a == self.a.lengths[links.gene_a]) & (links.bases_b == self.b.lengths[links.gene_b])
        # No score outranks being the same gene, base for base.
        is_same = _of_links(evidence, self.is_linked_ortholog & is_whole & (links.identity == 1))
        competes = evidence.evalue <= MAX_EVALUE
        is_best_a, is_best_b = (competes & among_best(gene, found.bit_score, competes) for gene in found[:2])
        merits = self._merits(evidence, is_same | is_best_a & is_best_b)
        is_free = _are_free(found, is_same)
        return is_same | _mutual(found, is_best_a & is_free, is_best_b & is_free, merits)

    def _with_runners_up(self, evidence: Evidence, is_ortholog: Flags) -> Flags:
        """Pair off the genes whose best partners are taken, if they are nearly as good for each other."""
        found, competes = evidence.proteins, evidence.evalue <= MAX_EVALUE
        # The evidence may have grown since the orthologs were marked.
        is_ortholog = np.append(is_ortholog, np.zeros(len(competes) - len(is_ortholog), bool))
        merits = self._merits(evidence, is_ortholog)
        slack = 1 - np.where(merits.support > 0, _SHARE_IN_LINE, _SHARE_ANYWHERE)
        is_open = competes & _are_free(found, is_ortholog)
        for gene in found[:2]:
            is_open &= among_best(gene, found.bit_score, competes, slack)
        is_best_a, is_best_b = (is_open & among_best(gene, found.bit_score, is_open) for gene in found[:2])
        return is_ortholog | _mutual(found, is_best_a, is_best_b, merits)

    def _with_pairs_in_line(
        self, evidence: Evidence, gene_a: Numbers, gene_b: Numbers, candidates: Numbers
    ) -> Evidence:
        """Align these pairs, and keep those that stand out among so many candidates."""
        a, b = self.search.a, self.search.b
        found = align_proteins(a, b, gene_a, gene_b, self.threads)
        return self._with_significant(evidence, found, candidates * pair_evalues(found, a, b))

    def _with_pairs_of_one_build(self, evidence: Evidence, is_ortholog: Flags) -> Evidence:
        """Judge the weak alignments of unpaired genes that are alike in length, and in step, among only such pairs."""
        a, b, found = self.search.a, self.search.b, self.search.weak
        paired_a, paired_b = evidence.proteins.gene_a[is_ortholog], evidence.proteins.gene_b[is_ortholog]
        if len(paired_a) < _LEAST_PAIRED * min(len(a), len(b)):
            return evidence
        found = found.take(~np.isin(found.gene_a, paired_a) & ~np.isin(found.gene_b, paired_b))
        length_a, length_b = a.lengths[found.gene_a], b.lengths[found.gene_b]
        is_alike = are_of_one_build((length_a, found.start_a, found.end_a), (length_b, found.start_b, found.end_b))
        in_a = _residues_of_like_length(np.delete(a.lengths, paired_a), length_b)
        in_b = _residues_of_like_length(np.delete(b.lengths, paired_b), length_a)
        evalue = CHANCE_IN_STEP * evalues_among(found, a, b, in_a, in_b)
        return self._with_significant(evidence, found.take(is_alike), evalue[is_alike])

    def _with_significant(self, evidence: Evidence, found: ProteinAlignments, evalue: Reals) -> Evidence:
        """Add those of some pairs that are significant in a smaller space than the whole genome."""
        is_kept = evalue <= _MAX_EVALUE_IN_SMALL_SPACE
        known_keys = self._keys(evidence.proteins.gene_a, evidence.proteins.gene_b)
        row = _rows_of(self._keys(found.gene_a, found.gene_b), known_keys)
        known, new = is_kept & (row >= 0), is_kept & (row < 0)
        lowered = evidence.evalue.copy()
        lowered[row[known]] = np.where(lowered[row[known]] <= MAX_EVALUE, lowered[row[known]], evalue[known])
        return evidence._replace(evalue=lowered).joined(Evidence(found.take(new), row[new], evalue[new]))

    def _with_linked_orthologs(self, evidence: Evidence, is_ortholog: Flags) -> Flags:
        """Keep the table's own verdict on genes that have no protein, or too short or plain a one to tell."""
        found = evidence.proteins
        is_sure = _of_links(evidence, self._is_sure_link)
        is_faint = evidence.evalue > MAX_EVALUE
        is_sure |= is_faint & (pair_evalues(found, self.search.a, self.search.b) <= _MAX_EVALUE_IN_SMALL_SPACE)
        return is_ortholog | is_sure & _of_links(evidence, self.is_linked_ortholog) & _are_free(found, is_ortholog)

    @cached_property
    def _is_sure_link(self) -> Flags:
        """Whether each link stands without its proteins: a gene has none, or the bases are much alike."""
        links = self.links
        lacks_protein = (self.search.a.lengths[links.gene_a] == 0) | (self.search.b.lengths[links.gene_b] == 0)
        shares = np.minimum(links.bases_a / self.a.lengths[links.gene_a], links.bases_b / self.b.lengths[links.gene_b])
        product_a, product_b = _telling_products(self.a)[links.gene_a], _telling_products(self.b)[links.gene_b]
        has_one_product = (product_a == product_b) & (product_a != "")
        is_alike = (links.identity >= np.where(has_one_product, _LIKELY_IDENTITY, _SURE_IDENTITY)) & (shares >= 0.5)
        return np.asarray(lacks_protein | is_alike)

    def _merits(self, evidence: Evidence, is_neighbour: Flags) -> Merits:
        found = evidence.proteins
        in_line = support(self.oriented(evidence), self.loci_a, self.loci_b, is_neighbour)
        # Between copies with one protein, the bases decide. A score's steps are a tenth of a bit.
        score = found.bit_score + found.base_identity / 100
        return Merits(in_line, score, *likeness_and_name(self.a, self.b, found.gene_a, found.gene_b))


def _residues_of_like_length(lengths: Numbers, wanted: Numbers) -> Reals:
    """For each wanted length, the residues in the proteins that are about as long."""
    ordered = np.sort(lengths)
    totals = np.append(0.0, np.cumsum(ordered))
    first = np.searchsorted(ordered, wanted * LIKE_LENGTH)
    stop = np.searchsorted(ordered, wanted / LIKE_LENGTH, "right")
    return np.asarray(totals[stop] - totals[first])


def _telling_products(genes: Genes) -> NDArray[np.object_]:
    """Each gene's product if no other gene has it, else an empty one."""
    counts = Counter(gene.product for gene in genes.genes)
    return np.array([gene.product if counts[gene.product] == 1 else "" for gene in genes.genes], object)


def _mutual(found: ProteinAlignments, is_best_a: Flags, is_best_b: Flags, merits: Merits) -> Flags:
    """Whether both genes choose each pair from among their best."""
    return sole_best(found.gene_a, is_best_a, merits) & sole_best(found.gene_b, is_best_b, merits)


def _of_links(evidence: Evidence, flags: Flags) -> Flags:
    """Each pair's flag among the links; false if it is not one."""
    return np.append(flags, False)[evidence.link]


def _are_free(found: ProteinAlignments, is_ortholog: Flags) -> Flags:
    """Whether neither gene of each pair has an ortholog."""
    return ~np.isin(found.gene_a, found.gene_a[is_ortholog]) & ~np.isin(found.gene_b, found.gene_b[is_ortholog])


def _rows_of(wanted: Numbers, keys: Numbers) -> Numbers:
    """Where each wanted key is among the keys, or -1."""
    order = np.append(np.argsort(keys), -1)
    row = order[np.searchsorted(keys[order[:-1]], wanted)]
    return np.where(np.append(keys, -1)[row] == wanted, row, -1)
