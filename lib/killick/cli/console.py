"""The executables' entry points: what only a process of its own may do."""

import _thread
import gc
import os
import signal
import sys
from contextlib import suppress
from functools import partial
from typing import NoReturn

from killick.cli.main import PIPE_CLOSED, main
from killick.core.output import discard_unfinished


def _start(*tool: str) -> NoReturn:
    # Left alone, BLAS and Arrow start a thread for every core.
    for variable in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ[variable] = "1"
    # Tables are local files, and Arrow does without its remote file systems, which take long to load.
    for remote in ("azurefs", "gcsfs", "hdfs", "s3fs"):
        sys.modules[f"pyarrow._{remote}"] = None  # type: ignore[assignment]
    # Collecting while the libraries load finds nothing and costs a tenth of a small run.
    gc.set_threshold(200_000)
    # In seconds. A thread between two compiled jobs would otherwise wait 5 ms for one that runs Python.
    sys.setswitchinterval(0.0005)
    _watch_signals()
    status = main([*tool, *sys.argv[1:]])
    try:
        sys.stdout.flush()
    except OSError as error:
        status = status or (PIPE_CLOSED if isinstance(error, BrokenPipeError) else 1)
    with suppress(OSError):
        sys.stderr.flush()
    # Every output is closed; tearing down NumPy and Arrow would only take time.
    os._exit(status)


def _watch_signals() -> None:
    """Stop on Ctrl-C or kill. Python's handlers wait for a compiled loop to return, so a thread listens too."""
    heard, told = os.pipe()
    os.set_blocking(told, False)
    signal.set_wakeup_fd(told)
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, lambda received, _: _stop(received))
    _thread.start_new_thread(lambda: _stop(os.read(heard, 1)[0]), ())


def _stop(signal_number: int) -> NoReturn:
    discard_unfinished()
    os._exit(128 + signal_number)


killick = _start
find_mums = partial(_start, "find-mums")
find_xmismatch = partial(_start, "find-xmismatch")
game_filter = partial(_start, "game-filter")
maxmin_cluster = partial(_start, "maxmin-cluster")
mincard_cluster = partial(_start, "mincard-cluster")
msa = partial(_start, "msa")
evaluate = partial(_start, "evaluate")
