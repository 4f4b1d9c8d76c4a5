"""The results of `compare`, and the folder that it writes them to."""

import json
import os
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

from killick.core.errors import quoted, warn
from killick.core.output import write_text
from killick.core.parallel import in_background
from killick.formats.gene_pairs import write_fates, write_gene_pairs
from killick.formats.paf import write_paf
from killick.formats.rearrangements import rearrangement_columns, write_rearrangements
from killick.formats.regions import write_regions
from killick.formats.vcf import unfit_contig_name, write_vcf
from killick.genes.pairs import GIVEN
from killick.genomes.genome import Genome
from killick.pipeline.folder import EarlyTables, replacing_results
from killick.pipeline.settings import FILES
from killick.report.differences import Differences
from killick.report.gene_partners import Annotation
from killick.tables.files import write_matches
from killick.tables.matches import Matches

if TYPE_CHECKING:
    from killick.pipeline.gene_stage import GeneComparison


class Results(NamedTuple):
    """`background` is a sample of the anchors, for the dot plot."""

    genomes: tuple[Genome, Genome]
    background: Matches
    alignments: Matches
    genes: "GeneComparison | None"
    annotation: Annotation
    differences: Differences
    summary: dict[str, Any]


def write_results(results: Results, early: EarlyTables, *, no_report: bool, no_bases: bool, threads: int) -> None:
    """Write all the files or none, and complete the summary with their names and with the differences."""
    alignments, summary = results.alignments, results.summary
    summary["files"] = _files(results, no_report)
    path = {file: os.path.join(early.folder, file) for file in summary["files"]}
    with replacing_results(early.folder, summary["files"], FILES), in_background(threads) as start:
        start(partial(write_matches, alignments, path["alignments.parquet"], None if no_bases else results.genomes))
        start(partial(write_paf, alignments, path["alignments.paf"]))
        start(early.write)
        write_regions(alignments, path["regions.tsv"])
        _write_genes(results, path)
        _write_differences(results, path)
        if not no_report:
            _write_report(results, path)
        write_text(path["summary.json"], json.dumps(summary, indent=2) + "\n")


def _files(results: Results, no_report: bool) -> list[str]:
    left_out = ["genes.tsv", "fates.tsv"] * (results.genes is None)
    left_out += [f"genes_{side}.gff3" for side in "ab" if results.annotation.origins.get(side, GIVEN) == GIVEN]
    left_out += ["dotplot.png", "report.html"] * bool(no_report)
    left_out += ["variants.vcf"] * (not _suits_vcf(results.differences))
    return [file for file in FILES if file not in left_out]


def _suits_vcf(differences: Differences) -> bool:
    if differences.caller and (name := unfit_contig_name(differences.alignments.a)):
        warn(f"There is no variants.vcf, since VCF cannot hold the id {quoted(name)}; rename that record.")
        return False
    return differences.caller is not None


def _write_genes(results: Results, path: dict[str, str]) -> None:
    if not results.genes:
        return
    write_gene_pairs(results.annotation.pairs or (), path["genes.tsv"])
    write_fates(results.annotation.fates, path["fates.tsv"])
    for file, genes in (("genes_a.gff3", results.genes.a), ("genes_b.gff3", results.genes.b)):
        if file in path:
            genes.write(path[file])


def _write_differences(results: Results, path: dict[str, str]) -> None:
    differences = results.differences
    # First, since much of it takes one thread, and the tables are still being written on another.
    results.summary["similarity"] = differences.similarity
    events = rearrangement_columns(differences.events, results.alignments, results.annotation.genes)
    write_rearrangements(events, path["rearrangements.tsv"])
    if differences.caller and "variants.vcf" in path:
        write_vcf(differences.caller, path["variants.vcf"], results.summary["names"]["b"])
    # Only now, since writing the variants has counted them.
    results.summary.update(differences.facts())


def _write_report(results: Results, path: dict[str, str]) -> None:
    from killick.report.figures.pictures import write_picture
    from killick.report.figures.scene import build_scene
    from killick.report.page.document import write_report

    names = {f"name_{side}": name for side, name in results.summary["names"].items()}
    found: dict[str, Any] = {"annotation": results.annotation, "differences": results.differences}
    scene = build_scene(results.alignments, background=results.background, **found, **names)
    dotplot = write_picture(scene, path["dotplot.png"])
    write_report(scene, path["report.html"], dotplot, results.summary["conservation"])
