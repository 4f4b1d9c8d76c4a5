import errno
import os

import pytest

from killick import DataError
from killick.core.output import atomic_output, check_output, discard_unfinished, outputs_together, write_text


@pytest.fixture
def earlier(tmp_path):
    (tmp_path / "out").write_text("earlier")
    return tmp_path / "out"


def contents(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


def failing(number):
    def fail(*_):
        raise OSError(number, os.strerror(number))

    return fail


def test_the_earlier_file_stays_until_the_new_one_is_whole(earlier):
    earlier.chmod(0o640)
    with atomic_output(earlier) as stream:
        stream.write(b"new")
        stream.flush()
        assert earlier.read_text() == "earlier"
    assert contents(earlier.parent) == {"out": "new"}
    assert earlier.stat().st_mode & 0o777 == 0o640


@pytest.mark.parametrize("error", [KeyboardInterrupt, MemoryError, DataError])
def test_a_failure_leaves_nothing_behind(earlier, error):
    with pytest.raises(error), atomic_output(earlier) as stream:
        stream.write(b"half")
        raise error
    assert contents(earlier.parent) == {"out": "earlier"}


def test_a_disk_that_reports_late_that_it_is_full(earlier, monkeypatch):
    monkeypatch.setattr(os, "fsync", failing(errno.ENOSPC))
    with pytest.raises(DataError, match="out: no space left on device; make room"):
        write_text(earlier, "new")
    assert contents(earlier.parent) == {"out": "earlier"}


def test_a_disk_that_cannot_be_synchronised(earlier, monkeypatch):
    monkeypatch.setattr(os, "fsync", failing(errno.EINVAL))
    write_text(earlier, "new")
    assert earlier.read_text() == "new"


def test_outputs_appear_together_or_not_at_all(earlier):
    with pytest.raises(DataError, match="absent"), outputs_together():
        with outputs_together():
            write_text(earlier, "new")
        write_text(earlier.parent / "absent" / "second", "new")
    assert contents(earlier.parent) == {"out": "earlier"}
    with outputs_together():
        write_text(earlier, "new")
        write_text(earlier.parent / "second", ["n", "ew"])
    assert contents(earlier.parent) == {"out": "new", "second": "new"}


def test_a_signal_handler_can_clear_up(earlier):
    with pytest.raises(DataError), atomic_output(earlier):
        discard_unfinished()
        assert contents(earlier.parent) == {"out": "earlier"}


def test_a_link_is_written_through(earlier):
    (earlier.parent / "link").symlink_to(earlier)
    write_text(earlier.parent / "link", "new")
    assert (earlier.parent / "link").is_symlink()
    assert earlier.read_text() == "new"


def test_a_named_pipe_is_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    reader = os.open(tmp_path / "pipe", os.O_RDONLY | os.O_NONBLOCK)
    write_text(tmp_path / "pipe", "new")
    assert os.read(reader, 10) == b"new"
    os.close(reader)


def test_the_longest_name_can_be_written(tmp_path):
    write_text(tmp_path / ("x" * 255), "new")
    assert contents(tmp_path) == {"x" * 255: "new"}


@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_an_input_is_known_under_any_name(earlier, link):
    link(earlier, earlier.parent / "alias")
    with pytest.raises(DataError, match="would overwrite an input"):
        check_output(earlier.parent / "alias", [earlier])


def test_impossible_outputs_are_refused_early(tmp_path, monkeypatch):
    with pytest.raises(DataError, match="is a folder"):
        check_output(tmp_path, [])
    with pytest.raises(DataError, match="folder does not exist"):
        check_output(tmp_path / "absent" / "out", [])
    monkeypatch.setattr(os, "access", lambda *_: False)
    with pytest.raises(DataError, match="read-only"):
        check_output(tmp_path / "out", [])
