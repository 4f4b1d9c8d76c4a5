"""The conda recipe repeats what setup.cfg and pyproject.toml say, so it must say the same."""

import re
import tomllib
from configparser import ConfigParser
from pathlib import Path

from killick.core.version import VERSION

ROOT = Path(__file__).parents[2]
RECIPE = (ROOT / "packaging/conda/meta.yaml").read_text()


def listed(section):
    lines = re.search(rf"^  {section}:\n((?:    - .*\n)+)", RECIPE, re.MULTILINE)[1].splitlines()
    return {line.removeprefix("    - ").replace(" ", "").replace("-base", "") for line in lines} - {"python", "pip"}


def test_the_version_is_the_packages():
    assert f"\n  version: {VERSION}\n" in RECIPE


def test_the_dependencies_are_the_packages():
    setup = ConfigParser()
    setup.read(ROOT / "setup.cfg")
    assert listed("run") == set(setup["options"]["install_requires"].split())
    to_build = tomllib.loads((ROOT / "pyproject.toml").read_text())["build-system"]["requires"]
    assert listed("host") == {package.lower() for package in to_build}
