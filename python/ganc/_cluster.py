"""Labels in one call, from graphs on the private server that nobody has to delete."""

import os
from collections import deque
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from typing import Any, TypeVar, Unpack, overload

import pandas as pd

from ._client import Client
from ._encoded import Encoded
from ._errors import Error, InputError, NotFound
from ._graph import Graph
from ._ids import Ids
from ._inputs import encode
from ._options import ClusterOptions, CutOptions, K
from ._progress import Report

T = TypeVar("T")

# So many graphs stay built for further calls. Without a bound, a loop over graphs would fill the disk.
_KEPT = 8
_recent: deque[str] = deque()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_recent.clear)


@overload
def cluster(
    data: Any, k: K = ..., *, progress: bool | Report = ..., **options: Unpack[ClusterOptions]
) -> "pd.Series[Any]": ...
@overload
def cluster(
    data: Any, k: Iterable[K], *, progress: bool | Report = ..., **options: Unpack[ClusterOptions]
) -> pd.DataFrame: ...
def cluster(
    data: Any, k: K | Iterable[K] = "auto", *, progress: bool | Report = True, **options: Unpack[ClusterOptions]
) -> Any:
    """The cluster of each node or point, as a Series by your own ids. Several `k` give a frame.

    The `data` and the options are those of `Client.upload` and of `partition`. It looks for communities, unless
    `objective` says otherwise or `kind` is points or distances. Another k for the same data needs no new build.
    """
    # The server could only list the options of one of the two requests.
    if unknown := options.keys() - ClusterOptions.__optional_keys__:
        taken = ", ".join(sorted(ClusterOptions.__optional_keys__))
        raise InputError(f"there is no option {min(unknown)}; cluster() takes k, {taken}", "unknown_parameter")
    reading = {name: it for name, it in options.items() if name not in CutOptions.__optional_keys__}
    cutting: Any = {name: it for name, it in options.items() if name not in reading}
    usual = "ncut" if reading.get("kind") in ("points", "distances") else "modularity"
    encoded = encode(data, reading | {"default_objective": cutting.pop("objective", None) or usual})
    if isinstance(k, Iterable) and not isinstance(k, str):
        ks = list(k)
        return with_graph(encoded, progress, lambda graph: graph.partitions(ks, **cutting).labels)
    return with_graph(encoded, progress, lambda graph: graph.partition(k, **cutting).labels)


def with_graph(encoded: Encoded, progress: bool | Report, use: Callable[[Graph], T]) -> T:
    """Calls `use` with the graph of some data, which is built unless it is a recent one."""
    # The name sets it apart from the graphs of `Client.upload`, and from those that other forks may delete.
    named = replace(encoded, options=encoded.options | {"name": f"process {os.getpid()}"})
    while True:
        try:
            return _use(Client(progress=progress)._store("/v1/graphs", named, Ids.unknown(), wait=False), use)
        except NotFound as error:
            # Another thread has just made room by deleting the same graph.
            if error.code != "graph_not_found":
                raise


def _use(graph: Graph, use: Callable[[Graph], T]) -> T:
    try:
        graph.wait()
    except KeyboardInterrupt:
        # Nobody wants the build any more.
        _delete(graph.id)
        raise
    try:
        return use(graph)
    finally:
        _remember(graph.id)


def _remember(id: str) -> None:
    # Each step is atomic by itself, so there is no lock that a fork could inherit while it is held.
    with suppress(ValueError):
        _recent.remove(id)
    _recent.append(id)
    if len(_recent) > _KEPT:
        _delete(_recent.popleft())


def _delete(id: str) -> None:
    with suppress(Error):
        Client(progress=False).graph(id).delete()
