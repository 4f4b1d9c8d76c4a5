"""Progress bars, shown only by the command line, on a terminal, and once work has lasted a while."""

import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

Item = TypeVar("Item")

# Quicker work would only flash a bar, and pay for importing tqdm.
_PATIENCE_SECONDS = 0.7
_shown: ContextVar[bool] = ContextVar("shown", default=False)


@contextmanager
def showing_progress(shown: bool) -> Iterator[None]:
    token = _shown.set(shown)
    try:
        yield
    finally:
        _shown.reset(token)


def track(items: Iterable[Item], label: str, total: int) -> Iterator[Item]:
    """Pass the items on, with a bar if they are slow to come."""
    remaining = iter(items)
    if not (label and _shown.get()):
        yield from remaining
        return
    deadline = time.monotonic() + _PATIENCE_SECONDS
    for done, item in enumerate(remaining, 1):
        yield item
        if time.monotonic() > deadline and done < total:
            from tqdm import tqdm

            layout = "{desc} {percentage:3.0f}% |{bar:30}| {remaining} left"
            yield from tqdm(remaining, label, total, leave=False, initial=done, bar_format=layout)
