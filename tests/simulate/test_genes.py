from collections import Counter

import pyarrow.parquet as pq
import pytest
from Bio.Seq import Seq

from killick import UsageError
from killick.genomes.annotation import read_genes
from killick.simulate.files import write_simulation
from killick.simulate.parameters import CODES, Settings
from killick.simulate.simulation import simulate

SPLICED = Settings(length=60_000, introns=6, intron_length=60, paralogs=0.3, families=2, copies=0.1, contigs=3)


def bases(genome, record, start, end, strand):
    letters = Seq(genome.sequences[record][start:end])
    return str(letters.reverse_complement() if strand in (-1, "-") else letters)


@pytest.mark.parametrize("code", CODES)
def test_every_spliced_gene_is_an_open_reading_frame_with_gt_ag_introns(code):
    simulation = simulate(SPLICED._replace(genetic_code=code, divergence=2, indels=0.5))
    assert sum(simulation.a.lengths.values()) == SPLICED.length
    for genome in (simulation.a, simulation.b):
        assert 4 < len(genome.genes.exons.gene) / len(genome.genes) < 10
        for gene in genome.genes.genes:
            strand = gene.place.strand
            Seq("".join(bases(genome, gene.record, *exon) for exon in gene.exons[::strand])).translate(code, cds=True)
            for before, after in zip(gene.exons, gene.exons[1:], strict=False):
                intron = bases(genome, gene.record, before.end, after.start, strand)
                assert (intron[:2], intron[-2:]) == ("GT", "AG")


def test_the_three_annotations_agree_and_the_true_alignment_is_true(tmp_path):
    simulation = simulate(SPLICED._replace(divergence=0.03, indels=1, unshared=0))
    write_simulation(simulation, tmp_path)
    for suffix in ("gff3", "bed", "gb"):
        read = read_genes(tmp_path / f"b.{suffix}").genes
        assert [sorted(gene.exons) for gene in read] == [list(gene.exons) for gene in simulation.b.genes.genes]
    same = aligned = 0
    for row in pq.read_table(tmp_path / "true_alignment.parquet").to_pylist():
        in_a = bases(simulation.a, row["seq_a"], row["start_a"], row["end_a"], "+")
        in_b = bases(simulation.b, row["seq_b"], row["start_b"], row["end_b"], row["strand"])
        same, aligned = same + sum(map(str.__eq__, in_a, in_b)), aligned + len(in_a)
    assert aligned > 0.75 * SPLICED.length and same > 0.97 * aligned


def test_families_are_few_and_large_and_a_young_copy_is_no_ortholog():
    simulation = simulate(SPLICED._replace(unshared=0, length=100_000))
    copies = [locus for locus in simulation.loci_b if locus.is_copy]
    sizes = Counter(locus.family for locus in simulation.loci_b if not locus.is_copy)
    assert sorted(size > 1 for size in sizes.values())[-3:] == [False, True, True] and max(sizes.values()) > 6
    assert copies and simulation.pairs.relations.count("ortholog") == len(simulation.loci_b) - len(copies)


def test_introns_that_leave_no_room_for_a_gene_are_refused():
    with pytest.raises(UsageError, match="need a --length of at least"):
        simulate(Settings(introns=30, intron_length=10_000))


def test_long_introns_leave_room_for_the_repeats():
    a = simulate(Settings(length=200_000, introns=6, intron_length=2000, repeats=0.5, reversals=0, transpositions=0)).a
    assert len(a.sequences["chrA"]) == 200_000 and sum(map(str.islower, a.sequences["chrA"])) > 80_000
