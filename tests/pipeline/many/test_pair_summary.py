import json

from killick.pipeline.many.pair_summary import row_of, shared_heat_map
from killick.report.figures.heat_map import draw_heat_map
from killick.report.figures.rendering import render


def test_a_pairs_row_says_how_much_was_not_searched(run, test_data, tmp_path):
    run("compare", test_data / "a.fa", test_data / "b.fa", "--no-report", "-o", tmp_path)
    summary = json.loads((tmp_path / "summary.json").read_text())
    summary["conservation"]["a"]["not_searched_share"] = 0.25
    del summary["conservation"]["b"]["not_searched_share"]
    (tmp_path / "summary.json").write_text(json.dumps(summary))
    assert list(row_of(tmp_path, "pair").items())[-2:] == [("not_searched_a", 0.25), ("not_searched_b", None)]


def test_without_genes_the_map_shows_the_shorter_genomes_conserved_share():
    row = {"name_a": "$x^$", "name_b": "b", "length_a": 90, "length_b": 50, "conserved_a": 0.5, "conserved_b": 0.9}
    heat_map = shared_heat_map([row | {"shared_genes": None}])
    assert (heat_map.across, heat_map.values[0, 0], heat_map.labels[0, 0]) == (["$x^$"], 0.9, "90%")
    assert b"Conserved sequence" in render(draw_heat_map, heat_map, "svg", 100)
