"""Make test-data/galaxy/, which the wrappers' and workflows' tests read, from the genomes of test-data/."""

import gzip
from pathlib import Path

from killick.cli.main import main

DATA = Path(__file__).parents[2] / "test-data"
FOLDER = DATA / "galaxy"


def make(name: str, *arguments: str | Path) -> Path:
    if status := main([*map(str, arguments), "-o", str(FOLDER / name)]):
        raise SystemExit(status)
    return FOLDER / name


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    a, b = DATA / "a.fa", DATA / "b.fa"
    (FOLDER / "b.fa.gz").write_bytes(gzip.compress(b.read_bytes(), mtime=0))
    (FOLDER / "all_fasta.loc").write_text("example_a\texample_a\tSimulated genome A\t${__HERE__}/../a.fa\n")
    mums = make("mums.parquet", "find-mums", a, b)
    clusters = make("clusters.parquet", "maxmin-cluster", mums)
    alignments = make("alignments.parquet", "chain-align", clusters, a, b)
    make("alignments.paf", "export", alignments, "--to", "paf")
