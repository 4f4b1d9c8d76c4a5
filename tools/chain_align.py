from killick.cli.common import GENOME_A, GENOME_B, MASK_LOWERCASE, OUTPUT_TABLE, TABLE, closing
from killick.cli.options import Call, Tool
from killick.cli.scoring_options import GUESSED_GENETIC_CODE, NO_BASES, SENSITIVITY, max_evalue_option
from killick.core.wording import counted
from killick.scoring.options import ALIGNMENT_EVALUE


def run(call: Call) -> str:
    from killick.align.chain_align import align_table
    from killick.tables.files import write_matches

    settings = dict(call.settings)
    no_bases = settings.pop("no_bases")
    table, a, b = (call.files[name] for name in ("table", "a", "b"))
    alignments, pair = align_table(table, a, b, **settings, threads=call.threads)
    write_matches(alignments, call.files["output"], None if no_bases else (pair.a, pair.b))
    return closing(counted(len(alignments), "alignment"), call.files["output"], "report {} -o report.html")


TOOL = Tool(
    name="chain-align",
    summary="turn the rows of any table into gapped alignments",
    description=(
        "Chain the anchors of a table, align between and beyond them, and keep the alignments that chance does not "
        "explain. Each has a CIGAR, an identity, a score in bits and an E-value. Translated anchors are aligned as "
        "protein and written as DNA. The gaps in a chain are searched again, and the best alignment of each stretch "
        "of B is marked as primary.\n\n"
        "The table may also hold another program's alignments, with or without CIGARs. "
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
        SENSITIVITY,
        NO_BASES,
    ),
    run=run,
    memory_remedy="select the anchors first with a cluster tool, or align one chromosome at a time",
)
