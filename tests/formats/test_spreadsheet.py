import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from killick import DataError
from killick.core.cells import guard, whole_number
from killick.core.input import TextInput
from killick.formats.spreadsheet import Sheet, tsv_lines


def rows_of(content, required=("gene_a", "start_a")):
    sheet = Sheet(TextInput("sheet", iter([content.encode()])), required)
    return [tuple(cells[sheet.columns.index(name)] for name in required) for _, cells in sheet]


@pytest.mark.parametrize(
    "content",
    [
        "gene_a\tstart_a\nx y\t1\nz\t2\n",
        "gene_a,start_a\nx y,1\nz,2",
        "sep=;\nGENE_A;Start A\nx y;1\nz;2\n",
        'Shared genes; draft, 2\n,\n"gene_a","start_a"\n"x y","1"\n,\n\n"z", "2"\n',
        "#gene_a\tstart_a\t\t\n# a remark\nx y \t 1\t\t\nz\t2\n",
        'note,start_a,gene_a\n"two, or\nthree ""lines""",1,x y\n,2,z\n',
        "gene_a\tstart_a\nx y\t1\ngene_a\tstart_a\nz\t2\n",
        '"","gene.a","start.a"\n"1","x y",1\n"2","z",2\n',
    ],
)
def test_saved_forms_give_the_same_rows(content):
    assert rows_of(content) == [("x y", "1"), ("z", "2")]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "sheet is empty"),
        ("x\t1\n", "has no header line"),
        ("gene_a\tend_a\n", "lacks the column start_a"),
        ("title\ngene_a,start_a,Start_A\n", "line 2: two columns are named start_a"),
        ("gene_a,start_a\nx\n", "line 2: the row has 1 cell, but the header has 2"),
        ("gene_a,start_a\nx,1,234\n", "line 2: the row has 3 cells"),
        ('gene_a,start_a\n\n"x,1\ny,2\n', "line 3: a quotation mark"),
    ],
)
def test_broken_sheets(content, message):
    with pytest.raises(DataError, match=message):
        rows_of(content)


def test_a_long_quoted_cell():
    assert rows_of(f'gene_a,start_a\n"{"A" * 200_000}",1\n') == [("A" * 200_000, "1")]


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ("007", 7),
        ("-5", -5),
        ("12.0", 12),
        ("12,00", 12),
        ("1e+05", 100_000),
        ("1.25E+02", 125),
        ("1,234", 1234),
        ("1.234.000", 1_234_000),
        ("1 234 567", 1_234_567),
    ],
)
def test_whole_numbers(cell, value):
    assert whole_number(cell) == value


@pytest.mark.parametrize(
    ("cell", "cause"),
    [("", "empty"), ("1.5", "not a whole"), ("²", "not a whole"), ("1.23E+06", "rounded"), ("12.000", "thousands")],
)
def test_what_is_no_whole_number(cell, cause):
    with pytest.raises(ValueError, match=cause):
        whole_number(cell)


@pytest.mark.parametrize("text", ["=1+1", "+x", "-x", "@x", '"x', " =x"])
def test_formulas_are_guarded(text):
    assert guard(text) == "'" + text


def test_cells_of_each_type():
    assert list(tsv_lines("ab", [("-", True), (None, 0.25), ("x\ty", -3)])) == [
        "a\tb\n",
        "-\ttrue\n",
        "\t0.25\n",
        "x y\t-3\n",
    ]


@settings(derandomize=True, database=None, deadline=None)
@given(st.text("'\"=+-@#,;aé", min_size=1))
def test_what_is_written_is_read_back(name):
    assert rows_of("".join(tsv_lines(("gene_a", "start_a"), [(name, 1)]))) == [(name, "1")]
