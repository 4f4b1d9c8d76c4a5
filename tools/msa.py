"""killick msa"""

from collections.abc import Mapping
from typing import Any

from killick.cli.common import OUTPUT_TABLE, TABLE
from killick.cli.options import Call, Option, Tool
from killick.cli.selecting import GAP, MIN_SIZE, clusters_written
from killick.core.wording import counted
from killick.select.defaults import CLUSTER_BONUS, MAX_CLUSTER_BONUS, MAX_MUTATIONS

_MOST_LISTED = 50


def run(call: Call) -> str:
    from killick.select.msa.select import msa
    from killick.tables.files import write_table
    from killick.tables.metadata import last_findings

    table = msa(call.files["table"], clusters=call.files["clusters"], **call.settings, threads=call.threads)
    write_table(table, call.files["output"])
    findings = last_findings(table)
    lines = _mutations(findings["mutations"]) if findings["clusters"] else []
    return "\n".join([*lines, clusters_written(findings, call.files["output"])])


def _mutations(mutations: list[Mapping[str, Any]]) -> list[str]:
    if not mutations:
        return ["Found no mutation."]
    listed = sorted(mutations, key=lambda mutation: -mutation["gain"])[:_MOST_LISTED]
    lines = [f"Found {counted(len(mutations), 'mutation')}, largest gain first:", *map(_mutation, listed)]
    if len(listed) < len(mutations):
        lines.append(f"  and {len(mutations) - len(listed):,} more, which the table's metadata lists.")
    return lines


def _mutation(mutation: Mapping[str, Any]) -> str:
    a, b = (f"{mutation['seq_' + side]}:{mutation['start_' + side]}-{mutation['end_' + side]}" for side in "ab")
    return f"  {mutation['kind']} at {a} in A and {b} in B, gain {mutation['gain']:,}"


TOOL = Tool(
    name="msa",
    summary="mutated subsequence algorithm: keep what a few rearrangements explain",
    description=(
        "The mutated subsequence algorithm, not a multiple sequence alignment. For each pair of records it finds the "
        "backbone, the heaviest set of anchors in the same order in both genomes, and adds the reversals, "
        "transpositions and reversed transpositions that gain most. A gain is the weight of a block's anchors less "
        "that of the backbone anchors it displaces.\n\n"
        "The column 'block' is 0 for the backbone and counts the mutations from 1. For genomes with many "
        "rearrangements, run a cluster tool first and give its table to --clusters."
    ),
    example="killick msa anchors.parquet -o clusters.parquet",
    options=(
        TABLE,
        OUTPUT_TABLE,
        Option(
            "--mutations",
            "the most mutations in one pair of records; auto keeps those that gain more than chance would",
            int,
            "auto",
            short="-k",
            words=("auto",),
            minimum=0,
            maximum=MAX_MUTATIONS,
            keyword="k",
        ),
        Option("--clusters", "clusters of TABLE's anchors; each counts as one anchor", metavar="TABLE", role="input"),
        Option(
            "--cluster-bonus",
            "how many times its anchors' weight such a cluster weighs",
            float,
            CLUSTER_BONUS,
            minimum=1,
            maximum=MAX_CLUSTER_BONUS,
        ),
        Option("--unit-weights", "count anchors instead of adding their weights; with -k 0, MUMmer 1", bool, False),
        MIN_SIZE._replace(
            help="the least weight of a block; auto drops what chance could give, and 0 drops nothing",
            default="auto",
            words=("auto",),
        ),
        GAP._replace(help="cut a block into clusters where more bases than this lie between two anchors"),
    ),
    run=run,
    memory_remedy="lower -k, use -k auto, or find fewer anchors with a higher -l",
)
