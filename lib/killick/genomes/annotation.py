"""Reading genes from a file."""

from killick.core.errors import DataError
from killick.core.input import SNAPGENE_SIGNATURE, BinaryInput, TextInput, open_text_or_binary
from killick.core.paths import StrPath
from killick.genomes.file_types import first_content_line, format_of
from killick.genomes.genes import Genes, genes_of
from killick.genomes.genome import Genome

GenesLike = Genes | Genome | StrPath

_REMEDY = "give a GenBank, EMBL, GFF3, GTF or BED file with its genes"
_WITHOUT_GENES = {"fasta": "FASTA", "fastq": "FASTQ", "match list": "MUMmer's list of matches"}


def read_genes(path: StrPath) -> Genes:
    """Read an annotation's protein-coding genes (failing those, any), or the rows of a BED file."""
    with open_text_or_binary(path, (SNAPGENE_SIGNATURE,)) as file:
        genes = _read_text(file) if isinstance(file, TextInput) else _read_snapgene(file)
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


def _read_snapgene(file: BinaryInput) -> Genes:
    from killick.genomes.snapgene import read_snapgene

    return read_snapgene(file, mask_lowercase=False).genes or genes_of(file.name, [])


def _read_text(text: TextInput) -> Genes:
    kind = format_of(text)
    if kind in ("genbank", "embl"):
        from killick.genomes.flatfile import read_flat_genes

        return read_flat_genes(text)
    if kind in _WITHOUT_GENES:
        raise text.error(first_content_line(text), f"this is {_WITHOUT_GENES[kind]}, which has no genes; {_REMEDY}")
    if kind == "gff":
        from killick.genomes.gff import read_gff_genes

        return read_gff_genes(text)
    from killick.genomes.bed import read_bed_genes

    return read_bed_genes(text)
