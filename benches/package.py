"""The Python package beside igraph's Leiden, from the same object in memory to labels."""

import multiprocessing
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any

import igraph
import numpy as np
import pandas as pd
from scipy import sparse

import ganc
from peers import timed


def against_leiden(file: Path) -> dict[str, float]:
    """Each of ganc's times includes the start of its server. Leiden gets the faster of two conversions."""
    rows = np.loadtxt(file, ndmin=2)
    ends, has_weights = rows[:, :2].astype(np.int64), rows.shape[1] > 2
    n, weights = int(ends.max()) + 1, rows[:, 2] if has_weights else np.ones(len(rows))
    upper = sparse.csr_matrix((weights, tuple(ends.T)), (n, n))
    matrix = upper + upper.T
    frame = pd.DataFrame(ends, columns=["source", "target"]).assign(**{"weight": weights} if has_weights else {})

    def by_pairs() -> Any:
        entries = sparse.triu(matrix, format="coo")
        pairs = list(zip(entries.row.tolist(), entries.col.tolist(), strict=True))
        return igraph.Graph(n, pairs, edge_attrs={"weight": entries.data.tolist()} if has_weights else {})

    def by_adjacency() -> Any:
        return igraph.Graph.Weighted_Adjacency(matrix, "upper")

    def leiden(convert: Callable[[], Any]) -> tuple[float, Any]:
        return timed(lambda: convert().community_leiden("modularity", "weight" if has_weights else None))

    theirs, found = min(leiden(by_pairs), leiden(by_adjacency), key=lambda run: run[0])
    ours, labels = in_new_process(matrix)
    modularity = found.graph.modularity(labels.tolist(), "weight" if has_weights else None)
    return {
        "Edges": len(rows),
        "Matrix / Leiden": ours / theirs,
        "Frame / Leiden": in_new_process(frame)[0] / leiden(lambda: igraph.Graph.DataFrame(frame, directed=False))[0],
        "Modularity / Leiden's": modularity / found.modularity,
    }


def in_new_process(data: Any) -> tuple[float, Any]:
    """A process of its own has a server that has built nothing."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork")) as pool:
        return pool.submit(cluster, data).result()


def cluster(data: Any) -> tuple[float, Any]:
    with warnings.catch_warnings(action="ignore", category=ganc.GancWarning):
        return timed(lambda: ganc.cluster(data))
