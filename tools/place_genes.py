from killick.cli.common import GENES_A, GENOME_A, GENOME_B, OUTPUT, closing
from killick.cli.options import Call, Tool
from killick.cli.scoring_options import GUESSED_GENETIC_CODE
from killick.core.wording import counted


def run(call: Call) -> str:
    from killick.pipeline.gene_tools import genes_placed_on_b

    files = call.files
    found = genes_placed_on_b(files["a"], files["b"], files["genes_a"], **call.settings, threads=call.threads)
    found.write(files["output"])
    return closing(f"{counted(len(found.genes), 'gene')} of B", files["output"])


TOOL = Tool(
    name="place-genes",
    summary="find the genes of B that are like those of an annotated A",
    description=(
        "Align the proteins of A to genome B, across introns and frameshifts, and write the genes that this shows in B "
        "as GFF3. Each is named by its place. compare does this by itself when only one genome has genes and the other "
        "is not gene-dense.\n\n"
        "The result serves to pair genes, and is no full annotation: an exon ends where its alignment does, not at a "
        "splice site, and the genes that only B has are not found."
    ),
    example="killick place-genes a.fa b.fa --genes-a a.gff3 -o b.gff3",
    options=(GENOME_A, GENOME_B, GENES_A, OUTPUT._replace(required=True), GUESSED_GENETIC_CODE),
    run=run,
    memory_remedy="give B one chromosome at a time",
)
