"""killick maxmin-cluster"""

from killick.cli.common import OUTPUT_TABLE, TABLE
from killick.cli.options import Call, Tool
from killick.cli.selecting import GAP, MERGE_FRAMES, MIN_SIZE, NOISE, NOISY_CLUSTERS, clusters_written


def run(call: Call) -> str:
    from killick.select.noisy.cluster import maxmin_cluster
    from killick.tables.files import write_table
    from killick.tables.metadata import last_findings

    table = maxmin_cluster(call.files["table"], **call.settings, threads=call.threads)
    write_table(table, call.files["output"])
    return clusters_written(last_findings(table), call.files["output"])


TOOL = Tool(
    name="maxmin-cluster",
    summary="group anchors, making the lightest cluster as heavy as possible",
    description=f"{NOISY_CLUSTERS} one whose lightest cluster is heaviest.",
    example="killick maxmin-cluster anchors.parquet -o clusters.parquet",
    options=(TABLE, OUTPUT_TABLE, NOISE, GAP, MIN_SIZE, MERGE_FRAMES),
    run=run,
)
