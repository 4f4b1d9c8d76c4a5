"""How many gene pairs chance gives, for each thousand unrelated genes: `python benchmarks/chance_pairs.py [SEEDS]`.

A shuffled gene keeps its place, length and codons. Against another genome, every gene of B is shuffled; against the
same genome only every other one, so that those lie in conserved order between orthologs.
"""

import sys
from dataclasses import replace

import harness
import numpy as np

import killick
from killick.genomes.annotation import read_genes
from killick.genomes.genome import LETTERS, Genome, genome_of

PAIRS = (
    ("Hinfluenzae", "Mjannaschii"),
    ("Buchnera", "Mpneumoniae"),
    ("Saureus", "Bsubtilis"),
    ("Ld", "Xc"),
    *((name, name) for name in ("Hpylori26695", "Mjannaschii", "EcoliK12", "Xc")),
)


def annotated(name: str) -> Genome:
    genome = killick.read_genome(harness.fasta(name))
    return replace(genome, genes=read_genes(harness.DATA / "genes" / f"{name}.bed").on(genome.catalog, name))


def shuffled(genome: Genome, step: int, rng: np.random.Generator) -> tuple[Genome, set[str]]:
    """Shuffle the codons of one gene in `step`, and name those genes."""
    records = {name: genome.record(number).copy() for name, number in genome.catalog.numbers.items()}
    genes = genome.genes.genes[::step]
    for gene in genes:
        start, end, _ = gene.place
        inner = records[gene.record][start + 3 : end - 3 - (end - start) % 3]
        inner[:] = rng.permutation(inner.reshape(-1, 3)).ravel()
    letters = {name: codes.tobytes().translate(LETTERS.ljust(256)).decode() for name, codes in records.items()}
    return replace(genome_of(letters), genes=genome.genes), {gene.name for gene in genes}


def main() -> None:
    seeds = range(int(sys.argv[1]) if len(sys.argv) > 1 else 2)
    totals = {kind: np.zeros(3, int) for kind in ("anywhere", "in order")}
    print("a\tb\tgenes\tpairs\torthologs")
    for a, b in PAIRS:
        counts = np.zeros(3, int)
        for seed in seeds:
            other, names = shuffled(annotated(b), 2 if a == b else 1, np.random.default_rng(seed))
            rows = killick.compare(annotated(a), other).genes.to_pylist()
            relations = [row["relation"] for row in rows if row["gene_b"] in names]
            counts += len(names), len(relations), relations.count("ortholog")
        totals["in order" if a == b else "anywhere"] += counts
        print(a, b, *counts, sep="\t", flush=True)
    for kind, (genes, pairs, orthologs) in totals.items():
        print(f"{kind}: {1000 * pairs / genes:.2f} pairs and {1000 * orthologs / genes:.2f} orthologs in 1,000 genes")


if __name__ == "__main__":
    main()
