import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

IN_A_TEST = "import pytest\ndef test_it(): pytest.skip('no widget here')"
ON_IMPORT = "import pytest\npytest.importorskip('no_widget', reason='no widget here')"


@pytest.mark.parametrize("test", [IN_A_TEST, ON_IMPORT])
@pytest.mark.parametrize(("listing", "status"), [("# Why.\n\nno widget\n", 0), ("# no widget\n\nno gadget\n", 1)])
def test_only_a_listed_reason_may_skip(test, listing, status, tmp_path):
    shutil.copy(Path(__file__).with_name("conftest.py"), tmp_path)
    (tmp_path / "test_skipping.py").write_text(test)
    (tmp_path / "test_passing.py").write_text("def test_it(): assert 1 + 1 == 2")
    (tmp_path / "allowed").write_text(listing)
    variables = {**os.environ, "KILLICK_ALLOWED_SKIPS": "allowed"}
    done = subprocess.run([sys.executable, "-m", "pytest"], cwd=tmp_path, env=variables, capture_output=True, text=True)
    assert (done.returncode, "may not skip" in done.stdout) == (status, bool(status))
