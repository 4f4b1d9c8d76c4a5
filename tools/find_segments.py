from killick.cli.common import GENES_A, GENES_B, GENOME_A, GENOME_B, MASK_LOWERCASE, NO_GENES, OUTPUT_TABLE, closing
from killick.cli.options import Call, Option, Tool
from killick.cli.scoring_options import GUESSED_GENETIC_CODE, MAX_MEMORY, SENSITIVITY, max_evalue_option
from killick.core.wording import counted
from killick.scoring.options import SEARCHES, SEGMENT_EVALUE


def run(call: Call) -> str:
    from killick.anchors.segments.account import thinning_note
    from killick.pipeline.find_segments import find_segments
    from killick.tables.files import write_table
    from killick.tables.matches import Step
    from killick.tables.metadata import last_findings

    table = find_segments(**call.inputs, **call.settings, threads=call.threads)
    write_table(table, call.files["output"])
    findings = last_findings(table)
    kinds = (("dna", "DNA segment"), ("translated", "translated segment"))
    found = " and ".join(counted(findings[search]["anchors"], noun) for search, noun in kinds if search in findings)
    note = thinning_note(Step("find-segments", call.settings, findings))
    return f"{note}\n{closing(found, call.files['output'], 'chain-cluster {} -o clusters.parquet')}".lstrip()


TOOL = Tool(
    name="find-segments",
    summary="find similar stretches at any distance, as compare does",
    description=(
        "Find gap-free stretches of two genomes that are more alike than chance allows. These are the most sensitive "
        "anchors, and the first step of compare.\n\n"
        "The DNA is searched first. What is not close as DNA is then searched as protein, in the reading frames that "
        "look most like genes. If both genomes have genes, their proteins are aligned first, and the rest is searched "
        "with less effort. Each copy of a repeat gets its best matches, not all of them; tandem repeats "
        "start no match."
    ),
    example="killick find-segments a.fa b.fa -o anchors.parquet",
    options=(
        GENOME_A,
        GENOME_B,
        OUTPUT_TABLE,
        Option("--search", "what to compare; auto does DNA, then protein", default="auto", choices=SEARCHES),
        max_evalue_option("segments", SEGMENT_EVALUE),
        GUESSED_GENETIC_CODE,
        MASK_LOWERCASE,
        SENSITIVITY,
        MAX_MEMORY,
        GENES_A,
        GENES_B,
        NO_GENES._replace(help="search as if the genomes had no genes"),
    ),
    run=run,
    memory_remedy="give --max-memory, or compare one chromosome at a time",
)
