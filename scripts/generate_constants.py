"""Write the genetic codes and BLOSUM62 from Biopython as plain constants.

Importing Biopython's tables takes as long as comparing two viruses, so runs read these copies.
"""

from itertools import product
from pathlib import Path

from Bio.Align import substitution_matrices
from Bio.Data import CodonTable

TARGET = Path(__file__).parent.parent / "lib/killick/genomes/constants.py"
RESIDUES = "ARNDCQEGHILKMFPSTWYV"


def constants() -> str:
    codons = ["".join(codon) for codon in product("ACGT", repeat=3)]
    blosum = substitution_matrices.load("BLOSUM62")
    tables = sorted(CodonTable.unambiguous_dna_by_id.items())
    lines = [
        '"""Generated from Biopython by scripts/generate_constants.py; do not edit."""',
        "",
        f'RESIDUES = "{RESIDUES}"',
        "",
        "# NCBI's number: the residue of each codon from AAA to TTT.",
        "GENETIC_CODES = {",
        *(f'    {n}: "{"".join(t.forward_table.get(c, "*") for c in codons)}",' for n, t in tables),
        "}",
        "",
        "BLOSUM62 = (",
        *(f"    {tuple(int(blosum[row][column]) for column in RESIDUES)}," for row in RESIDUES),
        ")",
    ]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    TARGET.write_text(constants())
