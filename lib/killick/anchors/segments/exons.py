"""Translated segments that are too weak alone, but significant together with the exons beside them."""

import numpy as np
from numpy.typing import NDArray

from killick.dp.flanks import flank_evidence
from killick.genomes.texts import Places
from killick.scoring.parameters import PROTEIN
from killick.scoring.schemes import UNGAPPED_K
from killick.scoring.space import Space
from killick.tables.intervals import Intervals


def saved_by_flanks(
    space: Space,
    places: tuple[Places, Places],
    nats: NDArray[np.float64],
    evalues: NDArray[np.float64],
    max_evalue: float,
    settled: tuple[Intervals, Intervals],
    threads: int,
) -> NDArray[np.bool_]:
    """A mask of such segments. `nats` are their scores without gaps, and `evalues` are those of their trials."""
    is_kept = evalues <= max_evalue
    taken_a, taken_b = (Intervals.of(at.record[is_kept], at.start[is_kept], at.end[is_kept]) for at in places)
    weak = np.flatnonzero(~is_kept & (evalues <= max_evalue * PROTEIN.promising_factor))
    in_a, in_b = (at.take(weak) for at in places)
    gains = flank_evidence(space, in_a, in_b, (taken_a | settled[0], taken_b | settled[1]), threads)
    is_saved = np.zeros(len(nats), bool)
    is_saved[weak] = UNGAPPED_K * space.size * np.exp(-nats[weak] - gains) <= max_evalue
    return is_saved
