"""How many true orthologs `killick compare` lists in genes.tsv, and how many of those it lists are true.

python benchmarks/orthologs.py [SET...]      by default, both sets of viruses
"""

import csv
import sys
import tempfile
from pathlib import Path

from harness import DATA, fasta, measure, pairs, truth

TARGET = 0.9


def relations(path: Path) -> dict[tuple[str, str], str]:
    with open(path) as table:
        return {(row["gene_a"], row["gene_b"]): row["relation"] for row in csv.DictReader(table, delimiter="\t")}


def counts(a: str, b: str, folder: Path) -> tuple[int, int, int, int]:
    """The true orthologs, those listed, those in both, and those listed whose truth is uncertain."""
    genes = "--genes-a", DATA / "genes" / f"{a}.bed", "--genes-b", DATA / "genes" / f"{b}.bed"
    measure(["killick", "compare", fasta(a), fasta(b), *genes, "--no-report", "-o", folder])
    known = relations(truth(a, b))
    listed = [known.get(pair) for pair, relation in relations(folder / "genes.tsv").items() if relation == "ortholog"]
    return list(known.values()).count("ortholog"), len(listed), listed.count("ortholog"), listed.count("uncertain")


def main() -> None:
    print(f"Target on the viruses: {TARGET:.0%} found and {TARGET:.0%} true.")
    print(f"{'set':<18}{'orthologs':>10}{'listed':>8}{'found':>8}{'true':>8}{'true, uncertain aside':>23}")
    with tempfile.TemporaryDirectory() as folder:
        for name in sys.argv[1:] or ("virus-intra", "virus-inter"):
            each = [counts(a, b, Path(folder)) for a, b in pairs(name)]
            known, listed, both, uncertain = map(sum, zip(*each, strict=True))
            shares = f"{both / known:>8.1%}{both / listed:>8.1%}{both / (listed - uncertain):>23.1%}"
            print(f"{name:<18}{known:>10,}{listed:>8,}{shares}", flush=True)


if __name__ == "__main__":
    main()
