"""Options that find-segments, chain-align and compare share."""

from killick.cli.common import GENETIC_CODE
from killick.cli.options import Option
from killick.scoring.settings import HIGHEST_EVALUE

GUESSED_GENETIC_CODE = GENETIC_CODE._replace(
    help="NCBI's number of the genetic code; auto works it out for each genome", default="auto", words=("auto",)
)


def max_evalue_option(kept: str, default: float) -> Option:
    text = f"how many {kept} as good as the weakest one kept may be expected by chance"
    return Option("--max-evalue", text, float, default, metavar="E", minimum=0, maximum=HIGHEST_EVALUE)
