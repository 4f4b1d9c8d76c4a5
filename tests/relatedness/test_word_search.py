import random

import pytest

import killick
from killick.genomes.genome import genome_of
from killick.relatedness.measures import similarity_facts
from killick.relatedness.word_search import word_alignments
from tests.reference.sequences import mutated, random_bases, reverse_complement


@pytest.mark.parametrize("rate", [0, 0.03, 0.15, 0.25])
def test_it_gives_the_measures_of_a_whole_comparison(backend, rate):
    rng = random.Random(3)
    bases = random_bases(rng, 9000)
    parts = [mutated(rng, bases[at : at + 150 - rng.choice([0, 0, 2])], rate) for at in range(0, 9000, 150)]
    a = genome_of({"x": bases[:4000], "y": bases[4000:]})
    b = genome_of({"z": "".join(parts[:30]) + random_bases(rng, 1500) + reverse_complement("".join(parts[30:]))})
    short = similarity_facts(word_alignments(a, b), (a, b), "no genes")
    full = killick.compare(a, b, no_genes=True).summary["similarity"]
    for key in ("ani", "aligned_a", "aligned_b", "intergenomic"):
        assert short[key] == pytest.approx(full[key], abs=0.003)


@pytest.mark.parametrize("other", ["A", "N" * 100, "ACGT" * 5])
def test_a_tiny_or_unknown_genome_matches_nothing(other):
    genome, other = genome_of({"x": random_bases(random.Random(1), 2000)}), genome_of({"y": other})
    assert len(word_alignments(genome, other)) == len(word_alignments(other, genome)) == 0
