"""Literal Smith-Waterman, and proteins and genomes to try things on."""

from killick.coding.proteins import proteins_of
from killick.dp.proteins import BACKGROUND
from killick.genomes.constants import GENETIC_CODES, RESIDUES
from killick.genomes.genes import gene_of, genes_of
from killick.genomes.genome import genome_of
from killick.genomes.transcripts import Location, Transcript

CODONS = [x + y + z for x in "ACGT" for y in "ACGT" for z in "ACGT"]
SPELLINGS = {letter: [c for c, r in zip(CODONS, GENETIC_CODES[1], strict=True) if r == letter] for letter in RESIDUES}
SPELLINGS |= {"*": ["TAA"], "X": ["NNN"]}


def best_local_score(a, b, matrix, gap_open, gap_extend):
    """Gotoh's recurrences. `matrix` is indexed by the residue of b, then of a."""
    best, above, vertical = 0, [0] * (len(b) + 1), [0] * (len(b) + 1)
    for x in a:
        row, horizontal = [0], 0
        for j, y in enumerate(b, 1):
            vertical[j] = max(vertical[j], above[j] - gap_open) - gap_extend
            horizontal = max(horizontal, row[-1] - gap_open) - gap_extend
            row.append(max(0, above[j - 1] + matrix[y][x], vertical[j], horizontal))
        best, above = max(best, *row), row
    return best


def random_protein(chance, length):
    return "".join(chance.choices(RESIDUES, BACKGROUND, k=length))


def diverged(chance, protein, changed, gaps=0.0, longest_gap=8):
    """A copy with so many of its residues drawn afresh, and so many gaps a residue."""
    letters, at = [], 0
    while at < len(protein):
        if chance.random() < gaps:
            size = chance.randint(1, longest_gap)
            if chance.random() < 0.5:
                at += size
                continue
            letters.append(random_protein(chance, size))
        letters.append(random_protein(chance, 1) if chance.random() < changed else protein[at])
        at += 1
    return "".join(letters)


def spelt(chance, protein):
    return "".join(chance.choice(SPELLINGS[letter]) for letter in protein)


def genome_with(chance, proteins, record="r"):
    """A genome and its genes, from names and their proteins, in a row on the forward strand."""
    bases, genes = "", []
    for name, protein in proteins.items():
        bases += "".join(chance.choices("ACGT", k=40))
        exon = Location(len(bases), len(bases) + 3 * len(protein) + 3, 1)
        genes.append(gene_of(name, record, [Transcript((exon,))]))
        bases += spelt(chance, protein + "*")
    return genome_of({record: bases + "ACGT"}), genes_of(record, genes)


def as_proteins(chance, proteins):
    return proteins_of(*genome_with(chance, {f"g{n}": protein for n, protein in enumerate(proteins)}), 1)
