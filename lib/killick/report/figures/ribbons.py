"""The ribbon view: A above, B below, each with its genes, and a ribbon for each stretch that they share."""

from dataclasses import replace
from typing import Any, Literal, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from killick.report.figures import palette
from killick.report.figures.axes import Axis, segments
from killick.report.figures.labels import NAME_POINTS, axis_note, printable, record_labels, spaced, text_inches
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
from killick.synteny.blocks import continues_previous
from killick.tables.columns import PLACE_COLUMNS
from killick.tables.matches import Column, Matches
from killick.tables.measures import spans

# In inches: the width and its margin, then the height of each part.
_WIDTH, _SIDE = 8.6, 0.3
_RIBBONS, _BAR, _GENE_ROW, _RULER, _LEGEND = 1.9, 0.05, 0.115, 0.52, 0.5
# More ribbons than this are thinner than a printer's dot, and more names do not fit side by side.
_MOST_RIBBONS = 4000
_MOST_NAMED_GENES = 70
_GENE_POINTS = 6.5
# The marks of events lie just under A, at this share of the ribbons' height.
_MARK_HEIGHT = 0.96
# A ribbon's opacity: at the lowest identity, where all are alike, and at the highest.
_PALEST, _PLAIN, _DARKEST = 0.16, 0.45, 0.6


class _Track(NamedTuple):
    """One genome. Heights are inches out from the ribbons, which `outward` (1 or -1) turns into up or down."""

    axes: Axes
    axis: Axis
    outward: int


def draw_ribbons(scene: Scene) -> Figure:
    longest = max(scene.x.length, scene.y.length)
    # One scale for both, unless that would leave the shorter genome no room.
    widths = {side: _WIDTH * max(axis.length / longest, 0.3) for side, axis in (("a", scene.x), ("b", scene.y))}
    depths = {side: _track_depth(scene, side, widths[side]) for side in "ab"}
    foot = MARKS_LEGEND * bool(len(scene.marks.kind))
    floor = foot + _LEGEND + _RULER + depths["b"]
    figure = Figure((_WIDTH + 2 * _SIDE, floor + _RIBBONS + depths["a"] + _RULER + 0.05))
    for side, axis, bottom, outward in (("a", scene.x, floor + _RIBBONS, 1), ("b", scene.y, floor - depths["b"], -1)):
        axes = add_axes(figure, _SIDE + (_WIDTH - widths[side]) / 2, bottom, widths[side], depths[side])
        _draw_track(_Track(axes, axis, outward), scene, side, widths[side])
        axes.set(xlim=(axis.start, axis.end), ylim=(0, depths[side])[::outward])
    between = add_axes(figure, _SIDE, floor, _WIDTH, _RIBBONS)
    identity_range = _draw_bands(between, scene, widths) if len(scene.one_to_one) else None
    along_a = _inches(scene.x, scene.marks.x, widths["a"])
    marks = draw_marks(between, scene, along_a, np.full(len(along_a), _MARK_HEIGHT), fill="white")
    add_marks_legend(figure, marks, _SIDE + _WIDTH / 2)
    between.set(xlim=(-_WIDTH / 2, _WIDTH / 2), ylim=(0, 1))
    between.set_axis_off()
    if not len(scene.rows):
        say_no_matches(between)
    _draw_legend(figure, scene, identity_range, foot + _LEGEND / 2)
    return figure


def _named_genes(scene: Scene, side: str) -> list[tuple[float, str]]:
    genes = scene.placed_genes(side)
    if len(genes.number) > _MOST_NAMED_GENES:
        return []
    names = (printable(scene.annotation.genes[side][number].name, 18) for number in genes.number.tolist())
    return list(zip(((genes.start + genes.end) / 2).tolist(), names, strict=True))


def _genes_depth(scene: Scene, side: str) -> float:
    names = max((text_inches(name, _GENE_POINTS) + 0.04 for _, name in _named_genes(scene, side)), default=0)
    return _BAR + 0.06 + (2 * _GENE_ROW + names if side in scene.annotation.genes else 0)


def _track_depth(scene: Scene, side: str, width: float) -> float:
    return _genes_depth(scene, side) + record_labels(scene.axis(side), width, True).depth + 0.03


