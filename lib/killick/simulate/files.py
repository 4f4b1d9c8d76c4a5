"""A simulation as files."""

import os
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import groupby

import numpy as np
from Bio.Seq import Seq
from Bio.SeqFeature import SeqFeature, SimpleLocation
from Bio.SeqRecord import SeqRecord

from killick.core.output import make_folder, outputs_together, write_text
from killick.core.paths import StrPath
from killick.formats.annotation import annotation_text
from killick.formats.gene_pairs import PAIR_COLUMNS
from killick.formats.spreadsheet import tsv_lines
from killick.genes.pairs import gene_cells
from killick.genomes.genes import Gene
from killick.simulate.assembly import SimulatedGenome
from killick.simulate.parameters import MAX_COMPACT_LENGTH
from killick.simulate.simulation import Rearrangement, Simulation
from killick.simulate.true_alignment import write_true_alignment

_LINE_WIDTH = 80


def write_simulation(simulation: Simulation, folder: StrPath) -> list[str]:
    """Write the genomes and the truth. Returns the suffixes of each genome's files."""
    make_folder(folder)
    pairs = zip(simulation.pairs.a.genes, simulation.pairs.b.genes, simulation.pairs.relations, strict=True)
    truth = ((*gene_cells(a), *gene_cells(b), relation) for a, b, relation in pairs)
    fits_genbank = sum(simulation.a.lengths.values()) <= MAX_COMPACT_LENGTH
    suffixes = [suffix for suffix in _WRITERS if suffix != "gb" or fits_genbank]
    with outputs_together():
        for name, genome in (("a", simulation.a), ("b", simulation.b)):
            for suffix in suffixes:
                write_text(os.path.join(folder, f"{name}.{suffix}"), _WRITERS[suffix](genome))
        write_text(os.path.join(folder, "truth.tsv"), tsv_lines(PAIR_COLUMNS, truth))
        rearrangements = tsv_lines(Rearrangement._fields, simulation.rearrangements)
        write_text(os.path.join(folder, "rearrangements.tsv"), rearrangements)
        write_true_alignment(simulation, os.path.join(folder, "true_alignment.parquet"))
    if not fits_genbank:
        # Those of an earlier run would pass for these genomes.
        for name in ("a.gb", "b.gb"):
            with suppress(OSError):
                os.unlink(os.path.join(folder, name))
    return suffixes


def _fasta(genome: SimulatedGenome) -> Iterator[str]:
    for record in genome.sequences:
        yield f">{record} simulated\n"
        rest = ""
        for piece in genome.sequences.pieces(record):
            lines, rest = _whole_lines(rest + piece)
            yield lines
        if rest:
            yield rest + "\n"


def _whole_lines(letters: str) -> tuple[str, str]:
    """Break letters into as many full lines as they make, and the rest."""
    count = len(letters) // _LINE_WIDTH
    lines = np.full((count, _LINE_WIDTH + 1), ord("\n"), np.uint8)
    lines[:, :-1] = np.frombuffer(letters.encode(), np.uint8, count * _LINE_WIDTH).reshape(count, _LINE_WIDTH)
    return lines.tobytes().decode(), letters[count * _LINE_WIDTH :]


def _bed(genome: SimulatedGenome) -> Iterator[str]:
    """Six columns, or twelve if any gene has introns."""
    has_introns = len(genome.genes.exons.gene) > len(genome.genes)
    for gene in genome.genes.genes:
        name, record, start, end, strand = gene_cells(gene)
        cells = [record, start, end, name, 0, strand]
        if has_introns:
            sizes = ",".join(str(exon.length) for exon in gene.exons)
            cells += [start, end, 0, len(gene.exons), sizes, ",".join(str(exon.start - start) for exon in gene.exons)]
        yield "\t".join(map(str, cells)) + "\n"


def _gff3(genome: SimulatedGenome) -> Iterator[str]:
    return annotation_text(genome.genes, genome.lengths, "killick")


def _genbank(genome: SimulatedGenome) -> Iterator[str]:
    for name, genes in groupby(genome.genes.genes, lambda gene: gene.record):
        letters = genome.sequences[name]
        record = SeqRecord(Seq(letters), name, name, "Simulated genome", annotations={"molecule_type": "DNA"})
        record.features += [_coding_feature(gene, record.seq, genome.genes.genetic_code) for gene in genes]
        yield record.format("genbank")


def _coding_feature(gene: Gene, letters: Seq, genetic_code: int | None) -> SeqFeature:
    first, *rest = (SimpleLocation(*exon) for exon in gene.exons[:: gene.place.strand])
    location = sum(rest, first)
    protein = location.extract(letters).translate(genetic_code, to_stop=True)
    qualifiers = {"locus_tag": gene.name, "transl_table": genetic_code, "product": gene.product}
    return SeqFeature(location, "CDS", qualifiers={**qualifiers, "translation": str(protein)})


_WRITERS: dict[str, Callable[[SimulatedGenome], Iterator[str]]] = {
    "fa": _fasta,
    "gb": _genbank,
    "gff3": _gff3,
    "bed": _bed,
}
