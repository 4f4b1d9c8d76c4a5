"""compare-many on real genomes: `python benchmarks/families.py [plastomes] [phage] [hundred] [growth] [measures]`.

`--keep DIR` leaves the inputs and results there, to look at the figures.
"""

import argparse
import csv
import gzip
import sys
import tempfile
from collections import Counter, defaultdict
from itertools import combinations
from pathlib import Path

import harness
import numpy as np
from Bio import SeqIO

import killick
from killick.genomes.annotation import read_genes

sys.path.insert(0, str(harness.DATA.parent / "bench"))

Sample = tuple[str, Path, Path | str]


def compare_many(samples: list[Sample], folder: Path, *options: object) -> harness.Cost:
    folder.mkdir(parents=True, exist_ok=True)
    rows = ["name\tgenome\tgenes", *("\t".join(map(str, sample)) for sample in samples)]
    (folder / "samples.tsv").write_text("\n".join(rows) + "\n")
    return harness.measure(["killick", "compare-many", "--sheet", folder / "samples.tsv", "-o", folder, *options])


def rows_of(path: Path) -> list[dict[str, str]]:
    with open(path) as table:
        return list(csv.DictReader(table, delimiter="\t"))


def annotated(name: str) -> Sample:
    return name, harness.fasta(name), harness.DATA / "genes" / f"{name}.bed"


def baculoviruses() -> list[Sample]:
    return [annotated(name) for name in (harness.DATA / "baculoviruses.txt").read_text().split()]


def plastomes(folder: Path) -> None:
    """Score the families by the genes' own names, of which killick is told nothing."""
    files = sorted((harness.DATA / "plastomes").glob("*.gb.gz"))
    print(compare_many([(file.name.split(".")[0], file, "") for file in files], folder))
    genes, named = rows_of(folder / "families.tsv"), defaultdict(list)
    for file in files:
        own = [gene for gene in genes if gene["genome"] == file.name.split(".")[0]]
        with gzip.open(file, "rt") as text:
            features = [each for each in SeqIO.read(text, "genbank").features if each.type == "CDS"]
        for feature in (each for each in features if "gene" in each.qualifiers):
            gene = max(own, key=lambda gene: _likeness(gene, feature.location))
            named[feature.qualifiers["gene"][0]].append((gene["genome"], gene["family"]))
    common = {name: found for name, found in named.items() if len({genome for genome, _ in found}) >= 10}
    families = {name: Counter(family for _, family in found) for name, found in common.items()}
    right = sum(max(counts.values()) for counts in families.values())
    twice = len(families) - len({counts.most_common(1)[0][0] for counts in families.values()})
    print(f"{len(common)} names; {right} of {sum(map(len, common.values()))} genes in their name's commonest family")
    print(f"{twice} families are the commonest for two names")
    split = sum(
        len({family for each, family in found if each == genome}) > 1
        for found in common.values()
        for genome in dict(found)
    )
    print(f"{split} genomes have one name in two families")
    print({name: dict(counts) for name, counts in families.items() if len(counts) > 1})


def _likeness(gene: dict[str, str], location: object) -> float:
    """How well a gene's place fits a feature: both of its ends should be ends of exons."""
    edges = {int(edge) for part in location.parts for edge in (part.start, part.end)}
    start, end = int(gene["start"]), int(gene["end"])
    return (start in edges) + (end in edges) + min(end - start, len(location)) / max(end - start, len(location)) / 2


def phage(folder: Path) -> None:
    phages = [(file.name.split(".")[0], file, "") for file in sorted((harness.DATA / "samples").glob("NC_0709*"))]
    compare_many(baculoviruses() + phages[:1], folder, "--no-report")
    genes = rows_of(folder / "families.tsv")
    spread = Counter(family for family, _ in {(gene["family"], gene["genome"]) for gene in genes})
    own = [gene for gene in genes if gene["genome"] == phages[0][0]]
    shared = [(gene["product"], spread[gene["family"]]) for gene in own if spread[gene["family"]] > 1]
    print(f"Of the phage's {len(own)} genes, these join a family (of so many genomes): {shared}")


def descendants(folder: Path, count: int) -> list[Sample]:
    """Bare descendants of the baculoviruses. Of every five, one is rotated, one reversed and one in contigs."""
    import evolve

    folder.mkdir(parents=True, exist_ok=True)
    rng, samples, ancestors = np.random.default_rng(1), [], baculoviruses()
    for number in range(count):
        name, genome, _ = ancestors[number % len(ancestors)]
        codes = evolve.evolve(evolve.read(genome), rng.uniform(0.001, 0.1), 1, number).codes
        codes = np.roll(codes, rng.integers(len(codes))) if number % 5 == 1 else codes
        codes = 3 - codes[::-1] if number % 5 == 2 else codes
        parts = np.split(codes, np.sort(rng.integers(1000, len(codes), 7))) if number % 5 == 3 else [codes]
        path = folder / f"{name}-{number}.fa"
        evolve.write(path, {f"c{i}": parts[i] for i in rng.permutation(len(parts))})
        samples.append((path.stem, path, ""))
    return samples


def hundred(folder: Path) -> None:
    print(compare_many(baculoviruses() + descendants(folder, 76), folder))


def growth(folder: Path) -> None:
    bacteria = ("EcoliK12", "StyphimuriumLT2", "Bsubtilis", "Saureus", "Hinfluenzae", "Hpylori26695", "HpyloriJ99")
    for count in (2, 4, 7):
        cost = compare_many(list(map(annotated, bacteria[:count])), folder.with_name(f"bacteria{count}"), "--no-report")
        print(f"{count} bacteria: {cost}", flush=True)


def measures(_: Path) -> None:
    """How far the measures of the short comparison lie from those of compare."""
    sets = [baculoviruses()[:9], *([annotated(a), annotated(b)] for a, b in harness.pairs("bacteria-close"))]
    differences = defaultdict(list)
    for (_, a, genes_a), (_, b, genes_b) in (pair for samples in sets for pair in combinations(samples, 2)):
        full = killick.compare(a, b, genes_a=genes_a, genes_b=genes_b).summary["similarity"]
        (short,) = killick.compare_many([a, b], genes=[read_genes(genes_a), read_genes(genes_b)]).pairs.to_pylist()
        for key in ("ani", "intergenomic", "aai", "pocp"):
            if None not in (full[key], short[key]):
                differences[key].append(100 * (short[key] - full[key]))
    for key, found in differences.items():
        print(f"{key}: {len(found)} pairs, {min(found):+.2f} to {max(found):+.2f} points")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (plastomes, phage, hundred, growth, measures)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*")
    parser.add_argument("--keep", type=Path)
    options = parser.parse_args()
    harness.require_data()
    with tempfile.TemporaryDirectory() as scratch:
        for name in options.parts or parts:
            parts[name]((options.keep or Path(scratch)).resolve() / name)
