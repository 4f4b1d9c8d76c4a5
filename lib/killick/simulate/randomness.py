"""Random numbers that stay the same from one NumPy release to the next."""

import numpy as np
from numpy.typing import NDArray

WORD_BITS = 16


class RandomStream:
    """Seeded random numbers, all made from a bit generator's raw output, which alone NumPy promises to keep."""

    def __init__(self, seed: int, *branch: int) -> None:
        """Each `branch` of a seed is a stream of its own."""
        self._bits = np.random.PCG64(np.random.SeedSequence(seed, spawn_key=branch))

    def words(self, count: int) -> NDArray[np.uint16]:
        """Numbers of `WORD_BITS` random bits each."""
        return self._bits.random_raw((count + 3) // 4).astype("<u8", copy=False).view("<u2")[:count]

    def below(self, limits: NDArray[np.int64]) -> NDArray[np.int64]:
        """For each limit, a whole number from 0 to just under it."""
        return (self.fractions(len(limits)) * limits).astype(np.int64)

    def waiting_times(self, means: NDArray[np.int64]) -> NDArray[np.int64]:
        return (-means * np.log1p(-self.fractions(len(means)))).astype(np.int64)

    def fractions(self, count: int) -> NDArray[np.float64]:
        return (self._bits.random_raw(count) >> np.uint64(11)) / 2.0**53

    def chance(self, probability: float) -> bool:
        return bool(self.fractions(1)[0] < probability)

    def between(self, lowest: int, highest: int) -> int:
        return lowest + int(self.fractions(1)[0] * (highest - lowest + 1))

    def waiting_time(self, mean: float) -> int:
        return int(-mean * np.log1p(-self.fractions(1)[0]))

    def order(self, count: int) -> list[int]:
        """`range(count)`, shuffled."""
        return [int(number) for number in np.argsort(self.fractions(count), kind="stable")]


class WeightedChoice:
    """Draws a column for given rows of a matrix of weights."""

    def __init__(self, weights: NDArray[np.float64]) -> None:
        self._columns = weights.shape[-1]
        sums = weights.reshape(-1, self._columns).cumsum(axis=1)
        # Row r owns the stretch from r to r + 1 of one rising list, so that one search serves all rows.
        self._bounds = (sums / sums[:, -1:] + np.arange(len(sums))[:, None]).ravel()

    def draw(self, random: RandomStream, rows: NDArray[np.int64]) -> NDArray[np.int64]:
        targets = np.minimum(rows + random.fractions(len(rows)), np.nextafter(rows + 1.0, 0))
        return np.asarray(np.searchsorted(self._bounds, targets, side="right") - rows * self._columns, np.int64)
