"""Genes whose exons are each too short to be significant."""

import random

import pytest

import killick
from killick.genomes.genome import genome_of
from tests.reference.clade import CODONS
from tests.reference.sequences import random_bases, reverse_complement

EXON_CODONS, EXONS = 24, 10


def related_proteins(rng, identity):
    first = rng.choices(sorted(CODONS), k=EXON_CODONS * EXONS)
    return first, [residue if rng.random() < identity else rng.choice(sorted(CODONS)) for residue in first]


def gene(rng, protein, intron_lengths):
    """The protein, spelt at random, with an intron after each exon."""
    exons = [protein[start : start + EXON_CODONS] for start in range(0, len(protein), EXON_CODONS)]
    spelt = ("".join(rng.choice(CODONS[residue]) for residue in exon) for exon in exons)
    return "".join(exon + random_bases(rng, rng.choice(intron_lengths)) for exon in spelt)


def aligned_share(seed, intron_lengths, **options):
    """The translated rows, and their share of the coding bases of 20 genes."""
    rng, a, b = random.Random(seed), "", []
    for _ in range(20):
        one, other = related_proteins(rng, 0.5)
        a += random_bases(rng, 3000) + gene(rng, one, range(40, 200))
        copy = gene(rng, other, intron_lengths)
        b.append(random_bases(rng, 3000) + rng.choice([copy, reverse_complement(copy)]))
    rng.shuffle(b)
    rows = killick.compare(genome_of({"a": a}), genome_of({"b": "".join(b)}), no_genes=True, **options).alignments
    return rows, sum(rows["weight"].to_pylist()) / (20 * EXONS * EXON_CODONS * 3)


@pytest.mark.parametrize("intron_lengths", [range(40, 200), [1, 2]], ids=["introns", "frameshifts"])
def test_most_of_each_gene_is_aligned(intron_lengths):
    assert 0.7 < aligned_share(1, intron_lengths)[1] < 1.1


def test_a_weak_exon_takes_no_e_value_from_a_strong_neighbour():
    rng, a, b = random.Random(5), "", ""
    for _ in range(30):
        (strong, strong_copy), (weak, weak_copy) = related_proteins(rng, 0.55), related_proteins(rng, 0.5)
        spacer = range(300, 600)
        a += random_bases(rng, 3000) + gene(rng, strong, [0])
        b += random_bases(rng, 3000) + gene(rng, strong_copy, [0])
        a += random_bases(rng, rng.choice(spacer)) + gene(rng, weak[:EXON_CODONS], [0])
        b += random_bases(rng, rng.choice(spacer)) + gene(rng, weak_copy[:EXON_CODONS], [0])
    rows = killick.compare(genome_of({"a": a}), genome_of({"b": b}), no_genes=True).alignments.to_pylist()
    weak_rows = [row for row in rows if row["frame"] and row["score"] < 40]
    assert len(weak_rows) > 5
    assert all(row["evalue"] > 2.0 ** -row["score"] for row in weak_rows)


def test_the_back_ends_and_thread_counts_agree(backend, monkeypatch):
    rows, _ = aligned_share(2, range(40, 200), threads=3)
    monkeypatch.setenv("KILLICK_BACKEND", "portable")
    assert rows.equals(aligned_share(2, range(40, 200))[0])


def test_a_short_match_of_dna_does_not_keep_its_exon_from_being_aligned():
    rng, a, b, exons = random.Random(3), "", [], []
    for _ in range(20):
        one, other = related_proteins(rng, 0.5)
        own, copy = gene(rng, one, [0]), gene(rng, other, [0])
        # The last exon has 60 codons, and only at its start are the bases the same.
        copy = copy[:540] + own[540:579] + copy[579:]
        a += random_bases(rng, 3000) + own[:540] + random_bases(rng, 70) + own[540:]
        b.append(random_bases(rng, 3000) + copy[:540] + random_bases(rng, 120) + copy[540:])
        exons.append(len(a) - 70)
    rows = killick.compare(genome_of({"a": a}), genome_of({"b": "".join(b)}), no_genes=True).alignments.to_pylist()
    assert sum(any(row["start_a"] < place < row["end_a"] for row in rows) for place in exons) >= 15
