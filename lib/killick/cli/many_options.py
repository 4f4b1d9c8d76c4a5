"""The options and the closing lines that `compare-many` and `call-families` share."""

import os
from typing import Any

from killick.cli.common import MASK_LOWERCASE, OUTPUT
from killick.cli.options import Call, Option
from killick.cli.scoring_options import GUESSED_GENETIC_CODE
from killick.core.wording import counted

MANY_OPTIONS = (
    Option("genomes", "the genomes, in any format that compare reads", metavar="GENOME", role="input", is_list=True),
    OUTPUT._replace(help="the folder for the results", metavar="DIR", role="output folder", required=True),
    Option("--genes", "one annotation for each genome, in their order", metavar="FILE", role="input", is_list=True),
    Option("--names", "what to call each genome, else its file's name", metavar="NAME", is_list=True),
    Option("--sheet", "in place of those, a table with columns name, genome and genes", metavar="FILE", role="input"),
    Option("--no-report", "write neither the figures nor report.html", bool, False),
    GUESSED_GENETIC_CODE,
    MASK_LOWERCASE,
)
MANY_MEMORY_REMEDY = "compare fewer genomes, such as one of each close group"


def many_lines(summary: dict[str, Any], call: Call) -> str:
    genomes, families, folder = summary["genomes"], summary["families"], call.files["output"]
    lines = []
    if predicted := sum(genome["genes_are"] == "predicted" for genome in genomes):
        lines.append(f"{counted(predicted, 'genome')} came without genes; those predicted are in predicted_genes/.")
    lines.append(f"{counted(summary['genes'], 'gene')} of {len(genomes):,} genomes form these families:")
    lines.append("  " + ", ".join(f"{count:,} {kind}" for kind, count in families.items()))
    if summary["fates"]:
        fates = ", ".join(f"{count:,} {fate.replace('_', ' ')}" for fate, count in summary["fates"].items())
        lines.append(f"  Missing from a genome, but not absent: {fates}")
    lines.append(f"Wrote the families, the matrices and a distance tree to {folder}.")
    if not call.settings["no_report"]:
        lines.append(f"Next: open {os.path.join(folder, 'report.html')} in a web browser.")
    return "\n".join(lines)
