import random

import pyarrow as pa
import pytest

from killick.coding.proteins import proteins_of
from killick.genes.calling import pair_genes
from killick.genes.protein_anchors import protein_anchors
from killick.genes.protein_hits import search_proteins
from killick.genomes.genes import genes_of
from killick.pipeline.gene_stage import GeneComparison
from killick.tables.binding import bind
from killick.tables.files import load
from tests.genes.cases import anchor, simulated_sides
from tests.reference.proteins import diverged, genome_with, random_protein


def paired(proteins_a, proteins_b):
    """The pairs by their genes' names, with a table that links none."""
    chance = random.Random(0)
    (a, genes_a), (b, genes_b) = genome_with(chance, proteins_a, "a"), genome_with(chance, proteins_b, "b")
    table = bind(load(pa.Table.from_pylist([anchor(0, 0, 1)])), a, b)
    search = search_proteins(proteins_of(a, genes_a, 1), proteins_of(b, genes_b, 1))
    return {(pair.gene_a, pair.gene_b): pair for pair in pair_genes(table, genes_a, genes_b, search=search)}


def orthologs(pairs):
    return {names for names, pair in pairs.items() if pair.relation == "ortholog"}


@pytest.fixture
def chance():
    return random.Random(1)


def test_partners_are_ranked_by_their_proteins(chance):
    gene = random_protein(chance, 200)
    pairs = paired({"x": gene}, {"far": diverged(chance, gene, 0.5), "near": diverged(chance, gene, 0.2)})
    near, far = pairs["x", "near"], pairs["x", "far"]
    assert orthologs(pairs) == {("x", "near")} and not far.co_ortholog
    assert near.bit_score > far.bit_score and near.evalue < far.evalue < 1e-10
    assert near.protein_identity == pytest.approx(0.81, abs=0.06)


def test_young_copies_are_co_orthologs_and_one_is_the_ortholog(chance):
    gene = random_protein(chance, 200)
    in_b = diverged(chance, gene, 0.3)
    pairs = paired({"x": gene}, {"first": in_b, "second": diverged(chance, in_b, 0.1)})
    assert orthologs(pairs) == {("x", "first")} and [pair.co_ortholog for pair in pairs.values()] == [True, True]


def test_a_split_gene_is_told_on_both_pieces_and_from_either_side(chance):
    gene = random_protein(chance, 400)
    whole, pieces = {"whole": diverged(chance, gene, 0.2)}, {"head": gene[:250], "tail": gene[250:]}
    forth, back = paired(whole, pieces), paired(pieces, whole)
    assert orthologs(forth) == {("whole", "head")} and orthologs(back) == {("head", "whole")}
    assert [(pair.split_in, pair.co_ortholog) for pair in forth.values()] == [("b", False)] * 2
    assert [pair.split_in for pair in back.values()] == ["a"] * 2


def test_a_faint_pair_counts_between_paired_neighbours_and_not_elsewhere(chance):
    a = {f"g{n}": random_protein(chance, 300) for n in range(120)}
    b = {name: diverged(chance, protein, 0.3) for name, protein in a.items()}
    a["g60"] = "MKWCHEAYDLR" + random_protein(chance, 30)
    b["g60"] = random_protein(chance, 70) + "MKWCHEAYDLR"
    assert ("g60", "g60") in orthologs(paired(a, b))
    moved = {name: b[name] for name in [*list(b)[:20], "g60", *list(b)[20:]]}
    assert ("g60", "g60") not in paired(a, moved)


def test_unrelated_genes_in_conserved_order_are_not_paired(chance):
    a = {f"g{n}": random_protein(chance, 150) for n in range(600)}
    shared = set(list(a)[::2])
    b = {name: a[name] if name in shared else random_protein(chance, 150) for name in a}
    assert orthologs(paired(a, b)) == {(name, name) for name in shared}


def test_families_with_introns_and_young_copies():
    truth, a, b = simulated_sides(length=150_000, divergence=1, introns=4, paralogs=0.3, families=4, copies=0.1)
    genes = GeneComparison(a, b)
    pairs = genes.pairs(protein_anchors(genes.search, a.genome.catalog, b.genome.catalog))
    found = {(pair.gene_a, pair.gene_b): pair for pair in pairs}
    true_orthologs = {names for names, relation in truth.items() if relation == "ortholog"}
    assert orthologs(found) <= set(truth)
    assert all(found[names].relation == "ortholog" or found[names].co_ortholog for names in true_orthologs)
    assert len(orthologs(found) & true_orthologs) >= 0.95 * len(true_orthologs)
    assert sum(pair.co_ortholog for pair in pairs) >= 10


@pytest.mark.parametrize(("product", "is_paired"), [("ATP synthase subunit 8", True), ("", False)])
def test_genes_alike_only_in_their_bases_pair_if_they_have_one_product(chance, product, is_paired):
    (a, genes_a), (b, genes_b) = (genome_with(chance, {"x": random_protein(chance, 59)}, side) for side in "ab")
    genes_a, genes_b = (genes_of("genes", [genes[0]._replace(product=product)]) for genes in (genes_a, genes_b))
    table = bind(load(pa.Table.from_pylist([anchor(40, 40, 180, mismatches=60)])), a, b)
    search = search_proteins(proteins_of(a, genes_a, 1), proteins_of(b, genes_b, 1))
    assert [pair.relation for pair in pair_genes(table, genes_a, genes_b, search=search)] == ["ortholog"] * is_paired
