"""Draw the manual's pictures from the benchmark genomes in KILLICK_DATA. The report's picture needs chromium."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).parent.parent
DATA = Path(os.environ.get("KILLICK_DATA", ROOT.parent / "shared" / "data")).resolve()
PICTURES = ("dotplot", "ribbons", "report", "stack")


def run(folder: Path, *command: object) -> None:
    subprocess.run(list(map(str, command)), cwd=folder, check=True)


def draw_pair(folder: Path) -> None:
    genomes = [next((DATA / "genomes").glob(f"{name}.*")) for name in ("Ac", "Op")]
    genes = ["--genes-a", DATA / "genes/Ac.bed", "--genes-b", DATA / "genes/Op.bed"]
    names = ["--name-a", "AcMNPV", "--name-b", "OpMNPV"]
    run(folder, "killick", "compare", *genomes, *genes, *names, "-o", "pair")
    plot = ["killick", "plot", "pair/alignments.parquet", *names, "--dpi", 150]
    run(folder, *plot, "--anchors", "pair/anchors.parquet", "-o", "dotplot.png")
    run(folder, *plot, *genes, "--view", "ribbons", "-o", "ribbons.png")
    browser = ["chromium", "--headless", "--no-sandbox", "--hide-scrollbars", "--window-size=1200,900"]
    run(folder, *browser, "--screenshot=report.png", (folder / "pair/report.html").as_uri())


def draw_stack(folder: Path) -> None:
    run(folder, "killick", "compare-many", *sorted(DATA.glob("plastomes/*.gb.gz")), "--no-report", "-o", "many")
    run(folder, "killick", "plot-families", "many/families.tsv", "many/records.tsv", "--dpi", 100, "-o", "stack.png")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        draw_pair(Path(scratch))
        draw_stack(Path(scratch))
        for name in PICTURES:
            shutil.copy(Path(scratch, f"{name}.png"), ROOT / "docs" / "images")


if __name__ == "__main__":
    main()
