"""Options and closing words that the cluster tools share."""

from collections.abc import Mapping
from typing import Any

from killick.cli.common import closing
from killick.cli.options import Option
from killick.core.limits import MAX_COORDINATE, MAX_TOTAL_WEIGHT
from killick.core.wording import counted
from killick.select import defaults

NOISY_CLUSTERS = (
    "Find conserved regions as clusters: anchors that lie close together, in the same order and on the same strand in "
    "both genomes. Each cluster may step over a few stray anchors, which are marked as noise.\n\n"
    "Of all the ways to choose clusters that leave room for no other, this tool returns"
)

NOISE = Option(
    "--noise",
    "the most anchors that one cluster may set aside as noise",
    int,
    defaults.NOISE,
    short="-k",
    minimum=0,
    maximum=defaults.MAX_NOISE,
    keyword="k",
)
GAP = Option(
    "--gap",
    "the most bases from one anchor's start to the next in a cluster, in either genome",
    int,
    defaults.GAP,
    minimum=0,
    maximum=MAX_COORDINATE,
)
MIN_SIZE = Option(
    "--min-size",
    "the least weight of a cluster: the summed length of its kept anchors, in bases",
    int,
    defaults.MIN_SIZE,
    minimum=0,
    maximum=MAX_TOTAL_WEIGHT,
)
MERGE_FRAMES = Option(
    "--merge-frames", "count once a translated match that recurs in other reading frames", bool, False
)


def clusters_written(findings: Mapping[str, Any], output: str) -> str:
    anchors = counted(findings["anchors"], "anchor")
    if findings["anchors"] and not findings["clusters"]:
        return closing("an empty table", output) + f"\nNo cluster among {anchors}; try a lower --min-size."
    found = f"{counted(findings['clusters'], 'cluster')}, keeping {findings['kept']:,} of {anchors},"
    return closing(found, output, "plot {} -o clusters.png")
