"""The time of a profile by ten attributes, beside that of the cut itself."""

import statistics
from pathlib import Path

import numpy as np

import graphs
from peers import THREADS, timed
from server import serving

KS = (2, 8, 32, 128)
CATEGORIES = (2, 5, 12, 50, 1000)
TITLE_WORDS, VOCABULARY = 4, 20_000


def table(labels: graphs.Array) -> bytes:
    """Five columns of categories, four of numbers and one of titles. Half follow the `labels`, and one value in
    twenty is missing."""
    rng, n = np.random.default_rng(1), len(labels)

    def following(count: int) -> graphs.Array:
        return np.where(rng.random(n) < 0.5, labels % count, rng.integers(count, size=n))

    categories = [following(count) if at % 2 else rng.integers(count, size=n) for at, count in enumerate(CATEGORIES)]
    columns = [np.char.add("c", column.astype(str)) for column in categories]
    numbers = [rng.normal(size=n), rng.lognormal(size=n), rng.normal(labels % 7), rng.poisson(1 + labels % 3) + 0.5]
    columns += [column.round(3).astype(str) for column in numbers]
    words = [following(VOCABULARY), *(rng.zipf(1.3, n) % VOCABULARY for _ in range(TITLE_WORDS - 1))]
    columns.append(np.array([" ".join(f"word{it}" for it in title) for title in zip(*words, strict=True)]))
    cells = [np.where(rng.random(n) < 0.05, "", column).tolist() for column in columns]
    header = ",".join(["id", *(f"column{at}" for at in range(len(cells)))])
    return "\n".join([header, *(",".join(row) for row in zip(map(str, range(n)), *cells, strict=True))]).encode()


def against_cuts(binary: Path, file: Path) -> dict[str, float]:
    """Medians over k. The first profile after new attributes also indexes them, and is timed by itself."""
    figures = {}
    with serving(binary, f"--threads={THREADS}") as server:
        upload, path = timed(lambda: server.upload(file.read_bytes(), "objective=modularity&wait=600"))

        def seconds(rest: str) -> float:
            return timed(lambda: server.fetch("GET", f"{path}/partitions/{rest}"))[0]

        partition = server.request("GET", f"{path}/partitions/50?objective=modularity&include=nodes,labels")
        body = table(np.array(partition["labels"])[np.argsort(np.array(partition["nodes"], dtype=np.int64))])
        put = timed(lambda: server.fetch("PUT", f"{path}/attributes?types=column9:text", body))[0]
        first = seconds("50/profile?objective=modularity")
        for title, objective in (("Communities", "modularity"), ("Lowest cut", "ncut")):
            cuts = [seconds(f"{k}?include=clusters&objective={objective}") for k in KS]
            profiles = [seconds(f"{k}/profile?objective={objective}") for k in KS]
            figures[f"{title}: profile / cut"] = statistics.median(profiles) / statistics.median(cuts)
    return {"Nodes": len(partition["nodes"]), **figures, "PUT / upload": put / upload, "First / upload": first / upload}
