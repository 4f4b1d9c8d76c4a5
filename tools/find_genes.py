from killick.cli.common import GENOME_A, OUTPUT, closing
from killick.cli.options import Call, Option, Tool
from killick.cli.scoring_options import GUESSED_GENETIC_CODE
from killick.core.wording import counted


def run(call: Call) -> str:
    from killick.pipeline.gene_tools import predicted_genes

    found = predicted_genes(call.files["genome"], **call.settings, threads=call.threads)
    found.write(call.files["output"])
    share = int(found.genes.lengths.sum()) / max(found.genome.size, 1)
    genes = f"{counted(len(found.genes), 'gene')} in genetic code {found.genes.genetic_code}"
    return closing(f"{genes} ({min(share, 1):.0%} of the genome)", call.files["output"])


TOOL = Tool(
    name="find-genes",
    summary="predict the genes of a bacterium, archaeon, virus or organelle",
    description=(
        "Predict protein-coding genes with Pyrodigal, and write them as GFF3. Each is named by its record and its "
        "number there. compare does this by itself for a gene-dense genome that comes without genes.\n\n"
        "It knows nothing of introns, so it is not for eukaryotes. For those, see place-genes."
    ),
    example="killick find-genes genome.fa -o genes.gff3",
    options=(
        Option(
            "genome",
            GENOME_A.help.replace("genome A, the target", "the genome"),
            metavar="GENOME",
            role="input",
            required=True,
        ),
        OUTPUT._replace(required=True),
        GUESSED_GENETIC_CODE._replace(help="NCBI's number of the genetic code; auto works it out"),
    ),
    run=run,
    memory_remedy="check that the genome is not a eukaryote's, or use a machine with more memory",
)
