from killick.anchors.finder_options import MEM_LENGTHS
from killick.cli.anchor_options import MAX_MEMORY, max_occurrences_option, min_length_option
from killick.cli.common import GENETIC_CODE, GENOME_A, GENOME_B, MASK_LOWERCASE, OUTPUT_TABLE, TRANSLATE, closing
from killick.cli.options import Call, Tool
from killick.cli.seed_summary import skipped_seeds
from killick.core.wording import counted


def run(call: Call) -> str:
    from killick.anchors.mems.find import find_mems

    stream = find_mems.stream(call.files["a"], call.files["b"], **call.settings, threads=call.threads)
    count, output = stream.write(call.files["output"], call.threads), call.files["output"]
    skipped = skipped_seeds(stream.head.steps[-1].findings)
    if not count:
        return f"{skipped}{closing('no MEMs', output)}\nFor distant genomes, try a smaller -l, or killick game-filter."
    return skipped + closing(counted(count, "MEM"), output, "msa {} -o clusters.parquet")


TOOL = Tool(
    name="find-mems",
    summary="find all exact matches, those between repeats too",
    description=(
        "Find the maximal exact matches (MEMs) of two genomes: every exact match that cannot be made longer, on both "
        "strands. Unlike MUMs they include duplicated genes and each copy of a repeat against each other copy, so "
        "they can be very many; they are written as they are found, in bounded memory.\n\n"
        "Matches under about 15 bases are mostly chance; game-filter finds and sifts those in one step."
    ),
    example="killick find-mems a.fa b.fa -o mems.parquet\nkillick find-mems a.fa b.fa --translate -l 8 -o mems.parquet",
    options=(
        GENOME_A,
        GENOME_B,
        OUTPUT_TABLE,
        min_length_option(*MEM_LENGTHS),
        TRANSLATE,
        GENETIC_CODE,
        MASK_LOWERCASE,
        max_occurrences_option("0"),
        MAX_MEMORY,
    ),
    run=run,
    memory_remedy="set --max-memory",
)
