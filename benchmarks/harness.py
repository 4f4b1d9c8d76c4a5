"""What the benchmarks share: where the genomes are, and how a whole process is measured."""

import csv
import gzip
import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

DATA = Path(os.environ.get("KILLICK_DATA", Path(__file__).resolve().parents[2] / "shared" / "data"))
CACHE = Path(os.environ.get("KILLICK_CACHE", Path.home() / ".cache" / "killick-benchmarks"))

# Debian's package and the file in its documentation.
_CHROMOSOMES = {
    "chr20": ("vt-examples", "vt/examples/ref/20.fa.gz"),
    "chrX": ("smalt-examples", "smalt/test/data/hs37chrXtrunc.fa.gz"),
    "Pfalciparum": ("smalt-examples", "smalt/test/data/genome_1.fa.gz"),
    "Pknowlesi": ("smalt-examples", "smalt/test/data/cigar_ref.fa.gz"),
}
_SLICES = {"chr20-28Mb": ("chr20", 31_000_000, 28_000_000), "chrX-14Mb": ("chrX", 31_000_000, 14_000_000)}

# A child inherits its parent's peak memory, so commands start from a fresh, small interpreter.
_LAUNCHER = """
import os, subprocess, sys, time
began = time.perf_counter()
child = subprocess.Popen(sys.argv[2:], stdout=open(sys.argv[1], "wb"))
_, status, usage = os.wait4(child.pid, 0)
print(status, time.perf_counter() - began, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)
"""


class Cost(NamedTuple):
    wall_seconds: float
    cpu_seconds: float
    peak_mb: float

    def __str__(self) -> str:
        return f"{self.wall_seconds:.2f} s wall, {self.cpu_seconds:.2f} s CPU, {self.peak_mb:.0f} MB"


def measure(command: Sequence[object], stdout: Path | str = os.devnull, repeats: int = 1) -> Cost:
    """The cost of the quickest of `repeats` runs."""
    costs = []
    for _ in range(repeats):
        launch = [sys.executable, "-S", "-c", _LAUNCHER, str(stdout), *map(str, command)]
        done = subprocess.run(launch, capture_output=True, text=True, errors="replace", check=False)
        if not done.stdout.startswith("0 "):
            sys.exit(f"{command[0]} failed:\n{done.stderr[-2000:]}")
        costs.append(Cost(*map(float, done.stdout.split()[1:])))
    return min(costs)


def require_data() -> None:
    if not (DATA / "pairs.tsv").exists():
        print("Skipped: the benchmark genomes are absent; set KILLICK_DATA.")
        sys.exit(0)


def pairs(*sets: str) -> list[tuple[str, str]]:
    require_data()
    with open(DATA / "pairs.tsv") as table:
        return [(row["a"], row["b"]) for row in csv.DictReader(table, delimiter="\t") if row["set"] in sets]


def truth(a: str, b: str) -> Path:
    return DATA / "truth" / f"{a}--{b}.tsv"


def fasta(name: str) -> Path:
    """A plain FASTA file of a benchmark genome, a chromosome or a slice of one, made on first use."""
    target = CACHE / f"{name}.fa"
    if target.exists():
        return target
    CACHE.mkdir(parents=True, exist_ok=True)
    partial = target.with_suffix(f".{os.getpid()}")
    if name in _SLICES:
        whole, start, length = _SLICES[name]
        bases = fasta(whole).read_bytes().partition(b"\n")[2].replace(b"\n", b"")[start : start + length]
        partial.write_bytes(b"\n".join([b">" + name.encode(), *(bases[i : i + 80] for i in range(0, length, 80)), b""]))
    else:
        with gzip.open(_compressed(name)) as source, open(partial, "wb") as copy:
            shutil.copyfileobj(source, copy)
    return partial.replace(target)


def _compressed(name: str) -> Path:
    if name not in _CHROMOSOMES:
        require_data()
        return DATA / "genomes" / f"{name}.fa.gz"
    package, path = _CHROMOSOMES[name]
    if not (CACHE / package).exists():
        subprocess.run(["apt-get", "download", package], cwd=CACHE, check=True, capture_output=True)
        subprocess.run(["dpkg", "-x", next(CACHE.glob(f"{package}_*.deb")), CACHE / package], check=True)
    return CACHE / package / "usr/share/doc" / path
