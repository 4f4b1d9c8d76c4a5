import os
import shlex
from typing import Any

from killick.cli.common import GENES_A, GENES_B, GENOME_A, GENOME_B, MASK_LOWERCASE, NO_GENES, OUTPUT
from killick.cli.options import Call, Option, Tool
from killick.cli.scoring_options import GUESSED_GENETIC_CODE, MAX_MEMORY, NO_BASES, SENSITIVITY, max_evalue_option
from killick.core.wording import counted
from killick.pipeline.settings import PRESETS
from killick.scoring.options import ALIGNMENT_EVALUE


def run(call: Call) -> str:
    from killick.pipeline.compare import Request, run_comparison
    from killick.report.difference_phrases import difference_lines
    from killick.report.phrases import gene_notes, headline_lines, nothing_found

    summary = run_comparison(Request(**call.files, **call.settings, threads=call.threads)).summary
    facts, names = summary["conservation"], (summary["names"]["a"], summary["names"]["b"])
    lines = [summary["reason"], *_code_notes(summary), *gene_notes(facts, *names)]
    if summary["alignments"]:
        headlines = headline_lines(facts, *names) + difference_lines(summary)
        width = max(len(label) for label, _ in headlines) + 3
        lines += [f"  {label + ':':<{width}}{sentence}" for label, sentence in headlines]
    else:
        lines.append(nothing_found(facts, *names, preset=summary["preset"], masked=call.settings["mask_lowercase"]))
    folder = call.files["output"]
    lines.append(f"Wrote {counted(summary['alignments'], 'alignment')} and {len(summary['files'])} files to {folder}.")
    if "report.html" in summary["files"]:
        lines.append(f"Next: open {os.path.join(folder, 'report.html')} in a web browser.")
    else:
        lines.append(f"Next: killick plot {shlex.quote(os.path.join(folder, 'alignments.parquet'))} -o dotplot.png")
    return "\n".join(lines)


def _code_notes(summary: dict[str, Any]) -> list[str]:
    findings = summary["steps"][0]["findings"]
    codes = [(name, findings.get(f"genetic_code_{side}", 1)) for side, name in summary["names"].items()]
    return [f"{name} was read in genetic code {code}." for name, code in codes if code not in (1, 11)]


TOOL = Tool(
    name="compare",
    summary="find what two genomes share: alignments, genes and a report",
    description=(
        "Find the regions and genes that two genomes share, from two strains to two domains of life. Close parts are "
        "aligned as DNA and distant parts as protein, with no need for annotation or options.\n\n"
        "The folder gets report.html, dotplot.png, regions.tsv, rearrangements.tsv, alignments.paf, summary.json (with "
        "ANI and its kin) and the anchor, cluster and alignment tables; variants.vcf when most of the smaller genome "
        "aligns at 90% identity or more; and the gene pairs in genes.tsv, and each gene's fate in fates.tsv. Other "
        "files there are left alone.\n\n"
        "Genes come from GenBank files, or from --genes-a and --genes-b. Those of a bare bacterium, archaeon, virus or "
        "organelle are predicted. Of two eukaryotes, one needs genes, which are then placed on the other."
    ),
    example=(
        "killick compare a.gb b.gb -o results\n"
        "killick compare a.fa b.fa --genes-a a.gff3 --genes-b b.gff3 -o results --threads 4"
    ),
    options=(
        GENOME_A,
        GENOME_B,
        OUTPUT._replace(help="the folder for the results", metavar="DIR", role="output folder", required=True),
        GENES_A,
        GENES_B,
        NO_GENES,
        Option(
            "--preset",
            f"auto finds the most; the others are published pipelines: {', '.join(PRESETS[1:])}",
            default="auto",
            metavar="NAME",
            choices=PRESETS,
        ),
        Option("--no-report", "write neither dotplot.png nor report.html", bool, False),
        Option("--name-a", "what to call genome A, else its file's name", metavar="NAME"),
        Option("--name-b", "what to call genome B, else its file's name", metavar="NAME"),
        max_evalue_option("alignments", ALIGNMENT_EVALUE),
        GUESSED_GENETIC_CODE,
        MASK_LOWERCASE,
        SENSITIVITY,
        MAX_MEMORY,
        NO_BASES,
    ),
    run=run,
    memory_remedy="give --max-memory, or compare one chromosome at a time",
)
