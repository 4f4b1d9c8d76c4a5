"""Nothing is lost: real processes that meet full disks, signals, closed pipes and too little memory."""

import gzip
import json
import os
import random
import resource
import shlex
import signal
import subprocess
import sys
import time

import pytest

from killick import read_table

KILLICK = [sys.executable, "-m", "killick"]
EARLIER = b"an earlier result"
needs_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's /proc and memory limits")


def killick(*arguments, room=None, **options):
    """With `room`, no file may grow beyond so many bytes."""
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True, "timeout": 120, **options}
    if room:
        options["preexec_fn"] = lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
        # Python would cache cut-off bytecode, and fail on it ever after.
        options["env"] = {**options.get("env", os.environ), "PYTHONDONTWRITEBYTECODE": "1"}
    return subprocess.run([*KILLICK, *map(str, arguments)], **options)


def shell(script, folder):
    script = f'killick() {{ {shlex.join(KILLICK)} "$@"; }}; set -o pipefail; {script}'
    return subprocess.run(["bash", "-c", script], cwd=folder, capture_output=True, text=True, timeout=120)


def start(*arguments):
    def hear_ctrl_c():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    return subprocess.Popen([*map(str, arguments)], stderr=subprocess.PIPE, preexec_fn=hear_ctrl_c)


def wait_until(condition, process):
    deadline = time.monotonic() + 60
    while not condition():
        assert process.poll() is None, process.stderr.read()
        assert time.monotonic() < deadline
        time.sleep(0.02)


def cpu_seconds(process):
    with open(f"/proc/{process.pid}/stat") as status:
        return sum(map(int, status.read().rpartition(")")[2].split()[11:13])) / os.sysconf("SC_CLK_TCK")


def is_refused(done, *words):
    return done.returncode == 1 and done.stderr.count("\n") == 1 and all(word in done.stderr for word in words)


def is_untouched(output):
    return list(output.parent.iterdir()) == [output] and output.read_bytes() == EARLIER


@pytest.fixture
def output(tmp_path):
    (tmp_path / "results").mkdir()
    (tmp_path / "results" / "out").write_bytes(EARLIER)
    return tmp_path / "results" / "out"


@pytest.fixture
def genomes(test_data):
    return test_data / "a.fa", test_data / "b.fa"


@pytest.fixture(scope="module")
def large_genome(tmp_path_factory):
    path = tmp_path_factory.mktemp("large") / "large.fa"
    path.write_bytes(b">r\n" + random.Random(0).randbytes(3_000_000).translate(b"ACGT" * 64))
    return path


def test_a_disk_that_fills_up(genomes, output):
    done = killick("find-mums", *genomes, "-o", output, room=2000)
    assert is_refused(done, f"Cannot write {output}", "make room"), done.stderr
    assert is_untouched(output)


def test_compare_replaces_all_its_files_or_none(genomes, output):
    output = output.rename(output.with_name("anchors.parquet"))
    done = killick("compare", *genomes, "-o", output.parent, "--quiet", "--no-report", room=20_000)
    assert is_refused(done, "Cannot write", "make room"), done.stderr
    assert is_untouched(output)


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_standard_output_on_a_disk_that_fills_up(test_data, output, unbuffered):
    command = "evaluate", test_data / "anchors.parquet", "--truth", test_data / "truth.tsv"
    with open(output, "w") as stream:
        environment = {**os.environ, "PYTHONUNBUFFERED": unbuffered}
        done = killick(*command, stdout=stream, env=environment, room=50)
    assert is_refused(done, "Cannot write standard output"), done.stderr


@needs_linux
@pytest.mark.parametrize("threads", [1, 2])
def test_ctrl_c_inside_a_compiled_loop(large_genome, output, threads):
    # Testing every match of six bases would take minutes.
    options = "-l", 6, "--max-occurrences", 0, "--threads", threads
    with start(*KILLICK, "game-filter", large_genome, large_genome, *options, "-o", output) as process:
        try:
            wait_until(lambda: cpu_seconds(process) > 2, process)
            process.send_signal(signal.SIGINT)
            assert process.wait(timeout=10) == 130
            assert process.stderr.read() == b""
        finally:
            process.kill()
    assert is_untouched(output)


