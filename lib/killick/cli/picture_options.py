"""The options that the tools which draw share."""

import os

from killick.cli.common import GENES_A, GENES_B, OUTPUT
from killick.cli.options import Option
from killick.core.errors import UsageError
from killick.report.figures.choices import DEFAULT_DPI, FORMATS, MAX_DPI, MIN_DPI, ORDERS, UNMATCHED

_OTHER_PICTURES = ("jpg", "jpeg", "gif", "tif", "tiff", "eps", "ps", "webp", "bmp", "html")

PICTURE = OUTPUT._replace(help="the picture to write; - is standard output", required=True)
FORMAT = Option("--format", "else as the output's name ends, else png", choices=FORMATS, keyword="image_format")
DPI = Option("--dpi", "pixels to the inch", int, DEFAULT_DPI, minimum=MIN_DPI, maximum=MAX_DPI)
SCENE_OPTIONS = (
    Option("--anchors", "the table that TABLE was selected from, drawn in grey", metavar="TABLE", role="input"),
    GENES_A,
    GENES_B,
    Option("--name-a", "what to call genome A, else 'Genome A'", metavar="NAME"),
    Option("--name-b", "what to call genome B, else 'Genome B'", metavar="NAME"),
    Option(
        "--order",
        "auto orders and orients the records of the genome that has more along the other, unless both have the same "
        "chromosomes; file keeps them as they are",
        default="auto",
        choices=ORDERS,
    ),
    Option(
        "--unmatched",
        "whether to draw records with no match; auto hides them if they would fill over half of the axis",
        default="auto",
        choices=UNMATCHED,
    ),
    Option("--no-events", "do not mark the longest rearrangements", bool, False),
)


def picture_format(given: str | None, output: str) -> str:
    """The format that is asked for, else that of the output's name. A terminal is refused."""
    suffix = os.path.splitext(output)[1][1:].lower()
    if not given and suffix in _OTHER_PICTURES:
        raise UsageError(f"killick cannot write {suffix.upper()}; end the output's name in .png, .svg or .pdf.")
    if output == "-" and os.isatty(1):
        raise UsageError("A picture is not text for a terminal; name a file with -o.")
    return given or (suffix if suffix in FORMATS else "png")
