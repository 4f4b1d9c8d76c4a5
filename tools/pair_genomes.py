"""killick pair-genomes"""

from killick.cli.common import GENES_A, GENES_B, GENOME_A, MASK_LOWERCASE, OUTPUT, closing
from killick.cli.options import Call, Option, Tool
from killick.cli.scoring_options import GUESSED_GENETIC_CODE
from killick.core.wording import counted


def run(call: Call) -> str:
    from killick.formats.pair_files import read_pairs, write_pairs
    from killick.pipeline.many.compare_many import pair_genomes

    output = call.files["output"]
    table = pair_genomes(**call.inputs, **call.settings, threads=call.threads)
    write_pairs(table, output)
    return closing(f"{counted(len(read_pairs(table)), 'pair')} of genomes", output)


TOOL = Tool(
    name="pair-genomes",
    summary="compare one genome with others, for call-families",
    description=(
        "Do some of the pairs of compare-many as a job of their own: A with each B. The file holds their measures of "
        "similarity and their related genes, and only call-families reads it."
    ),
    example="killick pair-genomes a.gb b.gb c.gb -o a.parquet",
    options=(
        GENOME_A,
        Option("others", "the genomes to compare with it", metavar="B", role="input", required=True, is_list=True),
        OUTPUT._replace(required=True),
        GENES_A,
        GENES_B._replace(help="one annotation for each B, in their order", is_list=True),
        Option("--share", "do only A's half, so that a job for each genome does each pair once", bool, False),
        GUESSED_GENETIC_CODE,
        MASK_LOWERCASE,
    ),
    run=run,
    memory_remedy="use fewer --threads, or a machine with more memory",
)
