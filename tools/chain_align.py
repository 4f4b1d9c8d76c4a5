from killick.cli.common import GENOME_A, GENOME_B, MASK_LOWERCASE, OUTPUT_TABLE, TABLE, closing
from killick.cli.options import Call, Tool
from killick.cli.scoring_options import GUESSED_GENETIC_CODE, max_evalue_option
from killick.core.wording import counted
from killick.scoring.settings import ALIGNMENT_EVALUE


def run(call: Call) -> str:
    from killick.align.chain_align import chain_align
    from killick.tables.files import write_table

    table = chain_align(call.files["table"], call.files["a"], call.files["b"], **call.settings, threads=call.threads)
    write_table(table, call.files["output"])
    return closing(counted(len(table), "alignment"), call.files["output"], "report {} -o report.html")


TOOL = Tool(
    name="chain-align",
    summary="turn anchors or clusters into gapped alignments",
    description=(
        "Chain the anchors of a table, align between and beyond them, and keep the alignments that chance does not "
        "explain. Each has a CIGAR, an identity, a score in bits and an E-value. Translated anchors are aligned as "
        "protein and written as DNA.\n\n"
        "A and B must be the genomes that the table was made from, in the same order."
    ),
    example="killick chain-align clusters.parquet a.fa b.fa -o alignments.parquet",
    options=(
        TABLE,
        GENOME_A,
        GENOME_B,
        OUTPUT_TABLE,
        max_evalue_option("alignments", ALIGNMENT_EVALUE),
        GUESSED_GENETIC_CODE._replace(
            help="NCBI's number of the genetic code; auto takes the one that found the anchors"
        ),
        MASK_LOWERCASE._replace(help="let lower-case (soft-masked) letters add nothing to a score"),
    ),
    run=run,
    memory_remedy="select the anchors first with a cluster tool, or align one chromosome at a time",
)
