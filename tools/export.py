"""killick export"""

from killick.cli.common import GENOME_A, GENOME_B, OUTPUT, TABLE, closing
from killick.cli.options import Call, Option, Tool
from killick.core.wording import counted
from killick.formats.names import EXPORT_FORMATS

_TITLES = {"mummer": "a MUMmer match list", "chain": "a chain file", "blast": "BLAST's table"}


def run(call: Call) -> str:
    from killick.core.output import write_text
    from killick.formats.exporting import check_export_options, exported, needs_bases
    from killick.formats.genomes import optional_genomes
    from killick.tables.files import load

    check_export_options(**call.settings)
    genomes = optional_genomes(call.files["a"], call.files["b"])
    to, regions, cs = (call.settings[name] for name in ("to", "regions", "cs"))
    matches = load(call.files["table"], bases=needs_bases(to, regions, cs) and not genomes)
    write_text(call.files["output"], exported(matches, genomes, **call.settings))
    found = "the regions" if regions else counted(len(matches if to == "tsv" else matches.kept()), matches.noun)
    return closing(f"{found} as {_TITLES.get(to, to.upper())}", call.files["output"])


TOOL = Tool(
    name="export",
    summary="write a table as TSV, BED, GFF3, PAF, MAF, SAM, chain and more",
    description=(
        "Write a table as text for a spreadsheet, a genome browser or another program. In PAF, A is the target and B "
        "the query; a chain file lifts places from A to B. Anchors marked as noise appear only in TSV.\n\n"
        "An alignment table that holds its bases needs nothing else. For any other table, name the genomes to get "
        "MAF, SAM, --cs, or a CIGAR of = and X on every line of PAF."
    ),
    example="killick export alignments.parquet --to paf -o alignments.paf\n"
    "killick export clusters.parquet --to bed --regions -o regions.bed",
    options=(
        TABLE,
        GENOME_A._replace(required=False),
        GENOME_B._replace(required=False),
        Option("--to", "the format to write", required=True, choices=EXPORT_FORMATS),
        OUTPUT._replace(default="-"),
        Option("--regions", "write one row for each cluster, not each anchor (TSV, BED, BEDPE and GFF3)", bool, False),
        Option("--side", "the genome on which BED or GFF3 features lie", default="a", choices=("a", "b")),
        Option("--cs", "write PAF for paftools.js: with the cs tag, and with M in the CIGAR", bool, False),
    ),
    run=run,
)
