import random
from dataclasses import replace

import numpy as np
import pytest

from killick import read_genome
from killick.coding.genetic_code import guess_genetic_code
from killick.genomes.genome import MARGIN, UNKNOWN, genome_of
from killick.scoring.evalues import NEIGHBOURHOOD, search_spaces, space_beside
from killick.scoring.sides import PreparedGenome
from killick.scoring.space import GenomePair
from killick.simulate.parameters import Settings
from killick.simulate.simulation import simulate
from killick.tables.matches import build_matches
from tests.reference.sequences import mutated, random_bases


def test_tandem_repeats_are_masked_on_both_strands_and_little_else_is():
    rng = random.Random(1)
    genome = genome_of({"r": random_bases(rng, 5000) + "ACGGT" * 60 + random_bases(rng, 5000)})
    side = GenomePair(genome, genome).dna.a
    hidden = np.append(*(side.reader.masked_letters(at, side.text.stride) for at in (0, side.text.stride))) == UNKNOWN
    assert hidden[MARGIN + 5010 : MARGIN + 5300].all()
    assert hidden[: side.text.stride].sum() < 400
    assert (hidden == hidden[::-1]).all()


@pytest.mark.parametrize("gc", [0.3, 0.5, 0.68])
def test_the_likely_genes_hold_the_real_ones_in_a_quarter_of_the_frames(gc):
    simulated = simulate(Settings(length=300_000, gc=gc)).a
    genome, genes = genome_of(simulated.sequences), simulated.genes.places
    prepared = PreparedGenome(genome, 1)
    text, frames = prepared.protein.text, prepared.likely_genes
    middles = text.positions(genes.record, genes.start, genes.end, genes.strand < 0) + (genes.end - genes.start) // 6
    assert frames.overlap(0, middles, middles + 1).mean() > 0.98
    assert frames.size < 2 * genome.size / 4
    assert guess_genetic_code(genome) == 1


@pytest.mark.parametrize(
    ("path", "code"),
    [
        ("genomes/Mgenitalium.fa.gz", 4),
        ("genomes/Buchnera.fa.gz", 1),
        ("genomes/Ld.fa.gz", 1),
        ("genomes/humanENm002.fa.gz", 1),
        ("samples/NC_012920.gbk", 2),
    ],
)
def test_the_genetic_code_is_worked_out_without_annotation(real_data, path, code):
    assert guess_genetic_code(replace(read_genome(real_data / path), declared_genetic_code=None)) == code


@pytest.mark.parametrize("seed", range(3))
def test_a_satellite_does_not_change_the_guessed_code(seed):
    rng = random.Random(seed)
    # An open frame in code 4 alone, and far more of it than there is of genes.
    unit = "".join(rng.choice(["TGA", "GCT", "AAA", "GAC", "CTG", "TTC", "CCG", "AGC"]) for _ in range(57))
    satellite = mutated(rng, unit * 3000, 0.02)
    bases = simulate(Settings(length=100_000, seed=seed)).a.sequences["chrA"]
    assert guess_genetic_code(genome_of({"r": bases[:50_000] + satellite + bases[50_000:]})) == 1


def test_only_a_true_neighbour_of_a_certain_alignment_gets_the_smaller_search():
    rng = np.random.default_rng(1)
    genome = genome_of({"x": "ACGT" * 15_000, "y": "ACGT" * 15_000})
    space, count = GenomePair(genome, genome).dna, 3000
    columns = {"strand": rng.random(count) < 0.5}
    for side in "ab":
        start = rng.integers(0, 59_000, count)
        columns |= {f"seq_{side}": rng.integers(0, 2, count), f"start_{side}": start, f"end_{side}": start + 500}
    rows = build_matches("anchors", genome.catalog, genome.catalog, columns)
    nats = np.where(np.arange(count) % 50, 15.0, 100.0)
    listed = [{name: int(rows[name][i]) for name in columns} for i in range(count)]

    def follows(first, second):
        gap_b = first["start_b"] - second["end_b"] if first["strand"] else second["start_b"] - first["end_b"]
        same = all(first[name] == second[name] for name in ("seq_a", "seq_b", "strand"))
        return same and all(-100 <= gap <= NEIGHBOURHOOD for gap in (second["start_a"] - first["end_a"], gap_b))

    beside = np.array([any(follows(row, sure) or follows(sure, row) for sure in listed[::50]) for row in listed])
    beside[::50] = False
    expected = np.where(beside, 2 * space_beside(space, 60), space.size)
    assert 10 < beside.sum() < 500
    assert search_spaces(space, rows, nats) == pytest.approx(expected, rel=1e-9, abs=0)
