"""The dot plot: A along the bottom, B up the side."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Rectangle

from killick.report.figures import palette
from killick.report.figures.axes import Axis, segments
from killick.report.figures.labels import NAME_POINTS, Labels, axis_note, boundaries, printable, record_labels
from killick.report.figures.rendering import (
    MARKS_LEGEND,
    add_axes,
    add_marks_legend,
    draw_marks,
    not_searched_strip,
    say_no_matches,
    set_ruler,
)
from killick.report.figures.scene import Scene
from killick.tables.matches import Column

# In inches.
_WIDTH = 5.6
_LEFT, _BOTTOM, _MARGIN, _STRIP = 0.95, 1.1, 0.22, 0.07
# Beyond this many lines, those shorter than a cell become shades on a grid, which stays legible and small.
_MOST_LINES = 20_000
# Cells along an axis: a hundred to the inch.
_CELLS = 560
# More frames around blocks than this hide the lines.
_MOST_BOXES = 60


def draw_dotplot(scene: Scene) -> Figure:
    height = _WIDTH * min(max(scene.y.length / scene.x.length, 0.6), 1.2)
    top, right = record_labels(scene.x, _WIDTH, True), record_labels(scene.y, height, False)
    bottom = _BOTTOM + MARKS_LEGEND * bool(len(scene.marks.kind))
    figure = Figure((_LEFT + _WIDTH + right.depth + _MARGIN, bottom + height + top.depth + _MARGIN))
    axes = add_axes(figure, _LEFT, bottom, _WIDTH, height)
    _draw_frame(axes, scene, height)
    _name_records(axes, top, right)
    legend = _draw_matches(axes, scene)
    if scene.shows_not_searched:
        _draw_not_searched(axes, scene, height)
        legend.append(Patch(color=palette.NOT_SEARCHED, linewidth=0, label="Not searched"))
    marks = draw_marks(axes, scene, scene.marks.x, scene.marks.y, fill="none")
    add_marks_legend(figure, marks, _LEFT + _WIDTH / 2)
    axes.set(xlim=(scene.x.start, scene.x.end), ylim=(scene.y.start, scene.y.end))
    if legend:
        axes.legend(handles=legend, loc="upper center", bbox_to_anchor=(0.5, -0.76 / height), ncols=len(legend))
    if not len(scene.rows):
        say_no_matches(axes)
    return figure


def _draw_frame(axes: Axes, scene: Scene, height: float) -> None:
    unit_x, unit_y = set_ruler(axes.xaxis, scene.x, 8), set_ruler(axes.yaxis, scene.y, 8)
    for title, note, turned in (
        (f"{printable(scene.name_a, 56)} ({unit_x})", axis_note(scene.x, scene.name_b), False),
        (f"{printable(scene.name_b, 40)} ({unit_y})", axis_note(scene.y, scene.name_a), True),
    ):
        # In points from the frame: the title reads first on both axes.
        distances = (-55, -42) if turned else (-27, -40)
        for text, distance, size, colour in zip(
            (title, note), distances, (10.5, 8), (palette.INK, palette.FAINT_INK), strict=True
        ):
            at, shift = ((0, 0.5), (distance, 0)) if turned else ((0.5, 0), (0, distance))
            style: dict[str, Any] = {
                "ha": "center",
                "va": "center",
                "rotation": 90 * turned,
                "size": size,
                "color": colour,
            }
            axes.annotate(text, at, shift, xycoords="axes fraction", textcoords="offset points", **style)
    axes.vlines(boundaries(scene.x, _WIDTH), scene.y.start, scene.y.end, palette.RULE, linewidth=0.5, zorder=0)
    axes.hlines(boundaries(scene.y, height), scene.x.start, scene.x.end, palette.RULE, linewidth=0.5, zorder=0)


def _name_records(axes: Axes, top: Labels, right: Labels) -> None:
    style: dict[str, Any] = {"textcoords": "offset points", "size": NAME_POINTS, "color": palette.FAINT_INK}
    for place, name in zip(top.places, top.names, strict=True):
        where = ("data", "axes fraction")
        axes.annotate(name, (place, 1), (0, 4), where, ha="center", va="bottom", rotation=90 * top.across, **style)
    for place, name in zip(right.places, right.names, strict=True):
        axes.annotate(name, (1, place), (4, 0), ("axes fraction", "data"), ha="left", va="center", **style)


def _draw_not_searched(axes: Axes, scene: Scene, height: float) -> None:
    """Mark what was not searched in a strip along the inside of each axis."""
    x, y = scene.x, scene.y
    style: dict[str, Any] = {"origin": "lower", "aspect": "auto", "interpolation": "nearest", "zorder": 1.5}
    strip_top, strip_right = y.start + y.length * _STRIP / height, x.start + x.length * _STRIP / _WIDTH
    axes.imshow(not_searched_strip(scene, "a")[None], extent=(x.start, x.end, y.start, strip_top), **style)
    axes.imshow(not_searched_strip(scene, "b")[:, None], extent=(x.start, strip_right, y.start, y.end), **style)


def _draw_matches(axes: Axes, scene: Scene) -> list[Artist]:
    """Draw the lines, each in its colour. Returns the legend's entries."""
    ends = segments(scene.rows, scene.x, scene.y)
    reverse = ends[:, 1] > ends[:, 3]
    mutated = scene.rows["block"] > 0 if "block" in scene.rows else np.ones(len(ends), bool)
    noise = segments(scene.noise, scene.x, scene.y)
    _draw_layers(axes, scene, {palette.NOISE: noise}, bold=False)
    pale = scene.secondary
    layers = {
        palette.FORWARD_SECONDARY: ends[pale & ~reverse],
        palette.REVERSE_SECONDARY: ends[pale & reverse],
        palette.BACKBONE: ends[~mutated],
        palette.FORWARD: ends[mutated & ~pale & ~reverse],
        palette.REVERSE: ends[mutated & ~pale & reverse],
    }
    _draw_layers(axes, scene, layers, bold=True)
    entries = {"Backbone": palette.BACKBONE} if not mutated.all() else {}
    entries |= {"Forward": palette.FORWARD, "Reverse": palette.REVERSE} if len(ends) else {}
    entries |= {"Secondary": palette.FORWARD_SECONDARY} if pale.any() else {}
    entries |= {"Not kept": palette.NOISE} if len(noise) else {}
    legend: list[Artist] = [Line2D([], [], color=colour, linewidth=2.2, label=text) for text, colour in entries.items()]
    if "block" in scene.rows and mutated.any():
        _box_blocks(axes, scene, ends[mutated], mutated)
        legend.append(Patch(fill=False, edgecolor=palette.FAINT_INK, linewidth=0.5, label="Block"))
    return legend


