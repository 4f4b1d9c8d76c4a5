"""The third state of a base, beside conserved and found in one genome only: the search did not look at it."""

from killick.tables.intervals import Intervals
from killick.tables.matches import Matches
from killick.tables.measures import covered


def not_searched(matches: Matches, side: str) -> Intervals:
    """The bases of genome `side` that could start no match, and that no match reached from outside either."""
    skipped = matches.not_searched["ab".index(side)]
    return skipped - covered(matches.kept(), side) if len(skipped) else skipped
