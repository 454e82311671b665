"""How clusters last, and how good they stay, while a graph changes day by day."""

import json
import statistics
from pathlib import Path

import numpy as np
from numpy.random import Generator
from scipy import sparse

import leiden
from graphs import Array
from levels import columns, communities_of
from server import serving

DAILY_EDGES = 0.01
DAILY_NODES = 0.005


class Changing:
    """A graph that gains edges between friends of friends and some nodes each day, and may lose as many at random."""

    def __init__(self, rows: Array, removes: bool, rng: Generator) -> None:
        self.rows = np.column_stack([rows[:, :2], rows[:, 2] if rows.shape[1] > 2 else np.ones(len(rows))])
        self.nodes = np.arange(int(rows[:, :2].max()) + 1)
        self.next_node, self.removes, self.rng = len(self.nodes), removes, rng

    def day(self) -> bytes:
        """Changes the graph, and returns the document of those changes."""
        rng, edge_count, node_count = self.rng, int(DAILY_EDGES * len(self.rows)), int(DAILY_NODES * len(self.nodes))
        lost_nodes = rng.choice(self.nodes, node_count * self.removes, replace=False)
        lost = rng.choice(len(self.rows), edge_count // 2 * self.removes, replace=False)
        remove = {"nodes": lost_nodes.tolist(), "edges": self.rows[lost, :2].astype(np.int64).tolist()}
        rows = np.delete(self.rows, lost, axis=0)
        rows, nodes = rows[~np.isin(rows[:, :2], lost_nodes).any(axis=1)], np.setdiff1d(self.nodes, lost_nodes)

        ends = rows[:, :2].astype(np.int64)
        upper = sparse.coo_array((rows[:, 2], tuple(ends.T)), shape=(self.next_node,) * 2)
        matrix = (upper + upper.T).tocsr()

        def neighbours(of: Array) -> Array:
            return np.asarray(matrix.indices[rng.integers(matrix.indptr[of], matrix.indptr[of + 1])])

        u, new = rng.choice(np.unique(ends), edge_count), np.arange(self.next_node, self.next_node + node_count)
        pairs = np.column_stack([np.r_[u, new], np.r_[neighbours(neighbours(u)), rng.choice(nodes, node_count)]])
        pairs = pairs[pairs[:, 0] != pairs[:, 1]]
        # The server adds up a repeated pair, and removes it whole.
        distinct, place = np.unique(np.sort(np.vstack([ends, pairs])), axis=0, return_inverse=True)
        self.rows = np.column_stack([distinct, np.bincount(place, np.r_[rows[:, 2], np.ones(len(pairs))])])
        self.nodes, self.next_node = np.r_[nodes, new], self.next_node + node_count
        return json.dumps({"add": {"edges": pairs.tolist()}, "remove": remove}).encode()

    def modularity(self, labels: Array) -> float:
        return leiden.Graph(self.rows).modularity(np.unique(labels, return_inverse=True)[1])


def lasting(before: Array, after: Array) -> tuple[float, float]:
    """Among the nodes of both days: the share that keep their label, and that of the clusters that keep just theirs."""
    size = min(len(before), len(after))
    both = (before[:size] >= 0) & (after[:size] >= 0)
    before, after = before[:size][both], after[:size][both]
    touched = np.r_[before[before != after], after[before != after]]
    return float(np.mean(before == after)), float(np.mean(~np.isin(np.unique(before), touched)))


def run(binary: Path, file: Path, days: int, removes: bool, request: str) -> dict[str, float]:
    """Updates the answer to `request` each day, and at the end compares its finest clusters with a new answer's."""
    graph = Changing(np.loadtxt(file, ndmin=2), removes, np.random.default_rng(1))
    route, _, query = request.partition("?")
    # The given labels stand for the options that choose k.
    options = "".join(
        f"&{option}" for option in query.split("&") if option and not option.startswith(("k=", "select="))
    )
    update = f"{'levels?' if route == 'levels' else 'partitions?update=true&'}format=csv{options}"
    fresh = f"{route}?format=csv{'&' if query else ''}{query}"
    kept, intact = [], []
    with serving(binary) as server:
        path = communities_of(server, file.read_bytes())
        csv = server.fetch("GET", f"{path}/{fresh}")
        for _ in range(days):
            previous, path = path, f"/v1/graphs/{server.request('POST', f'{path}/changes?wait=600', graph.day())['id']}"
            server.fetch("DELETE", previous)
            before, csv = csv, server.fetch("POST", f"{path}/{update}", csv)
            nodes, clusters = lasting(columns(before)[-1], columns(csv)[-1])
            kept.append(nodes)
            intact.append(clusters)
        ours, new = columns(csv)[-1], columns(server.fetch("GET", f"{path}/{fresh}"))[-1]
    return {
        "Nodes kept": statistics.mean(kept),
        "On the worst day": min(kept),
        "Clusters intact": statistics.mean(intact),
        "k / new": len(np.unique(ours[ours >= 0])) / len(np.unique(new[new >= 0])),
        "Modularity / new": graph.modularity(ours) / graph.modularity(new),
    }
