import os
import shlex

from killick.cli.common import GENETIC_CODE
from killick.cli.options import Call, Option, Tool
from killick.core.errors import UsageError
from killick.core.paths import STANDARD_STREAM
from killick.core.wording import bases, counted
from killick.simulate.parameters import CODES, RANGES, Settings, flag_of

_HELP = {
    "length": "bases in genome A; about one gene for each 1,000, or fewer with repeats or beyond 200 Mb",
    "divergence": "substitutions per base between genes: 0.02 for strains, 0.2 for species, 3 for distant relatives",
    "indels": "insertions and deletions for each substitution; genes take fewer, in whole codons",
    "reversals": "runs of genes to turn round",
    "transpositions": "runs of genes to move",
    "reversed_transpositions": "runs of genes to move and turn round",
    "unshared": "share of the genes that B replaces with unrelated ones",
    "paralogs": "share of the genes that are old copies of another",
    "contigs": "pieces to break B into, in any order and orientation",
    "gc": "rough share of G and C",
    "seed": "the same seed gives the same genomes",
    "chromosomes": "records of each genome, of falling length; at least one for each 200 Mb",
    "repeats": "share of the bases in interspersed repeats, old and young: 0.45 for a mammal",
    "satellites": "share of the bases in satellites, one array a chromosome: 0.03 for a mammal",
    "introns": "introns in a gene of the usual length, 840 bases: 1 for fission yeast, 11 for exons of 70 bases",
    "intron_length": "mean bases in an intron",
    "families": "gene families that share all of the --paralogs; 0 lets any gene be copied",
    "copies": "share of the genes that B replaces with young copies of its other genes",
}


def _option(name: str) -> Option:
    default, (lowest, highest) = Settings._field_defaults[name], RANGES[name]
    return Option(flag_of(name), _HELP[name], type(default), default, minimum=lowest, maximum=highest)


def run(call: Call) -> str:
    from killick.simulate.files import write_simulation
    from killick.simulate.simulation import simulate

    folder = call.files["output"]
    if folder == STANDARD_STREAM:
        raise UsageError("simulate writes several files; name a folder with -o.")
    simulation = simulate(Settings(**call.settings))
    suffix = "gb" if "gb" in write_simulation(simulation, folder) else "fa"
    shared = counted(simulation.pairs.relations.count("ortholog"), "gene")
    genomes = shlex.join(os.path.join(folder, name) for name in (f"a.{suffix}", f"b.{suffix}"))
    return (
        f"Wrote two genomes of about {bases(call.settings['length'])} that share {shared} to {folder}.\n"
        f"Next: killick compare {genomes} -o results"
    )


TOOL = Tool(
    name="simulate",
    summary="make two related genomes whose shared genes are known",
    description=(
        "Make a random genome A with protein-coding genes, and a genome B descended from it by substitutions, "
        "indels, reversals and transpositions. Genes change more slowly than the DNA between them, and mostly in "
        "ways that spare the protein.\n\n"
        "The folder gets each genome as FASTA and GenBank (a.fa, a.gb), its genes as GFF3 and BED (a.gff3, a.bed), "
        "the true gene pairs for 'killick evaluate' (truth.tsv), the planted events (rearrangements.tsv) and every "
        "gap-free block of bases with a common ancestor (true_alignment.parquet). Repeats are in lower case in the "
        "FASTA. Genomes beyond 200 Mb are not written as GenBank."
    ),
    example=(
        "killick simulate -o pair --length 200000 --divergence 2 --reversals 3\n"
        "killick simulate -o pair --introns 4 --paralogs 0.3 --families 5 --copies 0.05\n"
        "killick simulate -o pair --length 30000000 --chromosomes 3 --repeats 0.45 --satellites 0.03"
    ),
    options=(
        Option("--output", "the folder to write into", short="-o", metavar="DIR", role="output folder", required=True),
        *map(_option, RANGES),
        GENETIC_CODE._replace(default=Settings().genetic_code, choices=CODES),
    ),
    run=run,
    memory_remedy="lower --length",
)
