"""Install Galaxy and start it on this machine alone, with killick's tools and workflows. Ctrl-C stops it.

Run this with the Python in which killick is installed. Histories are kept from one start to the next.
"""

import fcntl
import json
import os
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext, suppress
from pathlib import Path

from configuration import configure
from instance import USER, WORKFLOWS, Server, environment, parser, running_server, server_file

LOOPBACK = "127.0.0.1"
PATIENCE_SECONDS = 1800
WORKER = ("--app", "galaxy.celery", "worker", "--pool", "threads", "--queues", "celery,galaxy.internal,galaxy.external")

Process = subprocess.Popen[bytes]


def main() -> None:
    arguments = parser(__doc__)
    arguments.add_argument("--jobs", type=int, default=2, help="jobs to run at once (default: 2)")
    arguments.add_argument("--threads", type=int, default=1, help="threads for each job (default: 1)")
    options = arguments.parse_args()
    if server := running_server(options.home):
        sys.exit(f"Galaxy is already running at {server.url}.")
    with suppress(KeyboardInterrupt), serving(options.home, options.port, options.jobs, options.threads) as server:
        print(f"Galaxy is ready at {server.url}. Ctrl-C stops it.", flush=True)
        os.wait()
        sys.exit(f"Galaxy has stopped; see the logs in {options.home / 'server'}.")


@contextmanager
def serving(home: Path, port: int, jobs: int = 2, threads: int = 1) -> Iterator[Server]:
    """A Galaxy with the suite loaded, for as long as the block lasts."""
    for number in (signal.SIGTERM, signal.SIGHUP):
        signal.signal(number, signal.default_int_handler)
    folder = home / "server"
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    with ExitStack() as stack:
        stack.enter_context(_alone_in(folder))
        killick, address, galaxy = _killick(), _free_address(port), environment(home, "galaxy")
        admin = Server(f"http://{address}", secrets.token_hex(16))
        settings = configure(folder, galaxy, killick, admin.key, jobs, threads)
        print(f"Starting Galaxy, which takes a minute or two; its logs are in {folder}.", flush=True)
        web = stack.enter_context(_running(galaxy / "galaxy-web", settings, "-c", settings, "-b", address, "-s", USER))
        _wait_for(admin, web, folder)
        # Only now, since the worker needs the database that the first start makes.
        stack.enter_context(_running(galaxy / "celery", settings, *WORKER, "--concurrency", str(jobs)))
        server = _as_user(admin)
        load_workflows(server, home)
        server_file(home).write_text(json.dumps(server._asdict()))
        stack.callback(server_file(home).unlink, missing_ok=True)
        yield server


def running_or_started(home: Path, port: int) -> AbstractContextManager[Server]:
    server = running_server(home)
    return nullcontext(server) if server else serving(home, port)


@contextmanager
def _alone_in(folder: Path) -> Iterator[None]:
    """Galaxy takes its port only once it has started, so a free port does not show that no other is on its way."""
    with (folder / "lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            sys.exit(f"Galaxy is already being started in {folder}; wait until it is ready.")
        yield


def _killick() -> Path:
    found = shutil.which("killick", path=Path(sys.executable).parent) or shutil.which("killick")
    if not found:
        sys.exit("killick is not installed here; install it as the README says, and use that environment's Python.")
    return Path(found).absolute()


def _free_address(port: int) -> str:
    try:
        socket.create_server((LOOPBACK, port)).close()
    except (OSError, OverflowError) as error:
        sys.exit(f"Cannot listen on port {port} ({error}); choose another with --port.")
    return f"{LOOPBACK}:{port}"


@contextmanager
def _running(program: Path, settings: Path, *arguments: str | Path) -> Iterator[Process]:
    """One of Galaxy's programs in a process group of its own, which is ended with the block."""
    variables = {
        **os.environ,
        "VIRTUAL_ENV": str(program.parents[1]),
        "PATH": f"{program.parent}{os.pathsep}{os.environ['PATH']}",
        "GALAXY_CONFIG_FILE": str(settings),
    }
    with (settings.parent / f"{program.name}.log").open("wb") as log:
        process = subprocess.Popen(
            [program, *arguments], cwd=settings.parent, env=variables, stdout=log, stderr=log, start_new_session=True
        )
    try:
        yield process
    finally:
        process.terminate()
        with suppress(subprocess.TimeoutExpired):
            process.wait(20)
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)


def _wait_for(server: Server, process: Process, folder: Path) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not server.is_up():
        if process.poll() is not None or time.monotonic() > deadline:
            sys.exit(f"Galaxy did not start; see {folder / 'galaxy-web.log'}.")
        time.sleep(1)


def _as_user(admin: Server) -> Server:
    users = [user for user in admin.ask("users") if user["email"] == USER]
    account = {"email": USER, "username": "killick", "password": secrets.token_hex(16)}
    user = users[0] if users else admin.ask("users", account)
    return admin._replace(key=admin.ask(f"users/{user['id']}/api_key", {}))


def load_workflows(server: Server, home: Path) -> dict[Path, str]:
    """The workflows' ids. A text is loaded once, so that a restart neither doubles it nor undoes the user's edits."""
    record = home / "server/workflows.json"
    loaded = json.loads(record.read_text()) if record.exists() else {}
    for file in WORKFLOWS:
        text = file.read_text()
        if loaded.get(file.name, {}).get("text") != text:
            workflow = server.ask("workflows", {"workflow": {"yaml_content": text}})
            loaded[file.name] = {"id": workflow["id"], "text": text}
            record.write_text(json.dumps(loaded))
    return {file: loaded[file.name]["id"] for file in WORKFLOWS}


if __name__ == "__main__":
    main()
