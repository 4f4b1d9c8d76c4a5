"""killick compare-many"""

from killick.cli.many_options import MANY_MEMORY_REMEDY, MANY_OPTIONS, many_lines
from killick.cli.options import Call, Tool
from killick.core.wording import counted


def run(call: Call) -> str:
    from killick.pipeline.many.compare_many import compare_many

    result = compare_many(**call.files, **call.settings, threads=call.threads)
    compared = f"Compared {counted(result.new_pairs, 'new pair')}, of {len(result.pairs):,} in all."
    return f"{compared}\n{many_lines(result.summary, call)}"


TOOL = Tool(
    name="compare-many",
    summary="relate many genomes: gene families, matrices and one figure",
    description=(
        "Compare every pair of some genomes, gather their genes into families, and search each genome for the "
        "families that it seems to lack. Bare bacteria, archaea, viruses and organelles get their genes predicted.\n\n"
        "The folder gets report.html; families.tsv, presence.tsv and fates.tsv; pairs.tsv and a matrix each for ANI, "
        "AAI, intergenomic similarity, POCP and shared genes; a distance tree in tree.nwk; and synteny and heat_map as "
        "SVG and PDF.\n\n"
        "Finished pairs are kept in the folder. So a run that was stopped goes on where it was, and an added genome "
        "costs only its own pairs."
    ),
    example=(
        "killick compare-many a.gb b.gb c.gb -o results\n"
        "killick compare-many --sheet samples.tsv -o results --threads 4"
    ),
    options=MANY_OPTIONS,
    run=run,
    memory_remedy=MANY_MEMORY_REMEDY,
)
