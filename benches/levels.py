"""The scale of communities against Infomap, and their levels against graspologic's hierarchical Leiden."""

import io
import statistics
from collections.abc import Iterable
from pathlib import Path

import graspologic_native
import infomap
import numpy as np
from sklearn.metrics import adjusted_mutual_info_score

import graphs
import leiden
from graphs import Array
from peers import THREADS, timed
from server import Server, serving

MAX_SIZE = 100
# The mixing of each LFR graph, and its largest community.
PLANTED = ((0.3, 100), (0.5, 100), (0.6, 500))


def columns(csv: bytes) -> Array:
    """The label of each node in each partition, for a graph whose nodes are numbered from 0."""
    rows = np.loadtxt(io.BytesIO(csv), dtype=np.int64, delimiter=",", skiprows=1, ndmin=2)
    table = np.full((rows[:, 0].max() + 1, rows.shape[1] - 1), -1)
    table[rows[:, 0]] = rows[:, 1:]
    return table.T


def communities_of(server: Server, body: bytes) -> str:
    return server.upload(body, "default_objective=modularity&wait=600")


def by_infomap(edges: graphs.Edges) -> tuple[float, Array]:
    peer = infomap.Infomap(two_level=True, silent=True, seed=1)
    peer.add_links(zip(edges.u.tolist(), edges.v.tolist(), strict=True))
    seconds = timed(peer.run)[0]
    modules = peer.get_modules()
    return seconds, np.array([modules[node] for node in range(len(modules))])


def scales(binary: Path, trials: int) -> Iterable[tuple[str, dict[str, float]]]:
    """how well select=codelength, auto and Infomap find the planted communities of LFR graphs"""

    def trial(server: Server, mixing: float, largest: int, seed: int) -> dict[str, float]:
        edges, planted = graphs.lfr(20_000, (16, 50), (20, largest), mixing, seed)
        body = edges.as_text()
        upload, graph = timed(lambda: communities_of(server, body))
        cut, chosen = timed(lambda: server.fetch("GET", f"{graph}/partitions/auto?select=codelength&format=csv"))
        auto = server.fetch("GET", f"{graph}/partitions/auto?format=csv")
        peer, theirs = by_infomap(edges)
        found = {"`auto`": columns(auto)[0], "`codelength`": columns(chosen)[0], "Infomap": theirs}
        scores = {name: float(adjusted_mutual_info_score(planted, labels)) for name, labels in found.items()}
        return {"Planted k": len(np.unique(planted)), **scores, "Time / Infomap": (upload + cut) / peer}

    with serving(binary, f"--threads={THREADS}") as server:
        for mixing, largest in PLANTED:
            runs = [trial(server, mixing, largest, seed) for seed in range(1, trials + 1)]
            yield str(mixing), {column: statistics.mean(run[column] for run in runs) for column in runs[0]}


def hierarchical_leiden(graph: leiden.Graph) -> tuple[float, Array]:
    """The seconds of graspologic's own core, without its conversions in Python, and each node's last cluster."""
    edges = [
        (str(u), str(v), weight) for (u, v), weight in zip(graph.ends.tolist(), graph.weights.tolist(), strict=True)
    ]
    # It divides the clusters that reach the size, and not only those above.
    seconds, entries = timed(
        lambda: graspologic_native.hierarchical_leiden(edges, max_cluster_size=MAX_SIZE + 1, seed=1)
    )
    labels = np.zeros(graph.ends.max() + 1, dtype=np.int64)
    for entry in entries:
        if entry.is_final_cluster:
            labels[int(entry.node)] = entry.cluster
    return seconds, labels


def against_leiden(binary: Path, file: Path) -> dict[str, float]:
    graph, body = leiden.Graph(np.loadtxt(file, ndmin=2)), file.read_bytes()
    with serving(binary, f"--threads={THREADS}") as server:
        upload, path = timed(lambda: communities_of(server, body))
        nesting, csv = timed(lambda: server.fetch("GET", f"{path}/levels?max_size={MAX_SIZE}&format=csv"))
        nested, separate = (server.request("GET", f"{path}/{route}?k=5,20,80") for route in ("levels", "partitions"))
    peer, theirs = hierarchical_leiden(graph)
    ours = columns(csv)
    # ganc could not have the clusters that the peer leaves too large, so they count only up to the limit.
    sizes = np.bincount(theirs)[theirs]
    within = np.where(sizes > MAX_SIZE, MAX_SIZE / sizes, 1)
    u, v = graph.ends.T
    their_inner = (graph.weights * (theirs[u] == theirs[v]) * within[u]).sum()
    pairs = zip(nested["partitions"], separate["partitions"], strict=True)
    return {
        "Levels": len(ours),
        "Levels / Leiden": nesting / peer,
        "From the file / Leiden": (upload + nesting) / peer,
        "Inner weight / Leiden": graph.weights[ours[-1][u] == ours[-1][v]].sum() / their_inner,
        "Nested / separate": statistics.mean(own["modularity"] / other["modularity"] for own, other in pairs),
    }
