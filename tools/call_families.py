"""killick call-families"""

from killick.cli.many_options import MANY_MEMORY_REMEDY, MANY_OPTIONS, many_lines
from killick.cli.options import Call, Option, Tool


def run(call: Call) -> str:
    from killick.pipeline.many.compare_many import call_families

    return many_lines(call_families(**call.files, **call.settings, threads=call.threads).summary, call)


TOOL = Tool(
    name="call-families",
    summary="join the pairs of pair-genomes into gene families",
    description=(
        "Write all that compare-many writes, from pairs that were compared as separate jobs. Give it the same "
        "genomes, genes and options as those jobs had."
    ),
    example="killick call-families a.gb b.gb c.gb --pairs a.parquet b.parquet -o results",
    options=(
        *MANY_OPTIONS,
        Option("--pairs", "the files of pair-genomes", metavar="FILE", role="input", required=True, is_list=True),
    ),
    run=run,
    memory_remedy=MANY_MEMORY_REMEDY,
)