def _draw_layers(axes: Axes, scene: Scene, layers: dict[str, Column], bold: bool) -> None:
    count = sum(map(len, layers.values()))
    # In points: lines grow thinner as their number rises from 100 to 20,000.
    width = float(np.interp(np.log10(count + 1), (2, 4.3), (1.9, 1.15)))
    width *= 1 if bold else 0.75
    cell = max(scene.x.length, scene.y.length) / _CELLS
    specks = {}
    for colour, ends in layers.items():
        long = ends[:, 2] - ends[:, 0] >= cell
        lines, leftover = _longest_distinct(ends[long], cell)
        specks[colour] = np.vstack([ends[~long], leftover])
        _draw_lines(axes, lines, colour, width, 3 if bold else 1)
    if count > _MOST_LINES:
        specks = _draw_shades(axes, scene, specks, 2 if bold else 1)
    for colour, ends in specks.items():
        _draw_lines(axes, ends, colour, 0.8 * width, 2 if bold else 1)


def _longest_distinct(ends: Column, cell: float) -> tuple[Column, Column]:
    """Split lines into the longest and the rest. Of too many, those that would look the same count once."""
    if len(ends) > _MOST_LINES:
        corners = ((ends - ends.min(axis=0)) / cell).astype(np.int64)
        looks = corners @ (_CELLS + 1) ** np.arange(4)
        _, distinct = np.unique(looks, return_index=True)
        ends = ends[distinct]
        ends = ends[np.argsort(ends[:, 0] - ends[:, 2], kind="stable")]
    return ends[:_MOST_LINES], ends[_MOST_LINES:]


