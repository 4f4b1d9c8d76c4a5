"""The table and the heat map of many runs of `compare`, from each one's summary.json."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from killick.core.output import atomic_output, write_text
from killick.core.paths import StrPath
from killick.formats.spreadsheet import tsv_lines
from killick.relatedness.tree import average_linkage
from killick.report.figures.heat_map import HeatMap, draw_heat_map
from killick.report.figures.rendering import render
from killick.report.phrases import whole_percent

_DPI = 150


def summarise(folders: Mapping[str, StrPath], table: StrPath, picture: StrPath) -> None:
    """`folders` has each pair's folder under the name to show for it."""
    rows = [row_of(Path(folder), name) for name, folder in folders.items()]
    write_text(table, tsv_lines(list(rows[0]), (list(row.values()) for row in rows)))
    image = render(draw_heat_map, shared_heat_map(rows), "png", _DPI)
    with atomic_output(picture) as stream:
        stream.write(image)


def row_of(folder: Path, shown_as: str) -> dict[str, Any]:
    summary = json.loads((folder / "summary.json").read_text())
    facts = summary["conservation"]
    genes = facts["genes"]
    counts: list[Any] = [genes[side]["genes"] for side in "ab"] if genes else [None, None]
    return {
        "name_a": summary["names"]["a"],
        "name_b": summary["names"]["b"],
        "shared_genes": genes and genes["ortholog_pairs"],
        "shared_gene_share": genes and min(genes["ortholog_pairs"] / max(min(counts), 1), 1),
        "genes_a": counts[0],
        "genes_b": counts[1],
        "length_a": facts["a"]["length"],
        "length_b": facts["b"]["length"],
        "conserved_a": facts["a"]["conserved_share"],
        "conserved_b": facts["b"]["conserved_share"],
        "identity": facts["identity"],
        "alignments": summary["alignments"],
        "folder": shown_as,
        # A folder kept from a run of an earlier release does not say.
        "not_searched_a": facts["a"].get("not_searched_share"),
        "not_searched_b": facts["b"].get("not_searched_share"),
    }


def shared_heat_map(rows: Sequence[Mapping[str, Any]]) -> HeatMap:
    """Show the shared genes, with like genomes side by side; if no pair has genes, the conserved sequence."""
    has_genes = any(row["shared_genes"] is not None for row in rows)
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
    if len(rows) == len(names) - 1:
        # One reference, which comes first, against the rest.
        down, across = sorted(range(1, len(names)), key=lambda other: -np.nan_to_num(shares[other, 0], nan=-1)), [0]
    else:
        down = across = average_linkage(1 - np.nan_to_num(shares)).order
    return HeatMap(
        title="Shared genes" if has_genes else "Conserved sequence",
        meaning="Share of the smaller set of genes" if has_genes else "Share of the shorter genome",
        down=[names[i] for i in down],
        across=[names[j] for j in across],
        values=shares[np.ix_(down, across)],
        labels={(y, x): labels[i, j] for y, i in enumerate(down) for x, j in enumerate(across) if (i, j) in labels},
    )
