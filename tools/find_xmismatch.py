from collections.abc import Mapping
from typing import Any

from killick.anchors.finder_options import (
    MAX_MISMATCHES,
    MAX_OCCURRENCES,
    XMISMATCH_LENGTHS,
    XMISMATCH_MISMATCHES,
)
from killick.cli.anchor_options import MAX_MEMORY, min_length_option
from killick.cli.common import GENETIC_CODE, GENOME_A, GENOME_B, MASK_LOWERCASE, OUTPUT_TABLE, TRANSLATE, closing
from killick.cli.options import Call, Option, Tool
from killick.core.wording import counted
from killick.repeats.default_caps import SATELLITE_COPIES


def run(call: Call) -> str:
    from killick.anchors.xmismatch.find import find_xmismatch

    stream = find_xmismatch.stream(call.files["a"], call.files["b"], **call.settings, threads=call.threads)
    count, output = stream.write(call.files["output"], call.threads), call.files["output"]
    skipped = _skipped(stream.head.steps[-1].findings)
    if not count and not skipped:
        advice = "a larger -x" if call.settings["translate"] else "--translate or a larger -x"
        return f"{closing('no anchors', output)}\nFor distant genomes, try {advice}."
    if not count:
        return skipped + closing("no anchors", output)
    return skipped + closing(counted(count, "anchor"), output, "msa {} -o clusters.parquet")


def _skipped(findings: Mapping[str, Any]) -> str:
    in_a, in_b = findings["skipped_bases_a"], findings["skipped_bases_b"]
    if not in_a + in_b:
        return ""
    return (
        f"Skipped the anchors that end in or beside satellites ({counted(in_a, 'base')} of A and {in_b:,} of B); "
        "--max-occurrences 0 skips none.\n"
    )


TOOL = Tool(
    name="find-xmismatch",
    summary="find unique matches that may hold a few mismatches",
    description=(
        "Find every x-mismatch anchor of two genomes: a match without gaps that has at most x mismatches, cannot be "
        "made longer, and pairs one place in A with one in B, no other place being as close. They reach genes that "
        "have drifted too far for exact matches. Anchors may overlap, and with -x 0 they are the MUMs.\n\n"
        "Outside satellites the search is exhaustive, so it slows steeply as x nears half of -l. "
        "For distant genomes, --translate with its defaults finds the most."
    ),
    example=(
        "killick find-xmismatch a.fa b.fa -x 2 -o anchors.parquet\n"
        "killick find-xmismatch a.fa b.fa --translate -o anchors.parquet"
    ),
    options=(
        GENOME_A,
        GENOME_B,
        OUTPUT_TABLE,
        Option(
            "--mismatches",
            "the most mismatches in an anchor (default: {}, or {} with --translate)".format(*XMISMATCH_MISMATCHES),
            int,
            short="-x",
            minimum=0,
            maximum=MAX_MISMATCHES,
        ),
        min_length_option(*XMISMATCH_LENGTHS),
        TRANSLATE,
        GENETIC_CODE,
        MASK_LOWERCASE,
        Option(
            "--max-occurrences",
            "if both genomes have tandem arrays of more copies than this, skip the anchors that end there, and say how "
            "many bases the arrays hold; 0 skips none (default: {}, or {} with --translate)".format(*SATELLITE_COPIES),
            int,
            minimum=0,
            maximum=MAX_OCCURRENCES,
        ),
        MAX_MEMORY,
    ),
    run=run,
    memory_remedy="set --max-memory, or ask for longer anchors with -l",
)
