"""killick import"""

from killick.cli.common import GENOME_A, GENOME_B, OUTPUT_TABLE, closing
from killick.cli.options import Call, Option, Tool
from killick.core.wording import counted
from killick.formats.names import IMPORT_FORMATS


def run(call: Call) -> str:
    from killick.formats.genomes import optional_genomes
    from killick.formats.importing import imported
    from killick.tables.files import write_matches
    from killick.tables.gaps import hides_gaps

    genomes = optional_genomes(call.files["a"], call.files["b"])
    matches = imported(call.files["file"], genomes, **call.settings)
    write_matches(matches, call.files["output"], genomes)
    found = counted(len(matches), matches.noun)
    if hides_gaps(matches):
        return closing(found, call.files["output"], "chain-align {} A B -o alignments.parquet")
    return closing(found, call.files["output"], "plot {} -o dotplot.png" if len(matches) else "")


TOOL = Tool(
    name="import",
    summary="make a table from PAF, MUMmer's match list or TSV",
    description=(
        "Turn the output of minimap2, LASTZ or mummer into a table, which killick can then clean up, plot and report "
        "on. A is the target (reference) and B the query.\n\n"
        "A PAF with a cg or cs tag on every line (minimap2 -c) becomes an alignment table, and any other an anchor "
        "table. Name the genomes if you have them: the table then knows every record, and holds the aligned bases."
    ),
    example="minimap2 -c a.fa b.fa | killick import - a.fa b.fa --from paf -o alignments.parquet",
    options=(
        Option(
            "file", "the text, plain or compressed; - reads standard input", metavar="FILE", role="input", required=True
        ),
        GENOME_A._replace(required=False),
        GENOME_B._replace(required=False),
        Option("--from", "the format of FILE", required=True, choices=IMPORT_FORMATS, keyword="source_format"),
        OUTPUT_TABLE,
    ),
    run=run,
    memory_remedy="split the file, or leave out the genomes",
)
