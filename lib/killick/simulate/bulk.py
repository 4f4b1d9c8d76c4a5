"""Drawing and changing DNA by the gigabase: one byte a base, and two for each random choice."""

import numpy as np
from numpy.typing import NDArray

from killick.simulate.evolution import Rates, base_change_chances, base_shares_of
from killick.simulate.randomness import WORD_BITS, RandomStream

# A base is 0 to 3, plus REPEAT if it lies in one; those are written in lower case.
Bases = NDArray[np.uint8]
Integers = NDArray[np.int64]
REPEAT = np.uint8(4)
_LETTERS = bytes.maketrans(bytes(range(8)), b"ACGTacgt")


class RandomBases:
    """Draws DNA with a given share of G and C."""

    def __init__(self, gc: float) -> None:
        self._bounds = _word_bounds(base_shares_of(gc)[:-1]).tolist()

    def draw(self, random: RandomStream, count: int) -> Bases:
        words, bases = random.words(count), np.zeros(count, np.uint8)
        for bound in self._bounds:
            bases += (words >= bound).view(np.uint8)
        return bases


class Substitutions:
    """Changes DNA as one of several `times` would, each in substitutions a base."""

    def __init__(self, gc: float, *times: float) -> None:
        # Base b becomes b ^ 3, b ^ 2 or b ^ 1 if its random word is below the first, second or third bound of its row.
        old = np.arange(4)[:, None]
        chances = np.concatenate([base_change_chances(gc, time)[old, old ^ [3, 2, 1]] for time in times])
        self._bounds = _word_bounds(chances).T.copy()
        self._highest = int(self._bounds.max())

    def apply(self, random: RandomStream, bases: Bases, time: Bases | int = 0) -> Bases:
        """`time` is the number of a time, for all the bases or for each."""
        words = random.words(len(bases))
        places = np.flatnonzero(words < self._highest)
        row = ((bases & 3) + 4 * time).take(places).astype(np.intp)
        words, change = words.take(places), np.zeros(len(places), np.uint8)
        for bounds in self._bounds:
            change += (words < bounds.take(row)).view(np.uint8)
        changed = bases.copy()
        changed[places] ^= change
        return changed


def interleaved(first: Bases, first_lengths: Integers, second: Bases, second_lengths: Integers) -> Bases:
    """Take runs of these lengths from two sequences in turn."""
    is_first = in_first_runs(first_lengths, second_lengths)
    bases = np.empty(len(is_first), np.uint8)
    bases[is_first], bases[~is_first] = first, second
    return bases


def in_first_runs(first_lengths: Integers, second_lengths: Integers) -> NDArray[np.bool_]:
    """A mask that is true and false in turn, for runs of these lengths. `second_lengths` may be one fewer."""
    lengths = np.zeros(2 * len(first_lengths), np.int64)
    lengths[::2], lengths[1 : 2 * len(second_lengths) : 2] = first_lengths, second_lengths
    return np.repeat(np.tile([True, False], len(first_lengths)), lengths)


def reverse_complement(bases: Bases) -> Bases:
    return bases[::-1] ^ np.uint8(3)


def letters(bases: Bases) -> str:
    return bases.tobytes().translate(_LETTERS).decode()


def _word_bounds(chances: Rates) -> NDArray[np.uint16]:
    """Where each outcome's share of the random words ends. The chances must add up to less than 1."""
    return np.asarray(np.rint(np.cumsum(chances, axis=-1) * 2**WORD_BITS), np.uint16)
