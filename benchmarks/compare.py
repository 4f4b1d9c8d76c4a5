"""compare at scale.

compare.py [plasmodium] [human] [repeats] [growth] [startup]
compare.py threads A B      one thread against two
compare.py memory A B MB    with and without --max-memory
"""

import subprocess
import sys
import tempfile
import zlib
from pathlib import Path

from harness import Cost, fasta, measure
from mums import PAIRS, repeats


def compare(a: Path, b: Path, folder: Path, *options: object, repeats: int = 1) -> Cost:
    command = ["killick", "compare", a, b, "-o", folder / "results", "--no-report", "--no-genes", *options]
    return measure(command, repeats=repeats)


def against_default(a: Path, b: Path, folder: Path, *options: object) -> tuple[Cost, Cost]:
    """Without the options and with them, which must give the same files."""
    costs, files = [], []
    for given in ((), options):
        costs.append(compare(a, b, folder, *given, repeats=3))
        files.append({path.name: zlib.crc32(path.read_bytes()) for path in (folder / "results").iterdir()})
        print(f"{' '.join(map(str, given)) or 'default'}: {costs[-1]}", flush=True)
    if files[0] != files[1]:
        sys.exit("The files differ.")
    return costs[0], costs[1]


def threads(a: Path, b: Path, folder: Path) -> None:
    one, two = against_default(a, b, folder, "--threads", 2)
    serial = (2 * two.wall_seconds - two.cpu_seconds) / two.cpu_seconds
    print(f"{one.wall_seconds / two.wall_seconds:.2f} times as fast; one thread idles for {serial:.0%} of the work")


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


def main(folder: Path, words: list[str]) -> None:
    match words:
        case ["threads", a, b]:
            threads(Path(a), Path(b), folder)
        case ["memory", a, b, megabytes]:
            against_default(Path(a), Path(b), folder, "--max-memory", megabytes)
        case _:
            for part in words or ["startup", "repeats", "growth", "plasmodium", "human"]:
                if part in PAIRS:
                    against_nucmer(part, folder)
                elif part == "repeats":
                    repeats("compare", folder, ("--no-report",))
                else:
                    {"growth": growth, "startup": startup}[part](folder)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), sys.argv[1:])
