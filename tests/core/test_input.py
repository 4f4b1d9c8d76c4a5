import bz2
import gzip
import io
import lzma
import sys
import tarfile
import zipfile

import pyarrow as pa
import pytest
from Bio import bgzf

from killick import DataError, KillickWarning, UsageError
from killick.core import input as text_input
from killick.core.input import open_text

LINES = [f"line {number} of Müller's" for number in range(400)]
TEXT = "\n".join(LINES) + "\n"
RAW = TEXT.encode()


def zstd(content):
    return pa.compress(content, "zstd", asbytes=True)


def bgzip(content):
    class Kept(io.BytesIO):
        mode = "wb"

        def close(self):
            pass

    with bgzf.BgzfWriter(fileobj=(sink := Kept())) as writer:
        writer.write(content)
    return sink.getvalue()


def archive(kind):
    sink = io.BytesIO()
    if kind == "zip":
        with zipfile.ZipFile(sink, "w") as bundle:
            bundle.writestr("a.fa", ">a\nACGT\n")
    else:
        with tarfile.open(fileobj=sink, mode="w:gz") as bundle:
            bundle.addfile(tarfile.TarInfo("a.fa"))
    return sink.getvalue()


COMPRESSORS = {"gzip": gzip.compress, "bgzip": bgzip, "bzip2": bz2.compress, "xz": lzma.compress, "zstd": zstd}
FORMS = {
    **{name: compress(RAW) for name, compress in COMPRESSORS.items()},
    **{f"{name} in members": compress(RAW[:999]) + compress(RAW[999:]) for name, compress in COMPRESSORS.items()},
    **{name: TEXT.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "latin-1")},
    "gzip twice": gzip.compress(gzip.compress(RAW)),
    "gzip padded with zeros": gzip.compress(RAW) + bytes(100),
    "CRLF": RAW.replace(b"\n", b"\r\n"),
    "CR": RAW.replace(b"\n", b"\r"),
    "CR CR LF": RAW.replace(b"\n", b"\r\r\n"),
    "no final newline": RAW[:-1],
    "all at once": lzma.compress(TEXT.replace("\n", "\r\n").encode("utf-16")),
    "joined files with marks": b"".join(f"{line}\n".encode("utf-8-sig") for line in LINES),
}


@pytest.fixture
def lines_of(tmp_path):
    def read(content, name="data.dat"):
        (tmp_path / name).write_bytes(content)
        with open_text(tmp_path / name) as text:
            return list(text.lines())

    return read


@pytest.mark.parametrize("chunk_bytes", [7, 1 << 18])
@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_lines(lines_of, monkeypatch, form, chunk_bytes):
    monkeypatch.setattr(text_input, "CHUNK_BYTES", chunk_bytes)
    monkeypatch.setattr(text_input, "HEAD_BYTES", 40)
    assert lines_of(FORMS[form]) == LINES


def test_the_suffix_is_ignored(lines_of):
    assert lines_of(RAW, "plain text.gz") == lines_of(bz2.compress(RAW), "bzip2.xz") == LINES


def test_gzip_is_read_where_there_is_no_isal(lines_of, monkeypatch):
    monkeypatch.setitem(sys.modules, "isal.igzip", None)
    assert lines_of(gzip.compress(RAW)) == LINES


@pytest.mark.parametrize("kept", [12, 200, -3])
@pytest.mark.parametrize("name", COMPRESSORS)
@pytest.mark.filterwarnings("ignore::killick.KillickWarning")
def test_a_cut_off_archive_is_refused(lines_of, name, kept):
    with pytest.raises(DataError, match=r"data\.dat is a cut-off or damaged archive"):
        lines_of(COMPRESSORS[name](RAW)[:kept])


def test_a_gzip_checksum_is_checked(lines_of):
    content = bytearray(gzip.compress(RAW))
    content[-6] ^= 1
    with pytest.raises(DataError, match="damaged archive"):
        lines_of(content)


def test_bgzip_cut_between_blocks_is_noticed(lines_of):
    with pytest.warns(KillickWarning, match="may be cut off"):
        lines_of(bgzip(RAW)[:-28])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"\n<!DOCTYPE html>\n<html>", "web page"),
        (gzip.compress(b"<html><body>404"), "web page"),
        (archive("zip"), "zip archive"),
        (archive("tar"), "tar archive"),
        (b"{\\rtf1 >a", "rich-text"),
        (b"version https://git-lfs.github.com/spec/v1\n", "Git LFS"),
        (b"PAR1\x15\x04", "Parquet or Arrow table"),
        (b"\x89PNG\r\n\x1a\n\0\0\0", "not a text file"),
        (TEXT.encode("utf-16")[:-1], "damaged UTF-16"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_not_text_is_named(lines_of, content, cause):
    with pytest.raises(DataError, match=cause):
        lines_of(content)


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(RAW))))
    with open_text("-") as text:
        assert (text.name, list(text.lines())) == ("standard input", LINES)


def test_what_cannot_be_opened(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "stdin", None)
    for path, cause in ((tmp_path, "is a folder"), (tmp_path / "absent", "no such file"), ("-", "it is closed")):
        with pytest.raises(DataError, match=cause), open_text(path):
            pass
    with pytest.raises(UsageError, match="by its path"), open_text(0):
        pass
