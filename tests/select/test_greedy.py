import random

import pytest

import killick
from tests.reference.chains import heaviest_chain, is_chain, weight_of
from tests.reference.greedy import components
from tests.select.tables import anchor, grouped, table_of


@pytest.mark.parametrize("seed", range(60))
def test_each_component_gives_its_heaviest_chain(seed):
    rng = random.Random(seed)
    side, gap, min_size = rng.choice([30, 200, 800]), rng.choice([0, 10, 90, 300, 10**6]), rng.choice([0, 30, 65])
    anchors = set()
    for _ in range(rng.randint(1, 90)):
        place = rng.randrange(side), rng.randrange(side)
        row = anchor(*place, rng.randint(1, 30), rng.choice("++-"), rng.choice("aaax"), rng.choice("bbby"))
        anchors.add(row._replace(end_b=row.end_b + rng.choice([0, 0, 0, 9])))
    clusters = grouped(killick.greedy_cluster(table_of(anchors), gap=gap, min_size=min_size), "cluster").values()
    for component in components(anchors, gap):
        best = weight_of(heaviest_chain(component))
        ours = [cluster for cluster in clusters if cluster[0] in component]
        assert [weight_of(cluster) for cluster in ours] == [best] * (best >= min_size)
        assert all(is_chain(cluster) and set(cluster) <= component for cluster in ours)


@pytest.mark.parametrize(
    ("space", "drift", "clusters"), [(0, 5, 1), (0, 6, 2), (100, 12, 1), (100, -13, 2), (2000, 0, 1), (2001, 0, 2)]
)
def test_the_limits_of_a_link(space, drift, clusters):
    table = table_of([anchor(0, 0, 70), anchor(70 + space, 70 + space + drift, 70)])
    assert len(grouped(killick.greedy_cluster(table), "cluster")) == clusters
