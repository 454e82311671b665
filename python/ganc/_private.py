"""The private server: one for a Python process and its forks, started when it is first needed.

It runs as `ganc serve --private`, and stops when its stdin closes. So only the process that started it may hold that
pipe, and a fork closes its copy at once.
"""

import atexit
import json
import os
import secrets
import shutil
import subprocess
import sysconfig
import tempfile
import threading
from contextlib import suppress
from pathlib import Path

from ._errors import Unavailable

# Any other setting in the environment is meant for a deployment, as its database and its keys are.
_INHERITED = ("GANC_MAX_", "GANC_MEMORY", "GANC_THREADS", "GANC_WORKERS")
# These limits guard against strangers. The budget of memory still holds.
_DEFAULTS = {"GANC_MAX_BODY": "1024GiB", "GANC_MAX_UNPACKED": "1024GiB"}


def find_binary() -> Path:
    """The `ganc` that was installed with this package, unless `GANC_BINARY` names another."""
    if named := os.environ.get("GANC_BINARY"):
        return Path(named)
    name, packages = f"ganc{sysconfig.get_config_var('EXE') or ''}", Path(__file__).parent.parent
    # Those near the package come first, since the environment may inherit it from another with its own binary.
    folders = [above / scripts for above in [packages, *packages.parents[:3]] for scripts in ("bin", "Scripts")]
    for folder in [*folders, Path(sysconfig.get_path("scripts"))]:
        if (folder / name).is_file():
            return folder / name
    raise Unavailable("the ganc binary is missing; install the package again, or set GANC_BINARY", "no_server")


class _Server:
    def __init__(self) -> None:
        self.key = secrets.token_hex(24)
        self._owner = os.getpid()
        inherited = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith("GANC_") or name.startswith(_INHERITED)
        }
        binary = find_binary()
        with tempfile.TemporaryFile() as log:
            try:
                self._process = subprocess.Popen(
                    [binary, "serve", "--private", "--listen=127.0.0.1:0", "--shutdown-delay=0", "--log=error"],
                    env=_DEFAULTS | inherited | {"GANC_WRITE_KEYS": self.key},
                    bufsize=0,
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=log,
                    # Ctrl-C is for the call that is under way, and must not end the server.
                    start_new_session=True,
                    creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
                )
            except OSError as cause:
                message = f"{binary} cannot be run: {cause.strerror}; install the package again, or set GANC_BINARY"
                raise Unavailable(message, "no_server") from cause
            assert self._process.stdin and self._process.stdout
            self._stdin, self._stdout = self._process.stdin, self._process.stdout
            try:
                if not (line := self._stdout.readline()):
                    log.seek(0)
                    reason = log.read().decode(errors="replace").strip()
                    raise Unavailable(f"the private server did not start: {reason}", "no_server")
            except BaseException:
                self.stop()
                raise
        greeting = json.loads(line)
        self.url: str = greeting["url"]
        self.folder: str = greeting["folder"]

    def is_running(self) -> bool:
        if os.name != "posix":
            return self._process.poll() is None
        # A fork cannot wait for the server, but sees the end of its stdout too.
        os.set_blocking(self._stdout.fileno(), False)
        return self._stdout.read(1) is None

    def let_go(self) -> None:
        self._stdin.close()

    def stop(self) -> None:
        """Ends the server if this process has started it, and otherwise only forgets it."""
        self.let_go()
        self._stdout.close()
        if self._owner != os.getpid():
            # Popen would warn of a child that is still running.
            self._process.returncode = 0
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(10)


_lock = threading.Lock()
_server: _Server | None = None


def address() -> tuple[str, str]:
    """The URL and the key of the private server, which is started unless it is running."""
    global _server
    with _lock:
        if _server and not _server.is_running():
            ended, _server = _server, None
            ended.stop()
            # A server that was killed has left its database behind.
            shutil.rmtree(ended.folder, ignore_errors=True)
        _server = _server or _Server()
        return _server.url, _server.key


@atexit.register
def _stop() -> None:
    global _server
    if _server:
        ended, _server = _server, None
        ended.stop()


def _after_fork() -> None:
    if _server:
        _server.let_go()
    _lock.release()


if hasattr(os, "register_at_fork"):
    # No fork may come between the making of the pipe and the moment when `_server` knows of it.
    os.register_at_fork(before=_lock.acquire, after_in_parent=_lock.release, after_in_child=_after_fork)
