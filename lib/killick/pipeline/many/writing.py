"""The folder of results for many genomes."""

import json
import os
from collections.abc import Sequence
from typing import Any

import numpy as np

from killick.core.cells import guard
from killick.core.output import atomic_output, make_folder, write_text
from killick.core.version import VERSION
from killick.formats.presence import presence_csv, presence_header, presence_rows
from killick.formats.sample_sheet import as_file_name
from killick.formats.spreadsheet import tsv_lines
from killick.genes.families.listing import FamilyFate, FamilyGene, Record
from killick.genes.pairs import PREDICTED
from killick.pipeline.folder import replacing_results
from killick.pipeline.many.samples import Sample
from killick.pipeline.settings import files_of_many
from killick.relatedness.matrices import PairRow
from killick.report.figures.choices import SHAPES_DPI
from killick.report.many import ManyGenomes


def summary_of(many: ManyGenomes) -> dict[str, Any]:
    return {
        "killick_version": VERSION,
        "genomes": [{"name": name, "genes_are": origin} for name, origin in many.origins.items()],
        "genes": len(many.genes),
        "families": many.family_counts,
        "fates": many.fate_counts,
    }


def write_folder(folder: str, many: ManyGenomes, samples: Sequence[Sample], no_report: bool) -> None:
    files = files_of_many(no_report)
    path = {file: os.path.join(folder, file) for file in files}
    with replacing_results(folder, files, files_of_many()):
        write_text(path["families.tsv"], tsv_lines(FamilyGene._fields, many.genes))
        write_text(path["fates.tsv"], tsv_lines(FamilyFate._fields, many.fates))
        write_text(path["records.tsv"], tsv_lines(Record._fields, many.records))
        write_text(path["pairs.tsv"], tsv_lines(PairRow._fields, many.pairs))
        presence = presence_rows(many.families, many.names)
        write_text(path["presence.tsv"], tsv_lines(presence_header(many.names), presence))
        write_text(path["gene_presence_absence.csv"], presence_csv(many.families, many.names))
        for measure, matrix in many.matrices.items():
            cells = np.where(np.isnan(matrix), np.array(None), matrix).tolist()
            rows = ([name, *row] for name, row in zip(many.names, cells, strict=True))
            write_text(path[f"{measure}.tsv"], tsv_lines(["genome", *map(guard, many.names)], rows))
        write_text(path["tree.nwk"], many.tree)
        _write_predicted_genes(os.path.join(folder, "predicted_genes"), samples)
        if not no_report:
            _write_pictures(path, many)
        write_text(path["summary.json"], json.dumps({**summary_of(many), "files": files}, indent=2) + "\n")


def _write_predicted_genes(folder: str, samples: Sequence[Sample]) -> None:
    for sample in samples:
        if sample.own and sample.own.origin == PREDICTED:
            make_folder(folder)
            sample.own.write(os.path.join(folder, f"{as_file_name(sample.name) or '_'}.gff3"))


def _write_pictures(path: dict[str, str], many: ManyGenomes) -> None:
    from killick.report.figures.heat_map import draw_heat_map, heat_map_of
    from killick.report.figures.rendering import render
    from killick.report.figures.stack import draw_stack, whole_stack
    from killick.report.page.many_document import many_page

    stack, measure = whole_stack(many.genes, many.records), many.measures[0]
    heat_map = heat_map_of(measure, many.matrices[measure], many.names, many.joins)
    contents = {"report.html": many_page(many, stack)}
    for image_format in ("svg", "pdf"):
        contents[f"synteny.{image_format}"] = render(draw_stack, stack, image_format, SHAPES_DPI)
        contents[f"heat_map.{image_format}"] = render(draw_heat_map, heat_map, image_format, SHAPES_DPI)
    for file, content in contents.items():
        with atomic_output(path[file]) as stream:
            stream.write(content)
