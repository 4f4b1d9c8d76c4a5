"""Random genomes that are hard on anchor finders, and the literal readings of a genome that the references compare."""

import random
from typing import NamedTuple

from Bio.Data.CodonTable import unambiguous_dna_by_id

ROW_COLUMNS = ("seq_a", "start_a", "end_a", "seq_b", "start_b", "end_b", "strand", "frame", "mismatches")
UNKNOWN = "?"


def reverse_complement(bases):
    return bases[::-1].translate(str.maketrans("ACGT", "TGCA"))


def random_bases(rng, length, alphabet="ACGT"):
    return "".join(rng.choices(alphabet, k=length))


def mutated(rng, bases, rate):
    return "".join(rng.choice("ACGT") if rng.random() < rate else base for base in bases)


def random_pair(seed, size=300):
    """Two related genomes of about `size` bases, as id-to-letters dicts.

    They have repeats, tandem arrays, palindromes, inversions, N, and tiny and empty records.
    """
    rng = random.Random(seed)
    alphabet = rng.choice(["ACGT", "ACGT", "AAATTTCG"])
    shared = [_motif(rng, alphabet, size) for _ in range(rng.randint(2, 8))]
    return _genome(rng, "a", shared, alphabet, size), _genome(rng, "b", shared, alphabet, size)


def _motif(rng, alphabet, size):
    bases = random_bases(rng, rng.randint(4, max(size // 3, 4)), alphabet)
    half = bases[: len(bases) // 2]
    tandem = (bases[: rng.choice([1, 2, 3, 7, 20])] * len(bases))[: len(bases)]
    return rng.choice([bases, bases, bases, half + reverse_complement(half), tandem])


def _genome(rng, prefix, shared, alphabet, size):
    bases = ""
    while len(bases) < size:
        copy = mutated(rng, rng.choice(shared)[rng.randint(0, 3) :], rng.choice([0, 0, 0.03, 0.15]))
        filler = random_bases(rng, rng.randint(1, 20), alphabet)
        bases += rng.choices([copy, reverse_complement(copy), filler, "N" * rng.randint(1, 3)], [4, 3, 3, 1])[0]
    cuts = [rng.randint(0, len(bases)) for _ in range(rng.randint(0, 2))]
    cuts = [0, *sorted(cuts + [min(cut + rng.randint(0, 7), len(bases)) for cut in cuts]), len(bases)]
    return {f"{prefix}{number}": bases[cuts[number] : cuts[number + 1]] for number in range(len(cuts) - 1)}


class Reading(NamedTuple):
    """One strand or frame of one record. `frame` is 0 for DNA, and a letter that matches nothing is UNKNOWN."""

    record: str
    record_length: int
    reverse: bool
    frame: int
    letters: str

    def span(self, start, length):
        """Forward-strand bases."""
        if self.frame:
            start, length = 3 * start + abs(self.frame) - 1, 3 * length
        first = self.record_length - start - length if self.reverse else start
        return first, first + length


def readings(genome, translate=False, genetic_code=1):
    table = unambiguous_dna_by_id[genetic_code].forward_table
    found = []
    for record, bases in genome.items():
        forward = "".join(base if base in "ACGT" else UNKNOWN for base in bases.upper())
        for reverse, strand in ((False, forward), (True, reverse_complement(forward))):
            if not translate:
                found.append(Reading(record, len(bases), reverse, 0, strand))
                continue
            for phase in range(3):
                codons = [strand[i : i + 3] for i in range(phase, len(strand) - 2, 3)]
                residues = "".join(UNKNOWN if UNKNOWN in codon else table.get(codon, "*") for codon in codons)
                found.append(Reading(record, len(bases), reverse, -phase - 1 if reverse else phase + 1, residues))
    return found


def row(in_a, start_a, in_b, start_b, length, mismatches=0):
    """The ROW_COLUMNS of a match between two readings; a DNA match and its mirror image give the same."""
    strand = "+" if in_a.reverse == in_b.reverse else "-"
    span_a, span_b = in_a.span(start_a, length), in_b.span(start_b, length)
    return (in_a.record, *span_a, in_b.record, *span_b, strand, in_a.frame, mismatches)


def rows_of(table):
    """A table's ROW_COLUMNS, sorted."""
    return sorted(zip(*(table[name].to_pylist() for name in ROW_COLUMNS), strict=True))
