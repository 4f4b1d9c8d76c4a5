"""The report: one HTML page that needs nothing else."""

import json
import warnings
from base64 import b64encode
from typing import Any

import numpy as np
from markupsafe import Markup

from killick.core.errors import KillickWarning
from killick.core.output import atomic_output
from killick.core.paths import StrPath
from killick.core.version import VERSION
from killick.report import difference_phrases, phrases
from killick.report.conservation import conservation
from killick.report.conventions import CONVENTIONS, distance
from killick.report.figures.marks import SYMBOLS
from killick.report.figures.pictures import picture
from killick.report.figures.scene import Scene
from killick.report.methods import methods_text
from killick.report.page.aligned_columns import aligned_columns
from killick.report.page.difference_tables import difference_tables
from killick.report.page.frame import fitted, frame_parts, page_template
from killick.report.page.script_data import page_data
from killick.report.page.tables import page_tables
from killick.synteny.gene_order import verdict
from killick.synteny.rearrangements.events import KINDS

# Lines in the zoomable plot for each row that a table may have.
_LINES_PER_ROW = 3
# Columns of alignments for each of those rows: two bacteria fit whole, in about 3 MB.
_COLUMNS_PER_ROW = 350
_SCRIPTS = ("tables.js", "axes.js", "dotplot.js", "ribbons.js", "alignment.js", "start.js")


def write_report(
    scene: Scene, path: StrPath, dotplot: bytes | None = None, facts: dict[str, Any] | None = None
) -> None:
    """Write the HTML page. The scene's PNG and its `conservation` may be given, if they have been made already."""
    page = report_page(scene, dotplot, facts)
    with atomic_output(path) as stream:
        stream.write(page)


def report_page(scene: Scene, dotplot: bytes | None = None, facts: dict[str, Any] | None = None) -> bytes:
    """Render the page, with as many rows in its tables and zoomable figures as fit."""
    template = page_template("report.html")
    fixed = _fixed_parts(scene, dotplot, facts or conservation(scene.table, scene.annotation))

    def with_rows(most_rows: int) -> str:
        data = page_data(scene, most_rows * _LINES_PER_ROW)
        tables = page_tables(scene, most_rows)
        if scene.differences:
            shown = scene.differences.alignments, scene.differences.genomes
            data["alignments"] = aligned_columns(*shown, most_rows * _COLUMNS_PER_ROW, most_rows)
            tables = difference_tables(scene, scene.differences, most_rows // 4) + tables
        parts = {"tables": tables, "data": _as_script(data), "drawn": len(data["lines"]["x"])}
        return template.render(**fixed, **parts)

    return fitted(with_rows)


def _fixed_parts(scene: Scene, dotplot: bytes | None, facts: dict[str, Any]) -> dict[str, Any]:
    """The template's values that do not depend on how many rows fit."""
    differences = scene.differences.facts() if scene.differences and facts["regions"] else None
    # Whatever is amiss with a name has been said for the dot plot.
    with warnings.catch_warnings(action="ignore", category=KillickWarning):
        ribbons = picture(scene, view="ribbons")
    return {
        "scene": scene,
        "names": {"a": scene.name_a, "b": scene.name_b},
        "facts": facts,
        "differences": differences,
        "distance": distance(differences) if differences else None,
        "conventions": CONVENTIONS,
        "symbols": {KINDS[kind]: SYMBOLS[kind] for kind in np.unique(scene.events.kind).tolist()},
        "verdict": verdict(facts["arrangement"]["share_in_order"]),
        "remedy": phrases.remedy(masked=bool(scene.table.setting("mask_lowercase"))),
        "phrases": phrases,
        "wording": difference_phrases,
        "histogram": _identity_histogram(scene),
        "methods": methods_text(scene.table, facts, scene.name_a, scene.name_b, differences),
        "version": VERSION,
        "dotplot": b64encode(dotplot or picture(scene)).decode(),
        "ribbons": b64encode(ribbons).decode(),
        **frame_parts(_SCRIPTS),
    }


def _identity_histogram(scene: Scene) -> dict[str, Any]:
    """The bases at each identity, as heights from 0 to 1."""
    best = scene.one_to_one
    lowest = min(float(np.floor(10 * best["identity"].min(initial=1)) / 10), 0.8)
    sums, _ = np.histogram(best["identity"], 30, (lowest, 1), weights=best["end_a"] - best["start_a"])
    return {"lowest": lowest, "heights": (sums / max(sums.max(), 1)).tolist()}


def _as_script(data: dict[str, Any]) -> Markup:
    """Write data as JSON without a '<', so that no name can end the script element or open a comment in it."""
    return Markup(json.dumps(data, separators=(",", ":")).replace("<", "\\u003c"))
