"""ganc as an estimator of scikit-learn."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Literal, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._cluster import with_graph
from ._inputs import encode
from ._options import K, Objective
from ._partition import Partition

try:
    from sklearn.base import BaseEstimator, ClusterMixin
    from sklearn.utils import gen_batches
    from sklearn.utils.metaestimators import available_if
    from sklearn.utils.validation import check_is_fitted, validate_data
except ImportError as cause:
    raise ImportError("ganc.Clustering needs scikit-learn 1.6 or later; install it with pip") from cause

T = TypeVar("T")
Labels = NDArray[np.int64]

_MOST_ASSIGNED = 100_000
_READING = ("kind", "metric", "neighbors", "standardize")


class Clustering(ClusterMixin, BaseEstimator):  # type: ignore[misc]
    """Clusters the rows of X by their nearest neighbours, on the private server.

    A parameter that is None has the server's default. Fitting the same X again with other parameters of the cut,
    such as `n_clusters`, needs no new build.

    Parameters
    ----------
    n_clusters : int or "auto"
    kind : "points", "distances" or "edges"
        What X holds. For the last two it is a square matrix, and there is no `predict`.
    objective : "ncut" or "modularity"
        The widest gaps, or communities of comparable size.
    metric : "euclidean" or "cosine"
    neighbors : int
        How many neighbours each point is joined to.
    standardize : bool
        Whether each feature first gets a mean of 0 and a variance of 1.
    outliers : bool
        Whether points that belong to no group get the label -1.
    refine, balance, min_size, max_size, min_k, max_k, progress
        As for `ganc.cluster`.

    Attributes
    ----------
    labels_ : ndarray of shape (n_samples,)
    n_clusters_ : int
    """

    __module__ = "ganc"

    def __init__(
        self,
        n_clusters: K = "auto",
        *,
        kind: Literal["points", "distances", "edges"] = "points",
        objective: Objective = "ncut",
        metric: Literal["euclidean", "cosine"] | None = None,
        neighbors: int | None = None,
        standardize: bool | None = None,
        outliers: bool | None = None,
        refine: Literal["none", "nodes", "multilevel", "best"] | None = None,
        balance: float | None = None,
        min_size: int | None = None,
        max_size: int | None = None,
        min_k: int | None = None,
        max_k: int | None = None,
        progress: bool = True,
    ) -> None:
        self.n_clusters = n_clusters
        self.kind = kind
        self.objective = objective
        self.metric = metric
        self.neighbors = neighbors
        self.standardize = standardize
        self.outliers = outliers
        self.refine = refine
        self.balance = balance
        self.min_size = min_size
        self.max_size = max_size
        self.min_k = min_k
        self.max_k = max_k
        self.progress = progress

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.sparse = not self.standardize
        tags.input_tags.pairwise = tags.input_tags.positive_only = self.kind != "points"
        return tags

    def fit(self, X: Any, y: object = None) -> Self:
        """Clusters X. `y` is ignored."""
        # The data is kept, since the graph may be gone when `predict` needs it, as after a pickle.
        X = self._validated(X, reset=True, copy=True)
        if self.kind != "points" and X.shape[0] != X.shape[1]:
            raise ValueError(f"with kind={self.kind!r} X is a square matrix, and this has the shape {X.shape}")
        self._fitted = X, self.get_params()
        partition = self._with_partition(lambda partition: partition)
        self.labels_: Labels = partition.labels.to_numpy(np.int64, na_value=-1)
        self.n_clusters_ = partition.k
        return self

    @available_if(lambda self: self.kind == "points")  # type: ignore[untyped-decorator]
    def predict(self, X: Any) -> Labels:
        """The cluster that has most of each new point's neighbours. One that was fitted gets its own label."""
        check_is_fitted(self)
        X = self._validated(X, reset=False)

        def assign(partition: Partition) -> Labels:
            batches = [partition.assign(X[rows])["cluster"] for rows in gen_batches(X.shape[0], _MOST_ASSIGNED)]
            return np.concatenate([batch.to_numpy(np.int64, na_value=-1) for batch in batches])

        return self._with_partition(assign)

    def _validated(self, X: Any, **options: bool) -> Any:
        return validate_data(self, X, accept_sparse="csr", dtype=[np.float64, np.float32], **options)

    def _with_partition(self, use: Callable[[Partition], T]) -> T:
        X, parameters = self._fitted
        cutting = {name: it for name, it in parameters.items() if name not in _READING}
        k, objective, progress = map(cutting.pop, ("n_clusters", "objective", "progress"))
        reading = {name: parameters[name] for name in _READING} | {"default_objective": objective}
        reading |= {} if parameters["kind"] == "points" else {"format": "matrix"}
        # All columns are features, whatever they look like.
        encoded = replace(encode(X, reading), expected=frozenset({"assumed_columns"}))
        return with_graph(encoded, progress, lambda graph: use(graph.partition(k, **cutting)))
