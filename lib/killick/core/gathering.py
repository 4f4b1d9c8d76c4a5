"""Joining arrays as they are made, without ever holding their numbers twice."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray


def gathered(parts: Iterable[NDArray[np.uint64]]) -> NDArray[np.uint64]:
    """The parts end to end. A large array grows in place, since the system only maps more pages to it."""
    whole, filled = np.empty(0, np.uint64), 0
    for part in parts:
        if filled + len(part) > len(whole):
            whole.resize(filled + len(part) + filled // 16, refcheck=False)
        whole[filled : filled + len(part)] = part
        filled += len(part)
    whole.resize(filled, refcheck=False)
    return whole
