import random

import numpy as np
import pytest

from killick.chains.boxes import boxes_of
from killick.chains.labels import ranks_by
from killick.tables.files import load
from tests.reference.chains import heaviest_chain, is_chain, weight_of
from tests.select.tables import anchor, in_anchor_order, table_of


@pytest.mark.parametrize("seed", range(20))
def test_each_lane_gives_its_heaviest_chain(seed):
    rng = random.Random(seed)
    side = rng.choice([8, 1000])
    places = sorted({(rng.randrange(side), rng.randrange(side)) for _ in range(rng.randint(1, 120))})
    anchors = in_anchor_order([anchor(a, b, rng.randint(1, 30), rng.choice("+-")) for a, b in places])
    lanes = np.array([rng.choice([-1, 0, 0, 2]) for _ in anchors])
    boxes = boxes_of(load(table_of(anchors)))
    lanes[lanes >= 0] += boxes.reverse[lanes >= 0]
    chosen = boxes.heaviest_chains(lanes)
    assert not chosen[lanes < 0].any()
    for lane in set(lanes[lanes >= 0]):
        chain = [anchors[row] for row in np.flatnonzero(chosen & (lanes == lane))]
        members = [anchors[row] for row in np.flatnonzero(lanes == lane)]
        assert is_chain(chain)
        assert weight_of(chain) == weight_of(heaviest_chain(members))


def test_keys_too_large_to_multiply_are_still_ranked():
    assert ranks_by(np.array([4, 0, 4, 0]), np.array([2**62, 2**62, 1, 2**62])).tolist() == [2, 0, 1, 0]
