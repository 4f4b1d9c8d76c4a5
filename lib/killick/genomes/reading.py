"""Reading a genome from a file."""

import os
from weakref import WeakSet

from killick.core.errors import UsageError
from killick.core.input import SNAPGENE_SIGNATURE, TWOBIT_SIGNATURES, BinaryInput, TextInput, open_text_or_binary
from killick.core.paths import StrPath
from killick.genomes.fasta import read_fasta
from killick.genomes.file_types import first_content_line, format_of
from killick.genomes.genome import Genome

GenomeLike = Genome | StrPath

_NO_GENOME = {
    "fastq": "this is FASTQ, which holds reads; assemble them, or convert the file to FASTA",
    "match list": "this is MUMmer's list of matches, not a genome; read it with 'killick import --from mummer'",
    "bare sequence": "the sequence has no header; put a line such as '>name' above it",
    "other": "this is not FASTA, GenBank or EMBL, nor 2bit or SnapGene; give a genome in one of these formats",
}
_case_forgotten: WeakSet[Genome] = WeakSet()


def read_genome(path: StrPath, *, mask_lowercase: bool = False) -> Genome:
    """Read a genome once, to pass it to several functions.

    `path` is a FASTA, GenBank, EMBL, 2bit or SnapGene file, plain or compressed; "-" is standard input. With
    `mask_lowercase`, no match starts in lower-case letters.
    """
    with open_text_or_binary(path, (SNAPGENE_SIGNATURE, *TWOBIT_SIGNATURES)) as file:
        genome = _read_text(file, mask_lowercase) if isinstance(file, TextInput) else _read_binary(file, mask_lowercase)
    if not mask_lowercase:
        _case_forgotten.add(genome)
    return genome


def as_genome(genome: GenomeLike, mask_lowercase: bool = False) -> Genome:
    """Read a genome if it is a path. One that has been read keeps the mask that it was read with."""
    if isinstance(genome, Genome):
        if mask_lowercase and genome in _case_forgotten:
            raise UsageError(f"{genome.name} was read without its letter case; give mask_lowercase to read_genome too.")
        return genome
    if not isinstance(genome, str | os.PathLike):
        raise UsageError(f"A genome must be a path or what read_genome returns, not {type(genome).__name__}.")
    return read_genome(genome, mask_lowercase=mask_lowercase)


def _read_binary(file: BinaryInput, mask_lowercase: bool) -> Genome:
    if file.content.startswith(SNAPGENE_SIGNATURE):
        from killick.genomes.snapgene import read_snapgene

        return read_snapgene(file, mask_lowercase)
    from killick.genomes.twobit import read_twobit

    return read_twobit(file, mask_lowercase)


def _read_text(text: TextInput, mask_lowercase: bool) -> Genome:
    kind = format_of(text)
    if kind == "fasta":
        return read_fasta(text, mask_lowercase)
    if kind in ("genbank", "embl"):
        from killick.genomes.flatfile import read_flat_genome

        return read_flat_genome(text, mask_lowercase)
    if kind == "gff":
        from killick.genomes.gff import read_gff_genome

        return read_gff_genome(text, mask_lowercase)
    raise text.error(first_content_line(text), _NO_GENOME[kind])
