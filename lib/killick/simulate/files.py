"""A simulation as files."""

import os
from collections.abc import Callable, Iterator

from Bio.Seq import Seq
from Bio.SeqFeature import SeqFeature, SimpleLocation
from Bio.SeqRecord import SeqRecord

from killick.core.output import cannot_write, outputs_together, write_text
from killick.core.paths import StrPath
from killick.formats.gene_pairs import PAIR_COLUMNS
from killick.formats.tsv import tsv_lines
from killick.genes.pairs import gene_cells
from killick.genomes.genes import STRAND_SIGNS, Gene
from killick.simulate.evolution import GENETIC_CODE
from killick.simulate.simulation import Rearrangement, SimulatedGenome, Simulation

_LINE_WIDTH = 80


def write_simulation(simulation: Simulation, folder: StrPath) -> None:
    try:
        os.makedirs(folder, exist_ok=True)
    except OSError as error:
        raise cannot_write(folder, error) from error
    pairs = zip(simulation.pairs.a.genes, simulation.pairs.b.genes, simulation.pairs.relations, strict=True)
    truth = ((*gene_cells(a), *gene_cells(b), relation) for a, b, relation in pairs)
    with outputs_together():
        for name, genome in (("a", simulation.a), ("b", simulation.b)):
            for suffix, lines in _WRITERS.items():
                write_text(os.path.join(folder, f"{name}.{suffix}"), lines(genome))
        write_text(os.path.join(folder, "truth.tsv"), tsv_lines(PAIR_COLUMNS, truth))
        rearrangements = tsv_lines(Rearrangement._fields, simulation.rearrangements)
        write_text(os.path.join(folder, "rearrangements.tsv"), rearrangements)


def _fasta(genome: SimulatedGenome) -> Iterator[str]:
    for record, letters in genome.sequences.items():
        yield f">{record} simulated\n"
        yield from (letters[start : start + _LINE_WIDTH] + "\n" for start in range(0, len(letters), _LINE_WIDTH))


def _bed(genome: SimulatedGenome) -> Iterator[str]:
    for name, record, start, end, strand in map(gene_cells, genome.genes.genes):
        yield f"{record}\t{start}\t{end}\t{name}\t0\t{strand}\n"


def _gff3(genome: SimulatedGenome) -> Iterator[str]:
    yield "##gff-version 3\n"
    for record, letters in genome.sequences.items():
        yield f"##sequence-region {record} 1 {len(letters)}\n"
    for gene in genome.genes.genes:
        place = f"{gene.place.start + 1}\t{gene.place.end}\t.\t{STRAND_SIGNS[gene.place.strand]}"
        yield f"{gene.record}\tkillick\tgene\t{place}\t.\tID=gene-{gene.name};locus_tag={gene.name}\n"
        attributes = f"ID=cds-{gene.name};Parent=gene-{gene.name};product={gene.product};transl_table={GENETIC_CODE}"
        yield f"{gene.record}\tkillick\tCDS\t{place}\t0\t{attributes}\n"


def _genbank(genome: SimulatedGenome) -> Iterator[str]:
    records = {
        name: SeqRecord(Seq(letters), name, name, "Simulated genome", annotations={"molecule_type": "DNA"})
        for name, letters in genome.sequences.items()
    }
    for gene in genome.genes.genes:
        records[gene.record].features.append(_coding_feature(gene, genome.sequences[gene.record]))
    return (record.format("genbank") for record in records.values())


def _coding_feature(gene: Gene, letters: str) -> SeqFeature:
    coding = Seq(letters[gene.place.start : gene.place.end])
    protein = (coding if gene.place.strand > 0 else coding.reverse_complement()).translate(GENETIC_CODE, to_stop=True)
    qualifiers = {"locus_tag": gene.name, "transl_table": GENETIC_CODE, "product": gene.product}
    return SeqFeature(SimpleLocation(*gene.place), "CDS", qualifiers={**qualifiers, "translation": str(protein)})


_WRITERS: dict[str, Callable[[SimulatedGenome], Iterator[str]]] = {
    "fa": _fasta,
    "gb": _genbank,
    "gff3": _gff3,
    "bed": _bed,
}
