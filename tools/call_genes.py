from killick.cli.common import GENES_A, GENES_B, GENOME_A, GENOME_B, OUTPUT, TABLE, closing
from killick.cli.options import Call, Option, Tool
from killick.cli.scoring_options import GUESSED_GENETIC_CODE
from killick.core.wording import counted
from killick.genes.min_overlap import MAX_MIN_OVERLAP, MIN_OVERLAP_OF_ALIGNMENTS, MIN_OVERLAP_OF_ANCHORS


def run(call: Call) -> str:
    from killick.formats.gene_pairs import write_gene_pairs
    from killick.pipeline.gene_tools import call_genes

    files = call.files
    pairs = call_genes(**call.inputs, **call.settings, threads=call.threads)
    columns = pairs.to_pydict()
    write_gene_pairs(list(zip(*columns.values(), strict=True)), files["output"])
    orthologs = columns["relation"].count("ortholog")
    return closing(f"{counted(len(pairs), 'gene pair')} ({orthologs:,} of them orthologs)", files["output"])


TOOL = Tool(
    name="call-genes",
    summary="list the genes that the two genomes share",
    description=(
        "List the pairs of related genes, as tab-separated text. Name the genomes too, and their proteins are "
        "compared, which finds the most. Without them there are only the pairs that the table links: alignments serve "
        "best, but anchors and clusters work too.\n\n"
        "A pair is marked 'ortholog' when each gene is the other's best, neighbours breaking ties, and 'homolog' "
        "otherwise. Each comes with its identity, the share of each gene that is aligned, and whether it lies in "
        "conserved order, that is, in line with a pair of orthologs at most three genes away. Pseudogenes are marked; "
        "so are co-orthologs and split genes, if proteins were compared."
    ),
    example="killick call-genes alignments.parquet a.gb b.fa --genes-a a.gb --genes-b b.gff3 -o genes.tsv",
    options=(
        TABLE,
        GENOME_A._replace(required=False),
        GENOME_B._replace(required=False),
        GENES_A._replace(required=True),
        GENES_B._replace(required=True),
        OUTPUT._replace(required=True),
        Option(
            "--min-overlap",
            f"aligned bases by which the table links a pair (default: {MIN_OVERLAP_OF_ALIGNMENTS} from alignments and "
            f"{MIN_OVERLAP_OF_ANCHORS} from anchors, or half of a shorter gene)",
            int,
            minimum=1,
            maximum=MAX_MIN_OVERLAP,
        ),
        GUESSED_GENETIC_CODE,
    ),
    run=run,
)
