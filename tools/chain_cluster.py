from killick.cli.common import OUTPUT_TABLE, TABLE
from killick.cli.options import Call, Tool
from killick.cli.selecting import GAP, MIN_SIZE, clusters_written
from killick.select.defaults import CHAIN_GAP


def run(call: Call) -> str:
    from killick.select.chain_cluster.cluster import chain_cluster
    from killick.tables.files import write_table
    from killick.tables.metadata import last_findings

    table = chain_cluster(call.files["table"], **call.settings, threads=call.threads)
    write_table(table, call.files["output"])
    return clusters_written(last_findings(table), call.files["output"])


TOOL = Tool(
    name="chain-cluster",
    summary="chain anchors and drop repeats and weaker copies, as compare does",
    description=(
        "Join anchors into chains that keep their order in both genomes, and keep those that are the best account "
        "of their stretch of each genome, or nearly so. Each copy of a repeat keeps its best match, which is marked "
        "as secondary if it lies out of order; the other matches between copies are dropped. This is the second "
        "step of compare.\n\n"
        "A lone anchor is kept if nothing better lies there, so raise --min-size for anchors that chance also gives."
    ),
    example="killick chain-cluster anchors.parquet -o clusters.parquet",
    options=(
        TABLE,
        OUTPUT_TABLE,
        GAP._replace(help="the most bases between neighbours in a chain, in either genome", default=CHAIN_GAP),
        MIN_SIZE._replace(help="the least weight of a chain, less the cost of its gaps", default=0),
    ),
    run=run,
)
