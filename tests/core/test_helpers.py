import threading
import time

import numpy as np
import pytest

from killick import UsageError
from killick.core.backend import use_vectors
from killick.core.errors import quoted
from killick.core.limits import require_integer, require_number
from killick.core.parallel import in_background, ordered_map, split_range
from killick.core.ranges import cut_into_cells, expanded
from killick.core.wording import bases, counted


def test_results_keep_the_order_of_the_jobs():
    second_is_done = threading.Event()

    def work(job):
        assert job or second_is_done.wait(10)
        second_is_done.set()
        return job

    assert list(ordered_map(work, range(50), 2)) == list(range(50))


@pytest.mark.parametrize("threads", [1, 3])
def test_a_failing_job_fails_the_run(threads):
    with pytest.raises(ZeroDivisionError):
        list(ordered_map(lambda job: 1 / job, range(-20, 20), threads))


def test_a_job_in_the_background_runs_beside_its_caller_and_is_waited_for():
    caller_went_on, done = threading.Event(), []
    with in_background(2) as start:
        start(lambda: done.append(caller_went_on.wait(10)))
        caller_went_on.set()
    assert done == [True]


@pytest.mark.parametrize("threads", [1, 4])
def test_jobs_in_turn_keep_their_order(threads):
    done = []
    with in_background(threads, in_turn=True) as start:
        for job in range(20):
            start(lambda job=job: (time.sleep(0.002 * (job % 2 == 0)), done.append(job)))
    assert done == list(range(20))


@pytest.mark.parametrize("threads", [1, 3])
def test_a_failing_job_in_the_background_fails_the_run(threads):
    with pytest.raises(ZeroDivisionError), in_background(threads) as start:
        start(lambda: 1 / 0)


def test_spans():
    assert (split_range(0, 3), split_range(6, 3), split_range(7, 3)) == ([], [(0, 3), (3, 6)], [(0, 3), (3, 6), (6, 7)])


@pytest.mark.parametrize("value", [0, 11, True, "5", None, float("nan")])
@pytest.mark.parametrize("require", [require_integer, require_number])
def test_values_out_of_range(require, value):
    assert require("-k", np.int32(10), 1, 10) == 10
    with pytest.raises(UsageError, match=r"-k must be .* from 1 to 10"):
        require("-k", value, 1, 10)


def test_an_unknown_back_end(monkeypatch):
    monkeypatch.setenv("KILLICK_BACKEND", "mmx")
    with pytest.raises(UsageError, match="KILLICK_BACKEND"):
        use_vectors()


def test_wording():
    assert [bases(count) for count in (7, 1500, 999_999, 3.1e9)] == ["7 bp", "1.5 kb", "1 Mb", "3.1 Gb"]
    assert (counted(1, "gene"), counted(1200, "gene")) == ("1 gene", "1,200 genes")
    assert quoted("a\n\x1b" + "x" * 99, 8) == r"'a\n\x1bxx...'"


def test_ranges_are_expanded_and_cut_into_cells(monkeypatch):
    monkeypatch.setattr("killick.core.ranges._SORTED_AT_ONCE", 3)
    starts, ends = np.array([5, 2, 7, 4]), np.array([7, 2, 8, 7])
    assert [part.tolist() for part in expanded(starts, ends)] == [[0, 0, 2, 3, 3, 3], [5, 6, 7, 4, 5, 6]]
    assert [part.tolist() for part in cut_into_cells(starts, ends)] == [[2, 4, 5, 7, 8], [2, 0, 3, 1], [3, 0, 4, 3]]
    assert [len(part) for part in cut_into_cells(starts[:0], ends[:0])] == [0, 0, 0]
