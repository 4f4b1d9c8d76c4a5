"""The satellites that game-filter thins, found by probes that agree with the sequence just after them.

Their copies have drifted apart, so most of their seeds escape a cap on occurrences.
"""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from killick.genomes.genome import UNKNOWN, Codes
from killick.repeats.default_caps import LEAST_AUTOMATIC_CAP

# The genome is judged in bins of 4,096 bases, which is also the longest period that is looked for.
BIN_BITS = 12
_BIN_BASES = 1 << BIN_BITS
# The shortest satellite, 32 kb. Outside satellites, only one bin in so many need be probed.
_LEAST_BINS = 8
# Bases in a probe: the most whose agreement can be counted in a byte.
_PROBE_BASES = 255
# How many more of them must agree than at the average shift, so that a biased composition does not pass for a repeat.
_ABOVE_CHANCE = 60
_MATCHES_NOTHING = 255


def satellite_bins(codes: Codes) -> NDArray[np.uint8]:
    """For each bin of a genome's codes, 1 if it lies in a tandem array of more copies than the least cap."""
    marks = np.zeros(len(codes) // _BIN_BASES + 1, np.uint8)
    probed = 0
    while probed < len(marks):
        if _period(codes, probed * _BIN_BASES):
            after = list(_periods(codes, range(probed, len(marks))))
            before = list(_periods(codes, range(probed - 1, -1, -1)))
            if _is_satellite(before + after):
                marks[probed - len(before) : probed + len(after)] = 1
            probed += len(after)
        probed += _LEAST_BINS
    return marks


def _is_satellite(periods: list[int]) -> bool:
    """Whether a run of bins with these periods is long enough, and has enough copies."""
    if len(periods) < _LEAST_BINS:
        return False
    # By the median, a microsatellite inside a tandem gene does not multiply that gene's copies.
    unit = sorted(periods)[len(periods) // 2]
    return len(periods) * _BIN_BASES > LEAST_AUTOMATIC_CAP * unit


def _periods(codes: Codes, bins: range) -> Iterator[int]:
    """The period of each bin in turn, until one has none."""
    for number in bins:
        start = number * _BIN_BASES
        # An insertion may spoil the first probe.
        period = _period(codes, start) or _period(codes, start + _BIN_BASES // 2)
        if not period:
            return
        yield period


def _period(codes: Codes, start: int) -> int:
    """The least shift at which the probe at `start` agrees with the genome far above chance, or 0."""
    probe = codes[start : start + _PROBE_BASES]
    ahead = codes[start + 1 : start + _PROBE_BASES + _BIN_BASES]
    if len(ahead) < _PROBE_BASES:
        return 0
    known_bases = np.where(probe < UNKNOWN, probe, _MATCHES_NOTHING)
    # A row for each base of the probe, and a column for each shift.
    shifted = sliding_window_view(ahead, len(ahead) - _PROBE_BASES + 1)
    agreeing = (shifted == known_bases[:, None]).view(np.uint8).sum(axis=0, dtype=np.uint8)
    recurs = agreeing > int(agreeing.mean()) + _ABOVE_CHANCE
    return int(recurs.argmax()) + 1 if recurs.any() else 0
