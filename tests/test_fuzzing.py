import pytest

from scripts.fuzz import TARGETS, findings


@pytest.mark.parametrize("target", TARGETS)
def test_a_short_run_finds_nothing(target, tmp_path):
    assert list(findings(target, range(30), tmp_path)) == []
