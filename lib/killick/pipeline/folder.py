"""The folder that a comparison writes: all of its files, or none."""

import json
import os
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress

from killick.core.errors import DataError, UsageError
from killick.core.output import check_output, make_folder, outputs_together
from killick.core.paths import STANDARD_STREAM, StrPath


def check_folder(folder: StrPath, inputs: Iterable[StrPath], own_files: Collection[str], tool: str) -> None:
    name, inputs = os.fspath(folder), list(inputs)
    if name == STANDARD_STREAM:
        raise UsageError(f"{tool} writes several files; name a folder with -o.")
    if os.path.isdir(name):
        for file in own_files:
            check_output(os.path.join(name, file), inputs)
    elif os.path.lexists(name):
        raise DataError(f"{name} is a file, but {tool} writes a folder; choose another name with -o.")


@contextmanager
def replacing_results(folder: StrPath, files: Collection[str], own_files: Collection[str]) -> Iterator[None]:
    """Write `files` in the block. Those of an earlier run that this one does not make are then removed."""
    is_new, outdated = not os.path.isdir(folder), _earlier_files(folder).intersection(own_files).difference(files)
    make_folder(folder)
    try:
        with outputs_together():
            yield
    except BaseException:
        if is_new:
            with suppress(OSError):
                os.rmdir(folder)
        raise
    for file in outdated:
        with suppress(OSError):
            os.unlink(os.path.join(folder, file))


def _earlier_files(folder: StrPath) -> set[str]:
    with (
        suppress(OSError, ValueError, LookupError, TypeError),
        open(os.path.join(folder, "summary.json"), "rb") as stream,
    ):
        return set(json.load(stream)["files"])
    return set()
