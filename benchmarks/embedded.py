"""Does sensitivity survive size? A small pair alone, and each genome followed by much unrelated DNA.

embedded.py A B [MEGABASES]      A and B are names from the benchmark data
"""

import sys
import time

import harness
import numpy as np

import killick
from killick.genomes.genome import LETTERS, Genome, genome_of

SPELLING = np.frombuffer(LETTERS, np.uint8)
# As in a mammal.
COMPOSITION = np.array([0, 0, 0, 1, 1, 2, 2, 3, 3, 3], np.uint8)


def padded(genome: Genome, bases: int, seed: int) -> Genome:
    """The genome's records keep their names and places, and random DNA follows in the last of them."""
    records = {name: genome.record(number) for number, name in enumerate(genome.catalog.ids)}
    last, filler = genome.catalog.ids[-1], COMPOSITION[np.random.default_rng(seed).integers(0, 10, bases, np.uint8)]
    records[last] = np.append(records[last], filler)
    return genome_of({name: SPELLING[codes].tobytes().decode() for name, codes in records.items()})


def main(name_a: str, name_b: str, megabases: float) -> None:
    a, b = (killick.read_genome(harness.fasta(name)) for name in (name_a, name_b))
    print("padding_mb\trecall\tcpu_s")
    for padding in (0, megabases):
        genomes = padded(a, int(1e6 * padding), 1), padded(b, int(1e6 * padding), 2)
        began = time.process_time()
        rows = killick.compare(*genomes, no_genes=True).alignments
        seconds = time.process_time() - began
        found = killick.evaluate(rows.filter(rows["primary"]), harness.DATA / "truth" / f"{name_a}--{name_b}.tsv")
        print(f"{padding:g}\t{found['coverage']:.3f}\t{seconds:.1f}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], float(sys.argv[3]) if len(sys.argv) > 3 else 100)
