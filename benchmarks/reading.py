"""How fast a genome is read, and in how much memory. The interpreter's own cost is measured apart and taken off."""

import gzip
import random
import sys
import tempfile
from pathlib import Path

from harness import Cost, measure

_TO_BASES = b"ACGT" * 64


def cost_of_reading(path: Path) -> Cost:
    return measure([sys.executable, "-c", "import sys, killick; killick.read_genome(sys.argv[1])", path], repeats=3)


def fasta_text(records: int, length: int, width: int) -> bytes:
    letters = random.Random(0).randbytes(min(length, 6_000_000)).translate(_TO_BASES)
    lines = b"".join(letters[start : start + width] + b"\n" for start in range(0, len(letters), width))
    return b"".join(b">r%d\n" % number + lines * (length // len(letters)) for number in range(records))


def main() -> None:
    cases = {
        "30 Mb": (1, 30_000_000, 60),
        "300 Mb": (1, 300_000_000, 60),
        "300 Mb, long lines": (1, 300_000_000, 6_000_000),
        "100,000 contigs of 3 kb": (100_000, 3000, 60),
        "60 Mb, gzip": (1, 60_000_000, 60),
    }
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "genome"
        path.write_bytes(b">r\nACGT\n")
        idle = cost_of_reading(path)
        for name, (records, length, width) in cases.items():
            text = fasta_text(records, length, width)
            path.write_bytes(gzip.compress(text, 1) if "gzip" in name else text)
            cost, size = cost_of_reading(path), records * length
            speed = size / 1e6 / max(cost.cpu_seconds - idle.cpu_seconds, 1e-3)
            memory = (cost.peak_mb - idle.peak_mb) * 2**20 / size
            print(f"{name:<26}{speed:6.0f} Mb a CPU second {memory:6.2f} bytes a base", flush=True)


if __name__ == "__main__":
    main()
