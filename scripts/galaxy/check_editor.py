"""Open each workflow in Galaxy's editor, in Chromium, and check that it is connected and has no warning.

Needs selenium, chromium and chromedriver. A screenshot of each goes into the folder of reports.
"""

import shutil
import sys
from collections.abc import Iterable
from pathlib import Path

from instance import Server, parser
from selenium.common import TimeoutException
from selenium.webdriver import Chrome, ChromeOptions, ChromeService
from selenium.webdriver.support.wait import WebDriverWait
from serve import load_workflows, running_or_started

PATIENCE_SECONDS = 120
WARNINGS = ".node-error, .connection.invalid, .modal.show, dialog[open], .alert-danger, .alert-warning"


def main() -> None:
    options = parser(__doc__).parse_args()
    reports = options.home / "reports"
    reports.mkdir(parents=True, exist_ok=True)
    with _browser() as browser, running_or_started(options.home, options.port) as server:
        is_clean = True
        for file, workflow in load_workflows(server, options.home).items():
            problems = _problems(browser, server, workflow, reports / f"{file.name.split('.')[0]}.png")
            print(f"{file.name}: {'; '.join(problems) or 'connected, with no warning'}", flush=True)
            is_clean = is_clean and not problems
    sys.exit(0 if is_clean else 1)


def _browser() -> Chrome:
    chromium, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not chromium or not driver:
        sys.exit("This needs chromium and chromedriver; on Debian, install chromium-driver.")
    options = ChromeOptions()
    options.binary_location = chromium
    for flag in ("--headless", "--no-sandbox", "--disable-background-networking", "--window-size=2100,1150"):
        options.add_argument(flag)
    return Chrome(options, ChromeService(driver))


def _problems(browser: Chrome, server: Server, workflow: str, screenshot: Path) -> list[str]:
    loaded = server.ask(f"workflows/{workflow}/download?style=editor")
    steps = loaded["steps"].values()
    connections = sum(len(step["input_connections"]) for step in steps)
    browser.get(f"{server.url}/workflows/edit?id={workflow}")
    wanted = {".workflow-node": len(steps), ".workflow-editor-drawable-connection": connections}
    try:
        WebDriverWait(browser, PATIENCE_SECONDS, poll_frequency=2).until(lambda _: _counts(browser, wanted) == wanted)
    except TimeoutException:
        return [f"the editor drew {_counts(browser, wanted)} instead of {wanted}"]
    finally:
        browser.save_screenshot(screenshot)
    shown = [element for element in browser.find_elements("css selector", WARNINGS) if element.is_displayed()]
    problems = [element.text or "a connection is invalid" for element in shown]
    problems += [str(step["errors"]) for step in steps if step["errors"]]
    return problems + [str(message) for message in loaded["upgrade_messages"].values()]


def _counts(browser: Chrome, selectors: Iterable[str]) -> dict[str, int]:
    return {selector: len(browser.find_elements("css selector", selector)) for selector in selectors}


if __name__ == "__main__":
    main()
