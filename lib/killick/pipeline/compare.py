"""compare: two genomes in; anchors, clusters, alignments, gene pairs, differences and a report out."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import pyarrow as pa

from killick.align.chain_align import align_chains
from killick.anchors.finder_options import memory_bytes
from killick.core.errors import warn
from killick.core.limits import MAX_THREADS, require_choice, require_integer
from killick.core.parallel import in_background, ordered_map
from killick.core.paths import StrPath
from killick.core.version import VERSION
from killick.genes.pairs import PLACED, Fate, GenePair
from killick.genomes.genome import Genome
from killick.genomes.reading import GenomeLike, as_genome
from killick.pipeline.compare_files import Results, write_results
from killick.pipeline.folder import EarlyTables, check_folder
from killick.pipeline.inputs import annotated, paths_among, short_name
from killick.pipeline.presets import Selection, select
from killick.pipeline.settings import FILES, PRESETS
from killick.relatedness.measures import NO_GENES
from killick.report.conservation import conservation
from killick.report.differences import Differences
from killick.report.figures.choices import MOST_NOISE
from killick.report.gene_partners import Annotation
from killick.scoring.options import ALIGNMENT_EVALUE, checked_evalue, effort_of, given_code
from killick.scoring.space import GenomePair
from killick.tables.arrow import to_arrow
from killick.tables.matches import Matches
from killick.tables.named_rows import as_table

if TYPE_CHECKING:
    from killick.pipeline.gene_stage import GeneComparison
    from killick.relatedness.proteins import ProteinMeasures


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """The three tables of a comparison, its summary.json, and its genes.tsv and fates.tsv if genes were paired."""

    anchors: pa.Table
    clusters: pa.Table
    alignments: pa.Table
    summary: dict[str, Any]
    genes: pa.Table | None = None
    fates: pa.Table | None = None


class Request(NamedTuple):
    """The arguments of `compare`."""

    a: GenomeLike
    b: GenomeLike
    output: StrPath | None
    preset: str
    genes_a: StrPath | None
    genes_b: StrPath | None
    name_a: str | None
    name_b: str | None
    max_evalue: float
    genetic_code: int | str
    mask_lowercase: bool
    no_report: bool
    sensitivity: str
    max_memory: int | None
    no_bases: bool
    no_genes: bool
    threads: int


def compare(
    a: GenomeLike,
    b: GenomeLike,
    *,
    output: StrPath | None = None,
    preset: str = "auto",
    genes_a: StrPath | None = None,
    genes_b: StrPath | None = None,
    name_a: str | None = None,
    name_b: str | None = None,
    max_evalue: float = ALIGNMENT_EVALUE,
    genetic_code: int | str = "auto",
    mask_lowercase: bool = False,
    no_report: bool = False,
    sensitivity: str = "default",
    max_memory: int | None = None,
    no_bases: bool = False,
    no_genes: bool = False,
    threads: int = 1,
) -> Comparison:
    """Find what two genomes share. With `output`, also write that folder of results, as the command does."""
    request = Request(**locals())
    selections: list[Selection] = []
    results = run_comparison(request, selections.append)
    pairs = results.annotation.pairs
    return Comparison(
        anchors=to_arrow(selections[0].anchors),
        clusters=to_arrow(selections[0].clusters),
        alignments=to_arrow(results.alignments, None if no_bases else results.genomes),
        summary=results.summary,
        genes=None if pairs is None else as_table(GenePair, pairs),
        fates=None if pairs is None else as_table(Fate, results.annotation.fates),
    )


def run_comparison(request: Request, keep: Callable[[Selection], object] | None = None) -> Results:
    """Do what `compare` does, but make no Arrow tables, whose aligned bases take as much memory as the genomes.

    The anchors and clusters are let go as soon as they have served, unless `keep` holds on to them.
    """
    _check(request)
    if request.output is None:
        results = _compared(request, keep or (lambda _: None))
        results.summary.update(results.differences.facts())
        return results

    with closing(EarlyTables(request.output)) as early:
        with in_background(request.threads) as start:

            def put_away(selection: Selection) -> None:
                start(partial(early.add, "anchors.parquet", selection.anchors))
                start(partial(early.add, "clusters.parquet", selection.clusters))
                if keep:
                    keep(selection)

            results = _compared(request, put_away)
        write_results(results, early, no_report=request.no_report, no_bases=request.no_bases, threads=request.threads)
    return results


def _compared(request: Request, on_selection: Callable[[Selection], object]) -> Results:
    genomes = genome_a, genome_b = _read_genomes(request)
    code = given_code(request.genetic_code)
    pair = GenomePair(genome_a, genome_b, (code, code), request.threads, memory_bytes(request.max_memory))
    max_evalue = checked_evalue(request.max_evalue)
    genes = None if request.no_genes else _genes_to_compare(pair)
    known = genes.known_anchors() if genes and request.preset == "auto" else None
    selection = select(pair, request.preset, max_evalue, request.sensitivity, known)
    on_selection(selection)
    names = {"a": request.name_a or short_name(genome_a, "A"), "b": request.name_b or short_name(genome_b, "B")}
    summary, background = _summary(request.preset, names, selection), selection.anchors.thinned(MOST_NOISE)

    # Between mammals these take gigabytes, so the clusters are handed over, not shared.
    clusters = [selection.clusters]
    del selection
    alignments = align_chains(clusters.pop(), pair, max_evalue, request.sensitivity)
    del pair
    annotation = _paired(genes, alignments) if genes else Annotation()
    summary["alignments"], summary["conservation"] = len(alignments), conservation(alignments, annotation)
    summary["steps"] = [step._asdict() for step in alignments.steps]
    differences = _differences(alignments, genomes, genes, request)
    return Results(genomes, background, alignments, genes, annotation, differences, summary)


def _check(request: Request) -> None:
    """Refuse a bad option or folder before any work is done."""
    require_choice("--preset", request.preset, PRESETS)
    require_integer("--threads", request.threads, 1, MAX_THREADS)
    checked_evalue(request.max_evalue)
    given_code(request.genetic_code)
    effort_of(request.sensitivity)
    memory_bytes(request.max_memory)
    if request.output is not None:
        inputs = request.a, request.b, request.genes_a, request.genes_b
        check_folder(request.output, paths_among(inputs), FILES, "compare")


def _read_genomes(request: Request) -> tuple[Genome, Genome]:
    a, b = ordered_map(
        partial(as_genome, mask_lowercase=request.mask_lowercase), (request.a, request.b), request.threads
    )
    return annotated(a, request.genes_a, "A"), annotated(b, request.genes_b, "B")


def _genes_to_compare(pair: GenomePair) -> "GeneComparison | None":
    from killick.pipeline.gene_stage import genes_to_compare

    genes = genes_to_compare(pair)
    empty = dict.fromkeys(genome.name for genome in (pair.a, pair.b) if genome.is_annotation_format)
    if genes is None and empty:
        problem = f"{' and '.join(empty)} {'has' if len(empty) == 1 else 'have'} no CDS or gene features"
        warn(f"No genes are paired, since {problem}; add --genes-a or --genes-b.")
    return genes


def _paired(genes: "GeneComparison", alignments: Matches) -> Annotation:
    pairs, origins = genes.pairs(alignments), {"a": genes.a.origin, "b": genes.b.origin}
    return Annotation({"a": genes.a.genes, "b": genes.b.genes}, pairs, genes.fates(alignments, pairs), origins)


def _differences(
    alignments: Matches, genomes: tuple[Genome, Genome], genes: "GeneComparison | None", request: Request
) -> Differences:
    """Placed genes are neither whole nor all, so they tell no variant's effect, and no AAI or POCP."""
    a, b = (replace(genome, genes=None) for genome in genomes)
    proteins: ProteinMeasures | str = NO_GENES
    if genes:
        from killick.relatedness.proteins import protein_measures

        a, b = (side.genome if side.origin == PLACED else side.as_genome() for side in (genes.a, genes.b))
        if PLACED not in (genes.a.origin, genes.b.origin):
            proteins = protein_measures(genes.search.hits, genes.a.proteins, genes.b.proteins)
    code = given_code(request.genetic_code)
    return Differences(alignments, (a, b), proteins, genetic_code=code, threads=request.threads)


def _summary(preset: str, names: dict[str, str], selection: Selection) -> dict[str, Any]:
    """The start of summary.json."""
    return {
        "killick_version": VERSION,
        "names": names,
        "preset": preset,
        "compared": selection.compared,
        "reason": selection.reason,
        "anchors": len(selection.anchors),
        "clusters": int(selection.clusters["cluster"].max(initial=-1)) + 1,
    }
