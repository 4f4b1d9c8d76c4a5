"""Gene pairs do not depend on how the genomes were written down, nor on which is A."""

import random
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np
import pytest

from killick.genes.calling import pair_genes
from killick.genomes.genes import genes_of
from killick.genomes.genome import genome_of
from killick.tables.bases import with_bases
from killick.tables.matches import build_matches
from tests.genes.cases import build_gene

SLOT = 400
COMPLEMENT = str.maketrans("ACGT", "TGCA")


class Side(NamedTuple):
    """Each record is a list of numbered bases; a negative number is the complement. A gene is such a list too."""

    records: dict
    genes: dict


class World(NamedTuple):
    """`homologies` are pairs of lists of bases, with whether the first side's and the second's are best placed so."""

    letters: dict
    a: Side
    b: Side
    homologies: list


def flipped(bases):
    return [-base for base in reversed(bases)]


def random_world(chance, divergence):
    """Two genomes of 14 slots. Without divergence they are one genome; with it, B also has moves and a lone copy."""
    templates = ["".join(chance.choices("ACGT", k=SLOT)) for _ in range(14)]
    templates[2] = templates[2][:60] + 4 * templates[2][60:120] + templates[2][300:]
    templates[3] = templates[3][:100] + "N" * 30 + templates[3][130:]
    families = [0, 1, 2, 3, 4, 5, 5, 5, 8, 0, 10, 11, 5, 13]
    letters, slots = {}, {}
    for side in "ab":
        for slot, family in enumerate(families):
            slots[side, slot] = list(range(len(letters) + 1, len(letters) + SLOT + 1))
            mutates = side == "b" and family not in (0, 5, 13)
            for base, letter in zip(slots[side, slot], templates[family], strict=True):
                letters[base] = chance.choice("ACGT") if mutates and chance.random() < divergence else letter
    slots["b", 14] = list(range(len(letters) + 1, len(letters) + SLOT + 1))
    letters |= dict(zip(slots["b", 14], templates[13], strict=True))
    letters |= {-base: letter.translate(COMPLEMENT) for base, letter in letters.items()}

    def side_of(side, layout):
        genes = {}
        for slot in (slot for record in layout for slot in record):
            bases, name = slots[side, slot], f"{side if divergence else 'g'}{slot}"
            genes[name] = flipped(bases[30:330]) if slot in (4, 10) else bases[30:330]
            if slot in (1, 8):
                genes[name + "short"] = bases[30:120] + bases[121:151]
                genes[name + "long"] = bases[27:330]
            if slot == 11 and not divergence:
                genes[name + "again"] = genes[name]
        records = {
            f"{side}{n}": [base for slot in record for base in slots[side, slot]] for n, record in enumerate(layout)
        }
        return Side(records, genes)

    layout = [list(range(12)), [12], [13]]
    layout_b = [[0, 1, 2, 10, 11, 3, 4, 5, 6, 7, 8, 9], [12], [13], [14]] if divergence else layout
    homologies = [
        (slots["a", slot], slots["b", other], slot == other, slot == other)
        for slot, family in enumerate(families)
        for other in range(14)
        if family == families[other]
    ]
    for shift in (60, 120):
        homologies.append((slots["a", 2][60 : 300 - shift], slots["b", 2][60 + shift : 300], False, False))
    if divergence:
        homologies.append((slots["a", 13], slots["b", 14], False, True))
    return World(letters, side_of("a", layout), side_of("b", layout_b), homologies)


def places_of(side):
    """Each base's record number, position and strand."""
    places = {}
    for record, bases in enumerate(side.records.values()):
        for at, base in enumerate(bases):
            places[base], places[-base] = (record, at, 1), (record, at, -1)
    return places


def runs(places):
    """Cut a list of tuples of places wherever one of them does not run on."""
    key = lambda item: [(record, strand, at - strand * item[0]) for record, at, strand in item[1]]  # noqa: E731
    return [[each for _, each in run] for _, run in groupby(enumerate(places), key)]


def span(run, side):
    ends = run[0][side][1], run[-1][side][1]
    return min(ends), max(ends) + 1


