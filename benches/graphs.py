"""Graphs to race on: edge lists from files, and seeded shapes of a given number of edges."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import networkit
import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy.spatial import KDTree

Array = NDArray[Any]


@dataclass
class Edges:
    """Pairs of nodes, with weights or without."""

    u: Array
    v: Array
    weight: Array | None = None

    def simple(self) -> "Edges":
        """Nodes numbered from 0, no self-loops and each pair once, as all peers want them."""
        ends = np.unique(np.concatenate([self.u, self.v]), return_inverse=True)[1].reshape(2, -1)
        low, high = ends.min(axis=0), ends.max(axis=0)
        first = np.unique(low * (high.max() + 1) + high, return_index=True)[1]
        keep = first[low[first] != high[first]]
        return Edges(low[keep], high[keep], None if self.weight is None else self.weight[keep])

    def shuffled(self, rng: Generator) -> "Edges":
        """Real files do not number their nodes by neighbourhood."""
        number = rng.permutation(max(self.u.max(), self.v.max()) + 1)
        return Edges(number[self.u], number[self.v], self.weight)

    def as_text(self) -> bytes:
        columns = [self.u, self.v] if self.weight is None else [self.u, self.v, self.weight]
        line, step = "\t".join(["{}"] * len(columns)) + "\n", 1 << 20
        blocks = ([column[at : at + step].tolist() for column in columns] for at in range(0, len(self.u), step))
        return b"".join("".join(map(line.format, *block)).encode() for block in blocks)


def read(path: Path) -> Edges:
    """Two ids and perhaps a weight on each line, between spaces or tabs. It may be in gzip."""
    rows = np.loadtxt(path, dtype=str, comments=("#", "%"), ndmin=2)
    ids = rows[:, :2].astype(np.int64) if np.char.isdigit(rows[:, :2]).all() else rows[:, :2]
    return Edges(ids[:, 0], ids[:, 1], rows[:, 2].astype(float) if rows.shape[1] > 2 else None)


def lfr(nodes: int, degrees: tuple[int, int], sizes: tuple[int, int], mixing: float, seed: int) -> tuple[Edges, Array]:
    """An LFR graph with the mean and highest `degrees`, and the planted community of each node."""
    networkit.setNumberOfThreads(1)
    networkit.setSeed(seed, False)
    generator = networkit.generators.LFRGenerator(nodes)
    generator.generatePowerlawDegreeSequence(*degrees, -2)
    generator.generatePowerlawCommunitySizeSequence(*sizes, -1)
    generator.setMu(mixing)
    pairs = np.fromiter(generator.generate().iterEdges(), dtype=(np.int64, 2))
    return Edges(pairs[:, 0], pairs[:, 1]), np.array(generator.getPartition().getVector())


def communities(m: int, rng: Generator) -> Edges:
    return lfr(m * 2 // 11, (12, 2000), (20, 3000), 0.3, 1)[0].shuffled(rng)


def roads(m: int, rng: Generator) -> Edges:
    """A grid with three streets in ten missing."""
    side = math.isqrt(m * 10 // 14)
    at = np.flatnonzero(rng.random(2 * side * side) < 0.7)
    u, is_across = at // 2, at % 2 == 0
    inside = np.where(is_across, u % side < side - 1, u // side < side - 1)
    return Edges(u[inside], (u + np.where(is_across, 1, side))[inside]).shuffled(rng)


def hubs(m: int, rng: Generator) -> Edges:
    """Random pairs whose degrees follow a power law of exponent 2.2."""
    offset, nodes = 8 ** (1 / 6), m * 3 // 20
    u, v = (rng.uniform(offset, (nodes + 8) ** (1 / 6), (2, m)) ** 6).astype(np.int64)
    return Edges(u, v).shuffled(rng)


def bipartite(m: int, few: int) -> Edges:
    at = np.arange(m)
    return Edges(at % few, few + at // few)


def weighted(edges: Edges, rng: Generator) -> Edges:
    return Edges(edges.u, edges.v, rng.uniform(0.1, 9, len(edges.u)).round(4))


def equal_hubs(m: int, _: Generator) -> Edges:
    """A clique, each of whose nodes is the tip of the same number of triangles."""
    core, at = math.isqrt(m), np.arange(m // 6)
    u, v = np.triu_indices(core, 1)
    tip, left = at % core, core + 2 * at
    return Edges(np.concatenate([u, tip, tip, left]), np.concatenate([v, left, left + 1, left + 1]))


def similarities(m: int, rng: Generator) -> Edges:
    """A Gaussian kernel between all pairs of points from 27 blobs."""
    n = math.isqrt(2 * m)
    points = rng.normal(size=(n, 3)) + 3 * rng.integers(3, size=(n, 3))
    u, v = np.triu_indices(n, 1)
    return Edges(u, v, np.exp(-((points[u] - points[v]) ** 2).sum(axis=1) / 8))


def neighbours(m: int, rng: Generator) -> Edges:
    """Points from 50 blobs in six dimensions, each joined to its ten nearest by a Gaussian kernel."""
    n = m // 7
    points = rng.normal(size=(n, 6)) + rng.uniform(0, 12, (50, 6))[rng.integers(50, size=n)]
    distance, nearest = (found[:, 1:].ravel() for found in KDTree(points).query(points, 11, workers=-1))
    return Edges(np.repeat(np.arange(n), 10), nearest, np.exp(-((distance / distance.mean()) ** 2)).round(6) + 1e-6)


def web(m: int, rng: Generator) -> Edges:
    """Sites of very different sizes. Each page links to its site's menu, to a sibling, and at times abroad."""
    sizes = np.minimum(10 + 20 * rng.pareto(1.1, m // 70), m // 50).astype(np.int64)
    sizes = sizes[np.cumsum(sizes) * 7 < m]
    homes, menus = np.cumsum(sizes) - sizes, rng.integers(2, 11, len(sizes))
    home, size, menu = (np.repeat(column, sizes) for column in (homes, sizes, menus))
    page = np.arange(len(home))
    entry = np.arange(menu.sum()) - np.repeat(np.cumsum(menu) - menu, menu)
    abroad = page[rng.random(len(page)) < 0.3]
    popular = homes[(rng.random(len(abroad)) ** 4 * len(homes)).astype(np.int64)]
    u = np.concatenate([np.repeat(page, menu), page, abroad])
    return Edges(u, np.concatenate([np.repeat(home, menu) + entry, home + rng.integers(size), popular])).shuffled(rng)


def ratings(m: int, rng: Generator) -> Edges:
    """Users who give one to five stars, mostly to the popular items of their own genre among twenty."""
    users, items = m // 25, m // 4000 + 5
    user = rng.integers(users, size=m)
    genre = np.where(rng.random(m) < 0.6, user % 20, rng.integers(20, size=m))
    item = genre * items + (rng.random(m) ** 3 * items).astype(np.int64)
    return Edges(user, users + item, rng.integers(1, 6, size=m).astype(float)).shuffled(rng)


def memberships(m: int, rng: Generator, further: float) -> Edges:
    """Members of groups of very different sizes. Each has one, and on average `further` ones, mostly close by."""
    members, groups = int(m / (1 + further)), m // 200
    home = (rng.random(members) ** 4 * groups).astype(np.int64)
    joiner = rng.integers(members, size=m - members)
    near = (home[joiner] + rng.integers(1, 12, len(joiner))) % groups
    other = np.where(rng.random(len(joiner)) < 0.8, near, rng.permutation(home)[joiner])
    return Edges(np.concatenate([np.arange(members), joiner]), members + np.concatenate([home, other])).shuffled(rng)


def blocks(m: int, rng: Generator, degree: int, count: int, inside: float) -> Edges:
    """Random pairs, of which the share `inside` is drawn within one of `count` equal blocks."""
    n = 2 * m // degree // count * count
    u, v = rng.integers(n, size=(2, m))
    return Edges(u, np.where(rng.random(m) < inside, v - v % count + u % count, v)).shuffled(rng)


def social(m: int, rng: Generator) -> Edges:
    """Circles of a hundred nodes within towns of ten thousand, and one edge in five to a hub anywhere."""
    n = max(m // 100_000, 1) * 10_000
    u, size = rng.integers(n, size=m), rng.choice([100, 10_000, 0], size=m, p=[0.6, 0.2, 0.2])
    near = u - u % np.maximum(size, 1) + (rng.random(m) * size).astype(np.int64)
    return Edges(u, np.where(size > 0, near, (rng.random(m) ** 3 * n).astype(np.int64))).shuffled(rng)


def scattered(m: int, rng: Generator) -> Edges:
    """Communities, and beside them a fifth as many edges in components of up to eight nodes."""
    main, crumbs = communities(m * 5 // 6, rng), np.arange(m // 6)
    first = max(main.u.max(), main.v.max()) + 1 + crumbs // 5 * 8
    u, v = first + rng.integers(8, size=(2, len(crumbs)))
    return Edges(np.concatenate([main.u, u]), np.concatenate([main.v, v])).shuffled(rng)


SHAPES: dict[str, Callable[[int, Generator], Edges]] = {
    "roads": roads,
    "lfr": communities,
    "hubs": hubs,
    "random": lambda m, rng: Edges(rng.integers(m // 5, size=m), rng.integers(m // 5, size=m)),
    "star": lambda m, _: bipartite(m, 1),
    "weighted-star": lambda m, rng: weighted(bipartite(m, 1), rng),
    "equal-hubs": equal_hubs,
    "bipartite": lambda m, _: bipartite(m, math.isqrt(m)),
    "narrow-bipartite": lambda m, _: bipartite(m, 10),
    "weighted-bipartite": lambda m, rng: weighted(bipartite(m, 10), rng),
    "path": lambda m, _: Edges(np.arange(m), np.arange(m) + 1),
    "similarities": similarities,
    "neighbours": neighbours,
    "web": web,
    "social": social,
    "ratings": ratings,
    "pendants": partial(memberships, further=0.05),
    "memberships": partial(memberships, further=1.0),
    "dense-blocks": partial(blocks, degree=250, count=12, inside=0.2),
    "faint-blocks": partial(blocks, degree=30, count=6, inside=0.28),
    "faint-lfr": lambda m, rng: lfr(m // 8, (16, 400), (30, 2000), 0.65, 2)[0].shuffled(rng),
    "scattered": scattered,
    "components": lambda m, _: Edges(2 * np.arange(m), 2 * np.arange(m) + 1),
}


def load(name: str) -> tuple[str, Edges]:
    """The title and edges of a file, or of `SHAPE[:MILLIONS]`."""
    shape, _, millions = name.partition(":")
    if shape in SHAPES:
        return name, SHAPES[shape](int(float(millions or 1) * 1e6), np.random.default_rng(1)).simple()
    return Path(name).name.split(".")[0], read(Path(name)).simple()
