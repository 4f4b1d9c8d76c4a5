import json
import random
from statistics import mean

import numpy as np
import pytest
from Bio.Align import PairwiseAligner

import killick
from killick.coding.proteins import proteins_of
from killick.dp.proteins import ProteinAlignments
from killick.genomes.genes import Gene, genes_of
from killick.genomes.genome import genome_of
from killick.genomes.transcripts import Location
from killick.relatedness.proteins import protein_measures
from killick.tables.schemas import schema_violation
from tests.reference.sequences import mutated, random_bases, reverse_complement

BLASTN = PairwiseAligner(mode="local", match_score=2, mismatch_score=-3, open_gap_score=-7, extend_gap_score=-2)


def literal_anib(own, other):
    """The mean identity of the pieces' best local alignments to either strand, and the share that they pair."""
    identities, paired = [], 0
    for piece in (own[start : start + 1020] for start in range(0, len(own), 1020)):
        strand = max(other, reverse_complement(other), key=lambda target: BLASTN.score(target, piece))
        best = BLASTN.align(strand, piece)[0]
        counts = best.counts()
        if counts.identities + counts.mismatches > 0.7 * len(piece) and best.score > 80:
            identities.append(counts.identities / best.length)
            paired += counts.identities + counts.mismatches
    return mean(identities), paired / len(own)


def measured(a, b):
    a, b = genome_of({"x": a}), genome_of({"y": b})
    return killick.similarity(killick.compare(a, b, no_genes=True).alignments, a, b)


@pytest.mark.parametrize(("seed", "rate"), [(0, 0.02), (1, 0.1), (2, 0.2), (3, 0.27)])
def test_ani_is_that_of_aligning_each_piece(seed, rate):
    rng = random.Random(seed)
    a = random_bases(rng, 3500)
    parts = [mutated(rng, a[start : start + 100 - rng.choice([0, 0, 1, 4])], rate) for start in range(0, 3500, 100)]
    b = "".join(parts[:20]) + random_bases(rng, 1100) + reverse_complement("".join(parts[20:]))
    (there, aligned_a), (back, aligned_b) = literal_anib(a, b), literal_anib(b, a)
    facts = measured(a, b)
    assert facts["ani"] == pytest.approx((there + back) / 2, abs=0.002)
    assert (facts["aligned_a"], facts["aligned_b"]) == pytest.approx((aligned_a, aligned_b), abs=0.005)


def test_intergenomic_similarity_counts_each_identical_base_once():
    rng = random.Random(4)
    shared = random_bases(rng, 4000)
    copy = mutated(rng, shared, 0.1)
    identical = sum(x == y for x, y in zip(shared, copy, strict=True))
    facts = measured(shared + random_bases(rng, 1000), copy + random_bases(rng, 500) + reverse_complement(copy))
    assert facts["intergenomic"] == pytest.approx(3 * identical / 13_500, abs=0.002)


def test_intergenomic_similarity_counts_what_the_table_has_left_unaligned():
    rng = random.Random(6)
    shared, short = random_bases(rng, 4000), random_bases(rng, 60)
    a, b = (shared + random_bases(rng, 500) for _ in "ab")
    lacking = genome_of({"x": a + random_bases(rng, 60)}), genome_of({"y": b + random_bases(rng, 60)})
    table = killick.compare(*lacking, no_genes=True).alignments.replace_schema_metadata()
    genomes = genome_of({"x": a + short}), genome_of({"y": b + reverse_complement(short)})
    assert killick.similarity(table, *genomes)["intergenomic"] == pytest.approx(4060 / 4560, abs=0.002)


@pytest.mark.parametrize("gap", [1, 9, 50])
def test_unknown_bases_are_no_difference(gap):
    rng = random.Random(gap)
    whole = random_bases(rng, 4080)
    scaffold = "".join(whole[at : at + 500] + "N" * gap + whole[at + 500 + gap : at + 1020] for at in (0, 1020, 2040))
    facts = measured(scaffold, scaffold)
    assert [facts[key] for key in ("ani", "aligned_a", "aligned_b", "intergenomic")] == [1] * 4
    assert measured(scaffold, whole)["ani"] == measured(whole, reverse_complement(scaffold))["ani"] == 1


