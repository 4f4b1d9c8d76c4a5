"""killick show"""

from killick.cli.common import OUTPUT, TABLE
from killick.cli.options import Call, Option, Tool
from killick.core.limits import MAX_ROWS


def run(call: Call) -> str:
    from killick.core.output import write_text
    from killick.report.terminal import describe_table
    from killick.tables.files import load

    write_text(call.files["output"], describe_table(load(call.files["table"], bases=False), **call.settings))
    return ""


TOOL = Tool(
    name="show",
    summary="sum up a table in the terminal",
    description=(
        "Say what a table holds, how much of each genome it covers, how the genomes are rearranged and which "
        "commands made it, and list its first rows."
    ),
    example="killick show alignments.parquet",
    options=(
        TABLE,
        OUTPUT._replace(default="-"),
        Option("--rows", "how many rows to list", int, 5, short="-n", minimum=0, maximum=MAX_ROWS),
    ),
    run=run,
)
