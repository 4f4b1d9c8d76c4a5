"""Options and closing words that several tools share, so that they are spelled alike everywhere."""

import shlex

from killick.cli.options import Option
from killick.core.limits import MAX_THREADS
from killick.core.paths import STANDARD_STREAM, output_name
from killick.genomes.constants import GENETIC_CODES

GENOME_A = Option(
    "a",
    "genome A, the target: FASTA, GenBank, EMBL, 2bit, SnapGene or GFF3 with its sequence, plain or compressed",
    metavar="A",
    role="input",
    required=True,
)
GENOME_B = Option("b", "genome B, the query", metavar="B", role="input", required=True)
TABLE = Option(
    "table", "a Parquet or Arrow table; - reads standard input", metavar="TABLE", role="input", required=True
)
GENES_A = Option("--genes-a", "genes of A: GenBank, EMBL, GFF3, GTF or BED", metavar="FILE", role="input")
GENES_B = Option("--genes-b", "genes of B", metavar="FILE", role="input")
NO_GENES = Option("--no-genes", "neither find nor pair genes", bool, False)

OUTPUT = Option("--output", "the file to write; - is standard output", short="-o", metavar="FILE", role="output")
OUTPUT_TABLE = OUTPUT._replace(
    help="the table to write: Parquet, or Arrow if it ends in .arrow; - pipes it on", required=True
)

TRANSLATE = Option("--translate", "compare the six-frame translations instead of the DNA", bool, False)
GENETIC_CODE = Option(
    "--genetic-code", "NCBI's number of the genetic code", int, 1, metavar="N", choices=tuple(GENETIC_CODES)
)
MASK_LOWERCASE = Option("--mask-lowercase", "start no match in lower-case (soft-masked) letters", bool, False)

THREADS = Option(
    "--threads", "threads to use; the output is the same", int, 1, metavar="N", minimum=1, maximum=MAX_THREADS
)
QUIET = Option("--quiet", "print only warnings and errors", bool, False)
UNIVERSAL = (THREADS, QUIET)


def closing(found: str, output: str, next_step: str = "") -> str:
    """Say what was found, where it is and what to run next; `{}` in `next_step` stands for the output."""
    text = f"Wrote {found} to {output_name(output)}."
    if next_step and output != STANDARD_STREAM:
        text += f"\nNext: killick {next_step.replace('{}', shlex.quote(output))}"
    return text
