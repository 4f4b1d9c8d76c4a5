"""A heat map of one measure between genomes."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from killick.relatedness.matrices import MATRICES, Matrix
from killick.relatedness.tree import Join
from killick.report.figures import palette
from killick.report.figures.labels import printable, text_inches
from killick.report.figures.rendering import add_axes

# In inches. Cells get their numbers while they are at least the smallest size.
_CELL, _SMALLEST_LABELLED, _LARGEST_SIDE, _SCALE_HEIGHT = 0.45, 0.28, 11.0, 2.4
_TREE_WIDTH, _TREE_MARGIN = 1.2, 0.1
_LONGEST_NAME = 40


class HeatMap(NamedTuple):
    """`values` is NaN where the measure does not apply. `labels` has the text of each cell, by row and column.

    `joins` is a tree of the rows, to draw beside them.
    """

    title: str
    meaning: str
    down: Sequence[str]
    across: Sequence[str]
    values: Matrix
    labels: Mapping[tuple[int, int], str]
    limits: tuple[float, float] = (0, 1)
    is_share: bool = True
    joins: Sequence[Join] = ()


def heat_map_of(measure: str, matrix: Matrix, names: Sequence[str], joins: Sequence[Join]) -> HeatMap:
    """Colour a square matrix over the range of its pairs."""
    is_share, pairs = measure != "shared_genes", matrix[~np.eye(len(names), dtype=bool) & ~np.isnan(matrix)]
    highest = float(np.nanmax(matrix))
    lowest = float(pairs.min(initial=highest)) - (0.005 if is_share else 1)
    known = zip(*map(np.ndarray.tolist, np.nonzero(~np.isnan(matrix))), strict=True)
    labels = {cell: _percent(matrix[cell]) if is_share else f"{matrix[cell]:.0f}" for cell in known}
    meaning = "" if is_share else "Families in both"
    if np.isnan(matrix).any():
        meaning = "Grey: does not apply"
    limits = max(lowest, 0), highest
    return HeatMap(MATRICES[measure], meaning, names, names, matrix, labels, limits, is_share, joins)


def draw_heat_map(heat_map: HeatMap) -> Figure:
    cell = min(_CELL, _LARGEST_SIDE / len(heat_map.down))
    points = min(9, 58 * cell)
    down, across = ([printable(name, _LONGEST_NAME) for name in names] for names in (heat_map.down, heat_map.across))
    width, height = max(cell * len(across), 0.9), cell * len(down)
    left = max(text_inches(name, points) for name in down) + 0.25
    left += _TREE_WIDTH if heat_map.joins else 0
    foot = max(text_inches(name, points) for name in across) + 0.25
    top = foot + max(height, _SCALE_HEIGHT)
    figure = Figure((left + width + 1.3, top + 0.45))
    axes = add_axes(figure, left, top - height, width, height)
    if heat_map.joins:
        _draw_tree(add_axes(figure, _TREE_MARGIN, top - height, _TREE_WIDTH, height), heat_map.joins)

    colours, (lowest, highest) = mpl.colormaps["Blues"].with_extremes(bad=palette.NOISE), heat_map.limits
    scaling: dict[str, Any] = {"cmap": colours, "vmin": lowest, "vmax": highest}
    image = axes.imshow(heat_map.values, aspect="auto", interpolation="none", **scaling)
    axes.set_yticks(range(len(down)), down, size=points)
    axes.set_xticks(range(len(across)), across, size=points, rotation=90)
    axes.tick_params(length=0)
    axes.set_frame_on(False)
    axes.set_title(heat_map.title, size=11)
    if cell >= _SMALLEST_LABELLED:
        for (row, column), label in heat_map.labels.items():
            is_dark = heat_map.values[row, column] > lowest + 0.6 * (highest - lowest)
            ink = "white" if is_dark else palette.INK
            axes.text(column, row, label, ha="center", va="center", size=min(8, 22 * cell), color=ink)
    scale = add_axes(figure, left + width + 0.2, top - _SCALE_HEIGHT, 0.15, _SCALE_HEIGHT)
    figure.colorbar(image, scale, format=PercentFormatter(1) if heat_map.is_share else None, label=heat_map.meaning)
    return figure


def _draw_tree(axes: Axes, joins: Sequence[Join]) -> None:
    """The root is at the left, and each leaf is level with its row."""
    rows = len(joins) + 1
    tips, forks = {row: (0.0, float(row)) for row in range(rows)}, []
    for kept, merged, height in joins:
        first, second = tips[kept], tips.pop(merged)
        forks.append([first, (height, first[1]), (height, second[1]), second])
        tips[kept] = height, (first[1] + second[1]) / 2
    axes.add_collection(LineCollection(forks, colors=palette.INK, linewidths=0.8, clip_on=False, gid="tree"))
    # Identical genomes give a tree of no height.
    axes.set(xlim=(joins[-1].height or 1, 0), ylim=(rows - 0.5, -0.5))
    axes.set_axis_off()


def _percent(share: float) -> str:
    """Only a whole is 100."""
    return "100" if share == 1 else f"{min(100 * share, 99.9):.1f}"
