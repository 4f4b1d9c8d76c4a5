import random

import numpy as np
import pytest
from Bio.Align import substitution_matrices
from Bio.Data import CodonTable
from Bio.Seq import Seq

from killick import UsageError
from killick.genomes.constants import BLOSUM62, GENETIC_CODES, RESIDUES
from killick.genomes.genome import MARGIN, genome_of
from killick.genomes.texts import both_strands, six_frames


def random_records(seed):
    chance = random.Random(seed)
    sizes = chance.sample([0, 1, 2, 3, 7, 40, 101, 600], 6)
    return {f"r{size}": "".join(chance.choices("ACGT" * 12 + "N", k=size)) for size in sizes}


def residue(codon, code):
    return "X" if "N" in codon else CodonTable.unambiguous_dna_by_id[code].forward_table.get(codon, "*")


def test_constants_are_those_of_biopython():
    matrix = substitution_matrices.load("BLOSUM62")
    assert [list(row) for row in BLOSUM62] == [[matrix[x][y] for y in RESIDUES] for x in RESIDUES]
    codons = [x + y + z for x in "ACGT" for y in "ACGT" for z in "ACGT"]
    for code in CodonTable.unambiguous_dna_by_id:
        assert GENETIC_CODES[code] == "".join(residue(codon, code) for codon in codons)


@pytest.mark.parametrize("code", [None, *GENETIC_CODES])
def test_every_letter_is_what_its_place_spells(code):
    records = random_records(code or 0)
    genome = genome_of(records)
    text, spelling = (six_frames(genome, code), RESIDUES + "*X") if code else (both_strands(genome), "ACGTN")
    positions = np.flatnonzero(text.letters <= text.alphabet)
    places = text.places(positions, np.ones_like(positions))
    assert len(positions) == 2 * sum(max(len(letters) - text.width + 1, 0) for letters in records.values())
    assert np.array_equal(text.positions(*places[:4]), positions)
    for letter, record, start, end, reverse, frame in zip(text.letters[positions], *places, strict=True):
        whole = records[genome.catalog.ids[record]]
        bases = str(Seq(whole[start:end]).reverse_complement()) if reverse else whole[start:end]
        assert spelling[letter] == (residue(bases, code) if code else bases)
        assert frame == (0 if not code else -1 - (len(whole) - end) % 3 if reverse else 1 + start % 3)


@pytest.mark.parametrize("translate", [False, True])
def test_each_part_lies_between_margins(translate):
    genome = genome_of(random_records(1))
    text = six_frames(genome, 1) if translate else both_strands(genome)
    parts = text.letters.reshape(2 * text.width, text.stride)
    assert (parts[:, :MARGIN] == text.alphabet + 1).all()
    assert (parts[:, -MARGIN:] == text.alphabet + 1).all()


def test_a_stretch_on_the_reverse_strand():
    text = six_frames(genome_of({"r": "G" + str(Seq("ATGTGGTAA").reverse_complement()) + "GG"}), 1)
    position = text.letters.tobytes().index(bytes((RESIDUES + "*").index(letter) for letter in "MW*"))
    assert [column.item() for column in text.places(np.array([position]), np.array([3]))] == [0, 1, 10, True, -3]


def test_an_unknown_genetic_code():
    with pytest.raises(UsageError, match="--genetic-code"):
        six_frames(genome_of({"r": "ACGT"}), 7)
