import json
import os
import re
import runpy
import subprocess
import sysconfig
from pathlib import Path

import pytest

import killick

ROOT = Path(__file__).parent.parent


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)


@pytest.fixture
def shell(tmp_path, test_data, monkeypatch):
    (tmp_path / "test-data").symlink_to(test_data)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"])
    return lambda commands: subprocess.run(["bash", "-e", "-o", "pipefail", "-c", commands], check=True)


def test_the_readmes_commands(shell):
    main_job, tests = blocks("README.md", "sh")
    # This very run shows that installing works; CI makes it with the second command.
    assert tests.strip() in (ROOT / ".ci/run").read_text()
    shell(main_job.split("&&")[-1].replace(".venv/bin/", ""))
    assert "ortholog" in Path("example/report.html").read_text()


def test_the_tutorial(shell):
    shell("".join(blocks("docs/tutorial.md", "sh")))
    assert len(Path("shared-genes.txt").read_text().splitlines()) == 30
    assert Path("ribbons.pdf").read_bytes().startswith(b"%PDF")
    assert killick.read_table("alignments.parquet") == killick.read_table("results/alignments.parquet")
    assert json.loads(Path("scores.json").read_text())["coverage"] > 0.9


def test_the_page_on_differences(shell):
    shell("".join(blocks("docs/differences.md", "sh")))
    for file in ("variants.vcf", "rearrangements.tsv"):
        assert Path(file).read_text() == Path("results", file).read_text()


def test_the_page_on_genes(shell):
    shell("".join(blocks("docs/genes.md", "sh")))
    assert Path("genes.tsv").read_text().count("\tortholog\t") >= 28
    assert Path("fates.tsv").read_text().count("\tortholog\t") >= 56


def test_the_page_on_many_genomes(shell):
    shell("".join(blocks("docs/many-genomes.md", "sh")))
    assert Path("joined/families.tsv").read_text() == Path("many/families.tsv").read_text()
    assert Path("around.pdf").read_bytes().startswith(b"%PDF")


def test_the_python_page(shell, capsys):
    for example in blocks("docs/python.md", "python"):
        exec(example, {})
    assert "ortholog" in capsys.readouterr().out
    assert Path("results/genes.tsv").exists()
    assert set(killick.__all__) <= set(re.findall(r"`(\w+)`", (ROOT / "docs/python.md").read_text()))


def test_the_reference_is_current():
    generator = runpy.run_path(str(ROOT / "scripts/generate_reference.py"))
    assert generator["TARGET"].read_text() == generator["reference"](), "run scripts/generate_reference.py"


def test_every_link_leads_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").rglob("*.md")]:
        for target, heading in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
            linked = page.parent / target if target else page
            assert linked.exists(), (page, target)
            if heading:
                titles = re.findall(r"^#+ (.*)", linked.read_text(), re.MULTILINE)
                assert heading in [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles], page
