"""The closing words of the tools that find MEMs."""

from collections.abc import Mapping
from typing import Any

from killick.core.wording import counted


def skipped_seeds(findings: Mapping[str, Any]) -> str:
    """A line on what the cap left out, or nothing."""
    if not findings.get("skipped_seeds"):
        return ""
    matches = counted(findings["skipped_seed_matches"], "match", "matches")
    seeds = counted(findings["skipped_seeds"], "seed")
    return f"Skipped {seeds} in repeats, with {matches}; --max-occurrences 0 skips none.\n"