def _draw_lines(axes: Axes, ends: Column, colour: str, width: float, layer: int) -> None:
    """Draw lines as one path with breaks in it, which is far faster than many."""
    points = np.full((len(ends), 3, 2), np.nan)
    points[:, :2] = ends.reshape(-1, 2, 2)
    x, y = points.reshape(-1, 2).T
    axes.plot(x, y, color=colour, linewidth=width, solid_capstyle="round", snap=False, zorder=layer)


def _draw_shades(axes: Axes, scene: Scene, layers: dict[str, Column], layer: int) -> dict[str, Column]:
    """Draw short lines as shades on a grid.

    Each cell takes the colour with most bases in it, and is full where it holds as many as a typical diagonal.
    Returns a dot for each cell that stands far above the haze, so that diagonals are as bold as in other plots.
    """
    sums = np.stack([_bases_by_cell(scene, ends) for ends in layers.values()])
    most = sums.max(axis=0)
    if not most.any():
        return {}
    peaks = most.max(axis=0)
    full = np.quantile(peaks[peaks > 0], 0.4)
    # A lone speck must show, but a haze of them must not drown the diagonals.
    crowding = np.count_nonzero(most) / most.size
    faintest = np.interp(crowding, (0.01, 0.3), (0.35, 0.03))
    contrast = np.interp(crowding, (0.01, 0.3), (0.6, 1.3))
    opacity = faintest + (1 - faintest) * np.minimum(most / full, 1) ** contrast
    colours = np.array([to_rgb(colour) for colour in layers])[sums.argmax(axis=0)]
    extent = (scene.x.start, scene.x.end, scene.y.start, scene.y.end)
    image = np.dstack([colours, opacity * (most > 0)])
    axes.imshow(image, origin="lower", extent=extent, aspect="auto", interpolation="nearest", zorder=layer)
    dense = most >= max(full / 4, 6 * np.median(most[most > 0]))
    cell = np.array([scene.x.length, scene.y.length]) / _CELLS
    dots = {}
    for number, colour in enumerate(layers):
        middles = (np.argwhere(dense & (sums.argmax(axis=0) == number))[:, ::-1] + 0.5) * cell + extent[::2]
        dots[colour] = np.hstack([middles - cell / 9, middles + cell / 9])
    return dots


def _bases_by_cell(scene: Scene, ends: Column) -> Column:
    """Add up the lines' lengths in the cells of their midpoints."""
    x0, y0, x1, y1 = ends.T
    column, row = _cells_of((x0 + x1) / 2, scene.x), _cells_of((y0 + y1) / 2, scene.y)
    return np.bincount(row * _CELLS + column, x1 - x0, _CELLS**2).reshape(_CELLS, _CELLS)


def _cells_of(places: Column, axis: Axis) -> Column:
    cells: Column = ((places - axis.start) * (_CELLS / axis.length)).astype(np.intp)
    return cells.clip(0, _CELLS - 1)


def _box_blocks(axes: Axes, scene: Scene, ends: Column, mutated: Column) -> None:
    """Frame and number the heaviest blocks that `msa` set apart from the backbone."""
    rows = scene.rows.take(mutated)
    _, member = np.unique(np.stack([rows["seq_a"], rows["seq_b"], rows["block"]], axis=1), axis=0, return_inverse=True)
    member = member.ravel()
    pad = np.array([scene.x.length, scene.y.length]) / 180
    labelled: list[Column] = []
    for block in np.argsort(-np.bincount(member, rows["weight"]), kind="stable")[:_MOST_BOXES]:
        corners = ends[member == block].reshape(-1, 2)
        low, high = corners.min(axis=0) - pad, corners.max(axis=0) + pad
        axes.add_patch(Rectangle(low, *(high - low), fill=False, edgecolor=palette.FAINT_INK, linewidth=0.5))
        at = np.array([max(low[0], scene.x.start + pad[0]), min(high[1], scene.y.end - 6 * pad[1])])
        if all((abs(at - earlier) > 4 * pad).any() for earlier in labelled):
            labelled.append(at)
            number = str(rows["block"][member == block][0])
            axes.annotate(number, tuple(at), (0, 2), textcoords="offset points", size=7.5, color=palette.INK)
