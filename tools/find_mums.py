from killick.anchors.finder_options import MUM_LENGTHS, UNIQUENESS_RULES
from killick.cli.anchor_options import MAX_MEMORY, min_length_option
from killick.cli.common import GENETIC_CODE, GENOME_A, GENOME_B, MASK_LOWERCASE, OUTPUT_TABLE, TRANSLATE, closing
from killick.cli.options import Call, Option, Tool
from killick.core.wording import counted


def run(call: Call) -> str:
    from killick.anchors.mums.find import find_mums
    from killick.tables.files import write_table

    table = find_mums(call.files["a"], call.files["b"], **call.settings, threads=call.threads)
    write_table(table, call.files["output"])
    if not len(table):
        advice = "a smaller -l" if call.settings["translate"] else "--translate or a smaller -l"
        return f"{closing('no MUMs', call.files['output'])}\nFor distant genomes, try {advice}."
    return closing(counted(len(table), "MUM"), call.files["output"], "maxmin-cluster {} -o clusters.parquet")


TOOL = Tool(
    name="find-mums",
    summary="find exact matches that occur once in each genome",
    description=(
        "Find the maximal unique matches (MUMs) of two genomes: exact matches that cannot be made longer and "
        "occur just once in each genome, counting all records and both strands. They are the quickest anchors, "
        "and suit strains and close species.\n\n"
        "For more distant genomes, --translate compares all six reading frames instead."
    ),
    example="killick find-mums a.fa b.fa -o mums.parquet\nkillick find-mums a.fa b.fa --translate -o mums.parquet",
    options=(
        GENOME_A,
        GENOME_B,
        OUTPUT_TABLE,
        min_length_option(*MUM_LENGTHS),
        TRANSLATE,
        Option(
            "--uniqueness",
            "where a match must be unique: in each whole genome, or, as in 'mummer -mum -b', in A's forward strand "
            "and in its own strand of its own record of B",
            default="genome",
            choices=UNIQUENESS_RULES,
        ),
        GENETIC_CODE,
        MASK_LOWERCASE,
        MAX_MEMORY,
    ),
    run=run,
    memory_remedy="set --max-memory, or ask for longer matches with -l",
)
