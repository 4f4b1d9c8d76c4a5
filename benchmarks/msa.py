"""The cost of msa on its paper's largest input and on ten times that.

The targets at k = 4: at most 2 s for 131,850 anchors; at most 20 times as long and 1 GB for ten times as many.
Pure noise is the hard case, since reverse chains cross the backbone everywhere. It has no target and can take minutes
at the full size, so it runs at a quarter of that. reproduce.py measures coverage.
"""

import tempfile
from pathlib import Path

from harness import Cost, measure
from synthetic_anchors import rearranged_line

import killick

ANCHORS = 131_850
NOISE_ANCHORS = 33_000


def cost(folder: str, count: int, noise: float, mutations: int, k: object) -> Cost:
    path = Path(folder, "anchors.parquet")
    killick.write_table(rearranged_line(count, noise, mutations), path)
    command = ["killick", "msa", path, "-k", k, "-o", Path(folder, "blocks.parquet")]
    return measure(command, repeats=2 if count == ANCHORS else 1)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for mutations, k in ((4, 4), (1, 4), (40, "auto")):
            small, large = (cost(folder, count, 0.7, mutations, k) for count in (ANCHORS, 10 * ANCHORS))
            print(f"70% noise, {mutations} planted, -k {k}: {small}")
            print(f"  ten times the anchors: {large} ({large.wall_seconds / small.wall_seconds:.1f} times)", flush=True)
        print(f"Only noise, {NOISE_ANCHORS:,} anchors, -k 4: {cost(folder, NOISE_ANCHORS, 1, 0, 4)}")


if __name__ == "__main__":
    main()
