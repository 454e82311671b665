"""The seconds that other libraries take."""

import multiprocessing
import re
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import igraph
import networkit
import numpy as np
from scipy import sparse
from sknetwork.hierarchy import Paris

THREADS = 2


def timed(action: Callable[[], Any]) -> tuple[float, Any]:
    began = time.perf_counter()
    result = action()
    return time.perf_counter() - began, result


def read_and_plm(path: Path) -> tuple[float, float]:
    networkit.setNumberOfThreads(THREADS)
    read, graph = timed(lambda: networkit.graphio.EdgeListReader("\t", 0).read(str(path)))
    return read, timed(lambda: networkit.community.PLM(graph).run())[0]


def gve_leiden(binary: Path, path: Path) -> float:
    """What GVE-Leiden reports for itself, without reading the graph. Its threads are fixed when it is compiled."""
    rows = np.loadtxt(path, ndmin=2)
    rows[:, :2] += 1
    n, is_weighted = int(rows[:, :2].max()), rows.shape[1] > 2
    header = f"%%MatrixMarket matrix coordinate {'real' if is_weighted else 'pattern'} general\n{n} {n} {len(rows)}"
    with tempfile.NamedTemporaryFile(suffix=".mtx") as file:
        np.savetxt(file.name, rows, ["%d", "%d", "%g"][: rows.shape[1]], header=header, comments="")
        printed = subprocess.check_output([binary.resolve(), file.name, "0", str(int(is_weighted))], text=True)
    found = re.search(r"\{([\d.]+)ms.* leidenStaticOmp", printed)
    if f"OMP_NUM_THREADS={THREADS}\n" not in printed or not found:
        raise RuntimeError(f"{binary} is not GVE-Leiden built for {THREADS} threads: {printed[:300]!r}")
    return float(found[1]) / 1000


def leiden(rows: Any) -> Callable[[], Any]:
    graph = igraph.Graph(edges=rows[:, :2].astype(np.int64))
    weights = rows[:, 2].tolist() if rows.shape[1] > 2 else None
    return lambda: graph.community_leiden("modularity", weights=weights)


def paris(rows: Any) -> Callable[[], Any]:
    n, ends = int(rows[:, :2].max()) + 1, rows[:, :2].astype(np.int32).T
    upper = sparse.csr_matrix((rows[:, 2] if rows.shape[1] > 2 else np.ones(len(rows)), tuple(ends)), (n, n))
    matrix = upper + upper.T
    return lambda: Paris().fit(matrix)


def within(limit: float, prepare: Callable[[Any], Callable[[], Any]], path: Path) -> float | None:
    """The time of what `prepare` returns for the rows, in a new process. None if it exceeds `limit`."""
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_run, args=(prepare, path, sender))
    child.start()
    sender.close()
    try:
        receiver.recv()
        return float(receiver.recv()) if receiver.poll(limit) else None
    finally:
        child.kill()
        child.join()


def _run(prepare: Callable[[Any], Callable[[], Any]], path: Path, sender: Any) -> None:
    action = prepare(np.loadtxt(path, ndmin=2))
    sender.send("prepared")
    sender.send(timed(action)[0])
