"""Do E-values hold? Count the alignments between a genome and a shuffled copy of another, where none is real."""

import sys
from collections.abc import Callable

import harness
import numpy as np

import killick
from killick.genomes.annotation import read_genes
from killick.genomes.genome import LETTERS, Codes, Genome, genome_of

CUTOFFS = (0.1, 1, 10, 100)
PAIRS = (("Ac", "Cp"), ("Ld", "Op"), ("Mgenitalium", "Buchnera"), ("Hinfluenzae", "Mjannaschii"))
Shuffle = Callable[[str, Genome, np.random.Generator], list[Codes]]


def by_base(name: str, genome: Genome, rng: np.random.Generator) -> list[Codes]:
    """Keeps the composition of every 500 bases."""
    records = [genome.record(number) for number in range(len(genome.catalog))]
    return [record[np.argsort(np.arange(len(record)) // 500 + rng.random(len(record)))] for record in records]


def by_codon(name: str, genome: Genome, rng: np.random.Generator) -> list[Codes]:
    """Also keeps each gene's place, length and codons."""
    records = by_base(name, genome, rng)
    genes = read_genes(harness.DATA / "genes" / f"{name}.bed").on(genome.catalog, name).places
    for record, start, end in zip(genes.record, genes.start, genes.end, strict=True):
        stop = end - 3 - (end - start) % 3
        codons = genome.record(record)[start + 3 : stop].reshape(-1, 3)
        records[record][start:end] = genome.record(record)[start:end]
        records[record][start + 3 : stop] = rng.permutation(codons).ravel()
    return records


def chance_alignments(a: str, b: str, shuffle: Shuffle, seed: int) -> list[int]:
    original = killick.read_genome(harness.fasta(b))
    spelling = np.frombuffer(LETTERS, np.uint8)
    records = shuffle(b, original, np.random.default_rng(seed))
    shuffled = genome_of({f"r{n}": spelling[record].tobytes().decode() for n, record in enumerate(records)})
    # A run for each, since an alignment that passes a loose cut-off lowers the E-values of those beside it.
    return [len(killick.compare(harness.fasta(a), shuffled, max_evalue=cutoff).alignments) for cutoff in CUTOFFS]


def main(repeats: int) -> None:
    print("pair\tshuffle\tmost at 0.1\t" + "\t".join(f"mean at {cutoff}" for cutoff in CUTOFFS))
    for a, b in PAIRS:
        for shuffle in (by_base, by_codon):
            counts = np.array([chance_alignments(a, b, shuffle, seed) for seed in range(repeats)])
            print(
                f"{a}--{b}", shuffle.__name__, counts[:, 0].max(), *counts.mean(axis=0).round(1), sep="\t", flush=True
            )


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 3)
