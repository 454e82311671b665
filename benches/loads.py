"""Shards of even load, beside those of METIS."""

from pathlib import Path

import numpy as np
import pymetis
from scipy.sparse import coo_array

import graphs
from server import serving

KS = (8, 32)
SLACK = 1.03
SEEDS = range(3)


def against_metis(binary: Path, file: Path) -> dict[str, float]:
    """The weight that `refine=best` cuts over the median of METIS's, for loads by degree and for lognormal ones."""
    edges = graphs.read(file)
    n = int(max(edges.u.max(), edges.v.max())) + 1
    weight = np.ones(len(edges.u), dtype=np.int64) if edges.weight is None else np.ceil(edges.weight).astype(np.int64)
    upper = coo_array((weight, (edges.u, edges.v)), shape=(n, n))
    matrix = (upper + upper.T).tocsr()
    loads = {
        "degree": matrix.sum(axis=1),
        "traffic": np.ceil(10 * np.random.default_rng(1).lognormal(size=n)).astype(np.int64),
    }

    def cut(labels: graphs.Array) -> float:
        return float(weight[labels[edges.u] != labels[edges.v]].sum())

    def metis(k: int, load: graphs.Array, seed: int) -> graphs.Array:
        adjacency = pymetis.CSRAdjacency(matrix.indptr, matrix.indices)
        options = pymetis.Options(seed=seed, ufactor=round(1000 * (SLACK - 1)))
        found = pymetis.part_graph(k, adjacency, vweights=load, eweights=matrix.data, recursive=False, options=options)
        return np.array(found.vertex_part)

    figures = {}
    with serving(binary) as server:
        path = server.upload(graphs.Edges(edges.u, edges.v, weight).as_text())
        table = "".join(f"{node},{load}\n" for node, load in enumerate(loads["traffic"]))
        server.request("PUT", f"{path}/attributes", f"id,traffic\n{table}".encode())
        for name, load in loads.items():
            for k in KS:
                most = int(SLACK * load.sum() / k)
                if load.max() > most:
                    figures[f"`{name}`, k = {k}"] = float("nan")
                    continue
                query = f"include=nodes,labels&refine=best&size_by={name}&max_size={most}"
                partition = server.request("GET", f"{path}/partitions/{k}?{query}")
                labels = np.array(partition["labels"])[np.argsort(np.array(partition["nodes"], dtype=np.int64))]
                if np.bincount(labels, load).max() > most:
                    raise RuntimeError(f"a shard has a load above {most}")
                theirs = float(np.median([cut(metis(k, load, seed)) for seed in SEEDS]))
                figures[f"`{name}`, k = {k}"] = cut(labels) / theirs if theirs else float("nan")
    return figures
