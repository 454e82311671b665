"""The groups among points: against Genie, HDBSCAN and EVoC, for quality and time."""

import io
import statistics
import warnings
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path

import evoc
import genieclust
import numpy as np
from sklearn import datasets
from sklearn.cluster import HDBSCAN
from sklearn.metrics import adjusted_rand_score
from sklearn.preprocessing import normalize, scale

from graphs import Array
from peers import THREADS, timed
from server import Server, serving

# Points and their classes, in which -1 is noise.
Labelled = tuple[Array, Array]


def embeddings(sizes: Array, spread: float, strays: int = 0) -> Labelled:
    """Topics of these sizes in 24 dimensions, seen in 256 with noise, and some points of no topic."""
    rng = np.random.default_rng(1)
    classes = np.r_[np.repeat(np.arange(len(sizes)), sizes), np.full(strays, -1)]
    centres = rng.normal(size=(len(sizes), 24))[classes]
    centres[classes < 0] = rng.normal(size=(strays, 24))
    latent = centres + spread * rng.normal(size=centres.shape)
    return normalize(latent @ rng.normal(size=(24, 256)) + rng.normal(size=(len(classes), 256))), classes


def with_strays(labelled: Labelled, count: int) -> Labelled:
    points, classes = labelled
    low, high = points.min(axis=0), points.max(axis=0)
    strays = np.random.default_rng(1).uniform(1.5 * low - high / 2, 1.5 * high - low / 2, (count, points.shape[1]))
    return np.r_[points, strays], np.r_[classes, np.full(count, -1)]


def cases() -> Iterator[tuple[str, Labelled]]:
    yield "digits", datasets.load_digits(return_X_y=True)
    yield "iris", datasets.load_iris(return_X_y=True)
    for name, load in (("wine", datasets.load_wine), ("breast cancer", datasets.load_breast_cancer)):
        points, classes = load(return_X_y=True)
        yield f"{name}, standardized", (scale(points), classes)
    moons = datasets.make_moons(5000, noise=0.1, random_state=0)
    yield "moons", moons
    yield "circles", datasets.make_circles(5000, noise=0.07, factor=0.5, random_state=0)
    yield "12 blobs", datasets.make_blobs(6000, centers=12, cluster_std=0.6, random_state=0)
    yield "50 topics, 10,000 × 256", embeddings(np.full(50, 200), 1.0)
    yield "30 uneven topics, 8,000 × 256", embeddings(2000 // np.arange(1, 31), 0.7)
    yield "300 groups of 2 to 8", embeddings(2 + np.arange(300) % 7, 0.3)
    yield "moons with strays", with_strays(moons, 500)
    yield "20 topics with strays", embeddings(np.full(20, 250), 0.5, strays=500)


def ganc(server: Server, points: Array, k: int, outliers: bool) -> list[Array]:
    """The labels at k and at `auto`, from the upload on."""
    np.save(body := io.BytesIO(), points)
    path = server.upload(body.getvalue(), "kind=points&wait=600")
    query = f"k={k},auto&include=labels&outliers={str(outliers).lower()}"
    partitions = server.request("GET", f"{path}/partitions?{query}")["partitions"]
    server.request("DELETE", path)
    return [np.array([-1 if label is None else label for label in each["labels"]]) for each in partitions]


def embedding_clusters(points: Array) -> Array:
    return np.asarray(evoc.EVoC(random_state=0).fit_predict(points.astype("f4")))


def race(server: Server, points: Array, classes: Array) -> dict[str, float]:
    """Adjusted Rand indices, with noise as a class, and ganc's time over each peer's. Only Genie is told k."""
    k = int(classes.max()) + 1
    peers: dict[str, Callable[[Array], Array]] = {
        "Genie": genieclust.Genie(n_clusters=k).fit_predict,
        "HDBSCAN": HDBSCAN(copy=True, n_jobs=THREADS).fit_predict,
    }
    # It is made for embeddings, and fails in two dimensions.
    if points.shape[1] >= 64:
        peers["EVoC"] = embedding_clusters
    own_time, (given, chosen) = timed(partial(ganc, server, points, k, bool(classes.min() < 0)))
    runs = {name: timed(partial(peer, points)) for name, peer in peers.items()}
    found = {"At k": given, "Genie": runs["Genie"][1], "Auto": chosen} | {name: run[1] for name, run in runs.items()}
    scores = {name: adjusted_rand_score(classes, labels) for name, labels in found.items()}
    return scores | {f"Time / {name}": own_time / seconds for name, (seconds, _) in runs.items()}


def races(binary: Path) -> Iterable[tuple[str, dict[str, float]]]:
    rows = []
    with serving(binary, f"--threads={THREADS}") as server, warnings.catch_warnings(action="ignore"):
        # EVoC is compiled at its first use, which is not timed.
        race(server, *embeddings(np.full(5, 400), 0.5))
        for name, (points, classes) in cases():
            rows.append(race(server, points, classes))
            yield name, rows[-1]
    for title, some in (("Mean", rows), ("Mean of those with EVoC", [row for row in rows if "EVoC" in row])):
        columns = {column: [row[column] for row in some] for column in some[0] if all(column in row for row in some)}
        mean = {True: statistics.geometric_mean, False: statistics.fmean}
        yield title, {column: mean["/" in column](figures) for column, figures in columns.items()}
