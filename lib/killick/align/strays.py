"""Which of chain-cluster's strays are still worth aligning, once the chains that may be primary have been."""

import numpy as np

from killick.align.paths import Paths
from killick.tables.matches import Matches
from killick.tables.measures import covered, spans

# In bases: a shorter path may yet prove to be chance, and so explains nothing.
_SHORTEST_RIVAL = 200


def without_needless_strays(secondary: Matches, aligned: Paths) -> Matches:
    """A stray was kept as the best match of its stretch. It goes if alignments now hold that in both genomes.

    That is common between large genomes, whose few anchors cover little of their alignments. Secondary rows from any
    other source all stay.
    """
    if not (len(secondary) and secondary.steps and secondary.steps[-1].tool == "chain-cluster"):
        return secondary
    rivals = aligned.places()
    is_long, is_needed = spans(rivals, "a") >= _SHORTEST_RIVAL, np.zeros(len(secondary), bool)
    for side in "ab":
        places = (secondary[f"{name}_{side}"] for name in ("seq", "start", "end"))
        is_needed |= covered(rivals, side, is_long).overlap(*places) < spans(secondary, side)
    return secondary.take(is_needed)
