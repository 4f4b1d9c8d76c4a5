import io
import random
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import matplotlib as mpl
import numpy as np
import pytest
from matplotlib.colors import to_rgb
from PIL import Image

from killick.genomes.catalog import Catalog
from killick.report.figures import palette
from killick.report.figures.axes import arrange, segments
from killick.report.figures.dotplot import draw_dotplot
from killick.report.figures.labels import record_labels, short_names
from killick.report.figures.pictures import picture
from killick.report.figures.scene import build_scene
from killick.tables.intervals import Intervals
from killick.tables.matches import build_matches

A, B = {"x": 100_000}, {"y": 100_000}
ROWS = [("x", 0, "y", 0, 40_000, "+"), ("x", 60_000, "y", 60_000, 30_000, "-")]


def texts(path):
    return [text.text for text in ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")]


def colours_at(scene, *places):
    """The name of the palette's colour that is nearest to what the dot plot has at each pair of positions."""
    figure = draw_dotplot(scene)
    pixels = np.asarray(Image.open(io.BytesIO(picture(scene, dpi=200))).convert("RGB"))[::-1] / 255
    known = {
        name: to_rgb(getattr(palette, name))
        for name in ("FORWARD", "REVERSE", "NOISE", "BACKBONE", "FORWARD_SECONDARY", "NOT_SEARCHED")
    }
    known["blank"] = (1, 1, 1)
    found = (pixels[int(y), int(x)] for x, y in figure.axes[0].transData.transform(places) * 200 / figure.dpi)
    return [min(known, key=lambda name: np.abs(pixel - known[name]).sum()) for pixel in found]


def test_lines_lie_where_the_matches_are_and_kept_ones_cover_the_noise(make):
    background = make([*ROWS, ("x", 10_000, "y", 70_000, 20_000, "+")], A, B)
    scene = build_scene(make(ROWS, A, B), background=background)
    places = (10_000, 10_000), (65_000, 85_000), (65_000, 65_000), (20_000, 80_000)
    assert colours_at(scene, *places) == ["FORWARD", "REVERSE", "blank", "NOISE"]


def test_a_second_copy_is_paler_than_the_best_alignment(make):
    rows = [*ROWS, ("x", 10_000, "y", 70_000, 9000, "+")]
    table = make(rows, A, B, cigar=[f"{row[4]}=" for row in rows], identity=[1] * 3)
    assert colours_at(build_scene(table), (15_000, 15_000), (15_000, 75_000)) == ["FORWARD", "FORWARD_SECONDARY"]


def test_both_copies_in_b_are_bold_unless_one_is_secondary(make):
    rows = [*ROWS, ("x", 10_000, "y", 45_000, 9000, "+")]
    for primary, colour in ((True, "FORWARD"), (False, "FORWARD_SECONDARY")):
        more = {"cigar": [f"{row[4]}=" for row in rows], "identity": [1] * 3, "primary": [True, True, primary]}
        assert colours_at(build_scene(make(rows, A, B, **more)), (15_000, 50_000)) == [colour]


def test_what_was_not_searched_is_marked_along_its_axis(make):
    skipped = Intervals.of([0], [30_000], [50_000]), Intervals.of([0], [92_000], [99_000])
    scene = build_scene(replace(make(ROWS, A, B), not_searched=skipped))
    places = (35_000, 600), (45_000, 600), (600, 45_000), (600, 95_000)
    assert colours_at(scene, *places) == ["blank", "NOT_SEARCHED", "blank", "NOT_SEARCHED"]


def test_msa_blocks_are_told_apart(make):
    rows = [*ROWS, ("x", 92_000, "y", 45_000, 6000, "+")]
    scene = build_scene(make(rows, A, B, cluster=[0, 1, 2], noise=[False] * 3, block=[0, 1, 2]))
    assert colours_at(scene, (9000, 9000), (65_000, 85_000), (95_000, 48_000)) == ["BACKBONE", "REVERSE", "FORWARD"]
    axes = draw_dotplot(scene).axes[0]
    assert len(axes.patches) == 2 and {"1", "2"} <= {text.get_text() for text in axes.texts}


def test_a_diagonal_stands_out_of_a_haze_of_anchors_and_the_file_stays_small():
    rng, count, size = np.random.default_rng(1), 400_000, 50_000_000
    start_a, start_b = rng.integers(0, size - 20, (2, count))
    start_b[:40_000] = start_a[:40_000]
    genome, zeros = Catalog(["x"], np.array([size]), [""]), np.zeros(count)
    columns = {"start_a": start_a, "end_a": start_a + 20, "start_b": start_b, "end_b": start_b + 20}
    scene = build_scene(
        build_matches("anchors", genome, genome, columns | {"seq_a": zeros, "seq_b": zeros, "strand": zeros})
    )
    assert colours_at(scene, (2e7, 2e7), (2e7, 4e7)) == ["FORWARD", "blank"]
    assert len(picture(scene, image_format="svg", dpi=100)) < 2_000_000


@pytest.mark.parametrize("draft", "ab")
def test_contigs_are_ordered_and_oriented_along_the_other_genome(make, draft):
    rng = random.Random(2)
    names = [f"NODE_{number}_length_100_cov_9.5" for number in range(4000)]
    rows = [("x", 100 * at, name, 0, 100, rng.choice("+-")) for at, name in enumerate(rng.sample(names, 4000))]
    genomes = {"x": 400_000}, dict.fromkeys(names, 100)
    if draft == "a":
        rows, genomes = [(*row[2:4], *row[:2], *row[4:]) for row in rows], genomes[::-1]
    matches = make(rows, *genomes)
    x, y = arrange(matches)
    x0, y0, x1, y1 = segments(matches, x, y).T
    assert (x0 == y0).all() and (x1 == y1).all()
    labels = record_labels(x if draft == "a" else y, 6, True)
    assert 5 <= len(labels.names) <= 30 and all(len(name) <= len("NODE_3999 (rev)") for name in labels.names)
    assert not any(axis.reordered for axis in arrange(matches, order="file"))


def test_names_are_shortened_only_as_far_as_they_stay_distinct(make):
    axis = arrange(make([], dict.fromkeys(["isolate7_contig_1_x", "isolate7_contig_2_x"], 9), B))[0]
    assert short_names(axis, axis.shown) == ["isolate7_contig_1", "isolate7_contig_2"]


def test_unmatched_contigs_are_hidden_when_they_would_crowd_out_the_rest(run, make):
    rows = [("x", 1000 * number, f"c{number}", 0, 90, "+") for number in range(20)]
    matches = make(rows, A, {f"c{number}": 100 for number in range(4000)}, "t.parquet")
    assert [len(arrange(matches, unmatched=choice)[1].shown) for choice in ("auto", "hide", "show")] == [20, 20, 4000]
    run("plot", "t.parquet", "-o", "p.svg")
    assert "20 records; 3,980 others not shown" in texts("p.svg")


@pytest.mark.parametrize("view", ["dots", "ribbons"])
def test_no_matches_still_give_a_labelled_picture(run, make, view):
    make([], A, {"y": 7}, "t.parquet")
    outcome = run("plot", "t.parquet", "--view", view, "-o", "p.svg")
    assert outcome.status == 0 and "warning: There are no matches" in outcome.err
    assert {"No matches", "Genome A (kb)", "Genome B (bp)"} <= set(texts("p.svg"))


def test_an_empty_import_knows_no_records_and_still_plots(run):
    Path("empty.paf").touch()
    run("import", "empty.paf", "--from", "paf", "-o", "t.parquet")
    assert [run(tool, "t.parquet", "-o", "out").status for tool in ("show", "report")] == [0, 0]


@pytest.mark.parametrize("view", ["dots", "ribbons"])
def test_names_are_text_never_tex_or_markup(run, make, view):
    name = r"$\frac{<b>&$"
    make([(name, 0, "y\x07", 0, 50, "+")], {name: 100}, {"y\x07": 100}, "t.parquet")
    with mpl.rc_context({"text.usetex": True}):
        assert run("plot", "t.parquet", "--view", view, "--name-a", "$x^2$", "-o", "p.svg").status == 0
    assert {name, "$x^2$ (bp)", "y\N{REPLACEMENT CHARACTER}"} <= set(texts("p.svg"))


@pytest.mark.parametrize(
    ("arguments", "start"),
    [(["p.PDF"], b"%PDF"), (["p.dat"], b"\x89PNG"), (["p.dat", "--format", "svg"], b"<?xml")],
)
def test_the_format_follows_the_option_then_the_name_and_the_bytes_repeat(run, make, arguments, start):
    make(ROWS, A, B, "t.parquet")
    run("plot", "t.parquet", "--dpi", "50", "-o", *arguments)
    first = Path(arguments[0]).read_bytes()
    run("plot", "t.parquet", "--dpi", "50", "-o", *arguments)
    assert first.startswith(start) and Path(arguments[0]).read_bytes() == first


def test_ribbons_name_the_genes_of_a_region(run, make):
    make(ROWS, A, B, "t.parquet")
    Path("a.bed").write_text("x\t61000\t62000\tinside\t0\t+\nx\t100\t900\toutside\t0\t+\n")
    Path("b.bed").write_text("y\t88000\t89000\tpartner\t0\t-\n")
    genes = "--genes-a", "a.bed", "--genes-b", "b.bed"
    run("plot", "t.parquet", "--view", "ribbons", *genes, "--region-a", "x:60,001-65,000", "-o", "p.svg")
    assert {"inside", "partner", "outside", "Shared gene"} - set(texts("p.svg")) == {"outside"}
    assert run("plot", "t.parquet", "--view", "ribbons", *genes[:2], "-o", "p.svg").status == 0
    assert "Gene" in texts("p.svg")


def test_a_region_brings_its_counterpart_into_view(make):
    scene = build_scene(make(ROWS, A, B), region_a="x:60001-65000")
    assert (scene.x.start, scene.x.end, scene.y.start, scene.y.end) == (60_000, 65_000, 85_000, 90_000)
    assert segments(scene.rows, scene.x, scene.y).tolist() == [[60_000, 90_000, 65_000, 85_000]]
    assert len(build_scene(make(ROWS, A, B), region_b="y:45000-50000").rows) == 0


def test_an_alignment_bends_at_a_long_gap(make):
    matches = make([("x", 0, "y", 0, 800, "-")], A, B, cigar=["100=200D300=5I5D195=200I"], identity=[0.5])
    scene = build_scene(matches)
    assert segments(scene.rows, scene.x, scene.y).tolist() == [[0, 800, 100, 700], [300, 700, 800, 200]]


def test_mistakes_get_one_sentence(run, make):
    make(ROWS, A, B, "t.parquet")
    make(ROWS, {"x": 100_001}, B, "other.parquet")
    assert run("plot", "t.parquet", "-o", "p.jpg").refused("JPG", ".png", status=2)
    assert run("plot", "t.parquet", "--anchors", "other.parquet", "-o", "p.png").refused("other.parquet", "'x'")
    assert run("plot", "t.parquet", "--region-a", "z:1-9", "-o", "p.png").refused("no record 'z'", "x:1-5000")
    assert run("plot", "t.parquet", "--region-a", "x:9-1", "-o", "p.png").refused("--region-a", status=2)
    assert not list(Path().glob("p.*"))
