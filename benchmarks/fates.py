"""How many damaged genes get the right fate: `python benchmarks/fates.py [GENOME...]`.

B is a copy of a real bacterium in which some genes are unlabelled, frameshifted, stopped early, halved or deleted. The
damage falls anywhere from 5% to 95% of a gene's length. A second copy also has 3% of its third bases changed.
"""

import sys
from collections import Counter
from dataclasses import replace

import harness
import numpy as np

import killick
from killick.genomes.annotation import read_genes
from killick.genomes.genes import Gene, gene_of, genes_of
from killick.genomes.genome import LETTERS, Codes, Genome, genome_of
from killick.genomes.transcripts import Location, Transcript

FATES = {"unlabel": "unannotated", "shift": "disrupted", "stop": "disrupted", "halve": "partial", "delete": "absent"}
GENES_A_CHANGE = 40


def damaged(bases: Codes, change: str, rng: np.random.Generator) -> Codes:
    """Change a gene, which is given on its own strand."""
    at = 3 * int(rng.uniform(0.05, 0.95) * len(bases) / 3)
    if change == "shift":
        return np.delete(bases, at) if rng.random() < 0.5 else np.insert(bases, at, rng.integers(4))
    if change == "stop":
        return np.concatenate([bases[:at], [3, 0, 0], bases[at + 3 :]]).astype(np.uint8)
    return {"unlabel": bases, "halve": bases[: len(bases) // 2], "delete": bases[:0]}[change]


def drifted(bases: Codes, genes: list[Gene], share: float, rng: np.random.Generator) -> Codes:
    """Make transitions at third bases where they never give a stop, and in no gene that overlaps another."""
    bases = bases.copy()
    for start, end, strand in (gene.place for gene in genes):
        third = np.arange(start + 2, end - 3, 3) if strand > 0 else np.arange(start + 3, end, 3)
        is_pyrimidine = bases[third] % 2 == (strand > 0)
        bases[third[is_pyrimidine & (rng.random(len(third)) < 2 * share)]] ^= 2
    return bases


def pair_with_changes(name: str, drift: float) -> tuple[Genome, Genome, dict[str, str]]:
    """The genome's longest record, its copy, and what was done to each changed gene."""
    rng, whole = np.random.default_rng(1), killick.read_genome(harness.fasta(name))
    number = int(whole.catalog.lengths.argmax())
    record, bases = whole.catalog.ids[number], whole.record(number)
    genes = [gene for gene in read_genes(harness.DATA / "genes" / f"{name}.bed").genes if gene.record == record]
    genes = sorted((gene for gene in genes if gene.place.end <= len(bases)), key=lambda gene: gene.place)
    depth = np.zeros(len(bases), int)
    for gene in genes:
        depth[gene.place.start : gene.place.end] += 1
    alone = [gene for gene in genes if depth[gene.place.start : gene.place.end].max() == 1]
    chosen = rng.permutation(len(alone))[: GENES_A_CHANGE * len(FATES)]
    changes = {alone[gene].name: list(FATES)[turn % len(FATES)] for turn, gene in enumerate(chosen)}

    copy, parts, kept, done, shift = drifted(bases, alone, drift, rng), [], [], 0, 0
    for gene in genes:
        start, end, strand = gene.place
        if gene.name not in changes:
            kept.append(gene_of(gene.name, record, [Transcript((Location(start + shift, end + shift, strand),))]))
            continue
        own = copy[start:end] if strand > 0 else 3 - copy[start:end][::-1]
        new = damaged(own, changes[gene.name], rng)
        parts += [copy[done:start], new if strand > 0 else 3 - new[::-1]]
        done, shift = end, shift + len(new) - len(own)
    spelling = LETTERS.ljust(256, b"N")
    a, b = (
        genome_of({record: each.tobytes().translate(spelling).decode()})
        for each in (bases, np.concatenate([*parts, copy[done:]]))
    )
    return replace(a, genes=genes_of("A", genes)), replace(b, genes=genes_of("B", kept)), changes


def main() -> None:
    print("genome\tdrift\tright\t" + "\t".join(FATES) + "\tothers kept\tmistaken for")
    for name in sys.argv[1:] or ("EcoliK12", "Hpylori26695", "Bsubtilis", "Mpneumoniae"):
        for drift in (0, 0.03):
            a, b, changes = pair_with_changes(name, drift)
            fates = {
                row["gene"]: row["fate"] for row in killick.compare(a, b).fates.to_pylist() if row["genome"] == "a"
            }
            right = Counter(change for gene, change in changes.items() if fates[gene] == FATES[change])
            wrong = Counter(
                f"{change}>{fates[gene]}" for gene, change in changes.items() if fates[gene] != FATES[change]
            )
            others = np.mean([fate == "ortholog" for gene, fate in fates.items() if gene not in changes])
            shares = [f"{right[change] / count:.3f}" for change, count in Counter(changes.values()).items()]
            print(name, drift, f"{right.total() / len(changes):.3f}", *shares, f"{others:.4f}", dict(wrong), sep="\t")


if __name__ == "__main__":
    main()
