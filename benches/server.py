"""A throwaway ganc server on loopback."""

import contextlib
import http.client
import json
import re
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass
class Server:
    """A running server."""

    address: str
    pid: int
    log: Path

    def fetch(self, method: str, path: str, body: bytes | None = None) -> bytes:
        with contextlib.closing(http.client.HTTPConnection(self.address, timeout=660)) as connection:
            connection.request(method, path, body)
            response = connection.getresponse()
            answer = response.read()
        if response.status >= 300:
            raise RuntimeError(f"{method} {path}: {response.status} {answer[:300]!r}")
        return answer

    def request(self, method: str, path: str, body: bytes | None = None) -> Any:
        return json.loads(self.fetch(method, path, body) or "null")

    def upload(self, body: bytes, query: str = "wait=600") -> str:
        """Returns the graph's path."""
        return f"/v1/graphs/{self.request('POST', f'/v1/graphs?{query}', body)['id']}"

    def steps(self) -> dict[str, float]:
        """The milliseconds of each step of the last build."""
        logged = re.findall(r'build finished.*steps="([^"]*)"', self.log.read_text())[-1]
        return {name: float(time) for name, time in re.findall(r"(\w+):([\d.]+)", logged)}

    def megabytes(self, field: str) -> float:
        """A figure of memory from Linux, such as VmRSS or its peak VmHWM. NaN elsewhere."""
        status = Path(f"/proc/{self.pid}/status")
        found = re.search(rf"{field}:\s+(\d+)", status.read_text()) if status.exists() else None
        return int(found[1]) * 1024 / 1e6 if found else float("nan")

    @contextlib.contextmanager
    def reserved(self) -> Iterator[list[float]]:
        """The megabytes of the budget that are in use, as sampled ten times a second."""
        samples, done = [0.0], threading.Event()

        def sample() -> None:
            while not done.wait(0.1):
                found = re.findall(rb"^ganc_memory_reserved_bytes (\S+)", self.fetch("GET", "/metrics"), re.MULTILINE)
                samples.append(float(found[0]) / 1e6)

        with ThreadPoolExecutor() as pool:
            sampling = pool.submit(sample)
            try:
                yield samples
            finally:
                done.set()
            sampling.result()

    def forget_peak(self) -> None:
        """Has Linux count VmHWM anew from now on."""
        with contextlib.suppress(OSError):
            Path(f"/proc/{self.pid}/clear_refs").write_text("5")


@contextlib.contextmanager
def serving(binary: Path, *flags: str) -> Iterator[Server]:
    """A server on a new database, unless the flags name one."""
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "log")
        command = [str(binary.resolve()), "serve", "--listen", "127.0.0.1:0", *flags]
        with log.open("w") as stderr, subprocess.Popen(command, cwd=folder, stderr=stderr) as process:
            try:
                while not (address := re.search(r"listening on http://([\d.:]+)", log.read_text())):
                    if process.poll() is not None:
                        sys.exit(log.read_text())
                    time.sleep(0.05)
                yield Server(address[1], process.pid, log)
            finally:
                process.terminate()
