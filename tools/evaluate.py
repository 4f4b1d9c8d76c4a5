import json

from killick.cli.common import OUTPUT, TABLE
from killick.cli.options import Call, Option, Tool
from killick.core.output import write_text
from killick.core.paths import STANDARD_STREAM
from killick.core.wording import counted


def run(call: Call) -> str:
    from killick.pipeline.evaluate import evaluate

    metrics = evaluate(call.files["table"], call.files["truth"], threads=call.threads)
    write_text(call.files["output"] or STANDARD_STREAM, json.dumps(metrics, indent=2) + "\n")
    return (
        f"Covered {metrics['covered_pairs']:,} of {counted(metrics['true_pairs'], 'true gene pair')} "
        f"({metrics['coverage']:.1%}); {metrics['hitting_regions']:,} of {counted(metrics['regions'], 'region')} "
        f"({metrics['region_sensitivity']:.1%}) hit one."
    )


TOOL = Tool(
    name="evaluate",
    summary="score a table against gene pairs known to be true",
    description=(
        "Score anchors, clusters or alignments against gene pairs known to be true, and write the scores as JSON.\n\n"
        "A row hits a pair when it overlaps both genes on the strand that they imply. 'coverage' is the share of "
        "the true pairs whose hits add up to at least 8 bases. 'anchor_sensitivity' is the share of the rows that "
        "hit a pair, noise aside, and 'region_sensitivity' that of the clusters."
    ),
    example="killick evaluate clusters.parquet --truth truth.tsv",
    options=(
        TABLE,
        Option(
            "--truth",
            "gene pairs, as call-genes and simulate write them; with a 'relation' column only 'ortholog' rows count",
            metavar="FILE",
            role="input",
            required=True,
        ),
        OUTPUT._replace(help="the JSON file to write; standard output if not given"),
    ),
    run=run,
)
