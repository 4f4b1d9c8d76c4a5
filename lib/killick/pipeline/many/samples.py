"""Many genomes, each read and made ready once for all of its pairs."""

import hashlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from killick.coding.prediction import predict_genes
from killick.coding.proteins import proteins_of
from killick.core.errors import DataError, UsageError, quoted, warn
from killick.core.parallel import ordered_map
from killick.core.paths import StrPath
from killick.core.wording import bases
from killick.formats.sample_sheet import as_file_name, read_sample_sheet
from killick.genes.families.pool import Member
from killick.genes.loci import loci_of
from killick.genes.pairs import PREDICTED
from killick.genomes.annotation import GenesLike
from killick.genomes.genes import genes_of
from killick.genomes.genome import Genome
from killick.genomes.reading import GenomeLike, as_genome
from killick.pipeline.genome_genes import GenomeGenes, own_genes
from killick.pipeline.inputs import annotated, paths_among, short_name
from killick.relatedness.word_search import LARGEST_GENOME
from killick.scoring.sides import PreparedGenome

# In bases. Among many, a genome this small is taken for a virus or an organelle, however few its genes.
_SMALL_GENOME = 300_000


class Inputs(NamedTuple):
    """Genomes, perhaps with one annotation and one name each; or else a sheet that lists all three."""

    genomes: Sequence[GenomeLike] | None
    genes: Sequence[GenesLike | None] | None
    names: Sequence[str | None] | None
    sheet: StrPath | None


@dataclass(frozen=True, eq=False)
class Sample:
    """`own` is None for a genome without genes. `key` stands for all that its pairs depend on, which no name is."""

    name: str
    member: Member
    own: GenomeGenes | None
    key: str


def read_samples(inputs: Inputs, mask_lowercase: bool, threads: int) -> dict[str, Genome]:
    """Read the genomes, each with its genes, by name."""
    names, genomes, genes = _listed(inputs)

    def read(number: int) -> Genome:
        return read_sample(genomes[number], genes[number], mask_lowercase)

    samples: dict[str, Genome] = {}
    taken: dict[str, Genome] = {}
    for number, genome in enumerate(ordered_map(read, range(len(genomes)), threads, "Reading genomes")):
        name = " ".join((names[number] or "").split()) or short_name(genome, str(number + 1))
        if (earlier := taken.get(as_file_name(name).casefold())) is not None:
            problem = f"{earlier.name} and {genome.name} would both be called {quoted(name)}, or nearly"
            raise UsageError(f"{problem}; name them with --names or in a sheet.")
        samples[name] = taken[as_file_name(name).casefold()] = genome
    return samples


def input_files(inputs: Inputs) -> list[StrPath]:
    _, genomes, genes = _listed(inputs)
    return paths_among([inputs.sheet, *genomes, *genes])


def _listed(inputs: Inputs) -> tuple[Sequence[str | None], Sequence[GenomeLike], Sequence[GenesLike | None]]:
    genomes, genes, names, sheet = inputs
    if sheet is not None:
        if genomes or genes or names:
            raise UsageError("A sheet lists the genomes with their names and genes; give no others beside it.")
        rows = read_sample_sheet(sheet)
        return [row.name for row in rows], [row.genome for row in rows], [row.genes or None for row in rows]
    if isinstance(genomes, str) or not isinstance(genomes, Sequence) or len(genomes) < 2:
        raise UsageError("At least two genomes are needed; name their files, or list them in a --sheet.")
    for flag, values in (("--genes", genes), ("--names", names)):
        if values and (isinstance(values, str) or len(values) != len(genomes)):
            raise UsageError(f"{flag} needs one value for each of the {len(genomes)} genomes, in their order.")
    return names or [None] * len(genomes), genomes, genes or [None] * len(genomes)


def read_sample(genome: GenomeLike, genes: GenesLike | None, mask_lowercase: bool) -> Genome:
    read = as_genome(genome, mask_lowercase)
    if read.size > LARGEST_GENOME:
        problem = f"{read.name} has {bases(read.size)}, and one of many genomes may have {bases(LARGEST_GENOME)}"
        raise DataError(f"{problem}; run 'killick compare' on the pairs that you need.")
    return annotated(read, genes, read.name)


def prepared_samples(genomes: dict[str, Genome], genetic_code: int | None, threads: int) -> list[Sample]:
    """They come in the order of their keys, so that nothing depends on their names or on how they were listed."""
    jobs = list(genomes.items())
    samples = ordered_map(lambda job: prepared_sample(*job, genetic_code), jobs, threads, "Preparing genomes")
    return sorted(samples, key=lambda sample: (sample.key, sample.name))


def prepared_sample(name: str, genome: Genome, genetic_code: int | None) -> Sample:
    """Take the genome's genes, or predict them, and translate them."""
    prepared = PreparedGenome(genome, genetic_code)
    own, code = own_genes(prepared), prepared.genetic_code
    if own is None and 0 < genome.size <= _SMALL_GENOME:
        own = _few_genes(genome, code)
    if own is None:
        warn(f"{name} has no genes and is not gene-dense, so it is only searched for the others' genes; give its own.")
    genes = own.genes if own else genes_of(genome.name, []).on(genome.catalog, genome.name)
    proteins = own.proteins if own else proteins_of(genome, genes, code)
    member = Member(genome, genes, proteins, loci_of(genes, genome.catalog), code)
    return Sample(name, member, own, _key(member))


def _few_genes(genome: Genome, genetic_code: int) -> GenomeGenes | None:
    """What can be predicted in a decayed virus or organelle; None if there is nothing, or Prodigal lacks the code."""
    with suppress(UsageError):
        genes = predict_genes(genome, genetic_code)
        return GenomeGenes(genome, genes, genetic_code, PREDICTED) if len(genes) else None
    return None


def _key(member: Member) -> str:
    digest = hashlib.sha256()
    for part in (member.genome.codes, member.proteins.residues, *member.genes.exons, member.loci.is_circular):
        digest.update(np.ascontiguousarray(part).data)
    return digest.hexdigest()[:20]
