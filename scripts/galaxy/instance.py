"""A private Galaxy in one folder: its environments, its keys and its API. Needs only the standard library."""

import argparse
import json
import shutil
import subprocess
import sys
import urllib.request
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parents[2]
WRAPPERS = ROOT / "galaxy_wrappers"
TOOLS = [file for file in sorted(WRAPPERS.glob("*.xml")) if not file.name.startswith("macros")]
WORKFLOWS = sorted((WRAPPERS / "workflows").glob("*.gxwf.yml"))
USER = "killick@example.org"
PORT = 8089

# Their pins conflict with each other's, so each has an environment of its own.
PACKAGES = {"galaxy": "galaxy==26.1.1", "planemo": "planemo==0.75.47"}


def parser(description: str | None) -> argparse.ArgumentParser:
    arguments = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    arguments.add_argument(
        "--home",
        type=lambda text: Path(text).resolve(),
        default=ROOT / ".galaxy",
        help="the folder for Galaxy, its settings and its data (default: .galaxy in the repository)",
    )
    arguments.add_argument("--port", type=int, default=PORT, help=f"the port to start Galaxy on (default: {PORT})")
    return arguments


def environment(home: Path, name: str) -> Path:
    """The folder of programs of one of PACKAGES, which is installed on first use."""
    folder, package = home / name, PACKAGES[name]
    receipt = folder / "installed"
    if not receipt.exists() or receipt.read_text() != package:
        print(f"Installing {package} in {folder}; this takes a few minutes.", flush=True)
        uv = _uv(home)
        subprocess.run([uv, "venv", "-q", "--allow-existing", "-p", sys.executable, folder], check=True)
        subprocess.run([uv, "pip", "install", "-q", "--compile-bytecode", "-p", folder, package], check=True)
        receipt.write_text(package)
    return folder / "bin"


def _uv(home: Path) -> Path:
    """pip takes many times as long over Galaxy's hundreds of packages."""
    if found := shutil.which("uv"):
        return Path(found)
    subprocess.run([sys.executable, "-m", "venv", home / "uv"], check=True)
    subprocess.run([home / "uv/bin/pip", "install", "-q", "uv"], check=True)
    return home / "uv/bin/uv"


class Server(NamedTuple):
    url: str
    key: str

    def ask(self, path: str, payload: object = None) -> Any:
        """GET from the API, or POST if there is a payload."""
        body = None if payload is None else json.dumps(payload).encode()
        headers = {"x-api-key": self.key, "content-type": "application/json"}
        request = urllib.request.Request(f"{self.url}/api/{path}", body, headers)
        # The server is on this machine, so a proxy must not see the key.
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=300) as response:
            return json.load(response)

    def is_up(self) -> bool:
        try:
            self.ask("version")
        except OSError:
            return False
        return True


def server_file(home: Path) -> Path:
    return home / "server/address.json"


def running_server(home: Path) -> Server | None:
    """The server that serve.py has made ready in this folder, if there is one."""
    if not server_file(home).exists():
        return None
    server = Server(**json.loads(server_file(home).read_text()))
    return server if server.is_up() else None
