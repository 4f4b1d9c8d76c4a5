"""killick plot-families"""

from killick.cli.common import closing
from killick.cli.options import Call, Option, Tool
from killick.cli.picture_options import DPI, FORMAT, PICTURE, picture_format
from killick.core.limits import MAX_GENOME_BASES
from killick.core.wording import counted
from killick.report.figures.choices import DEFAULT_FLANK, SHAPES_DPI


def run(call: Call) -> str:
    settings, output = call.settings, call.files["output"]
    image_format = picture_format(settings["image_format"], output)

    from killick.core.output import atomic_output
    from killick.formats.families import read_family_genes, read_records
    from killick.report.figures.rendering import render
    from killick.report.figures.stack import draw_stack, stack_around, whole_stack

    records = read_records(call.files["records"])
    genes, around = read_family_genes(call.files["families"], records), settings["around"]
    stack = stack_around(genes, records, around, settings["flank"]) if around else whole_stack(genes, records)
    image = render(draw_stack, stack, image_format, settings["dpi"])
    with atomic_output(output) as stream:
        stream.write(image)
    return closing(f"a figure of {counted(len(stack.tracks), 'genome')}", output)


TOOL = Tool(
    name="plot-families",
    summary="draw many genomes stacked, whole or around one gene",
    description=(
        "Draw the figure of compare-many again, or narrow it to the surroundings of one gene. The genomes are those "
        "of RECORDS, in its order, so delete or move its rows to choose."
    ),
    example="killick plot-families results/families.tsv results/records.tsv --around dnaA -o dnaA.pdf",
    options=(
        Option("families", "the families.tsv of compare-many", metavar="FAMILIES", role="input", required=True),
        Option("records", "its records.tsv", metavar="RECORDS", role="input", required=True),
        PICTURE,
        Option("--around", "show only the surroundings of this gene, family or product", metavar="NAME"),
        Option("--flank", "bases to show on either side", int, DEFAULT_FLANK, minimum=0, maximum=MAX_GENOME_BASES),
        FORMAT,
        DPI._replace(default=SHAPES_DPI),
    ),
    run=run,
    memory_remedy="lower --dpi, or draw fewer genomes",
)
