"""compare: two genomes in; anchors, clusters, alignments, gene pairs and a report out."""

import json
import os
from dataclasses import dataclass, replace
from typing import Any

import pyarrow as pa

from killick.align.chain_align import align_chains
from killick.core.limits import MAX_THREADS, require_choice, require_integer
from killick.core.output import write_text
from killick.core.paths import StrPath
from killick.core.version import VERSION
from killick.formats.gene_pairs import write_gene_pairs
from killick.formats.paf import write_paf
from killick.formats.regions import write_regions
from killick.genes.calling import pair_genes
from killick.genomes.annotation import read_genes, warn_of_missing_genes
from killick.genomes.genome import Genome
from killick.genomes.reading import GenomeLike, as_genome
from killick.pipeline.folder import check_folder, replacing_results
from killick.pipeline.presets import Selection, select
from killick.pipeline.settings import FILES, PRESETS
from killick.report.conservation import conservation
from killick.report.gene_partners import Annotation, annotation_of
from killick.scoring.settings import ALIGNMENT_EVALUE, checked_evalue, given_code
from killick.scoring.space import GenomePair
from killick.tables.arrow import to_arrow
from killick.tables.files import write_table
from killick.tables.matches import Matches

_SUFFIXES = {"gz", "bgz", "bz2", "xz", "zst", "fa", "fna", "fas", "fasta", "gb", "gbk", "gbff", "embl", "gff", "gff3"}
_SUFFIXES |= {"2bit", "dna"}


@dataclass(frozen=True, kw_only=True)
class Comparison:
    """The three tables of a comparison, and the contents of its summary.json."""

    anchors: pa.Table
    clusters: pa.Table
    alignments: pa.Table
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
    threads: int = 1,
) -> Comparison:
    """Find what two genomes share. With `output`, also write that folder of results, as the command does."""
    require_choice("--preset", preset, PRESETS)
    require_integer("--threads", threads, 1, MAX_THREADS)
    max_evalue, code = checked_evalue(max_evalue), given_code(genetic_code)
    if output is not None:
        check_folder(output, (path for path in (a, b, genes_a, genes_b) if isinstance(path, str | os.PathLike)))
    genome_a = _annotated(as_genome(a, mask_lowercase), genes_a, "A")
    genome_b = _annotated(as_genome(b, mask_lowercase), genes_b, "B")
    warn_of_missing_genes(genome_a, genome_b, has_gene_file=bool(genes_a or genes_b))

    selection, alignments = _align(GenomePair(genome_a, genome_b, (code, code), threads), preset, max_evalue)
    gene_pairs = None
    if genome_a.genes is not None and genome_b.genes is not None:
        gene_pairs = pair_genes(alignments, genome_a.genes, genome_b.genes, genomes=(genome_a, genome_b))
    annotation = annotation_of(genome_a.genes, genome_b.genes, gene_pairs)
    names = {"a": name_a or _short_name(genome_a, "A"), "b": name_b or _short_name(genome_b, "B")}
    summary = _summary(preset, names, selection, alignments, annotation)
    tables = {"anchors": selection.anchors, "clusters": selection.clusters, "alignments": alignments}
    comparison = Comparison(**{name: to_arrow(table) for name, table in tables.items()}, summary=summary)
    if output is not None:
        left_out = ["genes.tsv"] * (gene_pairs is None) + ["dotplot.png", "report.html"] * bool(no_report)
        summary["files"] = [file for file in FILES if file not in left_out]
        with replacing_results(output, summary["files"]):
            _write(os.fspath(output), comparison, tables, annotation)
    return comparison


def _annotated(genome: Genome, genes_file: StrPath | None, side: str) -> Genome:
    """Genes are checked against the genome now, so that a mismatch does not cost a whole run."""
    if genes_file is None:
        return genome
    genes = read_genes(genes_file).on(genome.catalog, f"genome {side}")
    return replace(genome, genes=genes, declared_genetic_code=genome.declared_genetic_code or genes.genetic_code)


def _align(pair: GenomePair, preset: str, max_evalue: float) -> tuple[Selection, Matches]:
    selection = select(pair, preset, max_evalue)
    return selection, align_chains(selection.clusters, pair, max_evalue)


def _short_name(genome: Genome, side: str) -> str:
    stem, *suffixes = os.path.basename(genome.name).split(".")
    while suffixes and suffixes[-1].lower() in _SUFFIXES:
        suffixes.pop()
    is_stream = genome.name.startswith("/dev/") or genome.name in ("-", "standard input")
    name = ".".join([stem, *suffixes]).encode(errors="replace").decode()
    return f"Genome {side}" if is_stream or not name else name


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


def _write(folder: str, comparison: Comparison, tables: dict[str, Matches], annotation: Annotation) -> None:
    path = {file: os.path.join(folder, file) for file in comparison.summary["files"]}
    for name in tables:
        write_table(getattr(comparison, name), path[f"{name}.parquet"])
    write_paf(tables["alignments"], path["alignments.paf"])
    write_regions(tables["alignments"], path["regions.tsv"])
    if annotation.pairs is not None:
        write_gene_pairs(annotation.pairs, path["genes.tsv"])
    if "report.html" in path:
        from killick.report.figures.pictures import write_picture
        from killick.report.figures.scene import build_scene
        from killick.report.page.document import write_report

        names = {f"name_{side}": name for side, name in comparison.summary["names"].items()}
        scene = build_scene(tables["alignments"], background=tables["anchors"], annotation=annotation, **names)
        write_report(scene, path["report.html"], write_picture(scene, path["dotplot.png"]))
    write_text(path["summary.json"], json.dumps(comparison.summary, indent=2) + "\n")
