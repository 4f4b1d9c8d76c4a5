"""killick greedy-cluster"""

from killick.cli.common import OUTPUT_TABLE, TABLE
from killick.cli.options import Call, Tool
from killick.cli.selecting import GAP, MERGE_FRAMES, MIN_SIZE, clusters_written


def run(call: Call) -> str:
    from killick.select.greedy import greedy_cluster
    from killick.tables.files import write_table
    from killick.tables.metadata import last_findings

    table = greedy_cluster(call.files["table"], **call.settings, threads=call.threads)
    write_table(table, call.files["output"])
    return clusters_written(last_findings(table), call.files["output"])


TOOL = Tool(
    name="greedy-cluster",
    summary="group anchors on nearby diagonals, as MUMmer does",
    description=(
        "Find conserved regions as MUMmer 2 and 3 do. Two anchors on one strand are linked if they lie close together "
        "and the space between them is nearly the same in both genomes (within 5 bases or 12%). Each linked group "
        "gives one cluster: its heaviest set of anchors that keep their order."
    ),
    example="killick greedy-cluster anchors.parquet -o clusters.parquet",
    options=(
        TABLE,
        OUTPUT_TABLE,
        GAP._replace(help="the most bases of genome A between two anchors that are linked"),
        MIN_SIZE,
        MERGE_FRAMES,
    ),
    run=run,
)
