"""Threads for compiled work that has released the GIL."""

import operator
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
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


@contextmanager
def in_background(threads: int, in_turn: bool = False) -> Iterator[Callable[[Callable[[], object]], object]]:
    """Give a function that starts a job and lets the caller go on. The block ends when all the jobs have.

    With one thread, a job is done at once. If `in_turn`, starting a job waits for the one before it.
    """
    if threads <= 1:
        yield operator.call
        return
    from concurrent.futures import Future, ThreadPoolExecutor

    pool = ThreadPoolExecutor(threads - 1)
    started: list[Future[object]] = []

    def start(job: Callable[[], object]) -> None:
        if in_turn and started:
            started.pop().result()
        started.append(pool.submit(copy_context().run, job))

    try:
        yield start
        for future in started:
            future.result()
    finally:
        pool.shutdown(cancel_futures=True)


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
