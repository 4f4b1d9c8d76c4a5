"""The length and identity of each row, for a table of any kind."""

import numpy as np

from killick.tables.intervals import Intervals
from killick.tables.matches import Column, Matches


def spans(matches: Matches, side: str) -> Column:
    """The number of bases that each row covers in genome `side`."""
    lengths: Column = matches[f"end_{side}"] - matches[f"start_{side}"]
    return lengths


def scores(matches: Matches) -> Column:
    """Each alignment's score, or each anchor's weight."""
    return matches["score" if "score" in matches else "weight"]


def covered(matches: Matches, side: str, rows: Column | slice = slice(None)) -> Intervals:
    """The bases of genome `side` that lie in any of these `rows`."""
    return Intervals.of(*(matches[f"{name}_{side}"][rows] for name in ("seq", "start", "end")))


def identities(matches: Matches) -> Column:
    """Each row's identity: that of its alignment, or else of the letters compared (residues, if translated)."""
    if "identity" in matches:
        return matches["identity"]
    letters = spans(matches, "a") / np.where(matches["frame"] == 0, 1, 3)
    shares: Column = np.clip(1 - matches["mismatches"] / letters, 0, 1)
    return shares


def knows_identity(matches: Matches) -> bool:
    """Whether `identities` means anything: a plain table's mismatches are 0 only for want of a figure."""
    return "identity" in matches or matches.a.is_measured or bool(matches["mismatches"].any())


def is_mostly_translated(matches: Matches) -> bool:
    """Whether the translated rows have more than half of the weight."""
    return bool(2 * matches["weight"][matches["frame"] != 0].sum() > matches["weight"].sum())
