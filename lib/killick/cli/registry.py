"""The tools, grouped by stage."""

from importlib import import_module

from killick.cli.options import Tool

STAGES = {
    "Start here": ("compare", "compare-many"),
    "Find anchors": ("find-segments", "find-mums", "find-xmismatch", "find-mems", "game-filter"),
    "Select anchors": ("chain-cluster", "maxmin-cluster", "mincard-cluster", "greedy-cluster", "msa"),
    "Align": ("chain-align",),
    "Find and pair genes": ("find-genes", "place-genes", "call-genes", "call-fates"),
    "Say how they differ": ("call-variants", "call-rearrangements", "similarity"),
    "Many genomes as jobs": ("pair-genomes", "call-families"),
    "Look at results": ("show", "plot", "plot-families", "report", "evaluate"),
    "Exchange and make data": ("export", "import", "simulate"),
}
TOOL_NAMES = tuple(name for names in STAGES.values() for name in names)


def load_tool(name: str) -> Tool:
    module = "import_" if name == "import" else name.replace("-", "_")
    tool: Tool = import_module(f"killick.tools.{module}").TOOL
    return tool
