"""A sample of a genome in which no satellite outvotes the rest, for learning how its genes are spelt."""

import numpy as np

from killick.genomes.genome import UNKNOWN, Codes

# In bases: long enough to hold whole genes.
_WINDOW = 20_000
# A window is judged by a probe at either end. In ordinary DNA under 2% of a probe's words recur, and in a satellite
# whose copies have drifted a fifth apart, over a third.
_PROBE, _WORD, _MOST_RECURRING = 4000, 12, 0.2
# Beyond this many times the windows wanted, a genome is taken to have no more that are usable.
_MOST_TRIES = 16


def unrepetitive_sample(codes: Codes, bases: int) -> Codes:
    """So many bases in windows from all over the genome, none of them unknown or repetitive."""
    windows, wanted = -(-len(codes) // _WINDOW), bases // _WINDOW
    # Multiples of the golden ratio spread evenly, however many of them are taken.
    spread = np.arange(_MOST_TRIES * wanted) * (5**0.5 - 1) / 2 % 1
    candidates = dict.fromkeys((spread * windows).astype(int).tolist())
    chosen: list[int] = []
    for window in candidates:
        stretch = codes[window * _WINDOW : (window + 1) * _WINDOW]
        if not (_is_useless(stretch[:_PROBE]) or _is_useless(stretch[-_PROBE:])):
            chosen.append(window)
        if len(chosen) == wanted:
            break
    return np.concatenate([codes[window * _WINDOW : (window + 1) * _WINDOW] for window in sorted(chosen or [0])])


def _is_useless(probe: Codes) -> bool:
    known = probe[probe < UNKNOWN].astype(np.int32)
    if len(known) < _WORD:
        return len(probe) == _PROBE
    twos = known[:-1] << 2 | known[1:]
    fours = twos[:-2] << 4 | twos[2:]
    words = np.sort(fours[:-8] << 16 | fours[4:-4] << 8 | fours[8:])
    return bool((words[1:] == words[:-1]).sum() > _MOST_RECURRING * len(words))
