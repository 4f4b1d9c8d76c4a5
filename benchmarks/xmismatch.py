"""find-xmismatch beside its peers: `python benchmarks/xmismatch.py [human] [frugal] [virus] [coverage] [repeats]`."""

import sys
import tempfile
from pathlib import Path
from statistics import mean

from harness import fasta, measure, pairs, truth
from mums import HUMAN_PARTS, MUMMER, repeats, run

import killick

FRUGAL_MB = 120


def human(folder: Path) -> None:
    files = [fasta(name) for name in HUMAN_PARTS]
    peer = measure([*MUMMER, *files])
    print(f"mummer: {peer}")
    for x in (1, 2):
        ours = run("find-xmismatch", files, folder, "-x", x)
        print(f"-x {x}: {ours}; {ours.wall_seconds / peer.wall_seconds:.2f} of mummer's time", flush=True)


def frugal(folder: Path) -> None:
    files = [fasta(name) for name in HUMAN_PARTS]
    libraries = measure([sys.executable, "-c", "import numpy, pyarrow.parquet"]).peak_mb
    ours = run("find-xmismatch", files, folder, "--max-memory", FRUGAL_MB)
    same = killick.read_table(folder / "anchors.parquet").equals(killick.find_xmismatch(*files))
    rows = "the same rows" if same else "OTHER ROWS"
    print(f"--max-memory {FRUGAL_MB}: {ours}, {ours.peak_mb - libraries:.0f} MB over the libraries; {rows}")


def virus(folder: Path) -> None:
    files = [fasta("Ac"), fasta("Op")]
    peer = measure(["tblastx", "-query", files[1], "-subject", files[0], "-outfmt", 6], repeats=3)
    ours = run("find-xmismatch", files, folder, "-x", 5, "-l", 13, "--translate", repeats=3)
    print(f"Ac and Op: tblastx {peer}; find-xmismatch {ours}")


def coverage(_: Path) -> None:
    scores = [
        killick.evaluate(killick.msa(killick.find_xmismatch(fasta(a), fasta(b), translate=True), k=20), truth(a, b))
        for a, b in pairs("virus-intra", "virus-inter")
    ]
    print(f"x = 5, then msa -k 20: mean coverage {mean(score['coverage'] for score in scores):.3f}")


def satellites(folder: Path) -> None:
    repeats("find-xmismatch", folder, ("-x", 1), ("-x", 2), ("--translate",))


PARTS = {"human": human, "frugal": frugal, "virus": virus, "coverage": coverage, "repeats": satellites}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= set(PARTS):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        for part in sys.argv[1:] or PARTS:
            PARTS[part](Path(scratch))
