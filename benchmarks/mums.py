"""find-mums beside MUMmer: `python benchmarks/mums.py [counts] [yeast] [plasmodium] [human] [threads] [repeats]`."""

import csv
import random
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import DATA, Cost, fasta, measure, require_data

import killick

PAIRS = {
    "yeast": ("Scerevisiae", "Sparadoxus"),
    "plasmodium": ("Pfalciparum", "Pknowlesi"),
    "human": ("chr20", "chrX"),
}
HUMAN_PARTS = ("chr20-28Mb", "chrX-14Mb")
THREADED = {"find-mums": PAIRS["human"], "find-xmismatch": HUMAN_PARTS, "game-filter": PAIRS["yeast"]}
MUMMER = ("mummer", "-mum", "-b", "-c", "-F", "-n", "-l", "20")


def run(tool: str, files: list[Path], folder: Path, *options: object, repeats: int = 1) -> Cost:
    return measure(["killick", tool, *files, "-o", folder / "anchors.parquet", *options], repeats=repeats)


def race(name: str, folder: Path) -> None:
    files = [fasta(genome) for genome in PAIRS[name]]
    peer = measure([*MUMMER, *files], folder / "mummer.txt")
    ours = run("find-mums", files, folder, repeats=2)
    print(f"{name}: mummer {peer}; find-mums {ours}; {peer.wall_seconds / ours.wall_seconds:.1f} times as fast")
    table = killick.find_mums(*files, uniqueness="mummer")
    columns = ("seq_a", "start_a", "end_a", "seq_b", "start_b", "strand")
    rows = sorted(zip(*(table[column].to_pylist() for column in columns), strict=True))
    listed = sorted(mummer_rows(folder / "mummer.txt"))
    print(
        f"  --uniqueness mummer: {len(rows):,} rows, {'equal to' if rows == listed else 'NOT'} mummer's {len(listed):,}"
    )


def mummer_rows(listing: Path) -> Iterator[tuple[str, int, int, str, int, str]]:
    query, is_reverse = "", False
    for line in listing.read_text().splitlines():
        words = line.split()
        if line.startswith(">"):
            query, is_reverse = words[1], words[2:] == ["Reverse"]
            continue
        start_a, start_b, length = map(int, words[1:])
        place_b = (start_b - length, "-") if is_reverse else (start_b - 1, "+")
        yield words[0], start_a - 1, start_a - 1 + length, query, *place_b


def counts() -> None:
    require_data()
    with open(DATA / "pairs.tsv") as table:
        viruses = [row for row in csv.DictReader(table, delimiter="\t") if row["set"].startswith("virus")]
    errors = [
        len(killick.find_mums(fasta(row["a"]), fasta(row["b"]), translate=True, min_length=3))
        - int(row["published_mums"])
        for row in viruses
    ]
    print(f"published counts: {errors.count(0)} of {len(errors)} exact, none off by more than {max(map(abs, errors))}")


def threads(folder: Path) -> None:
    """Two threads against one, for this finder and the two others."""
    for tool, genomes in THREADED.items():
        files = [fasta(genome) for genome in genomes]
        one, two = (run(tool, files, folder, "--threads", count, repeats=3) for count in (1, 2))
        print(f"{tool}: one thread {one}; two {two}; {one.wall_seconds / two.wall_seconds:.2f} times as fast")


def repeats(tool: str, folder: Path, *settings: tuple[object, ...]) -> None:
    """Each genome is a tandem array of its own mutations, between flanks that the two share."""
    rng = random.Random(1)
    files = [folder / "a.fa", folder / "b.fa"]
    for period, length, rate in [
        (1, 300_000, 0),
        (5, 10**6, 0),
        (5, 10**6, 0.001),
        (5, 10**6, 0.03),
        (171, 10**6, 0.02),
    ]:
        flank, unit = ("".join(rng.choices("ACGT", k=size)) for size in (20_000, period))
        for file in files:
            array = "".join(rng.choice("ACGT") if rng.random() < rate else base for base in unit * (length // period))
            file.write_text(f">{file.stem}\n{flank[:10_000]}{array}{flank[10_000:]}\n")
        for options in settings:
            label = f"{length:,} bases of period {period}, {rate:.1%} mutated {' '.join(map(str, options))}"
            print(f"{label}: {run(tool, files, folder, *options)}", flush=True)


def main(parts: list[str]) -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for part in parts or ["counts", *PAIRS, "threads", "repeats"]:
            if part in PAIRS:
                race(part, folder)
            elif part == "counts":
                counts()
            elif part == "threads":
                threads(folder)
            elif part == "repeats":
                repeats("find-mums", folder, (), ("--translate",))
            else:
                sys.exit(__doc__)


if __name__ == "__main__":
    main(sys.argv[1:])
