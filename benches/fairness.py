#!/usr/bin/env python3
"""Times one client's small requests beside a greedy one on loopback. Exits with 1 if any kind of them fails,
or takes over 50 ms at the 99th percentile. Linux only."""

import argparse
import collections
import contextlib
import itertools
import resource
import socket
import statistics
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from load import edge_list
from server import Server, serving

TARGET_MS = 50
# The other client comes from 127.0.0.1.
GREEDY_ADDRESS = "127.0.0.2"
USUAL_OPEN_FILES = 1024


def ks(first: int, count: int) -> str:
    return ",".join(map(str, range(first, first + count)))


def chain(nodes: int) -> bytes:
    return b"".join(b"%d %d\n" % (node, node + 1) for node in range(nodes - 1))


@dataclass
class Scenario:
    """The greedy client's graph, and what it asks of that at once."""

    graph: Callable[[], bytes]
    requests: list[str]
    is_built: bool = True


SCENARIOS = {
    "alone": Scenario(lambda: chain(2), []),
    "slow-cuts": Scenario(lambda: edge_list(2_000_000), [f"/partitions?k={ks(20, 32)}&refine=best"]),
    "many-cuts": Scenario(lambda: chain(800_000), [f"/partitions?k={ks(k, 64)}" for k in (200_000, 2, 70, 140)]),
    "trees": Scenario(lambda: chain(400_000), ["/dendrogram?top=400000"] * 48),
    "downloads": Scenario(lambda: chain(800_000), ["/partitions/2"] * 256),
    "waits": Scenario(lambda: chain(2), ["?wait=600"] * 1000, is_built=False),
}


def ask_and_read_nothing(server: Server, path: str) -> socket.socket:
    host, port = server.address.split(":")
    connection = socket.socket()
    connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 4096)
    connection.bind((GREEDY_ADDRESS, 0))
    connection.connect((host, int(port)))
    connection.sendall(f"GET {path} HTTP/1.1\r\nHost: {server.address}\r\n\r\n".encode())
    return connection


def status(connection: socket.socket) -> str:
    try:
        return connection.recv(12, socket.MSG_DONTWAIT)[9:].decode()
    except BlockingIOError:
        return "waiting"


def probe(server: Server, graph: str, seconds: float) -> tuple[dict[str, float], int]:
    """The 99th percentile of each kind of small request in milliseconds, and how many failed."""
    times: dict[str, list[float]] = {}
    failures, end = 0, time.monotonic() + seconds
    for number in itertools.takewhile(lambda _: time.monotonic() < end, itertools.count()):
        paths = {
            "readyz": "/readyz",
            "resource": graph,
            "cached": f"{graph}/partitions/8?include=clusters",
            "new cut": f"{graph}/partitions/{9 + number}?include=labels",
            "large": f"{graph}/dendrogram?top=2000",
        }
        for kind, path in paths.items():
            start = time.perf_counter()
            try:
                server.fetch("GET", path)
            except (RuntimeError, OSError):
                failures += 1
            times.setdefault(kind, []).append(1000 * (time.perf_counter() - start))
        time.sleep(0.01)
    return {kind: percentile_99(samples) for kind, samples in times.items()}, failures


def percentile_99(samples: list[float]) -> float:
    return statistics.quantiles(samples, n=100, method="inclusive")[-1] if len(samples) > 1 else samples[0]


def run(name: str, binary: Path, database: str, seconds: float) -> bool:
    scenario, flags = SCENARIOS[name], ("--memory=512MiB", f"--database-url={database}")
    with serving(binary, "--role=api", *flags) as server, contextlib.ExitStack() as stack:
        with serving(binary, "--role=worker", *flags):
            small = server.upload(edge_list(20_000))
            if scenario.is_built:
                server.upload(scenario.graph())
        graph = server.upload(scenario.graph(), "wait=0")
        server.forget_peak()
        greedy = [stack.enter_context(ask_and_read_nothing(server, graph + rest)) for rest in scenario.requests]
        p99, failures = probe(server, small, seconds)
        figures = ", ".join(f"{kind} {ms:.1f}" for kind, ms in p99.items())
        print(f"{name}: {figures} ms; {failures} failed; peak {server.megabytes('VmHWM'):.0f} MB")
        print(f"    the greedy client got {dict(collections.Counter(map(status, greedy)))}", flush=True)
        stack.close()
        for path in (small, graph):
            server.request("DELETE", path)
    return max(p99.values()) <= TARGET_MS and not failures


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenarios", nargs="*", help=f"of {', '.join(SCENARIOS)}; by default all")
    parser.add_argument("--binary", type=Path, default=Path("target/release/ganc"))
    parser.add_argument("--database-url", help="an empty database; by default a new SQLite file")
    parser.add_argument("--seconds", type=float, default=12)
    args = parser.parse_args()
    # The server inherits this, and may not raise it.
    resource.setrlimit(resource.RLIMIT_NOFILE, (USUAL_OPEN_FILES, USUAL_OPEN_FILES))
    with tempfile.TemporaryDirectory() as folder:
        database = args.database_url or f"sqlite://{folder}/ganc.db"
        met = [run(name, args.binary, database, args.seconds) for name in args.scenarios or SCENARIOS]
    print("met" if all(met) else "MISSED")
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
