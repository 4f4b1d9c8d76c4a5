"""Outputs that appear whole or not at all."""

import errno
import io
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import BinaryIO

from killick.core.errors import DataError
from killick.core.paths import STANDARD_STREAM, StrPath, output_name

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)

_unfinished: set[str] = set()
_held_back: ContextVar[list[tuple[str, str]] | None] = ContextVar("held_back", default=None)


@contextmanager
def atomic_output(path: StrPath) -> Iterator[BinaryIO]:
    """Open a stream that replaces `path` when the block succeeds. `-`, pipes and devices are written directly."""
    name = os.fspath(path)
    try:
        if name == STANDARD_STREAM:
            with _standard_output() as stream:
                yield stream
        elif _is_stream(name):
            with open(name, "ab") as stream:
                yield stream
        else:
            with _replacing(os.path.realpath(name)) as stream:
                yield stream
    except BrokenPipeError:
        raise
    except OSError as error:
        raise cannot_write(name, error) from error


@contextmanager
def outputs_together() -> Iterator[None]:
    """Hold back the outputs written in the block, so that a failure leaves every earlier file as it was."""
    if _held_back.get() is not None:
        yield
        return
    held: list[tuple[str, str]] = []
    token = _held_back.set(held)
    try:
        yield
        for temporary, final in held:
            try:
                _publish(temporary, final)
            except OSError as error:
                raise cannot_write(final, error) from error
    finally:
        _held_back.reset(token)
        for temporary, _ in held:
            _discard(temporary)


def write_text(path: StrPath, pieces: str | Iterable[str]) -> None:
    with atomic_output(path) as stream:
        for piece in [pieces] if isinstance(pieces, str) else pieces:
            stream.write(piece.encode(errors="replace"))


def discard_unfinished() -> None:
    """Remove the temporary files of every output that is still being written."""
    for temporary in list(_unfinished):
        _discard(temporary)


def check_output(output: StrPath, inputs: Iterable[StrPath]) -> None:
    """Refuse, before any work is done, an output that cannot be made or that would replace an input."""
    name = os.fspath(output)
    if name == STANDARD_STREAM:
        return
    if os.path.isdir(name) or not os.path.basename(name):
        raise DataError(f"{name} is a folder; name a file to write instead.")
    if not os.path.isdir(os.path.dirname(name) or "."):
        raise DataError(f"Cannot write {name}: its folder does not exist; create it or choose another place.")
    if not _is_stream(name) and not os.access(os.path.dirname(os.path.realpath(name)), os.W_OK | os.X_OK):
        raise DataError(f"Cannot write {name}: its folder is read-only; choose another place.")
    if os.path.isfile(name) and any(_is_same_file(source, name) for source in inputs):
        raise DataError(f"Writing {name} would overwrite an input; choose another name for the output.")


def make_folder(path: StrPath) -> None:
    try:
        os.makedirs(path, exist_ok=True)
    except OSError as error:
        raise cannot_write(path, error) from error


def cannot_write(path: StrPath, error: OSError) -> DataError:
    reason = (os.strerror(error.errno) if error.errno else str(error)).lower()
    remedy = "make room or choose another place" if error.errno in _NO_ROOM else "choose another place"
    return DataError(f"Cannot write {output_name(path)}: {reason}; {remedy}.")


@contextmanager
def _standard_output() -> Iterator[BinaryIO]:
    if sys.stdout is None:
        raise OSError("it is closed")
    sys.stdout.flush()
    if isinstance(sys.stdout.buffer, io.FileIO):
        # Under PYTHONUNBUFFERED, a write may take only part of what it is given.
        with open(sys.stdout.fileno(), "wb", closefd=False) as stream:
            yield stream
    else:
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()


def _is_same_file(source: StrPath, name: str) -> bool:
    with suppress(OSError):
        return os.path.samestat(os.fstat(0) if source == STANDARD_STREAM else os.stat(source), os.stat(name))
    return False


def _is_stream(name: str) -> bool:
    # /dev/stdout may lead to a regular file, which the shell holds open and so must not be replaced.
    if os.path.abspath(name).startswith(("/dev/stdout", "/dev/stderr", "/dev/fd/")):
        return True
    return os.path.exists(name) and not os.path.isfile(name)


@contextmanager
def _replacing(final: str) -> Iterator[BinaryIO]:
    temporary = os.path.join(os.path.dirname(final), f".killick-{os.urandom(6).hex()}.part")
    _unfinished.add(temporary)
    try:
        with open(temporary, "xb") as stream:
            yield stream
            _sync(stream)
        with suppress(OSError):
            os.chmod(temporary, stat.S_IMODE(os.stat(final).st_mode))
        held = _held_back.get()
        if held is None:
            _publish(temporary, final)
        else:
            held.append((temporary, final))
    except BaseException:
        _discard(temporary)
        raise


def _sync(stream: BinaryIO) -> None:
    """Force the content to disk. A network disk may say only now that it is full; a few cannot be synchronised."""
    stream.flush()
    try:
        os.fsync(stream.fileno())
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOTSUP):
            raise


def _publish(temporary: str, final: str) -> None:
    os.replace(temporary, final)
    _unfinished.discard(temporary)


def _discard(temporary: str) -> None:
    with suppress(OSError):
        os.unlink(temporary)
    _unfinished.discard(temporary)
