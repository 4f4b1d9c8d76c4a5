"""killick report"""

from killick.cli.common import OUTPUT, TABLE, closing
from killick.cli.options import Call, Tool
from killick.cli.picture_options import SCENE_OPTIONS
from killick.core.errors import warn
from killick.core.wording import counted


def run(call: Call) -> str:
    from killick.report.figures.loading import load_scene
    from killick.report.page.document import write_report

    scene = load_scene(call.files, with_differences=True, **call.settings)
    write_report(scene, call.files["output"])
    if not len(scene.rows):
        warn("There are no matches, and the report says so.")
    found = f"a report on {counted(len(scene.table.kept()), scene.table.noun)}"
    return closing(found, call.files["output"]) + "\nOpen it in any web browser; it needs no network."


TOOL = Tool(
    name="report",
    summary="write one HTML page with figures, tables and methods",
    description=(
        "Write one self-contained page: how much of each genome is conserved, at what identity and in what order, a "
        "dot plot that zooms, a ribbon view, searchable tables and a paragraph for a methods section. Given the genes "
        "of both genomes, it also lists the gene pairs and the genes found in one genome only.\n\n"
        "Any table will do. One of alignments adds ANI, the rearrangements, the variants of close genomes, and each "
        "alignment base by base."
    ),
    example="killick report alignments.parquet --genes-a a.gff --genes-b b.gff -o report.html",
    options=(
        TABLE,
        OUTPUT._replace(help="the HTML page to write; - is standard output", required=True),
        *SCENE_OPTIONS,
    ),
    run=run,
)
