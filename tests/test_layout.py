import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
LIBRARY = ROOT / "lib" / "killick"
ORDER = [
    *("core", "genomes", "tables", "repeats", "coding", "scoring", "index", "dp", "anchors", "chains", "select"),
    *("align", "synteny", "genes", "variants", "relatedness", "formats", "simulate", "report", "pipeline", "cli"),
]


def imported_packages(path):
    lines = [line.strip().replace(" cimport ", " import ") for line in path.read_text().splitlines()]
    modules = [line.split()[1] for line in lines if line.startswith(("from killick.", "import killick."))]
    return {module.split(".")[1] for module in modules}


def test_every_package_has_its_place():
    assert sorted(path.parent.name for path in LIBRARY.glob("*/__init__.py")) == sorted(ORDER)


@pytest.mark.parametrize("package", ORDER)
def test_imports_run_one_way(package):
    allowed = set(ORDER[: ORDER.index(package) + 1])
    for path in (LIBRARY / package).rglob("*.p[yx]*"):
        if path.suffix != ".pyc":
            assert imported_packages(path) <= allowed, path


def test_no_tool_imports_another():
    for path in (ROOT / "tools").glob("*.py"):
        assert "tools" not in imported_packages(path), path
        assert not any(
            isinstance(node, ast.ImportFrom) and node.level for node in ast.walk(ast.parse(path.read_text()))
        )


def test_every_cython_module_has_a_stub():
    assert [path for path in LIBRARY.rglob("*.pyx") if not path.with_suffix(".pyi").exists()] == []


def modules_after(*arguments):
    script = "import sys; from killick.cli.main import main; assert main(sys.argv[1:]) == 0; print(*sys.modules)"
    done = subprocess.run(
        [sys.executable, "-c", script, *map(str, arguments)], capture_output=True, text=True, check=True
    )
    return set(done.stdout.split())


def test_help_imports_no_library():
    assert modules_after("--help").isdisjoint({"numpy", "pyarrow"})


def test_a_run_imports_only_what_it_uses(test_data, tmp_path):
    heavy = {"Bio", "jsonschema", "matplotlib", "pandas", "pyarrow.compute", "tqdm", "xopen"}
    assert not heavy & modules_after("compare", test_data / "a.fa", test_data / "b.fa", "-o", tmp_path, "--no-report")
    assert not heavy & modules_after("msa", tmp_path / "anchors.parquet", "-o", tmp_path / "blocks.parquet")
