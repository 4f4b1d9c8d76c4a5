import pytest

from killick.genomes.genome import genome_of
from killick.tables.arrow import to_arrow
from killick.tables.files import write_table
from killick.tables.matches import build_matches


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def make():
    """A table from rows of (seq_a, start_a, seq_b, start_b, length, strand) and each genome's record lengths."""

    def table(rows, a, b, path=None, **more):
        a, b = (genome_of({name: "A" * length for name, length in sizes.items()}).catalog for sizes in (a, b))
        columns = {"strand": [row[5] == "-" for row in rows], **more}
        for side, catalog, at in (("a", a, 0), ("b", b, 2)):
            columns[f"seq_{side}"] = [catalog.numbers[row[at]] for row in rows]
            columns[f"start_{side}"] = [row[at + 1] for row in rows]
            columns[f"end_{side}"] = [row[at + 1] + row[4] for row in rows]
        matches = build_matches("clusters" if "cluster" in more else "anchors", a, b, columns)
        if path:
            write_table(to_arrow(matches), path)
        return matches

    return table
