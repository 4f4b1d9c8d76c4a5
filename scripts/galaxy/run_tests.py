"""Run the wrappers' and workflows' tests on the Galaxy of serve.py, which is started for them if it is not running."""

import json
import os
import subprocess
import sys
from pathlib import Path

from instance import TOOLS, WORKFLOWS, Server, environment, parser
from serve import running_or_started


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("files", nargs="*", type=Path, help="the wrappers and workflows to test (default: all)")
    options = arguments.parse_args()
    files = [file.resolve() for file in options.files] or [*TOOLS, *WORKFLOWS]
    if unknown := [file for file in files if file not in (*TOOLS, *WORKFLOWS)]:
        arguments.error(f"{unknown[0]} is neither a wrapper nor a workflow of galaxy_wrappers/")
    groups = {
        "wrapper": [file for file in files if file in TOOLS],
        "workflow": [file for file in files if file in WORKFLOWS],
    }
    planemo, reports = environment(options.home, "planemo") / "planemo", options.home / "reports"
    reports.mkdir(exist_ok=True)
    with running_or_started(options.home, options.port) as server:
        results = {kind: _test(planemo, server, group, reports / kind) for kind, group in groups.items() if group}
    for kind, passed in results.items():
        print(f"{sum(passed)} of {len(passed)} {kind} tests passed; see {reports / kind}.html")
    sys.exit(0 if all(passed and all(passed) for passed in results.values()) else 1)


def _test(planemo: Path, server: Server, files: list[Path], report: Path) -> list[bool]:
    """Whether each test passed."""
    record = report.with_suffix(".json")
    record.unlink(missing_ok=True)
    command: list[str | Path] = [planemo, "--directory", report.parent / "planemo", "test", *files]
    command += ["--engine", "external_galaxy", "--galaxy_url", server.url, "--no_shed_install"]
    command += ["--test_output", report.with_suffix(".html"), "--test_output_json", record]
    # In the environment, since other users of this machine can read a command line.
    keys = {"PLANEMO_GALAXY_ADMIN_KEY": server.key, "PLANEMO_GALAXY_USER_KEY": server.key}
    subprocess.run(command, env={**os.environ, **keys}, cwd=report.parent, check=False)
    if not record.exists():
        return []
    return [
        test["has_data"] and test["data"]["status"] == "success" for test in json.loads(record.read_text())["tests"]
    ]


if __name__ == "__main__":
    main()
