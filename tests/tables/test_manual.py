import re

import pytest

from killick.core import limits
from killick.genes.pairs import Fate, GenePair
from killick.tables.columns import TYPES


@pytest.fixture
def docs(test_data):
    return test_data.parent / "docs"


def test_the_examples_run(docs, test_data, tmp_path, monkeypatch, capsys):
    for library in ("pandas", "polars", "duckdb"):
        pytest.importorskip(library)
    (tmp_path / "test-data").symlink_to(test_data)
    monkeypatch.chdir(tmp_path)
    examples = re.findall(r"```python\n(.*?)```", (docs / "tables.md").read_text(), re.DOTALL)
    assert len(examples) == 5
    for example in examples:
        exec(example, {})
        assert re.search("[1-9]", capsys.readouterr().out)


@pytest.mark.parametrize(("page", "columns"), [("tables.md", TYPES), ("genes.md", GenePair._fields + Fate._fields)])
def test_every_column_is_described(docs, page, columns):
    assert set(columns) <= set(re.findall(r"`(\w+)`", (docs / page).read_text()))


def test_the_limits_are_those_in_force(docs):
    stated = re.findall(r"\| ([\d,]+) \|", (docs / "inputs.md").read_text())
    in_force = limits.MAX_GENOME_BASES, limits.MAX_RECORDS, limits.MAX_ROWS, limits.MAX_COORDINATE
    assert stated == [f"{limit:,}" for limit in in_force]
