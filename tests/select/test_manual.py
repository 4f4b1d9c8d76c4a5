"""The worked examples of the selectors' page give what it says."""

import re
from pathlib import Path

import killick
from tests.select.tables import anchor, written

PAGE = Path(__file__).parents[2] / "docs/algorithms/selection.md"


def example_tables():
    for table in re.findall(r"^\| `start_a` .*?\n\n", PAGE.read_text(), re.MULTILINE | re.DOTALL):
        header, _, *rows = ([cell.strip(" `") for cell in line.split("|")[1:-1]] for line in table.strip().splitlines())
        yield header, rows


def cell_of(row):
    return "noise" if row["noise"] else str(row.get("block", row["cluster"]))


def test_each_command_gives_its_column(run, tmp_path):
    tables = list(example_tables())
    assert len(tables) == 4
    for header, rows in tables:
        anchors = [anchor(int(a), int(b), int(length), strand) for a, b, length, strand, *_ in rows]
        path = written(tmp_path / "anchors", anchors)
        for column, command in enumerate(header[4:], 4):
            assert run(*command.split(), path, "-o", tmp_path / "out").status == 0
            found = {row["start_a"]: cell_of(row) for row in killick.read_table(tmp_path / "out").to_pylist()}
            assert found == {int(row[0]): row[column] for row in rows if row[column]}, command
