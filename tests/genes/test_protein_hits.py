import random

import numpy as np
import pytest

from killick.genes import candidates
from killick.genes.protein_hits import protein_hits
from tests.reference.proteins import as_proteins, diverged, random_protein


@pytest.fixture(scope="module")
def proteomes():
    """Protein n of B descends from protein n of A, of which about a third is left."""
    chance = random.Random(0)
    firsts = [random_protein(chance, chance.randrange(150, 300)) for _ in range(60)]
    seconds = [diverged(chance, protein, 0.6, 0.01) for protein in firsts[:50]]
    return as_proteins(chance, firsts), as_proteins(chance, [*seconds, "", "M", "Q" * 200])


def pairs(hits):
    return list(zip(hits.gene_a.tolist(), hits.gene_b.tolist(), strict=True))


def test_distant_relatives_are_found_and_nothing_else(proteomes):
    assert pairs(protein_hits(*proteomes)) == [(n, n) for n in range(50)]


def test_candidates_do_not_depend_on_back_end_jobs_threads_or_sides(proteomes, monkeypatch, backend):
    a, b = proteomes
    in_a, in_b = np.arange(len(a)), np.arange(len(b))
    found = sorted(zip(*candidates.candidate_pairs(a, b, in_a, in_b, candidates.THOROUGH), strict=True))
    assert len(found) >= 50
    monkeypatch.setenv("KILLICK_BACKEND", "portable")
    monkeypatch.setattr(candidates, "_RESIDUES_A_JOB", 3000)
    swapped = candidates.candidate_pairs(b, a, in_b, in_a, candidates.THOROUGH, threads=2)
    assert sorted(zip(*swapped[::-1], strict=True)) == found


def test_a_large_family_brings_bounded_work_and_still_the_nearest_partner():
    chance = random.Random(1)
    ancestor = random_protein(chance, 120)
    firsts = [diverged(chance, ancestor, 0.15) for _ in range(80)]
    a, b = as_proteins(chance, firsts), as_proteins(chance, [diverged(chance, each, 0.05) for each in firsts])
    found = pairs(protein_hits(a, b))
    assert {(n, n) for n in range(80)} <= set(found) and len(found) <= 2 * 80 * candidates.MOST_CANDIDATES


def test_a_genome_without_proteins_has_no_hits(proteomes):
    assert pairs(protein_hits(proteomes[0], as_proteins(random.Random(0), []))) == []