def _draw_track(track: _Track, scene: Scene, side: str, width: float) -> None:
    axes, axis = track.axes, track.axis
    edge: Literal["top", "bottom"] = "top" if track.outward > 0 else "bottom"
    axes.spines[[name for name in axes.spines if name != edge]].set_visible(False)
    axes.set_yticks([])
    axes.xaxis.set_ticks_position(edge)
    axes.tick_params(labelsize=8)
    unit = set_ruler(axes.xaxis, axis, max(3, int(1.3 * width)))
    name, other = scene.names(side)
    left = -(_WIDTH - width) / 2 / width
    style: dict[str, Any] = {"xycoords": "axes fraction", "textcoords": "offset points", "va": "center"}
    at, shift = float(track.outward > 0), (0, 28 * track.outward)
    axes.annotate(f"{printable(name, 40)} ({unit})", (left, at), shift, size=10.5, **style)
    axes.annotate(axis_note(axis, other), (1 - left, at), shift, ha="right", size=8, color=palette.FAINT_INK, **style)
    _draw_records(track, width, _genes_depth(scene, side))
    if len(scene.not_searched[side]):
        extent = (axis.start, axis.end, 0, _BAR)
        axes.imshow(
            not_searched_strip(scene, side)[None], extent=extent, aspect="auto", interpolation="nearest", zorder=2
        )
    if side in scene.annotation.genes:
        _draw_genes(track, scene, side, width)


