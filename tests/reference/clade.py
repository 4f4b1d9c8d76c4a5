"""Related genomes whose genes are named by their true family."""

import random
from collections import defaultdict

from Bio.Align import substitution_matrices
from Bio.Data.CodonTable import standard_dna_table

from tests.reference.sequences import random_bases, reverse_complement

CODONS = defaultdict(list)
for codon, residue in standard_dna_table.forward_table.items():
    CODONS[residue].append(codon)
RESIDUES = "".join(sorted(CODONS))
BLOSUM62 = substitution_matrices.load("BLOSUM62")


class Clade:
    """An ancestor's `proteins`, by name, and the means to make genomes of changed copies."""

    def __init__(self, seed, count=16):
        self.rng = rng = random.Random(seed)
        self.proteins = {f"g{number}": self.protein(rng.randint(120, 260)) for number in range(count)}

    def protein(self, length, residues=RESIDUES):
        return "".join(self.rng.choices(residues, k=length))

    def changed(self, protein, share):
        return "".join(self.rng.choice(RESIDUES) if self.rng.random() < share else each for each in protein)

    def drifted(self, protein, rounds):
        """Draw each residue anew so many times, by its odds against the last one in BLOSUM62."""
        for _ in range(rounds):
            odds = ([2 ** (BLOSUM62[old][new] / 2) for new in RESIDUES] for old in protein)
            protein = "".join(self.rng.choices(RESIDUES, weights)[0] for weights in odds)
        return protein

    def gene(self, protein):
        return "ATG" + "".join(self.rng.choice(CODONS[residue]) for residue in protein) + "TAA"

    def genes(self, share=0.1):
        """A descendant's genes' bases, by name."""
        return {name: self.gene(self.changed(protein, share)) for name, protein in self.proteins.items()}

    def save(self, folder, name, genes, unlabelled=(), reverse=False):
        """Write a genome with these genes in order, and its BED file. Returns both paths."""
        bases, places = "", {}
        for gene, letters in genes.items():
            bases += random_bases(self.rng, 30)
            places[gene] = len(bases), len(bases) + len(letters)
            bases += letters
        if reverse:
            bases = reverse_complement(bases)
            places = {gene: (len(bases) - end, len(bases) - start) for gene, (start, end) in places.items()}
        rows = (
            f"chr\t{start}\t{end}\t{gene}\t0\t{'-' if reverse else '+'}\n"
            for gene, (start, end) in places.items()
            if gene not in unlabelled
        )
        (folder / f"{name}.fa").write_text(f">chr\n{bases}\n")
        (folder / f"{name}.bed").write_text("".join(rows))
        return folder / f"{name}.fa", folder / f"{name}.bed"
