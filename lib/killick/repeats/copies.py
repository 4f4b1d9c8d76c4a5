"""Which matches between the copies of a repeat or of a gene are kept, by find-segments and by chain-cluster.

A stretch of either genome keeps its best match. A few more are kept where they are nearly as good: the best by our
score is not always the ortholog, and a plot should show a large repeat. The values were set by measurement on the
benchmark pairs.
"""

import numpy as np
from numpy.typing import NDArray

from killick.repeats._coverage import Coverage
from killick.tables.intervals import Intervals
from killick.tables.matches import Matches

# A match is to a repeat when its stretch of B has this many matches, another with this share of its score; or when
# it has two, and its stretch of A has one more than this many.
REPEAT_COPIES, RIVAL_SHARE = 3, 0.6
# Genomes are rich in repeats when such stretches hold this share of B, and this many bases.
_RICH_SHARE, _RICH_BASES = 0.05, 500_000

_RULE = {
    # Beside the best, a place keeps seconds until it has this many matches, or twice as many if they are denser.
    "most_copies": 4,
    # A match must be the best or a second over this share of its length, or the best for this many bases.
    "least_share": 0.3,
    "least_bases": 48,
    # A second has this share of the best one's score a base. With this multiple, twice as many are kept.
    "second_density": 0.35,
    "better_density": 1.5,
    # But inside a match that scores this many times as much, a second of fewer bases than this is just a repeat.
    "host_factor": 10,
    "long_copy": 1000,
}


def empty_coverage(edges: NDArray[np.int64] | None = None) -> Coverage:
    return Coverage(_RULE, edges)


def is_rich_in_repeats(alignments: Matches) -> bool:
    repeats = Intervals.piled(alignments["seq_b"], alignments["start_b"], alignments["end_b"], REPEAT_COPIES)
    return repeats.size >= max(_RICH_SHARE * alignments.b.total_length, _RICH_BASES)
