"""Which paths chance does not explain."""

import numpy as np

from killick.align.paths import Paths
from killick.scoring.evalues import NEIGHBOURHOOD, is_certain, search_spaces
from killick.scoring.parameters import DNA
from killick.tables.matches import Column, Matches

# Each round of accepting paths narrows the gaps in which the others lie; a fourth adds almost none.
_ROUNDS = 3
# In bases: a gap counts as at least this long, since its two sides may overlap.
_LEAST_SIDE = 30.0


def with_search_spaces(paths: Paths, neighbours: Matches | None, max_evalue: float, threads: int) -> Paths:
    """The paths with their `nats`, what a raw nat is `worth`, and the `search_space` in which each was found.

    `neighbours` are certain alignments from another space.
    """
    (nats, raw_nats), penalty = paths.scores(threads), _frame_penalty(paths)
    sizes = search_spaces(paths.space, paths.places(), nats - penalty, neighbours) * np.exp(penalty)
    if not paths.space.translated:
        for _ in range(_ROUNDS):
            sizes = np.minimum(sizes, _gap_areas(paths, sizes * np.exp(-nats) <= max_evalue) / DNA.gap_chance_share)
    return paths.with_facts(nats=nats, worth=nats / np.maximum(raw_nats, 1), search_space=sizes)


def significant(paths: Paths, max_evalue: float) -> Paths:
    """Those paths that reach the cut-off, with their `evalue`."""
    evalue = paths["search_space"] * np.exp(-paths["nats"])
    return paths.with_facts(evalue=evalue).where(evalue <= max_evalue)


def without_crumbs(paths: Paths, max_evalue: float) -> Paths:
    """What is left of a path that another has cut must be significant by itself."""
    evalue = np.where(paths["is_cut"], paths["search_space"] * np.exp(-paths["nats"]), paths["evalue"])
    return paths.with_facts(evalue=evalue).where(evalue <= max_evalue)


def without_faint_claims(dna: Paths, protein: Paths) -> Paths:
    """Where protein aligns more than DNA, faint DNA is mostly like codons in unlike genes: so it is secondary."""
    if protein["nats"].sum() <= dna["nats"].sum():
        return dna
    return dna.with_facts(primary=dna["primary"] & is_certain(dna.space, dna["nats"]))


def certain_places(paths: Paths) -> Matches:
    return paths.places().take(is_certain(paths.space, paths["nats"]))


def _frame_penalty(paths: Paths) -> Column:
    """What each path loses for lying outside the likely genes: the mean over its letters, by its blocks' middles."""
    if not (paths.space.translated and len(paths)):
        return np.zeros(len(paths))
    a, b, length = paths.blocks.T
    penalties = paths.space.frame_penalty(a + length // 2, b + length // 2) * length
    return np.asarray(np.add.reduceat(penalties, paths.bounds[:-1]) / np.add.reduceat(length, paths.bounds[:-1]))


def _gap_areas(paths: Paths, is_accepted: Column) -> Column:
    """For each path that is not accepted, the pairs between the nearest accepted ones of its chain; else infinity."""
    accepted, areas = np.flatnonzero(is_accepted), np.full(len(paths), np.inf)
    doubtful = np.flatnonzero(~is_accepted)
    following = np.searchsorted(accepted, doubtful)
    is_inside = (following > 0) & (following < len(accepted))
    doubtful, before, after = doubtful[is_inside], accepted[following[is_inside] - 1], accepted[following[is_inside]]
    (start_a, end_a), (start_b, end_b) = paths.extents("a"), paths.extents("b")
    area = np.maximum(start_a[after] - end_a[before], _LEAST_SIDE) * np.maximum(
        start_b[after] - end_b[before], _LEAST_SIDE
    )
    # The wider a gap, the less its neighbours say about what lies in it.
    area *= np.maximum(area / NEIGHBOURHOOD**2, 1)
    areas[doubtful] = np.where(paths["chain"][before] == paths["chain"][after], area, np.inf)
    return areas
