"""Expected failures. Each message is one sentence: the file, the line, what is wrong, and the remedy."""

import warnings


class KillickError(Exception):
    """A failure that the user can mend."""


class DataError(KillickError):
    """A file cannot be read or written, or does not hold what it should."""


class UsageError(KillickError, ValueError):
    """An option is out of range, or at odds with another."""


class KillickWarning(UserWarning):
    """Something was left out or assumed, and the run went on."""


def warn(message: str) -> None:
    warnings.warn(message, KillickWarning, stacklevel=3)


def quoted(text: str, limit: int = 60) -> str:
    """Quote users' text for a message: short, on one line, and with no control characters."""
    return repr(text if len(text) <= limit else text[: limit - 3] + "...")
