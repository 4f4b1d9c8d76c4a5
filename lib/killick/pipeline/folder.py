"""The folder that a comparison writes: all of its files, or none."""

import json
import os
import shutil
import tempfile
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from killick.core.errors import DataError, UsageError
from killick.core.output import atomic_output, cannot_write, check_output, make_folder, outputs_together
from killick.core.paths import STANDARD_STREAM, StrPath
from killick.tables.files import write_parquet
from killick.tables.matches import Matches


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


class EarlyTables:
    """Tables that are ready long before the rest of a folder. They wait on its disk, in files without names, of which
    even a killed run leaves nothing.
    """

    def __init__(self, folder: StrPath) -> None:
        self.folder = os.fspath(folder)
        self._waiting: dict[str, BinaryIO] = {}

    def add(self, file: str, table: Matches) -> None:
        path, place = os.path.join(self.folder, file), os.path.abspath(self.folder)
        while not os.path.isdir(place):
            place = os.path.dirname(place)
        try:
            stream = self._waiting[path] = tempfile.TemporaryFile(dir=place)  # noqa: SIM115
            write_parquet(table, stream)
            stream.seek(0)
        except OSError as error:
            raise cannot_write(path, error) from error

    def write(self) -> None:
        """Copy the tables into the folder."""
        for path, stream in self._waiting.items():
            with atomic_output(path) as output:
                shutil.copyfileobj(stream, output)

    def close(self) -> None:
        for stream in self._waiting.values():
            # What a full disk did not take is no longer wanted.
            with suppress(OSError):
                stream.close()


def _earlier_files(folder: StrPath) -> set[str]:
    with (
        suppress(OSError, ValueError, LookupError, TypeError),
        open(os.path.join(folder, "summary.json"), "rb") as stream,
    ):
        return set(json.load(stream)["files"])
    return set()
