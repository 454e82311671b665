#!/usr/bin/env python3
"""Loads a ganc server on loopback, and exits with 1 if it misses a target. Linux; needs wrk."""

import argparse
import contextlib
import itertools
import random
import re
import signal
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from server import Server, serving

CONNECTIONS = 64
MILLISECONDS = {"us": 0.001, "ms": 1.0, "s": 1000.0, "m": 60_000.0}


@dataclass
class Load:
    """What wrk measured."""

    rate: float = 0
    p99_ms: float = 0
    errors: int = 0

    def __str__(self) -> str:
        return f"{self.rate:,.0f} requests/s, 99th percentile {self.p99_ms:.1f} ms, {self.errors} errors"


def first(pattern: str, text: str) -> Any:
    return re.findall(pattern, text)[0]


def edge_list(edges: int, seed: int = 1) -> bytes:
    """Ten edges for each node, four in five of them within a community of 200."""
    nodes, draw = edges // 10, random.Random(seed).random

    def line(edge: int) -> bytes:
        node = edge // 10
        other = node - node % 200 + draw() * 200 if edge % 5 else draw() * nodes
        return b"%d %d\n" % (node, other)

    return b"".join(b"".join(map(line, range(start, start + 1000))) for start in range(0, edges, 1000))


def cached_summary(server: Server) -> str:
    """The path of a partition's clusters that has been asked for once."""
    path = f"{server.upload(edge_list(100_000), 'alias=summary&wait=600')}/partitions/8?include=clusters"
    server.request("GET", path)
    return path


@contextlib.contextmanager
def wrk(server: Server, path: str) -> Iterator[Load]:
    """Keeps up the load while the block runs, and fills in the figures at its end."""
    command = ["wrk", "-t1", f"-c{CONNECTIONS}", "-d10m", "--latency", f"http://{server.address}{path}"]
    load = Load()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield load
        finally:
            process.send_signal(signal.SIGINT)
        report = process.communicate()[0]
    load.rate = float(first(r"Requests/sec:\s+([\d.]+)", report))
    value, unit = first(r"\n\s+99%\s+([\d.]+)(\w+)", report)
    load.p99_ms = float(value) * MILLISECONDS[unit]
    load.errors = sum(map(int, re.findall(r"(?:connect|read|write|timeout|responses:) (\d+)", report)))


def reaches(server: Server, path: str, share: float, reference: str) -> bool:
    """Whether a path has that share of the throughput of another."""
    ratios, errors = [], 0
    # Many short turns, since the speed of a shared machine drifts.
    for _ in range(15):
        with wrk(server, reference) as base:
            time.sleep(1)
        with wrk(server, path) as load:
            time.sleep(1)
        print(f"{reference}: {base}\n{path}: {load}")
        ratios.append(load.rate / base.rate)
        errors += base.errors + load.errors
    print(f"median ratio {statistics.median(ratios):.2f}")
    return statistics.median(ratios) >= share and not errors


def throughput(server: Server) -> bool:
    """a cached summary reaches 0.7 of the throughput of /healthz"""
    return reaches(server, cached_summary(server), 0.7, "/healthz")


def alias(server: Server) -> bool:
    """a cached summary under an alias reaches half of its throughput under the id"""
    summary = cached_summary(server)
    return reaches(server, re.sub("[0-9a-f]{32}", "@summary", summary), 0.5, summary)


def latency(server: Server) -> bool:
    """the 99th percentile of a cached summary stays under 50 ms during a build of 10M edges"""
    summary, body = cached_summary(server), edge_list(10_000_000)
    with wrk(server, summary) as uploading:
        graph = server.upload(body, "wait=0")
    with wrk(server, summary) as building:
        built = server.request("GET", f"{graph}?wait=600")
    print(f"during the upload: {uploading}")
    print(f"during the build ({built['edge_count']:,} edges, {built['timings']['build_ms']:,.0f} ms): {building}")
    return built["status"] == "ready" and all(load.p99_ms < 50 and not load.errors for load in (uploading, building))


def soak(server: Server) -> bool:
    """memory grows by less than a tenth from the second to the last of ten minutes of use"""
    bodies = [edge_list(edges, seed) for seed, edges in enumerate((2_000, 20_000, 200_000))]
    rounds, kept, medians = itertools.count(), [], []
    for minute in range(1, 11):
        samples, end = [], time.monotonic() + 60
        while time.monotonic() < end:
            number = next(rounds)
            kept.append(server.upload(bodies[number % len(bodies)], f"name={number}&wait=600"))
            for cut in ("partitions/auto", f"partitions/{2 + number % 50}?refine=multilevel", "partitions?k=4,8"):
                server.request("GET", f"{kept[-1]}/{cut}")
            if len(kept) > 9:
                server.request("DELETE", kept.pop(0))
            samples.append(server.megabytes("VmRSS"))
            time.sleep(0.25)
        medians.append(statistics.median(samples))
        print(f"minute {minute}: {len(samples)} graphs, median {medians[-1]:.0f} MB, most {max(samples):.0f} MB")
    return medians[-1] < 1.1 * medians[1]


BENCHMARKS: dict[str, Callable[[Server], bool]] = {run.__name__: run for run in (throughput, alias, latency, soak)}


def main() -> int:
    targets = "\n".join(f"{name:11} {run.__doc__}" for name, run in BENCHMARKS.items())
    parser = argparse.ArgumentParser(description=__doc__, epilog=targets, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("benchmark", choices=BENCHMARKS)
    parser.add_argument("--binary", type=Path, default=Path("target/release/ganc"))
    args = parser.parse_args()
    run = BENCHMARKS[args.benchmark]
    with serving(args.binary) as server:
        met = run(server)
    print(f"{'met' if met else 'MISSED'}: {run.__doc__}")
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
