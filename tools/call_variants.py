"""killick call-variants"""

from killick.cli.common import GENES_A, GENOME_A, GENOME_B, OUTPUT, TABLE, closing
from killick.cli.options import Call, Option, Tool
from killick.cli.scoring_options import GUESSED_GENETIC_CODE
from killick.core.wording import counted


def run(call: Call) -> str:
    from killick.pipeline.call_variants import variant_caller, write_variants
    from killick.report.difference_phrases import variants_line

    table, a, b, genes_a = (call.files[name] for name in ("table", "a", "b", "genes_a"))
    caller = variant_caller(table, a, b, genes_a, call.settings["genetic_code"], call.threads)
    write_variants(caller, call.files["output"], call.settings["name_b"])
    facts = caller.counts().facts()
    written = closing(counted(facts["total"] + facts["filtered"], "variant"), call.files["output"])
    return f"Variants: {variants_line(facts)}.\n{written}"


TOOL = Tool(
    name="call-variants",
    summary="list substitutions and indels as VCF, with their effect on genes",
    description=(
        "Write the substitutions and indels within the primary alignments as VCF, with A as the reference. They are "
        "sorted and shifted left. A variant is marked by a filter only if one of its bases is unknown, or its place in "
        "A is in doubt.\n\n"
        "Given the genes of A, from a GenBank file or --genes-a, each variant names the genes that it hits and how: "
        "synonymous, missense with the residues, stop_gained, frameshift and so on."
    ),
    example="killick call-variants alignments.parquet a.gb b.fa -o variants.vcf",
    options=(
        TABLE,
        GENOME_A,
        GENOME_B,
        OUTPUT._replace(required=True),
        GENES_A,
        Option("--name-b", "the name of the sample, else that of B's file", metavar="NAME"),
        GUESSED_GENETIC_CODE._replace(help="NCBI's number of A's genetic code, for genes that do not state theirs"),
    ),
    run=run,
)
