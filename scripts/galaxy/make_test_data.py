"""Make test-data/galaxy/, which the wrappers' and workflows' tests read, from the genomes of test-data/.

pairs.parquet is never made again: it must go on opening.
"""

import gzip
import shutil
import tempfile
from pathlib import Path

from killick.cli.main import main

DATA = Path(__file__).parents[2] / "test-data"
FOLDER = DATA / "galaxy"


def make(name: str, *arguments: str | Path) -> Path:
    if status := main([*map(str, arguments), "-o", str(FOLDER / name)]):
        raise SystemExit(status)
    return FOLDER / name


def make_families() -> None:
    """A third genome, and what compare-many makes of all three."""
    with tempfile.TemporaryDirectory() as scratch:
        make(scratch, "simulate", "--length", "30000", "--divergence", "0.05", "--paralogs", "0.1", "--seed", "3")
        third = shutil.copy(Path(scratch, "b.gb"), FOLDER / "c.gb")
        names = "a", "b", "Strain 'three' $(echo 7)"
        make(scratch, "compare-many", DATA / "a.gb", DATA / "b.gb", third, "--no-report", "--names", *names)
        for table in ("families.tsv", "records.tsv"):
            shutil.copy(Path(scratch, table), FOLDER)


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    a, b = DATA / "a.fa", DATA / "b.fa"
    (FOLDER / "b.fa.gz").write_bytes(gzip.compress(b.read_bytes(), mtime=0))
    (FOLDER / "all_fasta.loc").write_text("example_a\texample_a\tSimulated genome A\t${__HERE__}/../a.fa\n")
    mums = make("mums.parquet", "find-mums", a, b)
    clusters = make("clusters.parquet", "maxmin-cluster", mums)
    alignments = make("alignments.parquet", "chain-align", clusters, a, b)
    make("alignments.paf", "export", alignments, "--to", "paf")
    annotation = (DATA / "a.gff3").read_text()
    (FOLDER / "a-with-sequence.gff3").write_text(f"{annotation}##FASTA\n{a.read_text()}")
    make_families()