def _draw_records(track: _Track, width: float, labels_from: float) -> None:
    """Draw a bar whose shade changes from one record to the next, where they are wide enough to tell apart."""
    axes, axis = track.axes, track.axis
    starts = axis.offsets[axis.shown]
    starts = starts[np.unique(starts * (100 * width / axis.length) // 1, return_index=True)[1]]
    bars = list(zip(starts.tolist(), np.diff(starts, append=axis.end).tolist(), strict=True))
    axes.broken_barh(bars, (0, _BAR), facecolors=(palette.BACKBONE, palette.NOISE), linewidth=0)
    labels = record_labels(axis, width, True)
    for place, name in zip(labels.places, labels.names, strict=True):
        _write(track, place, labels_from, name, NAME_POINTS, labels.across)


def _draw_genes(track: _Track, scene: Scene, side: str, width: float) -> None:
    """Draw the genes as arrows in two rows: those that point right are the upper one."""
    genes, axis = scene.placed_genes(side), track.axis
    per_inch = axis.length / width
    tip, tail = np.where(genes.leftward, genes.start, genes.end), np.where(genes.leftward, genes.end, genes.start)
    neck = tip + np.sign(tail - tip) * np.minimum(0.045 * per_inch, 0.5 * (genes.end - genes.start))
    crowded = np.median(genes.end - genes.start) < 0.015 * per_inch if len(tip) else False
    low = _BAR + 0.03 + _GENE_ROW * (genes.leftward != (track.outward > 0))
    heights = low[:, None] + 0.88 * _GENE_ROW * np.array([0, 0, 0.5, 1, 1])
    neck = tip if crowded else neck
    shapes = np.dstack([np.stack([tail, neck, tip, neck, tail], axis=1), heights])
    layers = {
        palette.GENE: ~(genes.only_here | genes.broken | genes.not_searched),
        palette.NOT_SEARCHED: genes.not_searched,
        palette.LONE_GENE: genes.only_here,
        palette.BROKEN_GENE: genes.broken,
    }
    for colour, chosen in layers.items():
        outline, thickness = (colour, 0.12) if crowded else ("white", 0.25)
        arrows = PolyCollection(
            list(shapes[chosen]), facecolor=colour, edgecolor=outline, linewidth=thickness, snap=False
        )
        arrows.set_rasterized(len(shapes) > _MOST_RIBBONS)
        track.axes.add_collection(arrows, autolim=False)
    named = [(place, name) for place, name in _named_genes(scene, side) if axis.start <= place <= axis.end]
    for index in spaced([place / per_inch for place, _ in named], [1.1 * _GENE_POINTS / 72] * len(named)):
        _write(track, named[index][0], _BAR + 0.06 + 2 * _GENE_ROW, named[index][1], _GENE_POINTS, across=True)


def _write(track: _Track, place: float, height: float, text: str, points: float, across: bool) -> None:
    footing = "bottom" if track.outward > 0 else "top"
    track.axes.text(
        place, height, text, ha="center", va=footing, rotation=90 * across, size=points, color=palette.FAINT_INK
    )


def _bands(scene: Scene) -> Matches:
    """The best matches, joined where the gap would not show, and without strays that would only be hairs."""
    longest = max(scene.x.length, scene.y.length)
    unseen_gap = longest / 700
    rows = scene.one_to_one
    columns = {name: rows[name] for name in PLACE_COLUMNS}
    columns |= {"matched": spans(rows, "a"), "identical": spans(rows, "a") * rows["identity"]}
    bands = _joined(replace(rows, columns=columns), unseen_gap)
    hair = min(longest / 20_000, bands["matched"].max() / 10)
    bands = _joined(bands.take(bands["matched"] >= hair), unseen_gap)
    return bands.take(np.argsort(-bands["matched"], kind="stable")[:_MOST_RIBBONS])


def _joined(bands: Matches, max_gap: float) -> Matches:
    """Join the bands that follow one another in both genomes, at most `max_gap` bases apart."""
    continues, gap = continues_previous(bands, across_origins=False)
    firsts = np.flatnonzero(~continues | (gap > max_gap))
    reducers: dict[str, np.ufunc] = dict.fromkeys(("start_a", "start_b"), np.minimum)
    reducers |= dict.fromkeys(("matched", "identical"), np.add)
    columns = {name: reducers.get(name, np.maximum).reduceat(column, firsts) for name, column in bands.columns.items()}
    return replace(bands, columns=columns)


def _inches(axis: Axis, places: Column, width: float) -> Column:
    """How far places lie from the middle of an axis that is so wide."""
    return np.asarray(((places - axis.start) / axis.length - 0.5) * width)


def _draw_bands(axes: Axes, scene: Scene, widths: dict[str, float]) -> tuple[float, float] | None:
    """Draw the ribbons. Returns the identities of the palest and the darkest shade, unless all are alike."""
    bands = _bands(scene)
    ends = segments(bands, scene.x, scene.y)
    top = _inches(scene.x, ends[:, [0, 2]], widths["a"])
    bottom = _inches(scene.y, ends[:, [1, 3]], widths["b"])
    identity = bands["identical"] / bands["matched"]
    lowest, highest = _identity_range(identity)
    varies = np.ptp(identity) > 1e-6
    opacity = np.interp(identity, (lowest, highest), (_PALEST, _DARKEST)) if varies else np.full(len(ends), _PLAIN)
    reverse = ends[:, 1] > ends[:, 3]
    colours = np.where(reverse[:, None], to_rgb(palette.REVERSE), to_rgb(palette.FORWARD))
    fills = np.column_stack([colours, opacity])
    # A hairline keeps a steep, thin ribbon from vanishing.
    style: dict[str, Any] = {
        "facecolors": fills,
        "edgecolors": fills * [1, 1, 1, 0.5],
        "linewidths": 0.15,
        "snap": False,
    }
    axes.add_collection(PolyCollection(list(_curves(top, bottom)), **style), autolim=False)
    return (lowest, highest) if varies else None


def _identity_range(identity: Column) -> tuple[float, float]:
    """The range of the middle nine tenths of the identities, widened to multiples of 5%."""
    low, high = np.quantile(identity, (0.05, 0.95))
    lowest = min(float(np.floor(20 * low) / 20), 0.95)
    highest = max(float(np.ceil(20 * high) / 20), lowest + 0.05)
    return lowest, highest


def _curves(top: Column, bottom: Column) -> Column:
    """Outlines that run down one edge of each ribbon and up the other."""
    fall = np.linspace(0, 1, 33)
    eased = fall * fall * (3 - 2 * fall)
    left, right = (top[:, [edge]] + (bottom - top)[:, [edge]] * eased for edge in (0, 1))
    across = np.hstack([left, right[:, ::-1]])
    return np.dstack([across, np.broadcast_to(np.concatenate([1 - fall, fall]), across.shape)])


def _draw_legend(figure: Figure, scene: Scene, identity_range: tuple[float, float] | None, middle: float) -> None:
    handles = []
    if scene.annotation.pairs is not None:
        handles += [Patch(color=palette.GENE, label="Shared gene")]
        handles += [Patch(color=palette.LONE_GENE, label="Absent")]
        if scene.shows_broken_genes:
            handles += [Patch(color=palette.BROKEN_GENE, label="Broken")]
    elif scene.annotation.genes:
        handles += [Patch(color=palette.GENE, label="Gene")]
    if scene.shows_not_searched:
        handles += [Patch(color=palette.NOT_SEARCHED, label="Not searched")]
    for left, text, colour in ((5.75, "Forward", palette.FORWARD), (7.8, "Reverse", palette.REVERSE)):
        if identity_range:
            _draw_ramp(add_axes(figure, left, middle - 0.05, 1.0, 0.11), text, colour, identity_range)
        elif len(scene.rows):
            handles.append(Patch(color=colour, alpha=_PLAIN, linewidth=0, label=text))
    if handles:
        place = {"bbox_to_anchor": (_SIDE, middle), "bbox_transform": figure.dpi_scale_trans}
        figure.legend(handles=handles, loc="center left", ncols=len(handles), borderpad=0, **place)


def _draw_ramp(ramp: Axes, text: str, colour: str, identity_range: tuple[float, float]) -> None:
    shades = [(*to_rgb(colour), opacity) for opacity in np.linspace(_PALEST, _DARKEST, 32)]
    ramp.imshow([shades], aspect="auto", extent=(0, 1, 0, 1))
    ramp.set_axis_off()
    ramp.text(-0.08, 0.45, text, ha="right", va="center", size=8.5)
    for at, label in ((0, f"{identity_range[0]:.0%}"), (0.49, "identity"), (1, f"{identity_range[1]:.0%}")):
        ramp.text(at, -0.3, label, ha="center", va="top", size=6.5, color=palette.FAINT_INK)