HALF_WRITTEN = """
import sys, time
from killick.cli import console
from killick.tables import files

def stall(sink, content):
    write(sink, content)
    time.sleep(60)

write, files._Sink.write = files._Sink.write, stall
console.killick()
"""


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL], ids=lambda number: number.name)
def test_a_signal_in_the_middle_of_writing(genomes, output, number):
    with start(sys.executable, "-c", HALF_WRITTEN, "find-mums", *genomes, "-o", output) as process:
        try:
            wait_until(lambda: len(os.listdir(output.parent)) > 1, process)
            process.send_signal(number)
            assert process.wait(timeout=10) == (-number if number == signal.SIGKILL else 128 + number)
        finally:
            process.kill()
    assert output.read_bytes() == EARLIER
    assert number == signal.SIGKILL or is_untouched(output)


@pytest.mark.parametrize("tool", ["find-mums", "export"])
def test_a_closed_pipe_is_silent(genomes, test_data, tool):
    reader, writer = os.pipe()
    os.close(reader)
    inputs = genomes if tool == "find-mums" else (test_data / "anchors.parquet", "--to", "tsv")
    done = killick(tool, *inputs, "-o", "-", stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, "")


SHORT_OF_MEMORY = """
import resource
import killick.anchors.mems.find, pyarrow.parquet
from killick.cli import console

def main(arguments, run=console.main):
    with open("/proc/self/statm") as sizes:
        limit = int(sizes.read().split()[0]) * resource.getpagesize() + 100_000_000
    resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
    return run(arguments)

console.main = main
console.killick()
"""


@needs_linux
@pytest.mark.skipif("asan" in os.environ.get("LD_PRELOAD", ""), reason="AddressSanitizer needs all the address space")
@pytest.mark.parametrize("cause", ["genome", "anchors"])
def test_running_out_of_memory(large_genome, tmp_path, output, cause):
    genome = large_genome
    if cause == "genome":
        genome = tmp_path / "huge.fa.gz"
        genome.write_bytes(gzip.compress(b">r\n") + gzip.compress(b"ACGT" * 1_000_000) * 100)
    command = [sys.executable, "-c", SHORT_OF_MEMORY, "find-mems", genome, genome, "-l", "9", "-o", output]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert is_refused(done, "Out of memory", " -"), done.stderr
    assert is_untouched(output)


def test_an_output_over_an_input_is_refused(run, genomes, tmp_path):
    copy = tmp_path / "a.fa"
    copy.write_bytes(genomes[0].read_bytes())
    assert run("find-mums", copy, genomes[1], "-o", f"{tmp_path}/./a.fa").refused("would overwrite an input")
    with open(copy) as stream:
        assert is_refused(killick("find-mums", "-", genomes[1], "-o", copy, stdin=stream), "would overwrite an input")
    assert copy.read_bytes() == genomes[0].read_bytes()


def test_tools_pipe_into_each_other(test_data, run):
    done = shell(
        "gzip -c a.fa | killick find-mums - <(cat b.gb) -o - | killick maxmin-cluster - -o /dev/stdout"
        "| killick evaluate - --truth <(tr '\\t' ';' < truth.tsv)",
        test_data,
    )
    assert done.returncode == 0, done.stderr
    expected = run("evaluate", test_data / "clusters.parquet", "--truth", test_data / "truth.tsv")
    assert json.loads(done.stdout) == json.loads(expected.out)


def test_a_failure_early_in_a_pipe_writes_nothing_later(test_data, output):
    done = shell(
        f"killick find-mums a.fa absent -o - | killick maxmin-cluster - -o {shlex.quote(str(output))}", test_data
    )
    assert (done.returncode, done.stderr.count("\n")) == (1, 2)
    assert is_untouched(output)


def test_any_path_and_id_work_in_any_locale(genomes, tmp_path):
    folder = tmp_path / os.fsdecode("my genomes ü's $x".encode())
    folder.mkdir()
    (folder / "a.fa").write_bytes(genomes[0].read_bytes().replace(b"chrA", b"chr\xc5"))
    environment = {**os.environ, "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    done = killick("find-mums", folder / "a.fa", genomes[1], "-o", folder / "out", env=environment)
    assert done.returncode == 0, done.stderr
    assert set(read_table(folder / "out")["seq_a"].to_pylist()) == {"chrÅ"}
