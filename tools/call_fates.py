from collections import Counter

from killick.cli.common import GENES_A, GENES_B, GENOME_A, GENOME_B, OUTPUT, TABLE, closing
from killick.cli.options import Call, Tool
from killick.cli.scoring_options import GUESSED_GENETIC_CODE
from killick.core.wording import counted


def run(call: Call) -> str:
    from killick.formats.gene_pairs import write_fates
    from killick.genes.pairs import FATES
    from killick.pipeline.gene_tools import call_fates

    columns = call_fates(**call.inputs, **call.settings, threads=call.threads).to_pydict()
    write_fates(list(zip(*columns.values(), strict=True)), call.files["output"])
    counts = Counter(columns["fate"])
    each = ", ".join(f"{counts[fate]:,} {fate}" for fate in FATES if counts[fate])
    return closing(f"the fates of {counted(counts.total(), 'gene')} ({each})", call.files["output"])


TOOL = Tool(
    name="call-fates",
    summary="say what became of every gene in the other genome",
    description=(
        "Write a row for every gene of either genome, with its fate in the other and its place there, as "
        "tab-separated text. It needs alignments, and the genes of both genomes.\n\n"
        "A fate is ortholog, homolog, unannotated (whole in the other genome, which has no gene there), disrupted (by "
        "a frameshift, an early stop or a long insertion), partial (a part is deleted, or beyond a contig's end), "
        "not_searched or absent."
    ),
    example="killick call-fates alignments.parquet a.fa b.fa --genes-a a.gff3 --genes-b b.gff3 -o fates.tsv",
    options=(TABLE, GENOME_A, GENOME_B, GENES_A, GENES_B, OUTPUT._replace(required=True), GUESSED_GENETIC_CODE),
    run=run,
)
