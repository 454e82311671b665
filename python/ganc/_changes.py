"""The document that removes and adds nodes and edges in one step."""

from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ._body import Body
from ._by_node import of_upload
from ._encoded import Encoded, Options
from ._frames import as_pandas
from ._ids import Ids, index_of, spell
from ._inputs import as_rows, is_graph, is_sparse, listed
from ._options import Json

_COLUMNS = ("source", "target", "weight")


class Side(NamedTuple):
    """What is added, or what is removed."""

    nodes: Iterable[Hashable] | None
    edges: Any


def document(add: Side, remove: Side, known: Ids, read: Json, options: Options) -> Encoded:
    """The changes to a graph of `known` nodes, which was `read` so."""
    if add.edges is not None and (read["kind"] != "edges" or read.get("two_mode")):
        raise TypeError("points, and edges of two kinds of node, are added in a step of their own; call change() twice")
    nodes, attributes = _nodes(add.nodes), None
    if is_graph(add.edges):
        ids, table, _ = listed(add.edges, options)
        nodes, attributes = [*nodes, *ids.own], of_upload(table, ids) if table.size else None
    added, removed = (_edges(side.edges, read, options) for side in (add, remove))
    new = {spell(id): id for id in [*nodes, *(end for edge in added for end in edge[:2])]}

    def spelt(nodes: list[Hashable], edges: list[tuple[Any, ...]]) -> Json:
        return {"nodes": list(map(known.text, nodes)), "edges": [[*map(known.text, it[:2]), *it[2:]] for it in edges]}

    body = Body.json({"add": spelt(nodes, added), "remove": spelt(_nodes(remove.nodes), [it[:2] for it in removed])})
    # The columns are chosen here, and only whether weights count is left to the server.
    rest = {name: it for name, it in options.items() if name not in _COLUMNS or it in (None, "none")}
    ids = Ids(index_of(new.values()), list(new))
    return Encoded(body.in_form(nodes=attributes) if attributes else body, rest, ids)


def _nodes(nodes: Iterable[Hashable] | None) -> list[Hashable]:
    if isinstance(nodes, str):
        raise TypeError(f"nodes come in a list, as in [{nodes!r}]")
    return [] if nodes is None else list(nodes)


def _edges(data: Any, read: Json, options: Options) -> list[tuple[Any, ...]]:
    """The two nodes of each edge, and its weight if it has one."""
    if data is None:
        return []
    if is_graph(data):
        ids, _, table = listed(data, options)
        own = ids.own.to_flat_index()
        table = table.assign(**{end: own.take(table[end].to_numpy()) for end in _COLUMNS[:2]})
    elif isinstance(data := as_pandas(data), pd.DataFrame):
        table = _chosen(data, read, options)
    elif isinstance(data, Iterable) and not isinstance(data, str | bytes) and not is_sparse(data):
        rows = as_rows(data, {})
        table = _chosen(rows, {}, {}) if len(rows) else rows
    else:
        raise TypeError("beside removals, edges are a frame, a list or a graph; add a file in a step of its own")
    if table.isna().any(axis=None):
        raise ValueError(f"row {np.flatnonzero(table.isna().any(axis=1))[0]} of the edges has a gap; fill or drop it")
    return list(zip(*(cells.tolist() for _, cells in table.items()), strict=True))


def _chosen(frame: pd.DataFrame, read: Json, options: Options) -> pd.DataFrame:
    """The columns that the options name, or else those of the first upload, or else the frame's two or three."""
    for defaults in (read, {name: name for name in _COLUMNS}):
        source, target, weight = (options.get(name, defaults.get(name)) for name in _COLUMNS)
        if source in frame and target in frame:
            if options.get("weight") not in (None, "none") and weight not in frame:
                raise KeyError(f"weight={weight!r} is not among the columns")
            return frame[[source, target, weight] if weight in frame else [source, target]]
    if len(frame.columns) in (2, 3) and not options.keys() & {"source", "target"}:
        return frame
    raise KeyError(f"name two of the columns {', '.join(map(repr, frame.columns[:10]))} as source and target")
