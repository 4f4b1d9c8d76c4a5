"""The figure of many genomes: stacked tracks, genes coloured by family, and ribbons between neighbours."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import cycle, pairwise
from statistics import median
from typing import Any, NamedTuple

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from killick.core.wording import bases
from killick.genes.families.listing import FamilyGene, Record, gathered
from killick.report.figures import palette
from killick.report.figures.labels import printable, text_inches
from killick.report.figures.rendering import add_axes
from killick.report.figures.tracks import Arrow, Track, family_named, tracks_around, whole_tracks

# In inches: the tracks' width; all of their height, within the limits for one; the scale bar's row; a legend's row.
_WIDTH, _HEIGHT, _LEAST_PITCH, _MOST_PITCH, _FOOT, _LEGEND_ROW = 7.6, 9.5, 0.135, 0.75, 0.42, 0.15
# In inches: a gene's height and the length of its head, at most.
_GENE_HEIGHT, _HEAD = 0.13, 0.055
# A ribbon joins genes that follow each other, up to this share of the width, so that its colour still tells.
_WIDEST_RIBBON = 0.012
# Beyond so many genes, the shapes are one image within the file, since no editor could open them all.
_MOST_SHAPES = 30_000
_LONGEST_NAME, _LEGEND_POINTS = 36, 7

_Corners = list[tuple[float, float]]


class Stack(NamedTuple):
    """A family without a colour is in one track only. `legend` names some, and is empty for whole genomes."""

    tracks: list[Track]
    colours: dict[str, str]
    legend: dict[str, str]
    caption: str


def whole_stack(genes: Sequence[FamilyGene], records: Sequence[Record]) -> Stack:
    """The colours run through the spectrum along the genomes, so that a break in them shows a rearrangement."""
    tracks = whole_tracks(genes, records)
    shared, spectrum = _shared_in_order(tracks), mpl.colormaps["turbo"]
    places = np.linspace(0.06, 0.94, len(shared)).tolist()
    colours = {family: to_hex(spectrum(place)) for family, place in zip(shared, places, strict=True)}
    return Stack(tracks, colours, {}, "Colour: family, in their usual order. Grey: in one genome only.")


def stack_around(genes: Sequence[FamilyGene], records: Sequence[Record], name: str, flank: int) -> Stack:
    tracks, centre = tracks_around(genes, records, name, flank), family_named(genes, name)
    shared, spread = _shared_in_order(tracks), _spread(tracks)
    commonest = sorted((family for family in shared if family != centre), key=lambda family: -spread[family])
    # Without the greys. Rarer families get these colours again, and no place in the legend.
    shades = [mpl.colormaps["tab20"](i) for i in (*range(14), *range(16, 20))]
    shades += [mpl.colormaps["tab20b"](i) for i in range(0, 20, 2)]
    colours = {centre: palette.INK} | dict(zip(commonest, map(to_hex, cycle(shades)), strict=False))
    named = {centre, *commonest[: len(shades)]}
    products = {family.name: family.product for family in gathered(genes) if family.name in named}
    legend = {
        family: f"{family} {printable(products[family], _LONGEST_NAME)}"
        for family in dict.fromkeys((centre, *shared))
        if family in named
    }
    lacking = len({record.genome for record in records}) - len(tracks)
    caption = "Grey: in one of these stretches only." + f" Genomes without {centre}: {lacking}." * bool(lacking)
    return Stack(tracks, colours, legend, caption)


def _spread(tracks: list[Track]) -> Counter[str]:
    return Counter(family for track in tracks for family in dict.fromkeys(arrow.family for arrow in track.arrows))


def _shared_in_order(tracks: list[Track]) -> list[str]:
    """The families of two or more tracks, by their usual place."""
    places, spread = defaultdict(list), _spread(tracks)
    for track in tracks:
        length = track.lines[-1][1] - track.lines[0][0]
        for arrow in track.arrows:
            places[arrow.family].append(arrow.middle / max(length, 1))
    return sorted((family for family in places if spread[family] > 1), key=lambda family: median(places[family]))


def draw_stack(stack: Stack) -> Figure:
    tracks = stack.tracks
    pitch = min(max(_HEIGHT / len(tracks), _LEAST_PITCH), _MOST_PITCH)
    points, gene_height = min(9, 52 * pitch), min(_GENE_HEIGHT, 0.42 * pitch)
    names = [printable(track.name, _LONGEST_NAME) for track in tracks]
    left = max(text_inches(name, points) for name in names) + 0.25
    right = max(text_inches(track.note, points - 1.5) for track in tracks) + 0.25
    foot = _FOOT + _LEGEND_ROW * math.ceil(len(stack.legend) / _legend_columns(stack))
    height = pitch * (len(tracks) - 1) + 0.3
    figure = Figure((left + _WIDTH + right, foot + height + 0.05))
    axes = add_axes(figure, left, foot, _WIDTH, height)
    low = min(track.lines[0][0] for track in tracks)
    span = max(max(track.lines[-1][1] for track in tracks) - low, 1)
    # Heights are in inches, downwards from the first track.
    axes.set(xlim=(low, low + span), ylim=(height - 0.15, -0.15))
    axes.set_axis_off()

    _draw_ribbons(axes, stack, pitch, gene_height, span)
    _draw_genes(axes, stack, pitch, gene_height, span)
    for number, (track, name) in enumerate(zip(tracks, names, strict=True)):
        axes.text(low - 0.012 * span, number * pitch, name, size=points, ha="right", va="center")
        if track.note:
            faint: dict[str, Any] = {"size": points - 1.5, "color": palette.FAINT_INK, "va": "center"}
            axes.text(low + 1.012 * span, number * pitch, track.note, **faint)
    _draw_foot(axes, stack, low, span, height - 0.15)
    return figure


def _legend_columns(stack: Stack) -> int:
    widest = max((text_inches(text, _LEGEND_POINTS) for text in stack.legend.values()), default=0)
    return max(int(_WIDTH / (widest + 0.3)), 1)


def _is_crowded(stack: Stack) -> bool:
    return sum(len(track.arrows) for track in stack.tracks) > _MOST_SHAPES


def _draw_genes(axes: Axes, stack: Stack, pitch: float, height: float, span: float) -> None:
    rows = [(number * pitch, track) for number, track in enumerate(stack.tracks)]
    lines = [[(start, y), (end, y)] for y, track in rows for start, end in track.lines]
    axes.add_collection(LineCollection(lines, colors=palette.BACKBONE, linewidths=0.5, zorder=2, clip_on=False))
    head = min(_HEAD, height / 2) * span / _WIDTH
    shapes = [_arrow_corners(arrow, y, height / 2, head) for y, track in rows for arrow in track.arrows]
    colours = [stack.colours.get(arrow.family, palette.NOISE) for _, track in rows for arrow in track.arrows]
    widths = [arrow.end - arrow.start for _, track in rows for arrow in track.arrows]
    # An outline would blacken genes that are thinner than a few dots.
    outline = 0.3 if widths and median(widths) * _WIDTH / span > 0.025 else 0
    style: dict[str, Any] = {"edgecolors": palette.INK, "linewidths": outline, "zorder": 3, "clip_on": False}
    axes.add_collection(PolyCollection(shapes, facecolors=colours, rasterized=_is_crowded(stack), **style))


def _arrow_corners(arrow: Arrow, y: float, half: float, head: float) -> _Corners:
    tail, tip = (arrow.end, arrow.start) if arrow.direction < 0 else (arrow.start, arrow.end)
    # A head that is under a dot long would only thin the gene.
    is_visible = arrow.end - arrow.start > head / 4
    neck = tip - arrow.direction * min(head, (arrow.end - arrow.start) / 2) * is_visible
    return [(tail, y - half), (neck, y - half), (tip, y), (neck, y + half), (tail, y + half)]


def _draw_ribbons(axes: Axes, stack: Stack, pitch: float, gene_height: float, span: float) -> None:
    shapes, colours = [], []
    for number, (upper, lower) in enumerate(pairwise(stack.tracks)):
        top, bottom = number * pitch + gene_height / 2, (number + 1) * pitch - gene_height / 2
        for above, below in _ribbons(upper, lower, _WIDEST_RIBBON * span):
            is_twisted = above.direction * below.direction < 0
            left, right = (below.end, below.start) if is_twisted else (below.start, below.end)
            shapes.append([(above.start, top), (above.end, top), (right, bottom), (left, bottom)])
            colours.append(stack.colours[above.family])
    style: dict[str, Any] = {"alpha": 0.38, "linewidths": 0, "zorder": 1, "rasterized": _is_crowded(stack)}
    axes.add_collection(PolyCollection(shapes, facecolors=colours, **style))


def _ribbons(upper: Track, lower: Track, widest: float) -> list[tuple[Arrow, Arrow]]:
    """The stretches that two tracks share: linked genes, with runs of thin ones taken together."""
    ribbons: list[tuple[Arrow, Arrow]] = []
    last = (-2, -2, 0)
    for i, j in sorted(_links(upper, lower)):
        above, below = upper.arrows[i], lower.arrows[j]
        sense = above.direction * below.direction or 1
        if last == (i - 1, j - sense, sense):
            joined = _spanning(ribbons[-1][0], above), _spanning(ribbons[-1][1], below)
            if all(each.end - each.start <= widest for each in joined):
                above, below = joined
                ribbons.pop()
        ribbons.append((above, below))
        last = i, j, sense
    return ribbons


def _spanning(first: Arrow, second: Arrow) -> Arrow:
    return first._replace(start=min(first.start, second.start), end=max(first.end, second.end))


def _links(upper: Track, lower: Track) -> Iterator[tuple[int, int]]:
    """Pair the genes of each family one to one: whole genes before a fragment with a whole, and the nearest first."""
    below = defaultdict(list)
    for j, arrow in enumerate(lower.arrows):
        below[arrow.family].append(j)
    pairs = [(i, j) for i, arrow in enumerate(upper.arrows) for j in below[arrow.family]]
    used_above, used_below = set(), set()
    for i, j in sorted(pairs, key=lambda pair: _unlikeness(upper.arrows[pair[0]], lower.arrows[pair[1]])):
        if i not in used_above and j not in used_below:
            used_above.add(i)
            used_below.add(j)
            yield i, j


def _unlikeness(above: Arrow, below: Arrow) -> tuple[bool, float]:
    shorter, longer = sorted(arrow.end - arrow.start for arrow in (above, below))
    return 2 * shorter < longer, abs(above.middle - below.middle)


def _draw_foot(axes: Axes, stack: Stack, low: float, span: float, y: float) -> None:
    power = 10 ** math.floor(math.log10(max(span / 6, 1)))
    bar = max(step * power for step in (1, 2, 5) if step * power <= max(span / 6, 1))
    axes.plot([low, low + bar], [y + 0.15] * 2, color=palette.INK, linewidth=1.2, clip_on=False, solid_capstyle="butt")
    axes.text(low + bar + 0.01 * span, y + 0.15, bases(bar), size=8, va="center")
    axes.text(low + span, y + 0.15, stack.caption, size=7.5, color=palette.FAINT_INK, ha="right", va="center")
    if stack.legend:
        keys = [Patch(color=stack.colours[family], label=text) for family, text in stack.legend.items()]
        place: dict[str, Any] = {"bbox_to_anchor": (low, y + 0.28), "bbox_transform": axes.transData}
        sizes: dict[str, Any] = {"ncols": _legend_columns(stack), "fontsize": _LEGEND_POINTS, "labelspacing": 0.45}
        axes.legend(handles=keys, loc="upper left", **sizes, **place)
