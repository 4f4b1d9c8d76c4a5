"""killick call-rearrangements"""

from killick.cli.common import GENES_A, GENES_B, GENOME_A, GENOME_B, OUTPUT, TABLE, closing
from killick.cli.options import Call, Tool
from killick.core.wording import counted


def run(call: Call) -> str:
    from killick.formats.rearrangements import write_rearrangements
    from killick.pipeline.call_rearrangements import called_rearrangements
    from killick.report.difference_phrases import events_line

    output = call.files["output"]
    events, columns = called_rearrangements(**call.inputs)
    write_rearrangements(columns, output)
    facts = events.facts()
    return f"Events: {events_line(facts)}.\n{closing(counted(facts['total'], 'event'), output)}"


TOOL = Tool(
    name="call-rearrangements",
    summary="list inversions, moves, duplications, insertions and deletions",
    description=(
        "List what B has done to A, as events of 50 bases or more: inversion, transposition (moved within a record), "
        "translocation (to another), duplication, insertion, deletion and replacement. Each has its place in both "
        "genomes, and the genes that it touches.\n\n"
        "Contigs may come in any order and orientation, and circles may start anywhere: a record's end is no event. "
        "Name the genomes so that gaps of N are none either, and so that short tandem duplications are told from "
        "insertions."
    ),
    example="killick call-rearrangements alignments.parquet a.gb b.gb -o rearrangements.tsv",
    options=(
        TABLE,
        GENOME_A._replace(required=False),
        GENOME_B._replace(required=False),
        OUTPUT._replace(required=True),
        GENES_A,
        GENES_B,
    ),
    run=run,
)
