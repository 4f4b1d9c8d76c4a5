"""Rows from other programs that have gaps but no CIGAR. They say where a match lies, but not which bases pair."""

from killick.core.errors import DataError
from killick.tables.matches import Column, Matches
from killick.tables.measures import spans

# A finding of `import`. Gaps may cancel out, so equal spans alone do not show that a row has none.
GAPPED_ROWS = "gapped_rows"


def surely_gap_free(anchors: Matches) -> Column:
    """A mask of the rows, of a table without CIGARs, whose bases pair in order from end to end."""
    mask: Column = (spans(anchors, "a") == spans(anchors, "b")) & (not anchors.setting(GAPPED_ROWS))
    return mask


def hides_gaps(matches: Matches) -> bool:
    """Whether a row may have gaps that no CIGAR places."""
    return "cigar" not in matches and not surely_gap_free(matches).all()


def require_placed_gaps(matches: Matches, purpose: str) -> None:
    """Refuse a table that hides gaps. `purpose` names what needs them, as in "which MAF needs"."""
    if hides_gaps(matches):
        problem = f"{matches.source} has rows with gaps but no CIGAR, which {purpose} needs"
        raise DataError(f"{problem}; run chain-align on it first, or import a PAF made with 'minimap2 -c'.")
