"""Options that the tools which search, align or translate share."""

from killick.cli import anchor_options
from killick.cli.common import GENETIC_CODE
from killick.cli.options import Option
from killick.scoring.options import HIGHEST_EVALUE, SENSITIVITIES

GUESSED_GENETIC_CODE = GENETIC_CODE._replace(
    help="NCBI's number of the genetic code; auto works it out for each genome", default="auto", words=("auto",)
)
SENSITIVITY = Option(
    "--sensitivity",
    "how hard to search; fast allows a quarter of the work, and high four times as much",
    default="default",
    choices=SENSITIVITIES,
)
MAX_MEMORY = anchor_options.MAX_MEMORY._replace(
    help="megabytes that the whole run should stay within; less means more passes and the same rows (default: no limit)"
)
NO_BASES = Option("--no-bases", "leave the aligned bases, most of its size, out of the alignment table", bool, False)


def max_evalue_option(kept: str, default: float) -> Option:
    text = f"how many {kept} as good as the weakest one kept may be expected by chance"
    return Option("--max-evalue", text, float, default, metavar="E", minimum=0, maximum=HIGHEST_EVALUE)
