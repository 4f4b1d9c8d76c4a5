"""A sample of a genome in which no satellite outvotes the rest, for learning how its genes are spelt."""

import numpy as np

from killick.genomes.genome import UNKNOWN, Codes

# In bases: enough for a thousand genes, in windows long enough to hold whole ones.
_SAMPLE, _WINDOW = 1_200_000, 20_000
# A window is judged by a probe at either end. In ordinary DNA under 2% of a probe's words recur, and in a satellite
# whose copies have drifted a fifth apart, over a third.
_PROBE, _WORD, _MOST_RECURRING = 4000, 12, 0.2
# Beyond this many times the windows wanted, a genome is taken to have no more that are usable.
_MOST_TRIES = 16


def unrepetitive_sample(codes: Codes) -> Codes:
    """Windows from all over the genome, end to end, without those that are unknown or repeat themselves."""
    windows, wanted = -(-len(codes) // _WINDOW), _SAMPLE // _WINDOW
    # Multiples of the golden ratio spread evenly, however many of them are taken.
    spread = np.arange(_MOST_TRIES * wanted) * (5**0.5 - 1) / 2 % 1
    candidates = dict.fromkeys((spread * windows).astype(int).tolist())
    chosen: list[int] = []
    for window in candidates:
        bases = codes[window * _WINDOW : (window + 1) * _WINDOW]
        if not (_is_useless(bases[:_PROBE]) or _is_useless(bases[-_PROBE:])):
            chosen.append(window)
        if len(chosen) == wanted:
            break
    return np.concatenate([codes[window * _WINDOW : (window + 1) * _WINDOW] for window in sorted(chosen or [0])])


def _is_useless(probe: Codes) -> bool:
    known = probe[probe < UNKNOWN].astype(np.int32)
    if len(known) < _WORD:
        return len(probe) == _PROBE
    words = np.sort(np.convolve(known, 4.0 ** np.arange(_WORD), "valid"))
    return bool((words[1:] == words[:-1]).sum() > _MOST_RECURRING * len(words))
