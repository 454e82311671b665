"""Finds the groups in a graph or among points, at any number of clusters.

    labels = ganc.cluster(G)               # communities, by the graph's own ids
    graph = ganc.Client().upload(G)        # to ask for more than one partition

The package only translates. All clustering is done by a ganc server, which is a deployment or else a private one.
"""

from typing import TYPE_CHECKING

from ._client import Client
from ._cluster import cluster
from ._errors import Error, GancWarning, InputError, NotFound, Unavailable
from ._graph import Graph
from ._partition import Partition
from ._partitions import Partitions
from ._view import View

if TYPE_CHECKING:
    from ._estimator import Clustering as Clustering

__all__ = [
    "Client",
    "Error",
    "GancWarning",
    "Graph",
    "InputError",
    "NotFound",
    "Partition",
    "Partitions",
    "Unavailable",
    "View",
    "cluster",
]

# Tracebacks and pickles then have the public names.
for _name in __all__:
    globals()[_name].__module__ = __name__

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # Both are slow to import, and scikit-learn need not be installed.
        if name == "Clustering":
            from ._estimator import Clustering

            return Clustering
        if name == "__version__":
            from importlib.metadata import version

            return version(__name__)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
