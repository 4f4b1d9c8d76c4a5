"""game-filter on one core: its speed, its adaptive threshold against the fixed one, and its cost on repeats.

python benchmarks/game.py [speed] [adaptive] [repeats]
"""

import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow.parquet as pq
from harness import fasta, measure, require_data, truth
from numpy.typing import NDArray

import killick
from killick.anchors.mems.search import MemSearch

SPEED_RUNS = [
    ("EcoliK12", "StyphimuriumLT2", 9, False),
    ("Scerevisiae", "Sparadoxus", 9, False),
    ("Buchnera", "Mpneumoniae", 7, False),
    ("Buchnera", "Mpneumoniae", 9, False),
    ("EcoliK12", "Hinfluenzae", 4, True),
]
ADAPTIVE_PAIRS = [("Buchnera", "Mpneumoniae"), ("Hinfluenzae", "Mjannaschii"), ("Ac", "Cp"), ("Ha", "Xc")]


class Array(NamedTuple):
    """`monomers` kinds of unit alternate, each 20% off their ancestor; then a share of all bases is changed or lost."""

    unit: int
    length: int
    changed: float = 0
    monomers: int = 1
    lost: float = 0


REPEATS = {
    "300 kb of one letter": Array(1, 300_000),
    "1 Mb satellite, 2% changed": Array(171, 1_000_000, 0.02),
    "1 Mb satellite, 10% changed": Array(171, 1_000_000, 0.1),
    "1 Mb alpha satellite": Array(171, 1_000_000, 0.02, monomers=12, lost=0.001),
}


def count_mems(a: killick.Genome, b: killick.Genome, min_length: int, translate: bool = False) -> int:
    """A MEM holds one more match of `min_length` letters than of one letter more."""
    searches = (MemSearch(a, b, length, 1 if translate else None, None, 1) for length in (min_length, min_length + 1))
    shorter, longer = (search.skip_frequent_seeds(0)["seed_matches"] for search in searches)
    return shorter - longer


def speed() -> None:
    print("MEMs found and tested in a second of CPU, indexing included (target: 100 million; the paper: 1.5 million)")
    for name_a, name_b, min_length, translate in SPEED_RUNS:
        a, b = killick.read_genome(fasta(name_a)), killick.read_genome(fasta(name_b))
        began = time.process_time()
        kept = killick.game_filter(a, b, min_length=min_length, translate=translate, max_occurrences=0)
        seconds, mems = time.process_time() - began, count_mems(a, b, min_length, translate)
        run = f"{name_a}--{name_b} -l {min_length}{' --translate' * translate}"
        print(f"  {run:<42}{mems / seconds / 1e6:5.0f} million ({mems:,} in {seconds:.2f} s, {len(kept):,} kept)")


def adaptive() -> None:
    print("coverage (anchor_sensitivity) with --min-extension 200, then adaptive")
    for a, b in ADAPTIVE_PAIRS:
        for translate in (False, True):
            tables = (
                killick.game_filter(fasta(a), fasta(b), translate=translate, min_extension=threshold)
                for threshold in (200, "adaptive")
            )
            scores = (killick.evaluate(table, truth(a, b)) for table in tables)
            cells = (f"{score['coverage']:.3f} ({score['anchor_sensitivity']:.3f})" for score in scores)
            print(f"  {a + '--' + b + ' --translate' * translate:<42}{'   '.join(cells)}")


def repeats() -> None:
    print("Repeats in both genomes, between 100 kb of unrelated bases (target: seconds, and under 1 GB)")
    with tempfile.TemporaryDirectory() as folder:
        a, b, output = (Path(folder, name) for name in ("a.fa", "b.fa", "anchors.parquet"))
        for label, shape in REPEATS.items():
            _write_repeats((a, b), shape)
            for flags in ([], ["--translate"], ["--extend"]):
                cost = measure([sys.executable, "-m", "killick", "game-filter", a, b, "-o", output, *flags])
                print(f"  {' '.join([label, *flags]):<42}{cost}, {pq.read_metadata(output).num_rows:,} rows")


def _write_repeats(paths: tuple[Path, Path], shape: Array) -> None:
    random = np.random.default_rng(1)

    def mutated(bases: NDArray[np.int64], share: float) -> NDArray[np.int64]:
        return (bases + (random.random(len(bases)) < share) * random.integers(1, 4, len(bases))) % 4

    array = np.resize(mutated(np.tile(random.integers(4, size=shape.unit), shape.monomers), 0.2), shape.length)
    for path in paths:
        copy = mutated(array, shape.changed)[random.random(shape.length) >= shape.lost]
        codes = np.concatenate([random.integers(4, size=100_000), copy, random.integers(4, size=100_000)])
        path.write_bytes(b">repeats\n" + np.frombuffer(b"ACGT", np.uint8)[codes].tobytes() + b"\n")


def main() -> None:
    require_data()
    parts = {"speed": speed, "adaptive": adaptive, "repeats": repeats}
    for name in sys.argv[1:] or parts:
        parts[name]()


if __name__ == "__main__":
    main()
