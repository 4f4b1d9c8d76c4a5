"""The one way in for text: any compression, encoding and line end, from a file, a pipe or standard input."""

import codecs
import io
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from importlib import import_module
from itertools import chain
from typing import IO, Any, BinaryIO, Literal, NamedTuple

from killick.core.errors import DataError, UsageError, quoted, warn
from killick.core.paths import STANDARD_STREAM, StrPath, input_name

# Small enough to stay in the processor's cache between decoding and parsing.
CHUNK_BYTES = 1 << 18
# What a format is recognised by: room for a long preamble of comments.
HEAD_BYTES = 1 << 16

# Compressions inside one another, as when a server gzips a .gz file again.
_MAX_LAYERS = 3
_BGZIP_END = bytes.fromhex("1f8b08040000000000ff0600424302001b0003000000000000000000")
_Compression = Literal["gz", "bz2", "xz", "zst"]
# Parallel zstd starts with a skippable frame.
_COMPRESSIONS: dict[bytes, _Compression] = {
    b"\x1f\x8b": "gz",
    b"\xfd7zXZ\0": "xz",
    b"\x28\xb5\x2f\xfd": "zst",
    b"\x50\x2a\x4d\x18": "zst",
}
_COMPRESSIONS |= {b"BZh%d%s" % (level, mark): "bz2" for level in range(1, 10) for mark in (b"1AY&SY", b"\x17rE8P")}
_MARKED_ENCODINGS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
TWOBIT_SIGNATURES = (b"\x43\x27\x41\x1a", b"\x1a\x41\x27\x43")
SNAPGENE_SIGNATURE = b"\t\0\0\0\x0eSnapGene"
_A_TABLE = "a Parquet or Arrow table, not text; check the order of the arguments"
_NOT_TEXT = {
    b"PAR1\x15": _A_TABLE,
    b"ARROW1\0": _A_TABLE,
    b"\xff\xff\xff\xff": _A_TABLE,
    b"PK\x03\x04": "a zip archive or an office document; unpack it, or save it as plain text",
    b"\xd0\xcf\x11\xe0": "an office document; save it as plain text",
    b"{\\rtf": "a rich-text document; save it as plain text",
    b"%PDF-": "a PDF document; get the data as plain text",
    b"BAM\x01": "a BAM file of reads; give an assembled genome",
    **dict.fromkeys(TWOBIT_SIGNATURES, "a 2bit file, which holds only a genome's bases; check the order of the files"),
    SNAPGENE_SIGNATURE: "a SnapGene file, which holds a genome; check the order of the files",
    b"version https://git-lfs": "a Git LFS pointer, not the data; fetch the file with 'git lfs pull'",
}
_WEB_PAGE_STARTS = (b"<!doctype", b"<html", b"<?xml", b"<head", b"<body", b"<!--")


class TextInput:
    """Text with LF line ends and no byte-order mark. `head` is its beginning; the whole can be read once."""

    def __init__(self, name: str, chunks: Iterator[bytes]) -> None:
        self.name = name
        self.head, self._rest = _peek(chunks)

    def chunks(self) -> Iterator[bytes]:
        return chain([self.head], self._rest)

    def lines(self) -> Iterator[str]:
        """Every line, without its end."""
        unfinished: list[bytes] = []
        for chunk in self.chunks():
            whole, line_end, rest = chunk.rpartition(b"\n")
            if line_end:
                yield from _decoded_lines(b"".join([*unfinished, whole]))
                unfinished.clear()
            unfinished.append(rest)
        if any(unfinished):
            yield from _decoded_lines(b"".join(unfinished))

    def error(self, line: int, problem: str) -> DataError:
        """Make the error for a line, counted from 1. `problem` ends with the remedy."""
        return DataError(f"{self.name}, line {line}: {problem}.")


class BinaryInput(NamedTuple):
    """The whole of a file that is not text."""

    name: str
    content: bytes

    def error(self, _line: int, problem: str) -> DataError:
        """Make an error as `TextInput` does; there are no lines to name."""
        return DataError(f"{self.name}: {problem}.")


@contextmanager
def open_text(path: StrPath) -> Iterator[TextInput]:
    """Open a file as text. What is not text, a web page or a damaged archive is a DataError."""
    with open_bytes(path) as raw:
        yield _as_text(raw, input_name(path))


@contextmanager
def open_text_or_binary(path: StrPath, signatures: tuple[bytes, ...]) -> Iterator[TextInput | BinaryInput]:
    """Open a file as text, unless it starts with one of the signatures."""
    with open_bytes(path) as raw:
        head, rest = _peek(raw)
        if head.startswith(signatures):
            yield BinaryInput(input_name(path), b"".join([head, *rest]))
        else:
            yield _as_text(chain([head], rest), input_name(path))


@contextmanager
def open_bytes(path: StrPath) -> Iterator[Iterator[bytes]]:
    """A file's bytes in chunks, decompressed."""
    if not isinstance(path, str | os.PathLike):
        raise UsageError(f"A file must be given by its path, not as {type(path).__name__}.")
    name = input_name(path)
    with ExitStack() as stack:
        try:
            stream = _stdin() if os.fspath(path) == STANDARD_STREAM else stack.enter_context(open(path, "rb"))
        except OSError as error:
            raise _cannot_read(name, error) from error
        head, rest = _peek(_file_chunks(stream, name))
        for _ in range(_MAX_LAYERS):
            compression = next((kind for magic, kind in _COMPRESSIONS.items() if head.startswith(magic)), None)
            if compression:
                head, rest = _peek(_decompressed(chain([head], rest), compression, name))
        yield chain([head], rest)


