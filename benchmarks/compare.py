"""compare at scale: `python benchmarks/compare.py [plasmodium] [human] [repeats] [growth] [startup]`."""

import subprocess
import sys
import tempfile
from pathlib import Path

from harness import Cost, fasta, measure
from mums import PAIRS, repeats


def compare(a: Path, b: Path, folder: Path) -> Cost:
    return measure(["killick", "compare", a, b, "-o", folder / "results", "--no-report"])


def against_nucmer(name: str, folder: Path) -> None:
    a, b = map(fasta, PAIRS[name])
    print(f"{name}: compare {compare(a, b, folder)}", flush=True)
    print(f"{name}: nucmer {measure(['nucmer', '-p', folder / 'nucmer', a, b])}")


def growth(folder: Path) -> None:
    a, b = folder / "a.fa", folder / "b.fa"
    for length in (2_000_000, 20_000_000):
        measure(["killick", "simulate", "-o", folder, "--length", length, "--divergence", 0.5])
        print(f"{length:,} bases: {compare(a, b, folder)}", flush=True)
    bases, contigs = "".join(b.read_text().splitlines()[1:]), 100_000
    size = len(bases) // contigs
    b.write_text("".join(f">c{number}\n{bases[number * size : (number + 1) * size]}\n" for number in range(contigs)))
    print(f"The same, B in {contigs:,} contigs: {compare(a, b, folder)}")


def startup(folder: Path) -> None:
    print(f"killick --help: {measure(['killick', '--help'], repeats=10)}")
    genomes = [fasta("Ac"), fasta("Op")]
    for arguments in (
        ["compare", *genomes, "-o", folder, "--no-report"],
        ["find-mums", *genomes, "-o", folder / "mums.parquet"],
        ["msa", folder / "mums.parquet", "-o", folder / "msa.parquet"],
        ["export", folder / "alignments.parquet", "--to", "maf", "-o", folder / "alignments.maf"],
    ):
        print(
            f"{arguments[0]}: {min(own_imports(arguments) for _ in range(3)):.3f} s of imports beyond numpy and pyarrow"
        )


def own_imports(arguments: list[object]) -> float:
    script = "import sys, numpy, pyarrow.parquet; print('own', file=sys.stderr); import killick.__main__"
    command = [sys.executable, "-X", "importtime", "-c", script, *map(str, arguments), "--quiet"]
    log = subprocess.run(command, capture_output=True, text=True, check=True).stderr.partition("\nown\n")[2]
    return sum(int(line.split()[2]) for line in log.splitlines() if line.startswith("import time:")) / 1e6


if __name__ == "__main__":
    for part in sys.argv[1:] or ["startup", "repeats", "growth", "plasmodium", "human"]:
        with tempfile.TemporaryDirectory() as scratch:
            if part in PAIRS:
                against_nucmer(part, Path(scratch))
            elif part == "repeats":
                repeats("compare", Path(scratch), ("--no-report",))
            else:
                {"growth": growth, "startup": startup}[part](Path(scratch))
