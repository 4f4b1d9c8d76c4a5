"""compare-many, and its two halves for a cluster: pair-genomes and call-families."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pyarrow as pa

from killick.core.errors import UsageError
from killick.core.limits import MAX_THREADS, require_integer
from killick.core.output import make_folder
from killick.core.parallel import ordered_map
from killick.core.paths import StrPath
from killick.formats.pair_files import PairResult, pairs_table
from killick.genes.families.listing import FamilyFate, FamilyGene
from killick.genomes.reading import GenomeLike
from killick.pipeline.folder import check_folder
from killick.pipeline.inputs import paths_among
from killick.pipeline.many.cost import check_cost
from killick.pipeline.many.joining import joined
from killick.pipeline.many.pairs import all_pairs, compare_pair, given_pairs, is_in_share
from killick.pipeline.many.samples import (
    Inputs,
    Sample,
    input_files,
    prepared_sample,
    prepared_samples,
    read_sample,
    read_samples,
)
from killick.pipeline.many.writing import summary_of, write_folder
from killick.pipeline.settings import files_of_many
from killick.relatedness.matrices import PairRow
from killick.report.many import ManyGenomes
from killick.scoring.options import given_code
from killick.tables.named_rows import as_table

CACHE = "pair_cache"


@dataclass(frozen=True, kw_only=True)
class ManyComparison:
    """The families.tsv, fates.tsv, pairs.tsv, tree.nwk and summary.json of many genomes."""

    families: pa.Table
    fates: pa.Table
    pairs: pa.Table
    tree: str
    summary: dict[str, Any]
    # The pairs that this call compared itself; the others were stored.
    new_pairs: int


def compare_many(
    genomes: Sequence[GenomeLike] | None = None,
    *,
    output: StrPath | None = None,
    genes: Sequence[GenomeLike | None] | None = None,
    names: Sequence[str] | None = None,
    sheet: StrPath | None = None,
    genetic_code: int | str = "auto",
    mask_lowercase: bool = False,
    no_report: bool = False,
    threads: int = 1,
) -> ManyComparison:
    """Compare all pairs of some genomes, and gather their genes into families.

    With `output`, also write that folder, as the command does, and take from it the pairs of earlier runs.
    """
    inputs = Inputs(genomes, genes, names, sheet)
    if output is not None:
        check_folder(output, input_files(inputs), files_of_many(), "compare-many")
    samples = _samples(inputs, genetic_code, mask_lowercase, threads, compares_pairs=True)
    cache = None if output is None else os.path.join(output, CACHE)
    if cache:
        make_folder(cache)
    results, new_pairs = all_pairs(samples, cache, threads)
    return _finished(joined(samples, results, threads), samples, output, no_report, new_pairs)


def pair_genomes(
    a: GenomeLike,
    others: Sequence[GenomeLike],
    *,
    genes_a: GenomeLike | None = None,
    genes_b: Sequence[GenomeLike | None] | None = None,
    share: bool = False,
    genetic_code: int | str = "auto",
    mask_lowercase: bool = False,
    threads: int = 1,
) -> pa.Table:
    """Compare one genome with each of some others, as `compare_many` does, for `call_families` to join.

    With `share`, it takes about half of them, so that one call for each genome of a set does each pair once.
    """
    code = given_code(genetic_code)
    if isinstance(others, str) or not isinstance(others, Sequence) or len(genes_b or others) != len(others):
        raise UsageError("The other genomes must be a list, and --genes-b needs one file for each, in their order.")
    genome = read_sample(a, genes_a, mask_lowercase)
    first = prepared_sample(genome.name, genome, code)

    def compared(job: tuple[GenomeLike, GenomeLike | None]) -> PairResult | None:
        other = read_sample(*job, mask_lowercase)
        if share and not is_in_share(genome, other):
            return None
        return compare_pair(first, prepared_sample(other.name, other, code))

    jobs = list(zip(others, genes_b or [None] * len(others), strict=True))
    return pairs_table([result for result in ordered_map(compared, jobs, threads, "Comparing pairs") if result])


def call_families(
    genomes: Sequence[GenomeLike] | None = None,
    *,
    pairs: Sequence[StrPath | pa.Table],
    output: StrPath | None = None,
    genes: Sequence[GenomeLike | None] | None = None,
    names: Sequence[str] | None = None,
    sheet: StrPath | None = None,
    genetic_code: int | str = "auto",
    mask_lowercase: bool = False,
    no_report: bool = False,
    threads: int = 1,
) -> ManyComparison:
    """Do as `compare_many` does, but take every pair from the results of `pair_genomes`."""
    inputs = Inputs(genomes, genes, names, sheet)
    if output is not None:
        check_folder(output, [*input_files(inputs), *paths_among(pairs)], files_of_many(), "call-families")
    samples = _samples(inputs, genetic_code, mask_lowercase, threads, compares_pairs=False)
    return _finished(joined(samples, given_pairs(samples, pairs), threads), samples, output, no_report, 0)


def _samples(
    inputs: Inputs, genetic_code: int | str, mask_lowercase: bool, threads: int, compares_pairs: bool
) -> list[Sample]:
    require_integer("--threads", threads, 1, MAX_THREADS)
    code, genomes = given_code(genetic_code), read_samples(inputs, mask_lowercase, threads)
    check_cost(genomes.values(), threads, compares_pairs)
    return prepared_samples(genomes, code, threads)


def _finished(
    many: ManyGenomes, samples: list[Sample], output: StrPath | None, no_report: bool, new_pairs: int
) -> ManyComparison:
    if output is not None:
        write_folder(os.fspath(output), many, samples, no_report)
    return ManyComparison(
        families=as_table(FamilyGene, many.genes),
        fates=as_table(FamilyFate, many.fates),
        pairs=as_table(PairRow, many.pairs),
        tree=many.tree,
        summary=summary_of(many),
        new_pairs=new_pairs,
    )
