"""killick similarity"""

import json

from killick.cli.common import GENES_A, GENES_B, GENOME_A, GENOME_B, OUTPUT, TABLE
from killick.cli.options import Call, Tool
from killick.cli.scoring_options import GUESSED_GENETIC_CODE
from killick.core.output import write_text


def run(call: Call) -> str:
    from killick.pipeline.similarity import similarity
    from killick.report.difference_phrases import MEASURES, similarity_line

    output = call.files["output"]
    facts = similarity(**call.inputs, **call.settings, threads=call.threads)
    write_text(output, json.dumps(facts, indent=2) + "\n")
    lacking = [f"No {MEASURES[name]}. {reason}" for name, reason in facts["reasons"].items()]
    return "\n".join([f"Similarity: {similarity_line(facts) or 'no measure applies'}.", *lacking])


TOOL = Tool(
    name="similarity",
    summary="measure ANI, intergenomic similarity, AAI and POCP",
    description=(
        "Write the numbers that go into a paper as JSON, each from 0 to 1: 'ani' as by ANIb, with the shares of both "
        "genomes that it rests on; 'intergenomic' as by VIRIDIC; 'aai' as by EzAAI; and 'pocp'. A number that does not "
        "apply is null, and 'reasons' says why.\n\n"
        "The first ones need only the alignments. For AAI and POCP, name the genomes too; the genes of a "
        "prokaryote or virus that has none are predicted."
    ),
    example="killick similarity alignments.parquet a.gb b.gb -o similarity.json",
    options=(
        TABLE,
        GENOME_A._replace(required=False),
        GENOME_B._replace(required=False),
        OUTPUT._replace(default="-"),
        GENES_A,
        GENES_B,
        GUESSED_GENETIC_CODE,
    ),
    run=run,
)
