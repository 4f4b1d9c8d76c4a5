"""Threads for compiled work that has released the GIL."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextvars import copy_context
from itertools import pairwise
from typing import TypeVar

from killick.core.limits import MAX_THREADS, require_integer
from killick.core.progress import track

Job = TypeVar("Job")
Result = TypeVar("Result")


def ordered_map(work: Callable[[Job], Result], jobs: Sequence[Job], threads: int, label: str = "") -> Iterator[Result]:
    """Do the jobs, and give their results in order, few waiting at a time. A `label` asks for a progress bar."""
    threads = min(require_integer("--threads", threads, 1, MAX_THREADS), len(jobs))
    return track(map(work, jobs) if threads <= 1 else _threaded(work, jobs, threads), label, len(jobs))


def split_range(total: int, size: int) -> list[tuple[int, int]]:
    """Cut `range(total)` into (start, stop) pairs of at most `size` numbers."""
    return list(pairwise([*range(0, total, size), total]))


def _threaded(work: Callable[[Job], Result], jobs: Sequence[Job], threads: int) -> Iterator[Result]:
    from concurrent.futures import Future, ThreadPoolExecutor

    pool = ThreadPoolExecutor(threads)
    waiting: deque[Future[Result]] = deque()
    try:
        for job in jobs:
            # In the caller's context, an output is held back with the others, as it would be without threads.
            waiting.append(pool.submit(copy_context().run, work, job))
            if len(waiting) > 4 * threads:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)
