"""What the report's scripts draw from: columns of places on the two axes."""

from typing import Any

import numpy as np

from killick.report.figures import palette
from killick.report.figures.axes import segments
from killick.report.figures.labels import axis_note, short_names
from killick.report.figures.marks import MOST_MARKS, SYMBOLS, placed_marks
from killick.report.figures.scene import Scene
from killick.synteny.rearrangements.events import KINDS
from killick.tables.matches import Column, Matches
from killick.tables.measures import knows_identity, spans


def page_data(scene: Scene, most_lines: int) -> dict[str, Any]:
    """Gather the JSON for the page's scripts, with the heaviest `most_lines` lines."""
    heaviest = _heaviest(scene.rows, most_lines)
    rows, noise = scene.rows.take(heaviest), scene.noise.take(_heaviest(scene.noise, most_lines // 2))
    lines = _lines(rows, scene) | {
        "region": rows["cluster" if "cluster" in rows else "row"].tolist(),
        "length": spans(scene.table.kept(), "a")[rows["row"]].tolist(),
        "best": scene.best[heaviest].astype(np.int8).tolist(),
        "secondary": scene.secondary[heaviest].astype(np.int8).tolist(),
        "permille": np.rint(1000 * rows["identity"]).astype(np.int64).tolist(),
        "block": rows["block"].tolist() if "block" in rows else None,
    }
    return {
        "colours": {name.lower(): colour for name, colour in vars(palette).items() if name.isupper()},
        "hasIdentity": knows_identity(scene.table),
        "a": _axis(scene, "a", rows, most_lines),
        "b": _axis(scene, "b", rows, most_lines),
        "lines": lines,
        "noise": _lines(noise, scene),
        "events": _events(scene, most_lines // 3),
    }


def _events(scene: Scene, most: int) -> dict[str, Any]:
    marks = placed_marks(scene.events, scene.x, scene.y, most)
    columns = {name: column.tolist() for name, column in marks._asdict().items()}
    return {**columns, "kinds": KINDS, "symbols": list(SYMBOLS), "mostMarks": MOST_MARKS}


def _heaviest(rows: Matches, count: int) -> Column:
    return _first(np.argsort(-rows["weight"], kind="stable"), count)


def _lines(rows: Matches, scene: Scene) -> dict[str, Any]:
    """Each line's start and its steps in x and y, which take fewer digits than its end."""
    x0, y0, x1, y1 = segments(rows, scene.x, scene.y).T
    return {"x": x0.tolist(), "y": y0.tolist(), "dx": (x1 - x0).tolist(), "dy": (y1 - y0).tolist()}


def _axis(scene: Scene, side: str, rows: Matches, most: int) -> dict[str, Any]:
    axis = scene.axis(side)
    name, other = scene.names(side)
    drawn = np.isin(axis.shown, rows[f"seq_{side}"])
    named = axis.shown[_first(np.lexsort((-axis.catalog.lengths[axis.shown], ~drawn)), most)]
    records = {
        "name": [axis.catalog.ids[number] for number in named.tolist()],
        "label": short_names(axis, named),
        "start": axis.offsets[named].tolist(),
        "length": axis.catalog.lengths[named].tolist(),
        "flipped": axis.flipped[named].astype(np.int8).tolist(),
    }
    skipped = scene.not_searched[side]
    skipped = skipped.take(_first(np.argsort(-skipped.lengths, kind="stable"), most // 2))
    return {
        "name": name,
        "note": axis_note(axis, other),
        "length": axis.length,
        "records": records,
        "genes": _genes(scene, side, most),
        "notSearched": {"start": skipped.start.tolist(), "length": skipped.lengths.tolist()},
    }


def _genes(scene: Scene, side: str, most: int) -> dict[str, Any]:
    placed = scene.placed_genes(side)
    chosen = _first(np.argsort(placed.start - placed.end, kind="stable"), most)
    genes = [scene.annotation.genes[side][number] for number in placed.number[chosen].tolist()]
    return {
        "name": [gene.name for gene in genes],
        "product": [gene.product for gene in genes],
        "start": placed.start[chosen].tolist(),
        "length": (placed.end - placed.start)[chosen].tolist(),
        "leftward": placed.leftward[chosen].astype(np.int8).tolist(),
        "onlyHere": placed.only_here[chosen].astype(np.int8).tolist(),
        "broken": placed.broken[chosen].astype(np.int8).tolist(),
        "notSearched": placed.not_searched[chosen].astype(np.int8).tolist(),
    }


def _first(ranking: Column, count: int) -> Column:
    """The top of a ranking, back in its own order."""
    return np.sort(ranking[:count])
