import random
from dataclasses import replace

import numpy as np
import pytest

from killick import read_genome
from killick.coding.frames import guess_genetic_code, likely_genes
from killick.genomes.genome import MARGIN, UNKNOWN, genome_of
from killick.genomes.texts import six_frames
from killick.scoring.evalues import REACH, evalues, tries_beside
from killick.scoring.space import GenomePair
from killick.simulate.parameters import Settings
from killick.simulate.simulation import simulate
from killick.tables.matches import build_matches
from tests.reference.sequences import random_bases


def test_tandem_repeats_are_hidden_on_both_strands_and_little_else_is():
    rng = random.Random(1)
    genome = genome_of({"r": random_bases(rng, 5000) + "ACGGT" * 60 + random_bases(rng, 5000)})
    side = GenomePair(genome, genome).dna.a
    hidden = side.plain == UNKNOWN
    assert hidden[MARGIN + 5010 : MARGIN + 5300].all()
    assert hidden[: side.text.stride].sum() < 400
    assert (hidden == hidden[::-1]).all()


@pytest.mark.parametrize("gc", [0.3, 0.5, 0.68])
def test_the_likely_genes_hold_the_real_ones_in_a_quarter_of_the_frames(gc):
    simulated = simulate(Settings(length=300_000, gc=gc)).a
    genome, genes = genome_of(simulated.sequences), simulated.genes.places
    text, frames = six_frames(genome, 1), likely_genes(genome, 1)
    middles = text.positions(genes.record, genes.start, genes.end, genes.strand < 0) + (genes.end - genes.start) // 6
    assert frames.hold(middles).mean() > 0.98
    assert frames.size < len(text.letters) / 4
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
        return same and all(-100 <= gap <= REACH for gap in (second["start_a"] - first["end_a"], gap_b))

    beside = np.array([any(follows(row, sure) or follows(sure, row) for sure in listed[::50]) for row in listed])
    beside[::50] = False
    expected = np.where(beside, 2 * tries_beside(space, 60), space.size) * np.exp(-nats)
    assert 10 < beside.sum() < 500
    assert evalues(space, rows, nats) == pytest.approx(expected, rel=1e-9, abs=0)
