import math
import random
from collections import Counter

from killick.coding.proteins import proteins_of
from killick.genomes.constants import RESIDUES
from killick.genomes.genes import gene_of, genes_of
from killick.genomes.genome import genome_of
from killick.genomes.transcripts import Location, Transcript
from tests.reference.proteins import as_proteins, random_protein


def letters(residues):
    return "".join((RESIDUES + "*X")[residue] for residue in residues)


def translated(bases, *exons, code=1, is_coding=True, **transcript):
    gene = gene_of("g", "r", [Transcript(tuple(Location(*exon) for exon in exons), **transcript)])
    genes = genes_of("genes", [gene._replace(is_coding=is_coding)])
    genome = genome_of({"other": "ACGT", "r": bases})
    return letters(proteins_of(genome, genes.on(genome.catalog, "the genome"), code)[0])


def test_exons_are_joined_on_their_own_strands_and_the_last_stop_is_left_out():
    assert translated("ATGAgtagAANCCTAA", (0, 4, 1), (8, 16, 1)) == "MKX"
    assert translated("TTACCAcccCAT", (9, 12, -1), (0, 6, -1)) == "MW"


def test_a_gene_given_without_its_intron_is_read_in_the_frame_of_its_longer_exon():
    assert translated("ATG" + "gtacg" + "CTAGTTGAA" * 4 + "CTAA", (0, 48, 1)).count("LVE") == 4


def test_a_gene_that_is_mostly_introns_has_no_protein():
    assert translated("".join(random.Random(0).choices("ACGT", k=6000)), (0, 6000, 1)) == ""


def test_phase_and_genetic_code_are_the_gene_s_own():
    assert translated("CATGTGAAAA", (0, 10, 1), phase=1, genetic_code=4) == "MWK"
    assert translated("ATGTGAAAA", (0, 9, 1), code=4) == "MWK"


def test_a_gene_cut_short_is_read_in_the_frame_without_stops():
    assert translated("TAGTGAAAAAAA", (0, 12, 1)) == "SEK"
    assert translated("TAGTGAAAATAA", (0, 12, 1)) == "**K"


def test_a_gene_that_codes_for_nothing_has_no_residues():
    assert translated("ATGAAA", (0, 6, 1), is_coding=False) == translated("ATGAAA", (0, 6, 0)) == ""


def test_windows_of_low_entropy_are_masked():
    chance = random.Random(0)
    protein = "".join(
        random_protein(chance, 15) + "".join(chance.choices("QQSTP", k=chance.randrange(15))) for _ in range(40)
    )
    expected = list(protein)
    for at in range(len(protein) - 9):
        if -sum(n / 10 * math.log2(n / 10) for n in Counter(protein[at : at + 10]).values()) <= 1.8:
            expected[at : at + 10] = "X" * 10
    proteins = as_proteins(chance, [protein])
    assert "X" in expected
    assert letters(proteins.masked).strip("X") == "".join(expected).strip("X")
