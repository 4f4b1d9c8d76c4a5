"""The options that `plot` and `report` share."""

from killick.cli.common import GENES_A, GENES_B
from killick.cli.options import Option
from killick.report.figures.choices import ORDERS, UNMATCHED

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