def decode(raw: bytes) -> str:
    """Decode as UTF-8 if it is that, else as the Windows superset of Latin-1."""
    for encoding in ("utf-8", "cp1252"):
        try:
            return raw.decode(encoding)
        except UnicodeDecodeError:
            continue
    return raw.decode("latin-1")


def examples(names: Sequence[str]) -> str:
    """The first few of a file's names, for a message."""
    return ", ".join(map(quoted, names[:3])) + (", ..." if len(names) > 3 else "")


def _as_text(raw: Iterator[bytes], name: str) -> TextInput:
    text = TextInput(name, _with_unix_line_ends(_without_encoding(raw, name)))
    _require_text(text.head, name)
    return text


def _decoded_lines(raw: bytes) -> Iterable[str]:
    if raw.isascii():
        return raw.decode().split("\n")
    # Files joined with cat keep their byte-order marks.
    return (decode(line.removeprefix(codecs.BOM_UTF8)) for line in raw.split(b"\n"))


def _peek(chunks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    head = b""
    for chunk in chunks:
        head += chunk
        if len(head) >= HEAD_BYTES:
            break
    return head, chunks


def _stdin() -> BinaryIO:
    if sys.stdin is None:
        raise DataError("Cannot read standard input: it is closed; name a file instead.")
    return sys.stdin.buffer


def _cannot_read(name: str, error: OSError) -> DataError:
    if isinstance(error, IsADirectoryError):
        return DataError(f"{name} is a folder; name a file in it instead.")
    return DataError(f"Cannot read {name}: {str(error.strerror or error).lower()}; check the path.")


def _file_chunks(stream: IO[bytes], name: str) -> Iterator[bytes]:
    try:
        while chunk := stream.read(CHUNK_BYTES):
            yield chunk
    except OSError as error:
        raise _cannot_read(name, error) from error


class _ChunkStream(io.RawIOBase):
    """Chunks as the file that a decompressor wants."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = chunks
        self._waiting = memoryview(b"")

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        self._waiting = self._waiting or memoryview(next(self._chunks, b""))
        size = min(len(buffer), len(self._waiting))
        buffer[:size], self._waiting = self._waiting[:size], self._waiting[size:]
        return size


def _decompressed(chunks: Iterator[bytes], compression: _Compression, name: str) -> Iterator[bytes]:
    if compression == "gz":
        chunks = _watching_for_bgzip_end(chunks, name)
    try:
        with _decompressor(io.BufferedReader(_ChunkStream(chunks)), compression) as stream:
            while chunk := stream.read(CHUNK_BYTES):
                yield chunk
    except (DataError, MemoryError, ImportError, Warning):
        raise
    except Exception as error:  # Each decompressor has exceptions of its own, with no common base.
        raise DataError(f"{name} is a cut-off or damaged archive; download or copy it again.") from error


def _decompressor(stream: BinaryIO, compression: _Compression) -> Any:
    if compression == "gz":
        # Importing xopen takes longer than reading a bacterium, so the commonest case goes straight to its back end.
        with suppress(ImportError):
            return import_module("isal.igzip").open(stream)
    from xopen import xopen

    return xopen(stream, "rb", threads=0, format=compression)


def _watching_for_bgzip_end(chunks: Iterator[bytes], name: str) -> Iterator[bytes]:
    """Pass the chunks on, and warn of a bgzip file cut off between two blocks, which is still sound gzip."""
    head, rest = _peek(chunks)
    tail = b""
    for chunk in chain([head], rest):
        tail = (tail + chunk[-len(_BGZIP_END) :])[-len(_BGZIP_END) :]
        yield chunk
    if head[10:16] == _BGZIP_END[10:16] and tail != _BGZIP_END:
        warn(f"{name} lacks bgzip's end marker and may be cut off.")


def _without_encoding(chunks: Iterator[bytes], name: str) -> Iterator[bytes]:
    head, rest = _peek(chunks)
    encoding = _wide_encoding(head)
    if encoding is None:
        yield head.removeprefix(codecs.BOM_UTF8)
        yield from rest
        return
    try:
        for text in codecs.iterdecode(chain([head], rest), encoding):
            yield text.encode()
    except UnicodeError as error:
        raise DataError(f"{name} is cut-off or damaged {encoding[:6].upper()} text; save it again as UTF-8.") from error


def _wide_encoding(head: bytes) -> str | None:
    for mark, encoding in _MARKED_ENCODINGS.items():
        if head.startswith(mark):
            return encoding
    return {b"\1\0\1\0": "utf-16-le", b"\0\1\0\1": "utf-16-be"}.get(bytes(map(bool, head[:4])))


def _with_unix_line_ends(chunks: Iterator[bytes]) -> Iterator[bytes]:
    held = b""
    for chunk in chunks:
        if held or b"\r" in chunk:
            chunk = held + chunk
            # A line end may straddle two chunks. CR CR LF is what converting a file twice leaves.
            kept = max(len(chunk.rstrip(b"\r")), len(chunk) - 2)
            chunk, held = chunk[:kept], chunk[kept:]
            chunk = chunk.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        yield chunk
    yield b"\n" * len(held)


def _require_text(head: bytes, name: str) -> None:
    for magic, problem in _NOT_TEXT.items():
        if head.startswith(magic):
            raise DataError(f"{name} is {problem}.")
    if head[257:262] == b"ustar" and b"\0" in head[:257]:
        raise DataError(f"{name} is a tar archive; unpack it and name a file from it.")
    if head.lstrip()[:16].lower().startswith(_WEB_PAGE_STARTS):
        raise DataError(f"{name} is a web page, not data; download the raw file again.")
    if b"\0" in head[:512]:
        raise DataError(f"{name} is not a text file; check that it is the right one.")
