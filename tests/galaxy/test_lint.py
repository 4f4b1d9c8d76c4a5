import shutil
import subprocess
from pathlib import Path

import pytest

FOLDER = Path(__file__).parents[2] / "galaxy_wrappers"

pytestmark = pytest.mark.skipif(not shutil.which("planemo"), reason="planemo is not installed; .ci/galaxy installs it")

LINTERS = {
    "lint": [FOLDER],
    "workflow_lint": [FOLDER / "workflows"],
    # That one check would ask the Tool Shed.
    "shed_lint": ["--skip", "version_bumped", FOLDER],
}


@pytest.mark.parametrize("linter", LINTERS)
def test_planemo_has_no_warning(linter, tmp_path):
    strictly = ["--fail_level", "warn", "--report_level", "warn"]
    arguments = ["planemo", "--directory", tmp_path, linter, *strictly, *LINTERS[linter]]
    finished = subprocess.run(arguments, capture_output=True, text=True)
    assert finished.returncode == 0, finished.stdout + finished.stderr
