"""The settings of the private Galaxy. They are written afresh at each start; histories and datasets stay."""

import json
import os
import secrets
import shlex
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from instance import TOOLS, USER, WRAPPERS

STOCK_TOOLS = {
    "Get Data": ["data_source/upload.xml"],
    "Filter and Sort": ["stats/filtering.xml", "filters/sorter.xml", "filters/cutWrapper.xml"],
    "Collections": ["../cross_product_flat.xml"],
}
HTML_TOOLS = ["killick_compare", "killick_report", "killick_compare_many", "killick_call_families"]
# Galaxy would otherwise download package managers and genome lists as it starts.
OFFLINE = {
    "conda_auto_init": False,
    "conda_auto_install": False,
    "involucro_auto_init": False,
    "enable_mulled_containers": False,
    "dependency_resolvers": [],
    "enable_old_display_applications": False,
}


def configure(folder: Path, galaxy: Path, killick: Path, admin_key: str, jobs: int, threads: int) -> Path:
    """Write the settings into `folder`, and return the path of the main file."""
    (folder / "allowed_html.txt").write_text("".join(f"{tool}\n" for tool in HTML_TOOLS))
    _tool_panel(galaxy).write(folder / "tools.xml")
    settings = {
        **OFFLINE,
        "brand": "killick",
        "data_dir": str(folder / "data"),
        "managed_config_dir": str(folder / "config"),
        "tool_config_file": str(folder / "tools.xml"),
        "tool_data_table_config_path": str(WRAPPERS / "tool_data_table_conf.xml.test"),
        "sanitize_allowlist_file": str(folder / "allowed_html.txt"),
        "admin_users": USER,
        "bootstrap_admin_api_key": admin_key,
        "id_secret": _lasting_secret(folder / "id_secret"),
        "log_level": "INFO",
        # A worker that stays loaded spares each upload and each job the many seconds that importing Galaxy takes.
        "enable_celery_tasks": True,
        "metadata_strategy": "directory_celery",
        "job_config": _job_settings(_only_killick(folder / "bin", killick), jobs, threads),
    }
    # JSON is YAML.
    (folder / "galaxy.yml").write_text(json.dumps({"galaxy": settings}, indent=2))
    return folder / "galaxy.yml"


def _tool_panel(galaxy: Path) -> ElementTree.ElementTree:
    bundled = next(galaxy.parent.glob("lib/*/site-packages/galaxy/tools/bundled"))
    sections = {name: [(bundled / file).resolve() for file in files] for name, files in STOCK_TOOLS.items()}
    sections["killick"] = TOOLS
    toolbox = ElementTree.Element("toolbox")
    for name, files in sections.items():
        section = ElementTree.SubElement(toolbox, "section", id=name.lower().replace(" ", "_"), name=name)
        section.extend([ElementTree.Element("tool", file=str(file)) for file in files])
    return ElementTree.ElementTree(toolbox)


def _lasting_secret(path: Path) -> str:
    if not path.exists():
        path.write_text(secrets.token_hex(16))
    return path.read_text()


def _only_killick(folder: Path, killick: Path) -> Path:
    """killick's own folder of programs also holds a `python`, which would hide Galaxy's."""
    folder.mkdir(exist_ok=True)
    (folder / "killick").unlink(missing_ok=True)
    (folder / "killick").symlink_to(killick)
    return folder


def _job_settings(programs: Path, jobs: int, threads: int) -> dict[str, Any]:
    search_path = f'export PATH={shlex.quote(str(programs))}{os.pathsep}"$PATH"'
    local = {"runner": "local", "local_slots": threads, "env": [{"execute": search_path}]}
    return {
        "runners": {"local": {"load": "galaxy.jobs.runners.local:LocalJobRunner", "workers": jobs}},
        "execution": {"default": "local", "environments": {"local": local}},
    }
