import random
from dataclasses import replace

import pytest

import killick
from killick.coding.genetic_code import guess_genetic_code
from killick.coding.prediction import genes_if_dense, predict_genes
from killick.genomes.annotation import read_genes
from killick.genomes.genome import genome_of
from killick.simulate.parameters import Settings
from killick.simulate.simulation import simulate
from tests.reference.sequences import random_bases


def simulated(**settings):
    a = simulate(Settings(**settings)).a
    return genome_of(a.sequences), a.genes


def stops(genes):
    return {(gene.record, gene.place.end if gene.place.strand > 0 else gene.place.start) for gene in genes.genes}


@pytest.mark.parametrize("gc", [0.3, 0.45])
@pytest.mark.parametrize(("code", "length"), [(11, 60_000), (4, 60_000), (6, 60_000), (15, 60_000), (2, 17_000)])
def test_the_genetic_code_is_guessed_from_the_bare_genome(code, length, gc):
    genome, _ = simulated(length=length, genetic_code=code, gc=gc, reversals=0, transpositions=0)
    assert guess_genetic_code(genome) == (1 if code == 11 else code)


def test_given_genes_show_a_code_that_the_bare_genome_hides():
    genome, genes = simulated(length=80_000, genetic_code=4, gc=0.65)
    assert guess_genetic_code(replace(genome, genes=genes)) == 4


def test_introns_and_random_dna_leave_the_standard_code():
    assert guess_genetic_code(simulated(length=100_000, introns=6)[0]) == 1
    assert guess_genetic_code(genome_of({"r": random_bases(random.Random(0), 50_000)})) == 1


@pytest.mark.parametrize(("code", "length"), [(11, 40_000), (4, 40_000), (2, 16_000), (11, 320_000)])
def test_most_true_genes_are_predicted(code, length):
    genome, genes = simulated(length=length, genetic_code=code, chromosomes=2, reversals=0, transpositions=0)
    predicted = genes_if_dense(genome, code, threads=2)
    found = len(stops(predicted) & stops(genes))
    assert found >= 0.9 * len(genes) and found >= 0.75 * len(predicted)
    assert predicted.genetic_code == code


def test_genomes_with_introns_or_repeats_and_random_dna_are_not_dense():
    assert genes_if_dense(simulated(length=650_000, introns=3)[0], 1) is None
    assert genes_if_dense(simulated(length=100_000, repeats=0.3)[0], 1) is None
    assert genes_if_dense(genome_of({"r": random_bases(random.Random(0), 50_000)}), 1) is None


@pytest.mark.parametrize("bases", ["A", "N" * 500, "ACGT" * 10])
@pytest.mark.parametrize("code", [1, 2])
def test_a_genome_too_small_for_a_gene_has_none(bases, code):
    assert len(predict_genes(genome_of({"r": bases, "empty": ""}), code)) == 0


def test_the_gff3_reads_back_as_the_same_genes_whatever_the_records_are_called(run, test_data, tmp_path):
    bases = "".join((test_data / "a.fa").read_text().splitlines()[1:])
    (tmp_path / "a.fa").write_text(f">x;y=1%\n{bases[600:12_000]}\n>é|2\n{bases[12_000:]}\n")
    assert run("find-genes", tmp_path / "a.fa", "-o", tmp_path / "a.gff3").status == 0
    written, found = read_genes(tmp_path / "a.gff3"), killick.find_genes(tmp_path / "a.fa").genes
    assert [gene._replace(line=0) for gene in written.genes] == list(found.genes)
    assert written[0].name == "x;y=1%_1" and written[0].transcripts[0].is_end_partial


def test_compare_predicts_for_bare_genomes_and_says_so(run, test_data, tmp_path):
    outcome = run("compare", test_data / "a.gb", test_data / "b.fa", "-o", tmp_path, "--no-report")
    assert "predicted with Pyrodigal are in genes_b.gff3" in outcome.err and not (tmp_path / "genes_a.gff3").exists()
    assert (tmp_path / "genes.tsv").read_text().count("\tortholog\t") >= 29


def test_a_code_that_prodigal_lacks_is_refused_by_find_genes(run, test_data):
    assert run("find-genes", test_data / "a.fa", "--genetic-code", 28, "-o", "-").refused("code 28", status=2)
