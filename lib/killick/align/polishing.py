"""Placing the gaps of distant DNA alignments again, with odds that are fitted to the pair of genomes."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from killick.align.paths import Integers, Paths, end_to_end
from killick.core.parallel import ordered_map
from killick.dp._polisher import Polisher, count_changes
from killick.scoring.parameters import DNA
from killick.scoring.schemes import dna_odds

# Of the scheme's own 70% identity: this many made-up pairs, and one gap of three bases for each 30, steady a small fit.
_PRIOR_CHANGES, _PRIOR_GAPS, _PRIOR_GAP_BASES = np.array([210, 22, 46, 22]), 10, 30
# In bases: the few gaps that are longer than this would skew the mean length.
_LONG_GAP = 20


def polished(paths: Paths, threads: int) -> Paths:
    """The paths, of which the primary ones that are not close have had their gaps placed again."""
    readers, batches = (paths.space.a.reader, paths.space.b.reader), list(paths.batches())

    def count(batch: Paths) -> Integers:
        return count_changes(*readers, batch.blocks, batch.bounds)

    changes = np.concatenate(list(ordered_map(count, batches, threads)))
    is_chosen = paths["primary"] & (changes[:, 0] < DNA.polished_identity * changes.sum(axis=1))
    if not is_chosen.any():
        return paths
    model = _fitted_model(paths, is_chosen, changes[is_chosen].sum(axis=0))

    def polish(batch: Paths) -> Paths:
        blocks, bounds = Polisher(*readers, model).polish(batch.blocks, batch.bounds, batch["is_chosen"].view(np.uint8))
        return Paths(paths.space, blocks, bounds)

    batches = list(paths.with_facts(is_chosen=is_chosen).batches())
    done = end_to_end(paths.space, list(ordered_map(polish, batches, threads, "Placing gaps")))
    return replace(done, facts=paths.facts)


def _fitted_model(paths: Paths, is_chosen: NDArray[np.bool_], changes: Integers) -> dict[str, object]:
    changes = changes + _PRIOR_CHANGES
    gap_count, gap_bases = _PRIOR_GAPS, _PRIOR_GAP_BASES
    for batch in paths.with_facts(is_chosen=is_chosen).batches():
        drifts = np.abs(np.diff(batch.blocks[:, 1] - batch.blocks[:, 0], append=0))
        drifts[batch.bounds[1:] - 1] = 0
        gaps = drifts[np.repeat(batch["is_chosen"], np.diff(batch.bounds))].clip(max=_LONG_GAP)
        gap_count, gap_bases = gap_count + int(np.count_nonzero(gaps)), gap_bases + int(gaps.sum())
    odds = np.ones((6, 6))
    odds[:4, :4] = dna_odds(paths.space.scheme.background_a, paths.space.scheme.background_b, changes / changes.sum())
    gap_rate, gap_extend = gap_count / changes.sum(), 1 - gap_count / gap_bases
    return {
        "odds": (odds * (1 - gap_rate)).tolist(),
        # Half of the gaps are in either genome.
        "gap_open": gap_rate / 2 * (1 - gap_extend),
        "gap_extend": gap_extend,
        "gap_price": DNA.gap_price,
        "least_chance": DNA.least_pair_chance,
    }
