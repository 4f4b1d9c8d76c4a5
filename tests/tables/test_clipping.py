import random
import re
from itertools import pairwise

import numpy as np
import pytest

from killick.tables.clipping import clipped
from tests.reference.alignments import columns_of, planted_table


@pytest.mark.parametrize("keep_end_gaps", [False, True])
@pytest.mark.parametrize("seed", range(20))
def test_parts_hold_the_columns_of_their_stretches(seed, keep_end_gaps, tmp_path):
    rng, (table, _, _) = random.Random(seed), planted_table(seed, tmp_path)
    stretches, expected = [], []
    for row in range(len(table)):
        start, end = int(table["start_a"][row]), int(table["end_a"][row])
        cuts = sorted({start, end, *(rng.randint(start, end) for _ in range(rng.randrange(4)))})
        for first, stop in pairwise(cuts):
            stretches.append((row, first, stop))
            inside = [column for column in columns_of(table, row) if first <= column[1] < stop]
            kinds = "".join(kind for kind, _, _ in inside)
            expected += inside if keep_end_gaps else inside[slice(*re.search("[=X](.*[=X])?|$", kinds).span())]
    parts = clipped(table, *np.array(stretches).T, keep_end_gaps)
    by_row = np.lexsort((parts["start_a"], parts["row"]))
    assert [column for part in by_row for column in columns_of(parts, part)] == expected
