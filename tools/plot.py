"""killick plot"""

from killick.cli.common import TABLE, closing
from killick.cli.options import Call, Option, Tool
from killick.cli.picture_options import DPI, FORMAT, PICTURE, SCENE_OPTIONS, picture_format
from killick.core.errors import warn
from killick.core.wording import counted
from killick.report.figures.choices import VIEWS


def run(call: Call) -> str:
    settings, output = dict(call.settings), call.files["output"]
    image_format, view, dpi = (settings.pop(name) for name in ("image_format", "view", "dpi"))
    image_format = picture_format(image_format, output)

    from killick.report.figures.loading import load_scene
    from killick.report.figures.pictures import write_picture

    if view == "dots" and (call.files["genes_a"] or call.files["genes_b"]):
        warn("A dot plot shows no genes; add --view ribbons to see them.")
    scene = load_scene(call.files, **settings)
    write_picture(scene, output, view=view, image_format=image_format, dpi=dpi)
    if not len(scene.rows):
        warn("There are no matches to draw, so the picture has only its axes.")
    drawn = counted(scene.drawn, scene.table.noun)
    return closing(f"a {'dot plot' if view == 'dots' else 'ribbon view'} of {drawn}", output)


TOOL = Tool(
    name="plot",
    summary="draw a dot plot or a ribbon view as PNG, SVG or PDF",
    description=(
        "Draw any table. The dot plot has A along the bottom and B up the side, forward matches in blue and reverse "
        "ones in orange. The ribbon view has A above B, with their genes if you give them. No display is needed."
    ),
    example="killick plot clusters.parquet --anchors anchors.parquet -o dotplot.png\n"
    "killick plot alignments.parquet --view ribbons --genes-a a.gff --genes-b b.gff -o ribbons.pdf",
    options=(
        TABLE,
        PICTURE,
        Option("--view", "the kind of picture", default="dots", choices=VIEWS),
        FORMAT,
        *SCENE_OPTIONS,
        Option("--region-a", "show only ID or ID:START-END of A (from 1), and what matches it", metavar="PLACE"),
        Option("--region-b", "the same for B", metavar="PLACE"),
        DPI,
    ),
    run=run,
    memory_remedy="lower --dpi, or filter the table first",
)
