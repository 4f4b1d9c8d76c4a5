from pathlib import Path

A, B = {"x": 100_000}, {"y": 100_000}


def test_show_sums_up_a_table(run, make):
    rows = [("x", 10_000 * n, "y", 10_000 * at, 9000, "+-"[n != at]) for at, n in enumerate([0, 1, 2, 4, 3, 5])]
    make(rows, A, B, "t.parquet", cluster=[0, 0, 0, 1, 1, 2], noise=[False, True, *[False] * 4])
    text = run("show", "t.parquet", "-n", "2").out.decode()
    for words in ("5 anchors in 3 clusters, and 1 set aside", "45.0% (45 kb) of A", "1 inverted", "and 4 more"):
        assert words in text
    assert text.splitlines()[-2].split()[:7] == ["x", "y", "10000", "19000", "10000", "19000", "+"]


def test_show_gives_the_commands_that_made_a_table(run, test_data):
    run("find-mums", test_data / "a.fa", test_data / "b.fa", "--translate", "-l", "9", "-o", "first.parquet")
    made_by = run("show", "first.parquet").out.decode().split("Made by")[1].split("(version")[0].split()
    run(*made_by[1:], test_data / "a.fa", test_data / "b.fa", "-o", "again.parquet")
    assert Path("again.parquet").read_bytes() == Path("first.parquet").read_bytes()


def test_show_copes_with_no_rows_and_spells_out_control_characters(run, make):
    make([], A, B, "t.parquet")
    assert b"0 anchors" in run("show", "t.parquet").out
    make([("\x1b[2J", 0, "y", 0, 5, "+")], {"\x1b[2J": 9}, B, "t.parquet")
    text = run("show", "t.parquet").out
    assert b"\x1b" not in text and text.count(b"\\x1b[2J") == 2
