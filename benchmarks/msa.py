"""The cost of msa on its paper's largest input and on ten times that: `python benchmarks/msa.py [planted] [noise]`.

Pure noise is the hard case, since reverse chains cross the backbone everywhere; it is hard for greedy-cluster too, at a
large gap. reproduce.py measures coverage.
"""

import sys
import tempfile
from pathlib import Path

import pyarrow as pa
from harness import Cost, measure
from synthetic_anchors import rearranged_line

import killick

ANCHORS = 131_850
SEEDS = range(1, 11)


def cost(anchors: pa.Table, tool: str, *options: object) -> Cost:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "anchors.parquet")
        killick.write_table(anchors, path)
        return measure(["killick", tool, path, *options, "-o", Path(folder, "clusters.parquet")])


def planted() -> None:
    for mutations, k in ((4, 4), (1, 4), (40, "auto")):
        tables = (rearranged_line(count, 0.7, mutations) for count in (ANCHORS, 10 * ANCHORS))
        small, large = (cost(table, "msa", "-k", k) for table in tables)
        print(f"70% noise, {mutations} planted, -k {k}: {small}; ten times the anchors: {large}", flush=True)


def noise() -> None:
    for command in (("greedy-cluster", "--gap", 20_000_000), ("msa", "-k", 4), ("msa", "-k", 20)):
        seconds = [cost(rearranged_line(ANCHORS, 1, 0, seed), *command).cpu_seconds for seed in SEEDS]
        print(*command, f"{min(seconds):.1f} to {max(seconds):.1f} s; the first seed {seconds[0]:.1f} s", flush=True)
        print(f"  ten times the anchors: {cost(rearranged_line(10 * ANCHORS, 1, 0, SEEDS[0]), *command)}", flush=True)


if __name__ == "__main__":
    parts = {"planted": planted, "noise": noise}
    for name in sys.argv[1:] or parts:
        parts[name]()
