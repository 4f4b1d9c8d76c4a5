"""The Snakemake workflow, run for real on three small genomes."""

import csv
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

import killick

SNAKEFILE = Path(__file__).parents[2] / "workflow/Snakefile"
SEARCH_PATH = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
SNAKEMAKE = shutil.which("snakemake", path=SEARCH_PATH)
ODD_NAME = "O'Neill {x} $(touch hacked)"

pytestmark = pytest.mark.skipif(not SNAKEMAKE, reason="Snakemake is not installed; .ci/galaxy installs it")


def start(folder, *arguments, search_path=SEARCH_PATH):
    return subprocess.Popen(
        [SNAKEMAKE, "-s", SNAKEFILE, "--cores", "1", *arguments],
        cwd=folder,
        env=os.environ | {"PATH": search_path, "XDG_CACHE_HOME": str(folder / "cache")},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
    )


def run(folder, *arguments, succeeds=True):
    process = start(folder, *arguments)
    said = process.communicate()[0]
    assert (process.returncode == 0) == succeeds, said
    return said


def summary_of(folder):
    with (folder / "results/summary.tsv").open() as table:
        return {(row["name_a"], row["name_b"]): row for row in csv.DictReader(table, delimiter="\t")}


@pytest.fixture
def project(tmp_path, test_data):
    (tmp_path / "my data").symlink_to(test_data)
    rows = ["name\tgenome\tgenes", "b\tmy data/b.fa\tmy data/b.bed", "a\tmy data/a.gb", f"{ODD_NAME}\tmy data/b.fa"]
    (tmp_path / "samples.tsv").write_text("\n".join(rows) + "\n")
    return tmp_path


def test_all_against_all_resumes_after_a_kill(project):
    settings = ("--config", "options=--no-report", "families=false")
    finished = _killed_in_second_job(project, settings)
    made_at = finished.stat().st_mtime_ns
    run(project, "--unlock", *settings)
    run(project, *settings)

    assert finished.stat().st_mtime_ns == made_at
    rows = summary_of(project)
    assert list(rows) == [(ODD_NAME, "a"), (ODD_NAME, "b"), ("a", "b")]
    assert [int(row["shared_genes"]) for row in rows.values()] == [pytest.approx(30, abs=2)] * 2 + [30]
    assert (rows[ODD_NAME, "b"]["conserved_a"], rows[ODD_NAME, "b"]["identity"]) == ("1", "1")
    assert (project / "results" / rows["a", "b"]["folder"] / "genes.tsv").exists()
    assert (project / "results/heat_map.png").read_bytes().startswith(b"\x89PNG")
    assert not list(project.rglob("hacked"))


def _killed_in_second_job(project, settings):
    """Kill Snakemake once its second job has made a folder with nothing in it. Returns the first job's summary."""
    stand_in = project / "bin/killick"
    stand_in.parent.mkdir()
    stand_in.write_text(
        "#!/bin/bash\n"
        'if [ -e first ]; then mkdir -p "${@: -1}"; touch second; sleep 600; fi\n'
        f'touch first; exec "{shutil.which("killick", path=SEARCH_PATH)}" "$@"\n'
    )
    stand_in.chmod(0o755)
    process = start(project, *settings, search_path=f"{stand_in.parent}{os.pathsep}{SEARCH_PATH}")
    while not (project / "second").exists():
        assert process.poll() is None, process.communicate()[0]
        time.sleep(0.1)
    os.killpg(process.pid, signal.SIGKILL)
    process.communicate()
    (finished,) = project.glob("results/pairs/*/*/summary.json")
    return finished


def test_the_families_are_those_of_the_command(project):
    run(project, "--config", "options=--no-report")
    killick.compare_many(sheet=project / "samples.tsv", output=project / "command", no_report=True)
    for file in ("families.tsv", "fates.tsv", "pairs.tsv", "tree.nwk"):
        assert (project / "results" / file).read_text() == (project / "command" / file).read_text()
    assert len(summary_of(project)) == 3


def test_all_against_one_reference(project):
    said = run(project, "--config", "reference=b", "options=--no-report --preset msa")
    assert list(summary_of(project)) == [("b", "a"), ("b", ODD_NAME)]
    assert '"preset": "msa"' in (project / "results/pairs/b/a/summary.json").read_text()
    assert "mem_mb=100" in said
    assert "runtime=15" in said


def test_a_mistake_stops_the_run_before_any_job(project):
    assert "samples.tsv has no sample 'c'" in run(project, "--config", "reference=c", succeeds=False)
    assert not (project / "results").exists()
