"""Reading what several tools are given: genomes with their genes, and the alignments that were made of them."""

import os
from collections.abc import Iterable
from dataclasses import replace

from killick.core.paths import StrPath
from killick.formats.genomes import Genomes, optional_genomes
from killick.genomes.annotation import GenesLike, as_genes
from killick.genomes.genome import Genome
from killick.genomes.reading import GenomeLike
from killick.tables.binding import bind
from killick.tables.files import TableLike, load
from killick.tables.matches import Matches

_SUFFIXES = {"gz", "bgz", "bz2", "xz", "zst", "fa", "fna", "fas", "fasta", "gb", "gbk", "gbff", "embl", "gff", "gff3"}
_SUFFIXES |= {"2bit", "dna"}


def load_alignments(
    table: TableLike, a: GenomeLike | None, b: GenomeLike | None, bases: bool = False
) -> tuple[Matches, Genomes | None]:
    """An alignment table, bound to the genomes if those are named."""
    alignments = load(table, ["alignments"], bases=bases)
    genomes = optional_genomes(a, b)
    return bind(alignments, *genomes) if genomes else alignments, genomes


def annotated(genome: Genome, genes: GenesLike | None, side: str) -> Genome:
    """The genome with these genes, or else its own, checked against its records and numbered as those are."""
    genes = genome.genes if genes is None else genes
    if genes is None:
        return genome
    genes = as_genes(genes).on(genome.catalog, f"genome {side}")
    return replace(genome, genes=genes, declared_genetic_code=genome.declared_genetic_code or genes.genetic_code)


def paths_among(inputs: Iterable[object]) -> list[StrPath]:
    return [each for each in inputs if isinstance(each, str | os.PathLike)]


def short_name(genome: Genome, side: str) -> str:
    """What to call a genome: its file's name without the suffixes."""
    stem, *suffixes = os.path.basename(genome.name).split(".")
    while suffixes and suffixes[-1].lower() in _SUFFIXES:
        suffixes.pop()
    is_stream = genome.name.startswith("/dev/") or genome.name in ("-", "standard input")
    name = ".".join([stem, *suffixes]).encode(errors="replace").decode()
    return f"Genome {side}" if is_stream or not name else name
