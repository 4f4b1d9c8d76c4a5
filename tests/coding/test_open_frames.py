import re

import numpy as np
import pytest

from killick.coding.open_frames import CODONS, is_stop, open_frames


@pytest.mark.parametrize("shortest", [0, 1, 5, 24])
def test_open_frames_are_the_runs_that_a_stop_or_an_unknown_codon_ends(shortest):
    random = np.random.default_rng(shortest)
    stops = set(np.flatnonzero(is_stop(1)).tolist()) | {CODONS}
    for length in [0, 1, 63, 64, 65, 128, *random.integers(2000, size=20)]:
        for choices in (range(CODONS + 1), sorted(stops), [0] * 60 + [CODONS]):
            codons = random.choice(choices, length).astype(np.uint8)
            text = "".join("*" if codon in stops else "x" for codon in codons)
            runs = [found.span(1) for found in re.finditer(r"(x*)\*", text)]
            expected = [(start, end) for start, end in runs if end - start >= shortest]
            assert list(zip(*open_frames(codons, 1, shortest), strict=True)) == expected
