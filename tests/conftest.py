import os
import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple

import pytest

from killick.cli.main import main
from killick.core.backend import backends

ROOT = Path(__file__).parent.parent


def pytest_sessionfinish(session):
    """If KILLICK_ALLOWED_SKIPS names a file, a skip fails the run unless its reason holds one of that file's lines."""
    if not (listing := os.environ.get("KILLICK_ALLOWED_SKIPS")):
        return
    allowed = [line for line in Path(listing).read_text().splitlines() if line and not line.startswith("#")]
    terminal = session.config.pluginmanager.get_plugin("terminalreporter")
    for report in terminal.stats.get("skipped", []):
        _, _, reason = report.longrepr
        if not any(line in reason for line in allowed):
            terminal.write_line(f"{report.nodeid} may not skip here. {reason}", red=True)
            session.exitstatus = session.exitstatus or pytest.ExitCode.TESTS_FAILED


class Outcome(NamedTuple):
    status: int
    out: bytes
    err: str

    def refused(self, *words, status=1):
        """Whether the command ended in one line that holds all the words."""
        return self.status == status and self.err.count("\n") == 1 and all(str(w) in self.err for w in words)


@pytest.fixture
def run(capsysbinary):
    """Run a killick command in this process."""

    def run_command(*arguments):
        status = main([str(argument) for argument in arguments])
        captured = capsysbinary.readouterr()
        return Outcome(status, captured.out, captured.err.decode())

    return run_command


@pytest.fixture(params=backends())
def backend(request, monkeypatch):
    monkeypatch.setenv("KILLICK_BACKEND", request.param)
    return request.param


@pytest.fixture(scope="session")
def test_data():
    return ROOT / "test-data"


@pytest.fixture(scope="session")
def real_data():
    folder = Path(os.environ.get("KILLICK_DATA", ROOT.parent / "shared" / "data"))
    if not (folder / "pairs.tsv").exists():
        pytest.skip("the benchmark genomes are absent; set KILLICK_DATA")
    return folder


@pytest.fixture
def outside():
    """Run another program and give its standard output; skips the test if it is not installed."""

    def run_program(program, *arguments):
        if not shutil.which(program):
            pytest.skip(f"{program} is not installed")
        return subprocess.run([program, *map(str, arguments)], capture_output=True, text=True, check=True).stdout

    return run_program
