"""compare: two genomes in; anchors, clusters, alignments, gene pairs, differences and a report out."""

import json
import os
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import pyarrow as pa

from killick.align.chain_align import align_chains
from killick.anchors.finder_options import memory_bytes
from killick.core.errors import quoted, warn
from killick.core.limits import MAX_THREADS, require_choice, require_integer
from killick.core.output import write_text
from killick.core.parallel import ordered_map
from killick.core.paths import StrPath
from killick.core.version import VERSION
from killick.formats.gene_pairs import as_table, write_fates, write_gene_pairs
from killick.formats.paf import write_paf
from killick.formats.rearrangements import rearrangement_columns, write_rearrangements
from killick.formats.regions import write_regions
from killick.formats.vcf import unfit_contig_name, write_vcf
from killick.genes.pairs import GIVEN, PLACED, Fate, GenePair
from killick.genomes.genome import Genome
from killick.genomes.reading import GenomeLike, as_genome
from killick.pipeline.folder import check_folder, replacing_results
from killick.pipeline.inputs import annotated, paths_among, short_name
from killick.pipeline.presets import Selection, select
from killick.pipeline.settings import FILES, PRESETS
from killick.relatedness.measures import NO_GENES
from killick.relatedness.proteins import ProteinMeasures, protein_measures
from killick.report.conservation import conservation
from killick.report.differences import Differences
from killick.report.gene_partners import Annotation
from killick.scoring.options import ALIGNMENT_EVALUE, checked_evalue, effort_of, given_code
from killick.scoring.space import GenomePair
from killick.tables.arrow import to_arrow
from killick.tables.files import write_matches
from killick.tables.matches import Matches

if TYPE_CHECKING:
    from killick.pipeline.gene_stage import GeneComparison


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


class Results(NamedTuple):
    genomes: tuple[Genome, Genome]
    anchors: Matches
    clusters: Matches
    alignments: Matches
    genes: "GeneComparison | None"
    annotation: Annotation
    differences: Differences
    summary: dict[str, Any]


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
    results = run_comparison(Request(**locals()))
    genomes = None if no_bases else results.genomes
    pairs = results.annotation.pairs
    return Comparison(
        anchors=to_arrow(results.anchors),
        clusters=to_arrow(results.clusters),
        alignments=to_arrow(results.alignments, genomes),
        summary=results.summary,
        genes=None if pairs is None else as_table(GenePair, pairs),
        fates=None if pairs is None else as_table(Fate, results.annotation.fates),
    )


def run_comparison(request: Request) -> Results:
    """Do what `compare` does, but make no Arrow tables, whose aligned bases take as much memory as the genomes."""
    _check(request)
    genome_a, genome_b = _read_genomes(request)
    code = given_code(request.genetic_code)
    pair = GenomePair(genome_a, genome_b, (code, code), request.threads, memory_bytes(request.max_memory))
    max_evalue = checked_evalue(request.max_evalue)
    genes = None if request.no_genes else _genes_to_compare(pair)
    known = genes.known_anchors() if genes and request.preset == "auto" else None
    selection = select(pair, request.preset, max_evalue, request.sensitivity, known)
    alignments = align_chains(selection.clusters, pair, max_evalue, request.sensitivity)
    del pair
    annotation = _paired(genes, alignments) if genes else Annotation()
    names = {"a": request.name_a or short_name(genome_a, "A"), "b": request.name_b or short_name(genome_b, "B")}
    summary = _summary(request.preset, names, selection, alignments, annotation)
    differences = _differences(alignments, (genome_a, genome_b), genes, request)
    tables = selection.anchors, selection.clusters, alignments
    results = Results((genome_a, genome_b), *tables, genes, annotation, differences, summary)
    if request.output is None:
        summary |= differences.facts()
    else:
        left_out = ["genes.tsv", "fates.tsv"] * (genes is None)
        left_out += [f"genes_{side}.gff3" for side in "ab" if annotation.origins.get(side, GIVEN) == GIVEN]
        left_out += ["dotplot.png", "report.html"] * bool(request.no_report)
        left_out += ["variants.vcf"] * (not _suits_vcf(differences))
        summary["files"] = [file for file in FILES if file not in left_out]
        with replacing_results(request.output, summary["files"], FILES):
            _write(os.fspath(request.output), results, request)
    return results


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
        a, b = (side.genome if side.origin == PLACED else side.as_genome() for side in (genes.a, genes.b))
        if PLACED not in (genes.a.origin, genes.b.origin):
            proteins = protein_measures(genes.search.hits, genes.a.proteins, genes.b.proteins)
    code = given_code(request.genetic_code)
    return Differences(alignments, (a, b), proteins, genetic_code=code, threads=request.threads)


def _summary(
    preset: str, names: dict[str, str], selection: Selection, alignments: Matches, annotation: Annotation
) -> dict[str, Any]:
    return {
        "killick_version": VERSION,
        "names": names,
        "preset": preset,
        "compared": selection.compared,
        "reason": selection.reason,
        "anchors": len(selection.anchors),
        "clusters": int(selection.clusters["cluster"].max(initial=-1)) + 1,
        "alignments": len(alignments),
        "conservation": conservation(alignments, annotation),
        "steps": [step._asdict() for step in alignments.steps],
    }


def _suits_vcf(differences: Differences) -> bool:
    if differences.caller and (name := unfit_contig_name(differences.alignments.a)):
        warn(f"There is no variants.vcf, since VCF cannot hold the id {quoted(name)}; rename that record.")
        return False
    return differences.caller is not None


def _write(folder: str, results: Results, request: Request) -> None:
    path = {file: os.path.join(folder, file) for file in results.summary["files"]}
    alignments, annotation = results.alignments, results.annotation
    jobs: list[Callable[[], object]] = [
        # The similarity is worked out on first use, and here that shares the threads.
        lambda: results.differences.similarity,
        partial(write_matches, alignments, path["alignments.parquet"], None if request.no_bases else results.genomes),
        partial(write_paf, alignments, path["alignments.paf"]),
        partial(write_matches, results.anchors, path["anchors.parquet"]),
        partial(write_matches, results.clusters, path["clusters.parquet"]),
        partial(write_regions, alignments, path["regions.tsv"]),
    ]
    list(ordered_map(lambda job: job(), jobs, request.threads))
    if results.genes:
        write_gene_pairs(annotation.pairs or (), path["genes.tsv"])
        write_fates(annotation.fates, path["fates.tsv"])
        for file, genes in (("genes_a.gff3", results.genes.a), ("genes_b.gff3", results.genes.b)):
            if file in path:
                genes.write(path[file])
    events = rearrangement_columns(results.differences.events, alignments, annotation.genes)
    write_rearrangements(events, path["rearrangements.tsv"])
    if results.differences.caller and "variants.vcf" in path:
        write_vcf(results.differences.caller, path["variants.vcf"], results.summary["names"]["b"])
    # Only now, since writing the variants has counted them.
    results.summary.update(results.differences.facts())
    if "report.html" in path:
        from killick.report.figures.pictures import write_picture
        from killick.report.figures.scene import build_scene
        from killick.report.page.document import write_report

        names = {f"name_{side}": name for side, name in results.summary["names"].items()}
        found: dict[str, Any] = {"annotation": annotation, "differences": results.differences}
        scene = build_scene(alignments, background=results.anchors, **found, **names)
        write_report(scene, path["report.html"], write_picture(scene, path["dotplot.png"]))
    write_text(path["summary.json"], json.dumps(results.summary, indent=2) + "\n")
