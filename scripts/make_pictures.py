"""Draw the manual's pictures from the benchmark genomes in KILLICK_DATA. The report's picture needs chromium."""

import os
import shutil
import subprocess
import tempfile
from itertools import combinations
from pathlib import Path

import killick
from killick.pipeline.many.pair_summary import summarise

ROOT = Path(__file__).parent.parent
DATA = Path(os.environ.get("KILLICK_DATA", ROOT.parent / "shared" / "data")).resolve()
PICTURES = ("dotplot", "ribbons", "report", "stack", "heat-map")
BACULOVIRUSES = ("Ac", "Bm", "Op", "Ld", "Se", "Ha", "Xc", "Px", "Cp")


def run(folder: Path, *command: object) -> None:
    subprocess.run(list(map(str, command)), cwd=folder, check=True)


def draw_pair(folder: Path) -> None:
    genomes = [DATA / f"genomes/{name}.fa.gz" for name in ("Ac", "Op")]
    genes = ["--genes-a", DATA / "genes/Ac.bed", "--genes-b", DATA / "genes/Op.bed"]
    names = ["--name-a", "AcMNPV", "--name-b", "OpMNPV"]
    run(folder, "killick", "compare", *genomes, *genes, *names, "-o", "pair")
    plot = ["killick", "plot", "pair/alignments.parquet", *names, "--dpi", 150]
    run(folder, *plot, "--anchors", "pair/anchors.parquet", "-o", "dotplot.png")
    run(folder, *plot, *genes, "--view", "ribbons", "-o", "ribbons.png")
    browser = ["chromium", "--headless", "--no-sandbox", "--disable-background-networking"]
    browser += ["--hide-scrollbars", "--window-size=1200,900"]
    run(folder, *browser, "--screenshot=report.png", (folder / "pair/report.html").as_uri())


def draw_stack(folder: Path) -> None:
    run(folder, "killick", "compare-many", *sorted(DATA.glob("plastomes/*.gb.gz")), "--no-report", "-o", "many")
    run(folder, "killick", "plot-families", "many/families.tsv", "many/records.tsv", "--dpi", 100, "-o", "stack.png")


def draw_heat_map(folder: Path) -> None:
    """As the Snakemake workflow does."""
    results = {}
    for a, b in combinations(BACULOVIRUSES, 2):
        results[f"{a}-{b}"] = output = folder / f"{a}-{b}"
        genomes, genes = (DATA / f"genomes/{name}.fa.gz" for name in (a, b)), DATA / "genes"
        killick.compare(*genomes, genes_a=genes / f"{a}.bed", genes_b=genes / f"{b}.bed", output=output, no_report=True)
    summarise(results, folder / "summary.tsv", folder / "heat-map.png")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        draw_pair(Path(scratch))
        draw_stack(Path(scratch))
        draw_heat_map(Path(scratch))
        for name in PICTURES:
            shutil.copy(Path(scratch, f"{name}.png"), ROOT / "docs" / "images")


if __name__ == "__main__":
    main()
