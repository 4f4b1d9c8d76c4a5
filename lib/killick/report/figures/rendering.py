"""What the figures share: their style, their rulers, and becoming a file without any display."""

import io
import warnings
from collections.abc import Callable
from typing import Any, TypeVar

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis as Ruler
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator

from killick.core.errors import warn
from killick.report.figures import palette
from killick.report.figures.axes import Axis
from killick.report.figures.labels import unit_of
from killick.report.figures.marks import MARKERS
from killick.report.figures.scene import Scene
from killick.synteny.rearrangements.events import KINDS
from killick.tables.matches import Column

Subject = TypeVar("Subject")

# In inches: the height of the row that names the marks.
MARKS_LEGEND = 0.22
# Cells along an axis: each is a dot or two wide in print.
_STRIP_CELLS = 800
_STYLE: dict[Any, Any] = {
    "font.size": 9,
    # Names are text, never TeX.
    "text.parse_math": False,
    **dict.fromkeys(("text.color", "axes.labelcolor", "xtick.labelcolor", "ytick.labelcolor"), palette.INK),
    **dict.fromkeys(("axes.edgecolor", "xtick.color", "ytick.color"), palette.FAINT_INK),
    **dict.fromkeys(("axes.linewidth", "xtick.major.width", "ytick.major.width"), 0.7),
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    "legend.borderaxespad": 0,
    "legend.columnspacing": 1.6,
    "legend.handlelength": 1.4,
    "legend.handletextpad": 0.6,
    "agg.path.chunksize": 10_000,
    # Journals want text that can be edited.
    "svg.fonttype": "none",
    "pdf.fonttype": 42,
    "svg.hashsalt": "killick",
}
# Without dates, the same table always gives the same bytes.
_METADATA: dict[str, dict[str, Any]] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


def render(draw: Callable[[Subject], Figure], subject: Subject, image_format: str, dpi: int) -> bytes:
    """The figure as a file's content, whatever the user's own matplotlib settings."""
    image = io.BytesIO()
    with mpl.rc_context(), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        mpl.rcdefaults()
        mpl.rcParams.update(_STYLE)
        draw(subject).savefig(image, format=image_format, dpi=dpi, metadata=_METADATA[image_format])
    if image_format != "svg" and any("missing from" in str(warning.message) for warning in caught):
        warn("The figure's font lacks some letters of the names; an SVG keeps them.")
    return image.getvalue()


def add_axes(figure: Figure, left: float, bottom: float, width: float, height: float) -> Axes:
    """Axes placed in inches."""
    full_width, full_height = figure.get_size_inches()
    return figure.add_axes((left / full_width, bottom / full_height, width / full_width, height / full_height))


def set_ruler(ruler: Ruler, axis: Axis, ticks: int) -> str:
    """Put ticks at round positions, and return their unit."""
    unit, size = unit_of(axis.length)
    places = MaxNLocator(ticks, steps=[1, 2, 2.5, 5, 10], integer=True).tick_values(axis.start, axis.end)
    ruler.set_ticks([place for place in places if axis.start <= place <= axis.end])
    ruler.set_major_formatter(FuncFormatter(lambda place, _: f"{place / size:,.10g}"))
    return unit


def not_searched_strip(scene: Scene, side: str) -> Column:
    """A row of RGBA cells along an axis, each the more opaque the more of it was not searched."""
    axis = scene.axis(side)
    edges = np.linspace(axis.start, axis.end, min(_STRIP_CELLS, axis.length) + 1).round()
    share = scene.not_searched[side].overlap(np.zeros(len(edges) - 1), edges[:-1], edges[1:]) / np.diff(edges)
    return np.column_stack([np.tile(to_rgb(palette.NOT_SEARCHED), (len(share), 1)), np.sqrt(share)])


def say_no_matches(axes: Axes) -> None:
    axes.text(0.5, 0.5, "No matches", transform=axes.transAxes, ha="center", va="center", size=14, color=palette.INK)


def draw_marks(axes: Axes, scene: Scene, x: Column, y: Column, fill: str) -> list[Line2D]:
    """Draw the scene's marks at these places. Returns the legend's entries."""
    entries = []
    for kind in np.unique(scene.marks.kind).tolist():
        style: dict[str, Any] = {"marker": MARKERS[kind], "markersize": 5.5, "markeredgewidth": 0.9, "linestyle": ""}
        style |= {"color": palette.EVENT, "markerfacecolor": fill, "zorder": 4, "clip_on": False}
        entries += axes.plot(
            x[scene.marks.kind == kind], y[scene.marks.kind == kind], label=KINDS[kind].title(), **style
        )
    return entries


def add_marks_legend(figure: Figure, entries: list[Line2D], middle: float) -> None:
    """Name the marks in a row along the figure's foot, about a place in inches."""
    if entries:
        place = {"bbox_to_anchor": (middle, MARKS_LEGEND / 2 + 0.03), "bbox_transform": figure.dpi_scale_trans}
        tight = {"columnspacing": 0.9, "handlelength": 0.9, "handletextpad": 0.3, "fontsize": 7.5}
        figure.legend(handles=entries, loc="center", ncols=len(entries), **tight, **place)
