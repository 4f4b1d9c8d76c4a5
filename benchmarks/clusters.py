"""How the cluster tools' time grows from 100,000 anchors to a million. The target is at most 15 times."""

import tempfile
import time
from pathlib import Path

from harness import measure
from synthetic_anchors import rearranged_line

import killick

SHAPES = {"one line": 0.0, "1% noise": 0.01, "70% noise": 0.7}
TOOLS = ("maxmin-cluster", "mincard-cluster", "greedy-cluster")
SIZES = (100_000, 1_000_000)


def library_seconds(tool: str, path: Path) -> float:
    function = getattr(killick, tool.replace("-", "_"))
    began = time.process_time()
    function(path)
    return time.process_time() - began


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        paths, output = [Path(folder, f"{size}.parquet") for size in SIZES], Path(folder, "clusters.parquet")
        for shape, noise in SHAPES.items():
            for size, path in zip(SIZES, paths, strict=True):
                killick.write_table(rearranged_line(size, noise), path)
            for tool in TOOLS:
                small, large = (measure(["killick", tool, path, "-o", output]) for path in paths)
                inner_small = min(library_seconds(tool, paths[0]) for _ in range(2))
                print(
                    f"{shape:<10} {tool:<16} 100,000: {small.wall_seconds:.2f} s; 1,000,000: {large};"
                    f" {large.wall_seconds / small.wall_seconds:.1f} times,"
                    f" or {library_seconds(tool, paths[1]) / inner_small:.1f} without start-up",
                    flush=True,
                )


if __name__ == "__main__":
    main()
