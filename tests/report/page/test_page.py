"""The report, read as text and driven in a real headless browser."""

import json
import random
import re
import shutil
from pathlib import Path

import pytest

import killick
from killick.cli.main import main
from killick.report.figures.scene import build_scene
from killick.report.page import document as page
from killick.simulate.files import write_simulation
from killick.simulate.parameters import Settings
from killick.simulate.simulation import simulate
from tests.reference.sequences import random_bases, reverse_complement

# An id ends at the first space, so a slash parts the attributes.
MARKUP = "</script><img/src=x/onerror=alert(1)><!--"
SPACED_MARKUP = "</script><img src=x onerror=alert(2)>"
LENGTHS = [900 + 700 * (7 * number % 40) // 4 for number in range(40)]
TEXTS = "return [...document.querySelectorAll(arguments[0])].map(element => element.textContent.trim())"


@pytest.fixture(scope="module")
def report(tmp_path_factory, make):
    """Forty regions along one diagonal, each with a gene in both genomes, and one gene in A only."""
    folder = tmp_path_factory.mktemp("report")
    rows = [(MARKUP, 10_000 * number, "y", 10_000 * number, length, "+") for number, length in enumerate(LENGTHS)]
    make(rows, {MARKUP: 400_000}, {"y": 400_000}, folder / "t.parquet")
    for side, record, extra in (("a", MARKUP, f"{MARKUP}\t9000\t9600\t=1+1\t0\t+\n"), ("b", "y", "")):
        genes = (f"{record}\t{10_000 * n}\t{10_000 * n + 600}\t{side}{n}<b>\t0\t+\n" for n in range(40))
        (folder / f"{side}.bed").write_text("".join(genes) + extra)
    options = ["--genes-a", folder / "a.bed", "--genes-b", folder / "b.bed", "--name-b", SPACED_MARKUP]
    assert main(["report", *map(str, [folder / "t.parquet", *options, "-o", folder / "report.html"]), "--quiet"]) == 0
    return folder / "report.html"


@pytest.fixture(scope="module")
def chromium():
    webdriver = pytest.importorskip("selenium.webdriver", reason="selenium is not installed")
    program, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (program and driver):
        pytest.skip("chromium and chromedriver are not installed")
    options = webdriver.ChromeOptions()
    options.binary_location = program
    for flag in ("headless=new", "no-sandbox", "disable-dev-shm-usage", "disable-component-update"):
        options.add_argument(f"--{flag}")
    options.add_argument("--window-size=1280,900")
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as browser:
        yield browser


@pytest.fixture
def browser(chromium, report):
    """The open report. Whatever a test does, the page must log nothing, request nothing and gain no element."""
    chromium.get("about:blank")
    chromium.get_log("performance")
    chromium.get(report.as_uri())
    yield chromium
    chromium.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": False})
    assert chromium.get_log("browser") == []
    events = (json.loads(entry["message"])["message"] for entry in chromium.get_log("performance"))
    requests = {event["params"]["request"]["url"] for event in events if event["method"] == "Network.requestWillBeSent"}
    assert {url for url in requests if not url.startswith(("data:", "blob:"))} == {report.as_uri()}
    assert [len(words(chromium, tag)) for tag in ("img", "script", "td b")] == [2, 2, 0]


def words(browser, selector):
    return browser.execute_script(TEXTS, selector)


def element(browser, selector):
    return browser.find_element("css selector", selector)


def height(browser, selector):
    return browser.execute_script("return arguments[0].getBoundingClientRect().height", element(browser, selector))


def drawing(browser, section):
    script = "const [canvas, done] = arguments; requestAnimationFrame(() => done(canvas.toDataURL()))"
    return browser.execute_async_script(script, element(browser, f"#{section} canvas"))


def pointer(browser):
    from selenium.webdriver import ActionChains

    browser.execute_script("document.getElementById('dots').scrollIntoView()")
    return ActionChains(browser, duration=0)


def test_the_first_screen_has_the_headline_facts(browser):
    assert words(browser, ".card .figure") == [
        f"{sum(LENGTHS) / 4000:.1f}% of A",
        "100.0%",
        "40 ortholog pairs",
        "Collinear",
    ]
    assert browser.execute_script("return document.getElementById('summary').getBoundingClientRect().bottom") < 500
    assert words(browser, "h1") == [f"Genome A and {SPACED_MARKUP}"]


def test_the_plot_zooms_by_button_key_box_and_wheel_and_the_ribbons_follow(browser):
    from selenium.webdriver.common.actions.wheel_input import ScrollOrigin

    whole, canvas = [drawing(browser, section) for section in ("dots", "ribbons")], element(browser, "#dots canvas")
    element(browser, "#zoom-in").click()
    assert words(browser, "#in-view dd") == [f"{MARKUP}:100,001-300,000", "y:100,001-300,000"]
    assert drawing(browser, "dots") != whole[0] and drawing(browser, "ribbons") != whole[1]
    canvas.send_keys("0")
    assert [drawing(browser, section) for section in ("dots", "ribbons")] == whole
    pointer(browser).move_to_element(canvas).click_and_hold().move_by_offset(60, -60).release().perform()
    first, last = (int(end.replace(",", "")) for end in words(browser, "#in-view dd")[1][2:].split("-"))
    assert 150_000 < first < last < first + 60_000
    element(browser, "#zoom-all").click()
    pointer(browser).scroll_from_origin(ScrollOrigin.from_element(canvas), 0, -200).perform()
    assert drawing(browser, "dots") != whole[0]


def test_a_click_on_a_row_shows_it_and_the_pointer_says_what_it_is(browser):
    element(browser, "#pairs tbody tr:nth-child(4) td").click()
    assert words(browser, "#in-view dd")[1] == "y:27,001-33,600"
    for _ in range(4):
        element(browser, "#zoom-in").click()
    canvas, tips = element(browser, "#dots canvas"), []
    for across in range(-24, 97, 12):
        pointer(browser).move_to_element_with_offset(canvas, across, 0).perform()
        tips.append(element(browser, "#tip").text)
    on_line = next(tip for tip in tips if tip.startswith("Region"))
    assert on_line.startswith(f"Region 3 · {LENGTHS[3]:,} bp forward · 100.0% identity")
    assert re.search(rf"A +{re.escape(MARKUP)}:(30,\d\d\d) · a3<b>\nB +y:\1 · b3<b>", on_line)


def test_tables_search_sort_and_page(browser):
    lengths = "#regions tbody td:nth-child(5)"
    element(browser, "#regions th:nth-child(5)").click()
    assert words(browser, lengths) == [f"{length:,}" for length in sorted(LENGTHS)[:15]]
    element(browser, "#regions th:nth-child(5)").click()
    element(browser, "#regions .next").click()
    assert words(browser, lengths) == [f"{length:,}" for length in sorted(LENGTHS)[::-1][15:30]]
    element(browser, "#regions th:nth-child(3)").click()
    assert words(browser, "#regions tbody td:first-child") == [str(number) for number in range(15)]
    element(browser, "#pairs input").send_keys("A37< ortholog")
    assert words(browser, "#pairs tbody td:nth-child(2)") == ["b37<b>"]
    element(browser, "#pairs input").send_keys(" nothing")
    assert words(browser, "#pairs tbody tr") == []


def test_the_families_of_many_genomes_can_be_searched_and_unfolded(chromium, test_data, tmp_path):
    browser = chromium
    killick.compare_many([test_data / "a.gb", test_data / "b.gb"], names=["a", SPACED_MARKUP], output=tmp_path)
    browser.get((tmp_path / "report.html").as_uri())
    assert words(browser, ".card .figure") == ["30", "0", "2"]
    element(browser, "#families input").send_keys("a_0007")
    (genes,) = words(browser, "#families tbody td:last-child")
    assert sorted(genes.split("; ")) == [f"{SPACED_MARKUP}: B_0007", "a: A_0007"]
    row = element(browser, "#families tbody tr")
    row.click()
    assert row.get_attribute("class") == "unfolded"
    assert browser.get_log("browser") == []


def test_a_saved_table_holds_no_formula(browser, tmp_path):
    from selenium.webdriver.support.wait import WebDriverWait

    browser.execute_cdp_cmd("Browser.setDownloadBehavior", {"behavior": "allow", "downloadPath": str(tmp_path)})
    element(browser, "#only-a .export").click()
    saved = tmp_path / "only-a.tsv"
    WebDriverWait(browser, 30, 0.05).until(lambda _: saved.exists() and saved.stat().st_size)
    assert saved.read_text() == f"Gene\tPlace in A\tStrand\tLength\n'=1+1\t{MARKUP}:9,001-9,600\t+\t600\n"


def test_without_scripts_the_figures_and_whole_tables_show(browser):
    browser.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": True})
    browser.refresh()
    for section in ("dots", "ribbons"):
        assert height(browser, f"#{section} img") > 200
        assert height(browser, f"#{section} canvas") == 0
    assert len(words(browser, "#pairs tbody tr")) == len(words(browser, "#regions tbody tr")) == 40
    assert height(browser, "#regions tbody tr:last-child") > 10


def test_a_turned_contig_keeps_its_own_positions(chromium, make, tmp_path):
    rows = [("x", 60_000, "c1", 10_000, 1000, "-"), ("x", 0, "c2", 0, 1000, "+")]
    page.write_report(build_scene(make(rows, {"x": 90_000}, {"c1": 40_000, "c2": 9000})), tmp_path / "draft.html")
    chromium.get((tmp_path / "draft.html").as_uri())
    element(chromium, "#regions tbody tr:last-child td").click()
    assert words(chromium, "#in-view dd") == ["x:57,001-64,000", "c1:14,000-7,001"]


def test_a_click_shows_the_alignment_base_by_base(chromium, run, tmp_path, monkeypatch):
    from selenium.webdriver.support.wait import WebDriverWait

    a = random_bases(random.Random(0), 3000)
    copy = a[:150] + {"A": "C"}.get(a[150], "A") + a[151:2000] + a[2003:]
    Path("a.fa").write_text(f">{MARKUP}\n{a}\n")
    Path("b.fa").write_text(f">y\n{reverse_complement(copy)}\n")
    Path("a.bed").write_text(f"{MARKUP}\t1900\t2200\tg\t0\t+\n")
    Path("b.bed").write_text("y\t800\t1097\th\t0\t-\n")
    run("compare", "a.fa", "b.fa", "--genes-a", "a.bed", "--genes-b", "b.bed", "-o", ".")
    chromium.get((tmp_path / "report.html").as_uri())

    def shown(table, title):
        element(chromium, f"#{table} tbody td").click()
        WebDriverWait(chromium, 30, 0.05).until(lambda _: words(chromium, "#alignment h2 span") == [title])
        return [[line.split() for line in text.splitlines()] for text in words(chromium, "#alignment pre")]

    lines = shown("regions", "Region: 0")
    assert lines[1] == [["A", "+", "101", a[100:200]], ["B", "-", "2,897", copy[100:200]]]
    assert words(chromium, "#alignment mark") == [a[150], copy[150]]
    element(chromium, "#alignment .next").click()
    assert words(chromium, "#alignment output") == ["Lines 9 to 16 of 30"]
    in_a, in_b = ("".join(line[side][3] for line in shown("pairs", "Gene in A: g")) for side in (0, 1))
    assert (in_a, in_b.replace("-", ""), len(in_b)) == (a[1900:2200], copy[1900:2197], 300)

    # An alignment that is too long for the page keeps its start.
    monkeypatch.setattr("killick.report.page.frame._MOST_ROWS", 4)
    run("report", "alignments.parquet", "-o", "short.html")
    chromium.get((tmp_path / "short.html").as_uri())
    assert shown("regions", "Region: 0") == lines
    assert words(chromium, "#alignment output")[0].startswith("Lines 1 to 8 of 14. The page holds only the start")
    assert chromium.get_log("browser") == []


@pytest.mark.parametrize(
    ("divergence", "first_cards"),
    [(0.01, ["Variants", "Genes hit"]), (0.2, ["ANI", "Rearrangements"]), (2.5, ["AAI", "Shared genes"])],
)
def test_the_first_screen_suits_the_distance(run, tmp_path, divergence, first_cards):
    write_simulation(simulate(Settings(length=20_000, divergence=divergence)), tmp_path)
    run("compare", "a.gb", "b.gb", "-o", "out")
    run("report", "out/alignments.parquet", "--genes-a", "a.gb", "--genes-b", "b.gb", "-o", "again.html")
    for file in ("out/report.html", "again.html"):
        text = Path(file).read_text()
        assert re.findall(r'<div class="card">\n<h2>(.*)</h2>', text)[:2] == first_cards
        assert "For bacteria and archaea: one species above 95 to 96% (Kim" in text
        assert "listed with call-rearrangements" in text


def test_the_first_screen_gives_small_genomes_the_viruses_threshold_too(run, test_data):
    run("compare", test_data / "a.gb", test_data / "b.gb", "-o", "out")
    first_screen = Path("out/report.html").read_text().partition("<nav")[0]
    assert re.search(r"read the intergenomic similarity, <b>[\d.]+%</b>: one species from 95%", first_screen)


def test_a_page_too_large_drops_its_lightest_rows_and_says_so(make, monkeypatch):
    rows = [("x", 100 * number, "y", 100 * number, 20 + 70 * (number == 4321), "+") for number in range(5000)]
    monkeypatch.setattr("killick.report.page.frame._MAX_BYTES", 400_000)
    text = page.report_page(build_scene(make(rows, {"x": 500_000}, {"y": 500_000})))
    assert len(text) <= 400_000
    assert b"The page holds" in text and b"x:432,101-432,190" in text


def test_the_methods_name_each_step_with_its_options(run, test_data):
    run("find-mums", test_data / "a.fa", test_data / "b.fa", "-l", "23", "-o", "anchors.parquet")
    run("maxmin-cluster", "anchors.parquet", "-k", "2", "-o", "clusters.parquet")
    assert run("report", "clusters.parquet", "--anchors", "anchors.parquet", "-o", "report.html").status == 0
    methods = re.search(r'<p class="methods">(.*?)</p>', Path("report.html").read_text())[1]
    assert re.search(r"killick \d.*find-mums \(--min-length 23.*maxmin-cluster \(-k 2 --gap 2000", methods)