def test_a_genome_is_all_like_itself_and_a_number_that_does_not_apply_has_its_reason(test_data):
    genome = killick.read_genome(test_data / "a.gb")
    facts = killick.similarity(killick.compare(genome, genome).alignments, genome, genome)
    assert [facts[key] for key in ("ani", "aligned_a", "aligned_b", "intergenomic", "aai", "pocp")] == [1] * 6
    assert facts["reasons"] == {}

    rng = random.Random(5)
    shared = random_bases(rng, 1020)
    facts = measured(shared + random_bases(rng, 9180), shared + random_bases(rng, 1_000_000))
    assert facts["aligned_a"] == 0.1
    assert {key for key in ("ani", "intergenomic", "aai", "pocp") if facts[key] is None} == set(facts["reasons"])
    assert len(facts["reasons"]) == 4 and schema_violation(facts, "similarity") is None


def test_aai_takes_mutual_best_pairs_and_pocp_any_match():
    places = [Location(900 * number, 900 * number + 900, 1) for number in range(5)]
    genes = [Gene("g", "x", place, (place,), is_coding=place != places[-1]) for place in places]
    proteins = proteins_of(genome_of({"x": "GCT" * 1500}), genes_of("genes", genes), 1)
    # Gene, gene, bits, identity, and the share of each that is aligned.
    rows = [(0, 0, 500, 0.9, 1, 1), (1, 0, 300, 0.6, 1, 1), (2, 1, 200, 0.5, 0.9, 0.9)]
    rows += [(3, 2, 100, 0.39, 1, 1), (3, 2, 20, 0.8, 1, 1), (3, 3, 100, 0.8, 0.3, 0.9)]
    gene_a, gene_b, bits, identity, share_a, share_b = map(np.array, zip(*rows, strict=True))
    ends = np.ones((4, len(rows)), np.int64)
    hits = ProteinAlignments(gene_a, gene_b, bits.astype(float), identity, identity, share_a, share_b, *ends)
    assert protein_measures(hits, proteins, proteins) == (pytest.approx(0.7), 2, 6 / 8)


def test_bare_genomes_get_the_genes_that_compare_predicts(test_data):
    genomes = test_data / "a.fa", test_data / "b.fa"
    result = killick.compare(*genomes)
    assert result.summary["similarity"]["aai"] > 0.9
    assert killick.similarity(result.alignments, *genomes) == result.summary["similarity"]


def test_the_command_equals_compare_and_needs_no_genomes_for_ani(run, test_data, tmp_path):
    genomes, table = (test_data / "a.gb", test_data / "b.gb"), tmp_path / "alignments.parquet"
    run("compare", *genomes, "-o", tmp_path, "--no-report")
    facts = json.loads((tmp_path / "summary.json").read_text())["similarity"]
    assert json.loads(run("similarity", table, *genomes).out) == facts
    alone = run("similarity", table)
    assert json.loads(alone.out)["ani"] == pytest.approx(facts["ani"], abs=0.002)
    assert "No AAI. It needs both genomes" in alone.err
    run("compare", *genomes, "-o", tmp_path, "--no-report", "--no-bases")
    assert run("similarity", table).refused("name the genomes")


def test_ani_is_the_same_in_batches_and_on_threads(monkeypatch):
    rng = random.Random(5)
    parts = [random_bases(rng, rng.randint(1500, 4000)) for _ in range(8)]
    a = genome_of({"x": "".join(parts[:5]), "y": "".join(parts[5:] + parts[:1])})
    b = genome_of({"z": "".join(mutated(rng, part, 0.12) for part in rng.choices(parts, k=12))})
    alignments = killick.compare(a, b, no_genes=True).alignments
    whole = killick.similarity(alignments, a, b)
    monkeypatch.setattr("killick.relatedness.measures._LARGEST_VIRUS", 0)
    monkeypatch.setattr("killick.relatedness.measures._BASES_A_JOB", 1)
    monkeypatch.setattr("killick.relatedness.dna._PIECES_A_JOB", 3)
    in_batches = killick.similarity(alignments, a, b, threads=3)
    assert whole["ani"] > 0.85
    for name in ("ani", "aligned_a", "aligned_b"):
        assert in_batches[name] == whole[name]
