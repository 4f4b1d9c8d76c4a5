"""The features of a file that cannot be read. They are left out with one warning, and cost no genome."""

from killick.core.errors import DataError, warn

# The share of a gene file's features that may be unreadable. More is a fault of the file, such as swapped columns.
_MAX_SHARE = 0.1


class Unreadable:
    """Counts the features that were left out, and keeps the first one's error for the message."""

    def __init__(self) -> None:
        self._first: DataError | None = None
        self._count = 0

    def add(self, error: DataError) -> None:
        self._first = self._first or error
        self._count += 1

    def warn(self) -> None:
        if self._first:
            left_out = "it is" if self._count == 1 else f"it and {self._count - 1:,} more are"
            warn(f"{str(self._first).removesuffix('.')} (for now {left_out} left out).")

    def warn_or_refuse(self, readable: int) -> None:
        """For a file that was given for its genes alone, of which `readable` were read."""
        is_widespread = self._count > max(1, _MAX_SHARE * (readable + self._count))
        if self._first and (is_widespread or not readable):
            raise self._first
        self.warn()
