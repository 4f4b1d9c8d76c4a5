import random

import pytest

from killick import UsageError
from killick.genes.families.listing import FamilyGene, Record
from killick.report.figures.stack import _links
from killick.report.figures.tracks import Arrow, Track, family_named, tracks_around, whole_tracks

COUNT, STEP = 40, 1000
FAMILIES = [f"F{number}" for number in range(COUNT)]
DIRECTIONS = dict(zip(FAMILIES, random.Random(0).choices([1, -1], k=COUNT), strict=True))


def record(genome, seq, families, is_reversed=False, circular=None):
    """A record with these genes, evenly spaced."""
    sense, genes = -1 if is_reversed else 1, []
    for number, family in enumerate(families[::sense]):
        strand = "+" if sense * DIRECTIONS[family] > 0 else "-"
        genes.append(
            FamilyGene(family, genome, family.lower(), seq, number * STEP + 100, number * STEP + 900, strand, "", "")
        )
    return genes, Record(genome, seq, len(families) * STEP, circular)


def joined(*records):
    return [gene for genes, _ in records for gene in genes], [each for _, each in records]


@pytest.mark.parametrize("seed", range(5))
def test_rotated_reversed_and_broken_copies_line_up(seed):
    rng = random.Random(seed)
    records = [record("whole", "c", FAMILIES)]
    for name in "abc":
        shift = rng.randrange(1, COUNT)
        records.append(record(name, "c", FAMILIES[shift:] + FAMILIES[:shift], rng.random() < 0.5))
    starts = rng.sample(range(0, COUNT, 8), COUNT // 8)
    records += [record("draft", f"c{at}", FAMILIES[at : at + 8], rng.random() < 0.5) for at in starts]
    for track in whole_tracks(*joined(*records)):
        assert [(arrow.family, arrow.direction) for arrow in track.arrows] == list(DIRECTIONS.items())


def test_a_linear_record_is_not_rotated_and_the_note_says_what_was_done():
    turned = FAMILIES[9:] + FAMILIES[:9]
    records = record("a", "c", FAMILIES), record("b", "c", turned, True), record("c", "c", turned, circular=False)
    tracks = whole_tracks(*joined(*records))
    assert [track.note for track in tracks] == ["", "reversed, rotated", ""]
    assert [arrow.family for arrow in tracks[2].arrows] == turned


def test_the_surroundings_go_round_a_circle_and_the_gene_points_right():
    records = record("circle", "c", FAMILIES, circular=True), record("line", "c", FAMILIES, True)
    circle, line = tracks_around(*joined(*records), "f0", 2000)
    assert [arrow.family for arrow in circle.arrows][:: DIRECTIONS["F0"]] == ["F38", "F39", "F0", "F1", "F2"]
    assert [arrow.family for arrow in line.arrows][:: DIRECTIONS["F0"]] == ["F0", "F1", "F2"]
    assert {(arrow.middle, arrow.direction) for arrow in circle.arrows + line.arrows if arrow.family == "F0"} == {
        (0, 1)
    }


def test_a_gene_that_is_not_drawn_has_no_surroundings():
    genes, records = joined(record("one", "x", FAMILIES))
    spliced = FamilyGene("in_trans", "one", "rps12", "x", 0, 20 * STEP, "+", "", "")
    with pytest.raises(UsageError, match="'rps12' spans many other genes"):
        tracks_around([*genes, spliced], records, "rps12", 5000)


def test_a_symbol_finds_the_product_that_has_it_as_a_word():
    products = ["replication initiator protein DnaA", "DnaA-binding protein", "protein DnaAB", "kinase A", "kinase B"]
    genes = [FamilyGene(f"F{n}", "one", f"b{n}", "x", 0, 9, "+", product, "") for n, product in enumerate(products)]
    assert family_named(genes, "dnaA") == "F0"
    with pytest.raises(UsageError, match="'kinase' is in 2 families"):
        family_named(genes, "kinase")


def test_a_ribbon_goes_to_the_whole_gene_and_not_to_its_nearer_fragment():
    upper = Track("a", "", [(0, 20_000)], [Arrow("ycf1", 0, 5000, 1)])
    lower = Track("b", "", [(0, 20_000)], [Arrow("ycf1", 0, 1000, 1), Arrow("ycf1", 15_000, 20_000, -1)])
    assert list(_links(upper, lower)) == [(0, 1)]
