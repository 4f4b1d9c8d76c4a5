"""Setting up the gap search, which looks harder between the pieces of a chain of DNA."""

from collections.abc import Callable

from killick.align._gap_search import GapSearch
from killick.dp.aligners import extender
from killick.scoring.evalues import nats_needed
from killick.scoring.parameters import DNA
from killick.scoring.space import Space


def gap_search_maker(space: Space, max_evalue: float, effort: float) -> Callable[[], GapSearch]:
    """Each job makes its own."""
    scheme = space.scheme
    patterns = [
        {
            "offsets": [offset for offset, mark in enumerate(pattern) if mark == "1"],
            "inner_agreement": scheme.agreement_threshold(pattern.count("1"), 32, DNA.gap_agreement_deviations),
            "whole_agreement": scheme.agreement_threshold(pattern.count("1"), 64, DNA.gap_agreement_deviations),
        }
        for pattern in DNA.gap_patterns
    ]
    limits = {
        "hits_a_letter": effort * DNA.gap_hits_a_letter,
        "trials_a_letter": effort * DNA.gap_trials_a_letter,
        "ungapped_drop": scheme.ungapped_points(DNA.ungapped_drop_nats),
        "spare_nats": nats_needed(1, DNA.gap_chance_share * max_evalue),
    }
    return lambda: GapSearch(extender(space, DNA.trial_drop_nats), space.scorer(), patterns, limits)
