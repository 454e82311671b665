"""The modularity that igraph's Leiden reaches, to hold ganc's communities against."""

import random
import statistics
from dataclasses import dataclass
from typing import Any

import igraph
import numpy as np
from scipy import sparse

FINE_RESOLUTION = 8.0
SEEDS = (1, 2, 3)


@dataclass
class Reference:
    """Leiden's modularity at its own k, merged down to 8 clusters, and at a fine resolution with its k."""

    own: float
    eight: float
    fine: float
    fine_k: int


class Graph:
    """A graph from rows of two node numbers and perhaps a weight."""

    def __init__(self, rows: Any) -> None:
        self.ends = rows[:, :2].astype(np.int64)
        self.weights = rows[:, 2] if rows.shape[1] > 2 else np.ones(len(rows))

    def shares(self, labels: Any) -> Any:
        """The share of all weight between each two clusters."""
        size = labels.max() + 1
        upper = sparse.coo_array((self.weights, tuple(labels[self.ends].T)), shape=(size, size)).tocsr()
        return (upper + upper.T) / (2 * self.weights.sum())

    def modularity(self, labels: Any, resolution: float = 1.0) -> float:
        shares = self.shares(labels)
        return float(shares.diagonal().sum() - resolution * (shares.sum(axis=1) ** 2).sum())

    def merged_down(self, labels: Any, k: int) -> Any:
        """Merges the two clusters that lose least, until k are left. Whole components are pooled first."""
        shares = self.shares(labels)
        volume = shares.sum(axis=1)
        is_crumb = (volume < 1e-3) & np.isclose(shares.diagonal(), volume, rtol=1e-9, atol=0)
        pools = np.where(is_crumb, len(volume) + np.cumsum(volume * is_crumb) // 1e-3, np.arange(len(volume)))
        labels = np.unique(pools, return_inverse=True)[1][labels]
        between = self.shares(labels).toarray()
        gain = between - np.outer(between.sum(axis=1), between.sum(axis=1))
        np.fill_diagonal(gain, -np.inf)
        owner = np.arange(len(gain))
        for _ in range(len(gain) - k):
            kept, gone = np.unravel_index(gain.argmax(), gain.shape)
            gain[kept] = gain[:, kept] = gain[kept] + gain[gone]
            gain[gone] = gain[:, gone] = -np.inf
            owner[owner == gone] = kept
        return owner[labels]

    def leiden(self) -> Reference:
        """Two iterations, which is igraph's default, as the mean of three seeds. The fine run has one."""
        graph, weights = igraph.Graph(edges=self.ends), self.weights.tolist()

        def run(seed: int, resolution: float) -> Any:
            random.seed(seed)
            return np.array(graph.community_leiden("modularity", weights, resolution).membership)

        runs, fine = [run(seed, 1.0) for seed in SEEDS], run(SEEDS[0], FINE_RESOLUTION)
        return Reference(
            own=statistics.mean(self.modularity(labels) for labels in runs),
            eight=statistics.mean(self.modularity(self.merged_down(labels, 8)) for labels in runs),
            fine=self.modularity(fine, FINE_RESOLUTION),
            fine_k=int(fine.max()) + 1,
        )
