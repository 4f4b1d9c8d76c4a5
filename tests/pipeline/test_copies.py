"""However many copies a stretch has, in either genome, each finds its match."""

import random
from itertools import pairwise

import numpy as np
import pytest

import killick
from killick.genomes.genome import genome_of
from killick.simulate.parameters import Settings
from killick.simulate.simulation import simulate
from killick.tables.arrow import to_arrow
from killick.tables.matches import Step, build_matches
from tests.reference.sequences import mutated, random_bases, reverse_complement

either_way = pytest.mark.parametrize("side", "ab")


def compared(single, many, side):
    """The rows and the facts, with `many` as the genome on `side`."""
    result = killick.compare(*map(genome_of, (many, single) if side == "a" else (single, many)))
    return result.alignments.to_pylist(), result.summary["conservation"]


def scattered(rng, copies, spacing=3000):
    """One record that holds the copies on either strand, and the middle of each."""
    bases, middles = random_bases(rng, spacing), []
    for copy in copies:
        middles.append(len(bases) + len(copy) // 2)
        bases += rng.choice([copy, reverse_complement(copy)]) + random_bases(rng, spacing)
    return {"host": bases}, middles


def is_aligned(rows, side, place):
    return any(row[f"start_{side}"] <= place < row[f"end_{side}"] for row in rows)


@either_way
@pytest.mark.parametrize(("count", "rate"), [(7, 0.003), (30, 0), (30, 0.15), (300, 0.02)])
def test_every_copy_of_a_gene_is_found(count, rate, side):
    rng = random.Random(count)
    gene = random_bases(rng, 1500)
    host, middles = scattered(rng, [mutated(rng, gene, rate) for _ in range(count)])
    rows, _ = compared({"gene": gene}, host, side)
    assert all(is_aligned(rows, side, middle) for middle in middles)
    assert sum(row["primary"] for row in rows) == (count if side == "b" else 1)


@either_way
@pytest.mark.parametrize(("count", "rate"), [(10, 0.002), (20, 0), (150, 0.01)])
def test_many_isolates_in_one_file_are_all_conserved(count, rate, side):
    rng = random.Random(count)
    query = random_bases(rng, 3000)
    _, facts = compared({"query": query}, {f"i{n}": mutated(rng, query, rate) for n in range(count)}, side)
    assert facts[side]["conserved_bases"] > 0.995 * count * len(query)


@either_way
def test_a_family_that_only_its_protein_gives_away_is_found_whole(side):
    simulation = simulate(Settings(length=5000, divergence=3, reversals=0, transpositions=0, unshared=0))
    (one,), (other,) = simulation.a.sequences.values(), simulation.b.sequences.values()
    once = compared({"one": one}, {"other": other}, side)[1][side]["conserved_bases"]
    host, _ = scattered(random.Random(1), [other] * 6)
    assert once > 2000
    assert compared({"one": one}, host, side)[1][side]["conserved_bases"] > 0.95 * 6 * once


@pytest.mark.parametrize("seed", range(6))
def test_no_base_of_b_has_two_primary_rows(seed):
    simulation = simulate(Settings(length=150_000, divergence=(0.05, 0.5, 2)[seed % 3], repeats=0.4, seed=seed))
    rows = killick.compare(genome_of(simulation.a.sequences), genome_of(simulation.b.sequences)).alignments.to_pylist()
    primary = sorted((row["seq_b"], row["start_b"], row["end_b"]) for row in rows if row["primary"])
    assert primary and all(x[0] != y[0] or x[2] <= y[1] for x, y in pairwise(primary))


def test_the_closer_of_two_copies_in_a_is_the_primary_one():
    rng = random.Random(2)
    gene = random_bases(rng, 1500)
    host, (far, near) = scattered(rng, [mutated(rng, gene, 0.15), mutated(rng, gene, 0.05)])
    rows, _ = compared({"gene": gene}, host, "a")
    assert is_aligned([row for row in rows if row["primary"]], "a", near)
    assert is_aligned([row for row in rows if not row["primary"]], "a", far)


@pytest.mark.parametrize("seed", range(12))
def test_each_copy_of_an_inverted_repeat_keeps_its_own_partner_wherever_the_circle_starts(seed):
    rng = random.Random(seed)
    large, small, repeat = (random_bases(rng, length) for length in (20_000, 3000, 8000))
    changed = mutated(rng, repeat, 0.08)
    changed = changed[:2000] + random_bases(rng, 70) + changed[2000:5000] + changed[5350:]
    a = large + repeat + small + reverse_complement(repeat)
    b = mutated(rng, large, 0.1) + changed + mutated(rng, small, 0.1) + reverse_complement(changed)
    origin = len(large) + rng.randrange(len(changed))
    rows, _ = compared({"a": a}, {"b": b[origin:] + b[:origin]}, "b")
    assert {row["strand"] for row in rows if row["primary"]} == {"+"}


def test_a_stray_is_not_aligned_where_both_genomes_have_their_ortholog():
    rng = random.Random(1)
    repeat, spacers = random_bases(rng, 600), [random_bases(rng, 2000) for _ in range(4)]
    a = genome_of({"a": spacers[0] + repeat + spacers[1] + repeat + spacers[2]})
    b = genome_of({"b": spacers[0] + repeat + spacers[1] + repeat + spacers[2] + spacers[3] + repeat})
    # One anchor of the whole, one between the two old copies, and one of the copy that only B has.
    places = {"start_a": [100, 2100, 2100], "start_b": [100, 4700, 9300]}
    columns = {**places, **{name.replace("start", "end"): np.add(starts, 50) for name, starts in places.items()}}
    columns |= {"seq_a": [0] * 3, "seq_b": [0] * 3, "strand": [False] * 3, "primary": [True, False, False]}

    def starts_in_b(tool):
        table = build_matches("anchors", a.catalog, b.catalog, columns, (Step(tool, {}),))
        return sorted(round(start, -2) for start in killick.chain_align(to_arrow(table), a, b)["start_b"].to_pylist())

    assert starts_in_b("chain-cluster") == [0, 9200]
    assert starts_in_b("import") == [0, 4600, 9200]


def test_among_many_repeats_only_what_dna_left_is_searched_as_protein(monkeypatch):
    simulation = simulate(Settings(length=150_000, repeats=0.5, divergence=0.3))
    genomes = genome_of(simulation.a.sequences), genome_of(simulation.b.sequences)

    def translated_anchors():
        return sum(map(bool, killick.find_segments(*genomes)["frame"].to_pylist()))

    usual = translated_anchors()
    monkeypatch.setattr("killick.repeats.copies._RICH_BASES", 0)
    assert 5 * translated_anchors() < usual
