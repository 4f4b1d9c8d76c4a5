import pytest
from Bio.Seq import Seq

import killick
from killick.genes.protein_anchors import protein_anchors
from killick.pipeline.gene_stage import GeneComparison
from killick.tables.arrow import to_arrow
from killick.tables.measures import covered
from tests.genes.cases import simulated_sides


@pytest.fixture(scope="module")
def sides():
    return simulated_sides(length=60_000, divergence=2, introns=11, intron_length=60, contigs=3)[1:]


def translation(genome, record, start, end, is_reverse):
    bases = Seq("".join("ACGT"[code] for code in genome.record(genome.catalog.numbers[record])[start:end]))
    return (bases.reverse_complement() if is_reverse else bases).translate()


def test_each_anchor_is_in_frame_within_an_exon_and_counts_its_mismatches(sides):
    a, b = sides
    anchors = protein_anchors(GeneComparison(a, b).search, a.genome.catalog, b.genome.catalog)
    rows = killick.read_table(to_arrow(anchors)).to_pylist()
    assert len(rows) > 200 and {row["frame"] for row in rows} == {1, 2, 3, -1, -2, -3}
    for row in rows:
        in_a = translation(a.genome, row["seq_a"], row["start_a"], row["end_a"], row["frame"] < 0)
        is_reverse_b = (row["frame"] < 0) != (row["strand"] == "-")
        in_b = translation(b.genome, row["seq_b"], row["start_b"], row["end_b"], is_reverse_b)
        assert "*" not in in_a + in_b and sum(x != y for x, y in zip(in_a, in_b, strict=True)) == row["mismatches"]
    exons = a.genes.exons
    assert covered(anchors, "a").overlap(exons.record, exons.start, exons.end).sum() == covered(anchors, "a").size


def test_genes_guide_the_search_unless_told_not_to(sides):
    a, b = (side.as_genome() for side in sides)
    guided, plain = (killick.compare(a, b, no_genes=no_genes) for no_genes in (False, True))
    assert "guided" in guided.summary["reason"] and plain.genes is plain.fates is None
    assert plain.alignments.equals(killick.compare(*(side.genome for side in sides), no_genes=True).alignments)
    assert guided.summary["conservation"]["a"]["conserved_bases"] > 0.6 * sides[0].genes.lengths.sum()
