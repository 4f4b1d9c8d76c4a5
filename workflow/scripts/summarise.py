"""The table and the heat map of all pairs, from each pair's summary.json."""

import json
from pathlib import Path
from typing import Any

from heat_map import draw

from killick.core.output import write_text
from killick.formats.tsv import tsv_lines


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


def main(job: Any) -> None:
    rows = [row_of(Path(folder), name) for folder, name in zip(job.input, job.params.folders, strict=True)]
    write_text(job.output.table, tsv_lines(list(rows[0]), (list(row.values()) for row in rows)))
    draw(rows, job.output.picture)


if __name__ == "__main__":
    main(globals()["snakemake"])