def pairs_of(world, marks_primary=True):
    sides = world.a, world.b
    places = [places_of(side) for side in sides]
    genomes = [genome_of({n: "".join(map(world.letters.get, bases)) for n, bases in s.records.items()}) for s in sides]
    annotations = []
    for side, place in zip(sides, places, strict=True):
        genes = []
        for name, bases in side.genes.items():
            exons = [(*span(run, 0), run[0][0][2]) for run in runs([(place[base],) for base in bases])]
            genes.append(build_gene(name, list(side.records)[place[bases[0]][0]], exons))
        annotations.append(genes_of("genes", genes))
    rows = []
    for in_a, in_b, _, is_best_for_b in world.homologies:
        if places[0][in_a[0]][2] < 0:
            in_a, in_b = flipped(in_a), flipped(in_b)
        same = {places[0][a]: world.letters[a] == world.letters[b] != "N" for a, b in zip(in_a, in_b, strict=True)}
        for run in runs([(places[0][a], places[1][b]) for a, b in zip(in_a, in_b, strict=True)]):
            cigar = "".join(f"{len(list(g))}{'=' if k else 'X'}" for k, g in groupby(same[a] for a, _ in run))
            (seq_a, _, _), (seq_b, _, strand) = run[0]
            rows.append(
                (seq_a, *span(run, 0), seq_b, *span(run, 1), strand < 0, cigar, is_best_for_b or not marks_primary)
            )
    names = "seq_a", "start_a", "end_a", "seq_b", "start_b", "end_b", "strand", "cigar", "primary"
    columns = dict(zip(names, zip(*rows, strict=True), strict=True)) | {"identity": np.ones(len(rows))}
    catalogs = [replace(genome.catalog, circular=np.ones(len(genome.catalog), bool)) for genome in genomes]
    matches = build_matches("alignments", *catalogs, columns)
    pairs = pair_genes(matches, *annotations, genomes=genomes)
    assert pair_genes(with_bases(matches, *genomes), *annotations) == pairs
    return pairs


def rewritten(chance, side):
    """With every record started elsewhere, some reversed, and records and genes in another order."""
    records = {}
    for name in chance.sample(list(side.records), len(side.records)):
        bases = side.records[name]
        origin = chance.randrange(len(bases))
        bases = bases[origin:] + bases[:origin]
        records[name] = flipped(bases) if chance.random() < 0.5 else bases
    return Side(records, dict(chance.sample(list(side.genes.items()), len(side.genes))))


def facts(pairs, swap=False):
    order = -1 if swap else 1
    return {
        (p.gene_a, p.gene_b)[::order]: (p.relation, p.identity, (p.aligned_a, p.aligned_b)[::order], p.conserved_order)
        for p in pairs
    }


@pytest.mark.parametrize("marks_primary", [True, False])
@pytest.mark.parametrize("seed", range(10))
def test_against_itself_every_gene_is_its_own_ortholog(seed, marks_primary):
    chance = random.Random(seed)
    world = random_world(chance, 0)
    pairs = pairs_of(world._replace(a=rewritten(chance, world.a), b=rewritten(chance, world.b)), marks_primary)
    orthologs = [(pair.gene_a, pair.gene_b, pair.identity) for pair in pairs if pair.relation == "ortholog"]
    assert sorted(orthologs) == sorted((name, name, 1) for name in world.a.genes)


@pytest.mark.parametrize("seed", range(15))
def test_pairs_survive_rewriting_and_swapping(seed):
    chance = random.Random(seed)
    world = random_world(chance, 0.15)
    expected = facts(pairs_of(world))
    orthologs = {names for names, (relation, *_) in expected.items() if relation == "ortholog"}
    assert orthologs == {(name, "b" + name[1:]) for name in world.a.genes if name != "a13"}
    assert {("a13", "b13"), ("a13", "b14"), ("a5", "b12")} <= expected.keys()

    a, b = rewritten(chance, world.a), rewritten(chance, world.b)
    assert facts(pairs_of(world._replace(a=a, b=b))) == expected
    homologies = [(in_b, in_a, for_b, for_a) for in_a, in_b, for_a, for_b in world.homologies]
    assert facts(pairs_of(World(world.letters, b, a, homologies)), swap=True) == expected
