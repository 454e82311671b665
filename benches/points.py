"""The search for neighbours: against faiss's HNSW, and as the points grow tenfold."""

import io
import statistics
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

import faiss
import numpy as np
from scipy import sparse
from sklearn.feature_extraction.text import TfidfTransformer

from graphs import Array
from peers import THREADS, timed
from server import serving

NEIGHBORS = 10
CHECKED = 1000


def topics(count: int, dimensions: int) -> Array:
    """Fifty overlapping topics in up to 24 dimensions, seen in more with noise, as embeddings are."""
    rng, inner = np.random.default_rng(1), min(dimensions, 24)
    latent = rng.normal(size=(50, inner))[rng.integers(50, size=count)] + rng.normal(size=(count, inner))
    seen = latent.astype("f4") @ rng.standard_normal((inner, dimensions), dtype="f4")
    return np.asarray(seen + rng.standard_normal((count, dimensions), dtype="f4"))


def noise(count: int, dimensions: int) -> Array:
    """No structure at all, which is the worst case for any search."""
    return np.random.default_rng(1).standard_normal((count, dimensions), dtype="f4")


SHAPES: dict[str, Callable[[int, int], Array]] = {"topics": topics, "noise": noise}
CASES = [
    *("topics:2:100000", "topics:2:1000000"),
    *("topics:50:30000", "topics:50:300000"),
    "topics:256:60000",
    *("topics:768:20000", "topics:768:200000"),
    "noise:50:60000",
]


def true_neighbours(points: Array) -> Array:
    """Those of the first points, by brute force."""
    wide = points.astype("f8")
    lengths = (wide**2).sum(axis=1)
    blocks = (lengths - 2 * block @ wide.T for block in np.split(wide[:CHECKED], 20))
    return np.concatenate(
        [np.argpartition(block, (0, NEIGHBORS), axis=1)[:, 1 : NEIGHBORS + 1].copy() for block in blocks]
    )


def hnsw(points: Array) -> Array:
    faiss.omp_set_num_threads(THREADS)
    index = faiss.IndexHNSWFlat(points.shape[1], 16)
    index.add(points)
    index.hnsw.efSearch = 32
    return np.asarray(index.search(points, NEIGHBORS + 1)[1])


def race(binary: Path, points: Array, true: Array) -> dict[str, float]:
    body = saved(points)
    with serving(binary, f"--threads={THREADS}") as server:
        ready, path = timed(lambda: server.upload(body, f"kind=points&neighbors={NEIGHBORS}&wait=600"))
        graph, peak = server.request("GET", path), server.megabytes("VmHWM")
    peer, found = timed(lambda: hnsw(points))
    return {
        "Search, s": graph["timings"]["search_ms"] / 1000,
        "Recall": graph["input"].get("recall", 1.0),
        "Ready, s": ready,
        "Peak, MB": peak,
        "HNSW, s": peer,
        "Its recall": float(np.mean([np.isin(*rows).mean() for rows in zip(true, found[:CHECKED], strict=True)])),
        "Ready / HNSW": ready / peer,
    }


def races(binary: Path, cases: list[str], rounds: int) -> Iterable[tuple[str, dict[str, float]]]:
    """Each case is SHAPE:DIMENSIONS:POINTS."""
    for case in cases or CASES:
        shape, dimensions, count = case.split(":")
        points = SHAPES[shape](int(count), int(dimensions))
        true = true_neighbours(points)
        runs = [race(binary, points, true) for _ in range(rounds)]
        medians = {column: statistics.median(run[column] for run in runs) for column in runs[0]}
        yield f"{shape}, {int(count):,} × {dimensions}", medians


def documents(count: int, words: int) -> sparse.csr_matrix:
    """The TF-IDF of texts of 160 words by Zipf's law, of which 30 come from one of twenty topics."""
    rng = np.random.default_rng(1)

    def zipf(choices: int, each: int) -> Array:
        odds = 1 / np.arange(1, choices + 1)
        return np.asarray(rng.choice(choices, (count, each), p=odds / odds.sum()))

    own = rng.permutation(words)[:40_000].reshape(20, -1)[rng.integers(20, size=(count, 1)), zipf(2000, 30)]
    used = np.c_[zipf(words, 130), own]
    counts = sparse.csr_matrix((np.ones(used.size), (np.repeat(np.arange(count), 160), used.ravel())), (count, words))
    return TfidfTransformer().fit_transform(counts)


def saved(points: Array | sparse.csr_matrix) -> bytes:
    (np.save if isinstance(points, np.ndarray) else sparse.save_npz)(body := io.BytesIO(), points)
    return body.getvalue()


def requests(binary: Path) -> Iterable[tuple[str, dict[str, float]]]:
    """What a cut, the outliers and new points take once the points are stored."""
    cases = {"topics, 60,000 × 256": topics(61_002, 256), "TF-IDF, 50,000 × 100,000": documents(51_002, 100_000)}
    for name, points in cases.items():
        with serving(binary, f"--threads={THREADS}") as server:
            ready, path = timed(partial(server.upload, saved(points[1002:]), "kind=points&metric=cosine&wait=600"))
            figures = {"Ready, s": ready, "Peak, MB": server.megabytes("VmHWM")}
            for column, rest, new in (
                ("A cut, ms", "", None),
                ("First outliers, ms", "?outliers=true", None),
                ("First `assign`, ms", "/assign", saved(points[:1])),
                ("One more, ms", "/assign", saved(points[1:2])),
                ("1,000 more, ms", "/assign", saved(points[2:1002])),
            ):
                request = partial(server.fetch, "POST" if new else "GET", f"{path}/partitions/20{rest}", new)
                figures[column] = 1000 * timed(request)[0]
        yield name, figures
