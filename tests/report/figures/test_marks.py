import random
from pathlib import Path

import pytest

import killick
from killick.genomes.genome import genome_of
from killick.report.figures.scene import build_scene
from killick.synteny.rearrangements.events import KINDS
from killick.tables.files import load
from tests.reference.sequences import random_bases, reverse_complement


@pytest.mark.parametrize("view", ["dots", "ribbons"])
def test_events_are_marked_unless_that_is_turned_off(run, test_data, view):
    for flags in ([], ["--no-events"]):
        run("plot", test_data / "galaxy/alignments.parquet", "--view", view, "-o", "figure.svg", *flags)
        text = Path("figure.svg").read_text()
        assert (">Inversion<" in text, ">Transposition<" in text) == (not flags,) * 2


def test_a_mark_lies_at_the_middle_of_an_event_in_view(test_data):
    _, _, _, start_a, end_a, _, start_b, end_b, _ = (
        (test_data / "rearrangements.tsv").read_text().split("\n")[1].split()
    )
    marks = build_scene(load(test_data / "galaxy/alignments.parquet"), region_a="chrA:14000-17000").marks
    assert [KINDS[kind] for kind in marks.kind] == ["inversion"]
    middles = (int(start_a) + int(end_a)) / 2, (int(start_b) + int(end_b)) / 2
    assert (marks.x[0], marks.y[0]) == pytest.approx(middles, abs=50)


def test_an_inversion_whose_middle_was_turned_back_is_marked_on_its_longer_flank():
    a = random_bases(random.Random(1), 30_000)
    b = a[:10_000] + reverse_complement(a[17_000:20_000]) + a[12_000:17_000] + reverse_complement(a[10_000:12_000])
    result = killick.compare(genome_of({"x": a}), genome_of({"y": b + a[20_000:]}), no_genes=True)
    marks = build_scene(load(result.alignments)).marks
    assert [KINDS[kind] for kind in marks.kind] == ["inversion"] * 2
    assert [*marks.x, *marks.y] == pytest.approx([18_500, 14_500, 11_500, 15_500], abs=50)


@pytest.mark.parametrize(("prefix", "order"), [("chr", ["chr1", "chr2"]), ("contig", ["contig2", "contig1"])])
def test_chromosomes_of_one_name_keep_their_order_but_contigs_follow_their_matches(make, prefix, order):
    one, two = f"{prefix}1", f"{prefix}2"
    rows = [(one, 0, one, 0, 300, "+"), (one, 300, two, 300, 700, "+"), (two, 300, one, 300, 700, "+")]
    axis = build_scene(make(rows, {one: 1000, two: 1000}, {two: 1000, one: 1000})).y
    assert [axis.catalog.ids[record] for record in axis.shown] == order
