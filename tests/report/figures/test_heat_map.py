import numpy as np
import pytest

from killick.relatedness.tree import average_linkage
from killick.report.figures.heat_map import draw_heat_map, heat_map_of


@pytest.mark.parametrize("spread", [0.01, 0.0])
def test_the_tree_joins_the_rows_of_the_closest_genomes_first(spread):
    places = spread * np.array([0, 9, 1])
    distances = np.abs(places[:, None] - places)
    tree = average_linkage(distances)
    names, ani = ["abc"[leaf] for leaf in tree.order], 1 - distances[np.ix_(tree.order, tree.order)]
    figure = draw_heat_map(heat_map_of("ani", ani, names, tree.joins_by_place()))

    (drawn,) = figure.findobj(lambda artist: artist.get_gid() == "tree")
    closest, root = drawn.get_segments()
    assert {names[int(row)] for row in closest[:, 1]} == ({"a", "c"} if spread else {"a", "b"})
    assert closest[:, 1].mean() in root[:, 1]
    assert drawn.axes.get_ylim() == figure.axes[0].get_ylim()
