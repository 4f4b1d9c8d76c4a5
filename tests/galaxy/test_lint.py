import shutil
import subprocess
from pathlib import Path

import pytest

FOLDER = Path(__file__).parents[2] / "galaxy_wrappers"

pytestmark = pytest.mark.skipif(not shutil.which("planemo"), reason="planemo is not installed; .ci/galaxy installs it")


@pytest.mark.parametrize(("command", "folder"), [("lint", FOLDER), ("workflow_lint", FOLDER / "workflows")])
def test_planemo_has_no_warning(command, folder, tmp_path):
    arguments = ["planemo", "--directory", tmp_path, command, "--fail_level", "warn", "--report_level", "warn", folder]
    finished = subprocess.run(arguments, capture_output=True, text=True)
    assert finished.returncode == 0, finished.stdout + finished.stderr
