"""killick plot"""

import os

from killick.cli.common import OUTPUT, TABLE, closing
from killick.cli.options import Call, Option, Tool
from killick.cli.picture_options import SCENE_OPTIONS
from killick.core.errors import UsageError, warn
from killick.core.wording import counted
from killick.report.figures.choices import DEFAULT_DPI, FORMATS, MAX_DPI, MIN_DPI, VIEWS

_OTHER_PICTURES = ("jpg", "jpeg", "gif", "tif", "tiff", "eps", "ps", "webp", "bmp", "html")


def run(call: Call) -> str:
    settings, output = dict(call.settings), call.files["output"]
    image_format, view, dpi = (settings.pop(name) for name in ("image_format", "view", "dpi"))
    image_format = image_format or _format_of(output)
    if output == "-" and os.isatty(1):
        raise UsageError("A picture is not text for a terminal; name a file with -o.")

    from killick.report.figures.loading import load_scene
    from killick.report.figures.pictures import write_picture

    if view == "dots" and (call.files["genes_a"] or call.files["genes_b"]):
        warn("A dot plot shows no genes; add --view ribbons to see them.")
    scene = load_scene(call.files, **settings)
    write_picture(scene, output, view=view, image_format=image_format, dpi=dpi)
    if not len(scene.rows):
        warn("There are no matches to draw, so the picture has only its axes.")
    drawn = counted(scene.drawn, scene.noun)
    return closing(f"a {'dot plot' if view == 'dots' else 'ribbon view'} of {drawn}", output)


def _format_of(output: str) -> str:
    suffix = os.path.splitext(output)[1][1:].lower()
    if suffix in _OTHER_PICTURES:
        raise UsageError(f"killick plot cannot write {suffix.upper()}; end the output's name in .png, .svg or .pdf.")
    return suffix if suffix in FORMATS else "png"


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
        OUTPUT._replace(help="the picture to write; - is standard output", required=True),
        Option("--view", "the kind of picture", default="dots", choices=VIEWS),
        Option("--format", "else as the output's name ends, else png", choices=FORMATS, keyword="image_format"),
        *SCENE_OPTIONS,
        Option("--region-a", "show only ID or ID:START-END of A (from 1), and what matches it", metavar="PLACE"),
        Option("--region-b", "the same for B", metavar="PLACE"),
        Option("--dpi", "pixels to the inch", int, DEFAULT_DPI, minimum=MIN_DPI, maximum=MAX_DPI),
    ),
    run=run,
    memory_remedy="lower --dpi, or filter the table first",
)
