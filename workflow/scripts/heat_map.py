"""A heat map of what each pair of genomes shares, with similar genomes side by side."""

from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter
from numpy.typing import NDArray

from killick.report.figures import palette
from killick.report.phrases import whole_percent

Rows = Sequence[Mapping[str, Any]]
Matrix = NDArray[np.float64]

CELL_INCHES, LARGEST_INCHES = 0.45, 24
LONGEST_NAME = 40


def draw(rows: Rows, path: str) -> None:
    has_genes = any(row["shared_genes"] is not None for row in rows)
    names, shares, labels = matrices(rows, has_genes)
    if len(rows) == len(names) - 1:
        # One reference, which comes first, against the rest.
        down, across = sorted(range(1, len(names)), key=lambda other: -np.nan_to_num(shares[other, 0], nan=-1)), [0]
    else:
        down = across = similar_together(shares)
    cell = min(CELL_INCHES, LARGEST_INCHES / len(down))
    text_size = min(9, 55 * cell)
    width, height = max(cell * len(across), 0.9), cell * len(down)
    with mpl.rc_context({"text.parse_math": False, "font.size": 9}):
        figure = Figure((width, height))
        axes = figure.add_axes((0, 0, 1, 1), frameon=False)
        colours = mpl.colormaps["Blues"].with_extremes(bad=palette.RULE)
        image = axes.imshow(shares[np.ix_(down, across)], cmap=colours, vmin=0, vmax=1, aspect="auto")
        short = [name if len(name) <= LONGEST_NAME else name[: LONGEST_NAME - 1] + "…" for name in names]
        axes.set_yticks(range(len(down)), [short[i] for i in down], size=text_size)
        slant: dict[str, Any] = {"rotation": 45, "ha": "right", "rotation_mode": "anchor"} if len(across) > 1 else {}
        axes.set_xticks(range(len(across)), [short[j] for j in across], size=text_size, **slant)
        axes.tick_params(length=0)
        if cell == CELL_INCHES:
            for (y, i), (x, j) in product(enumerate(down), enumerate(across)):
                ink = "white" if shares[i, j] > 0.6 else palette.INK
                axes.text(x, y, labels.get((i, j), ""), ha="center", va="center", size=8, color=ink)
        axes.set_title("Shared genes" if has_genes else "Conserved sequence", size=11)
        scale = figure.add_axes((1 + 0.2 / width, 1 - 2.6 / height, 0.15 / width, 2.6 / height))
        meaning = "Share of the smaller set of genes" if has_genes else "Share of the shorter genome"
        figure.colorbar(image, scale, format=PercentFormatter(1), label=meaning)
        figure.savefig(path, dpi=150, bbox_inches="tight")


def matrices(rows: Rows, has_genes: bool) -> tuple[list[str], Matrix, dict[tuple[int, int], str]]:
    """The genomes' names, each pair's share (NaN where it is not known) and the text of its cell."""
    names = list(dict.fromkeys(row[column] for row in rows for column in ("name_a", "name_b")))
    number = {name: i for i, name in enumerate(names)}
    shares, labels = np.full((len(names), len(names)), np.nan), {}
    for row in rows:
        a, b = number[row["name_a"]], number[row["name_b"]]
        shorter = "a" if (row["length_a"] or 0) <= (row["length_b"] or 0) else "b"
        share = row["shared_gene_share" if has_genes else f"conserved_{shorter}"]
        if share is not None:
            shares[a, b] = shares[b, a] = share
            labels[a, b] = labels[b, a] = str(row["shared_genes"]) if has_genes else whole_percent(share)
    return names, shares, labels


def similar_together(shares: Matrix) -> list[int]:
    """The order of the leaves of an average-linkage tree."""
    likeness = np.nan_to_num(shares)
    np.fill_diagonal(likeness, -np.inf)
    groups = {i: [i] for i in range(len(shares))}
    while len(groups) > 1:
        kept, merged = sorted(divmod(int(likeness.argmax()), len(shares)))
        weights = [len(groups[kept]), len(groups[merged])]
        likeness[kept] = likeness[:, kept] = np.average(likeness[[kept, merged]], axis=0, weights=weights)
        likeness[merged] = likeness[:, merged] = -np.inf
        groups[kept] += groups.pop(merged)
    return groups[0]
