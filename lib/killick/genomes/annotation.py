"""Reading genes from a file."""

from killick.core.errors import DataError
from killick.core.input import TextInput, open_text
from killick.core.paths import StrPath
from killick.genomes.bed import read_bed_genes
from killick.genomes.file_types import first_content_line, format_of
from killick.genomes.genes import Genes
from killick.genomes.genome import Genome
from killick.genomes.gff import read_gff_genes

GenesLike = Genes | Genome | StrPath

_REMEDY = "give a GenBank, EMBL, GFF3, GTF or BED file with its genes"


def read_genes(path: StrPath) -> Genes:
    """The protein-coding genes of a GenBank, EMBL, GFF3 or GTF file (failing those, any), or the rows of a BED file."""
    with open_text(path) as text:
        genes = _read(text)
    if not len(genes):
        raise DataError(f"{genes.source} has no CDS or gene features; give an annotated file.")
    return genes


def as_genes(genes: GenesLike) -> Genes:
    """Take a genome's genes, or read them from a path."""
    if isinstance(genes, Genome):
        if genes.genes is None:
            raise DataError(f"{genes.name} has no genes; {_REMEDY}.")
        return genes.genes
    return genes if isinstance(genes, Genes) else read_genes(genes)


def _read(text: TextInput) -> Genes:
    kind = format_of(text)
    if kind in ("genbank", "embl"):
        from killick.genomes.flatfile import read_flat_genes

        return read_flat_genes(text)
    if kind in ("fasta", "fastq"):
        raise text.error(first_content_line(text), f"this is {kind.upper()}, which has no genes; {_REMEDY}")
    return read_gff_genes(text) if kind == "gff" else read_bed_genes(text)
