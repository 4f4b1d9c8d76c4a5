import random

import pytest

import killick
from killick.coding.proteins import proteins_of
from killick.genes.placing import _longest_intron
from killick.genomes.annotation import read_genes
from killick.genomes.genes import gene_of, genes_of
from killick.genomes.genome import genome_of
from killick.genomes.transcripts import Location, Transcript
from killick.pipeline.genome_genes import GenomeGenes, genes_like
from killick.scoring.sides import PreparedGenome
from killick.simulate.files import write_simulation
from killick.simulate.parameters import Settings
from killick.simulate.simulation import simulate
from tests.genes.cases import simulated_sides
from tests.reference.proteins import genome_with, random_protein, spelt
from tests.reference.sequences import random_bases


def test_short_exons_are_chained_into_one_gene_at_the_true_place():
    truth, a, b = simulated_sides(length=80_000, divergence=1, introns=11, intron_length=70, contigs=4)
    placed = genes_like(a, PreparedGenome(b.genome, 1))
    true_genes, coding = {gene.name: gene for gene in b.genes.genes}, 0
    wanted = [true_genes[name] for (_, name), relation in truth.items() if relation == "ortholog"]
    for gene in wanted:
        there = [each for each in placed.genes.genes if each.record == gene.record and each.place.overlap(gene.place)]
        assert len(there) <= 1 and all(each.place.strand == gene.place.strand for each in there)
        coding += sum(exon.overlap(true) for each in there for exon in each.exons for true in gene.exons)
    assert coding > 0.85 * sum(exon.length for gene in wanted for exon in gene.exons)
    assert not placed.proteins.inner_stops.any()


def test_a_gene_across_the_origin_has_no_intron():
    whole = gene_of("whole", "circle", [Transcript((Location(500, 800, 1),))])
    across = gene_of("across", "circle", [Transcript((Location(3_999_850, 4_000_000, 1), Location(0, 150, 1)))])
    assert _longest_intron(genes_of("x", [whole, across])) == _longest_intron(genes_of("x", [whole]))


def test_a_frameshift_is_crossed_and_unrelated_dna_gets_no_gene():
    chance = random.Random(0)
    protein = random_protein(chance, 200)
    genome, genes = genome_with(chance, {"x": protein, "lost": random_protein(chance, 300)})
    bases = spelt(chance, protein)
    other = genome_of({"b": random_bases(chance, 5000) + bases[:300] + "A" + bases[300:] + random_bases(chance, 5000)})
    placed = genes_like(GenomeGenes(genome, genes, 1, "given"), PreparedGenome(other, 1))
    assert [(gene.name, gene.product, len(gene.exons)) for gene in placed.genes.genes] == [
        ("b:5001-5601", "similar to x", 2)
    ]


@pytest.mark.parametrize("annotated", "ab")
def test_one_annotation_is_enough_for_genomes_that_are_not_dense(run, tmp_path, annotated):
    simulation = simulate(Settings(length=100_000, divergence=0.6, introns=3, repeats=0.2))
    write_simulation(simulation, tmp_path)
    bare, out = "b" if annotated == "a" else "a", tmp_path / "out"
    genomes = tmp_path / "a.fa", tmp_path / "b.fa"
    outcome = run("compare", *genomes, f"--genes-{annotated}", tmp_path / f"{annotated}.gff3", "-o", out, "--no-report")
    assert "placed by the proteins of" in outcome.err and f"only in {bare}" not in outcome.err
    assert (out / "genes.tsv").read_text().count("\tortholog\t") == simulation.pairs.relations.count("ortholog")
    genome = killick.read_genome(tmp_path / f"{bare}.fa")
    written = read_genes(out / f"genes_{bare}.gff3").on(genome.catalog, "the genome")
    assert len(written) > 10 and not proteins_of(genome, written, 1).inner_stops.any()


def test_the_tool_needs_the_genes_of_a(run, test_data):
    assert run("place-genes", test_data / "a.fa", test_data / "b.fa", "-o", "-").refused("a.fa has no genes")
    placed = killick.place_genes(test_data / "a.gb", test_data / "b.fa")
    assert killick.compare(test_data / "a.gb", placed).genes["relation"].to_pylist().count("ortholog") == 30
