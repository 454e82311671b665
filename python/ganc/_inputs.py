"""From whatever holds a graph or points to an upload. Libraries are told by their objects, and never imported."""

import io
import os
import zipfile
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ._body import Body
from ._by_node import of_upload
from ._encoded import Encoded, Options, of_array, of_sparse
from ._frames import as_pandas, as_table, of_frame
from ._ids import Ids, index_of

_TAKEN = (
    "a graph of networkx or igraph, a SciPy matrix, a frame of pandas or polars, a NumPy array, a list of edges, "
    "an AnnData, or a file's path or bytes"
)


def encode(data: Any, options: Options) -> Encoded:
    """Any `data` that is a graph, points or distances."""
    options = {name: value for name, value in options.items() if value is not None or name == "weight"}
    if _has(data, "obsp", "obs_names"):
        return _of_anndata(data, options)
    if "use_rep" in options:
        raise TypeError("use_rep chooses a part of an AnnData; leave it out")
    if file := as_file(data):
        return Encoded(file, options)
    if is_graph(data):
        return _of_graph(*listed(data, options), options)
    if is_sparse(data):
        return of_sparse(data, options)
    data = as_pandas(data)
    if isinstance(data, pd.Series):
        is_edges = data.index.nlevels == 2 and options.get("kind") != "points"
        data = data.to_frame("weight" if is_edges else "value" if data.name is None else data.name)
    if isinstance(data, pd.DataFrame):
        return of_frame(data, options)
    if hasattr(data, "__array__") or isinstance(data, Sequence) and options.get("kind") in ("points", "distances"):
        array = np.ma.filled(data.astype(float), np.nan) if np.ma.isMaskedArray(data) else np.asarray(data)
        if array.dtype.kind in "biufc" and array.ndim > 0:
            return of_array(array, options)
    if isinstance(data, Iterable) and not isinstance(data, dict):
        return of_frame(as_rows(data, options), options)
    raise TypeError(f"ganc cannot cluster a {type(data).__name__}; give it {_TAKEN}")


def as_file(data: Any) -> Body | None:
    """The body of a path, an open file or bytes."""
    if isinstance(data, str | os.PathLike):
        path = Path(data).expanduser()
        # A pipe has no size, and can be read only once.
        return Body([path if path.is_file() else path.read_bytes()]).in_form(path.name)
    content = data.read() if callable(getattr(data, "read", None)) else data
    content = content.encode() if isinstance(content, str) else content
    return Body([bytes(content)]) if isinstance(content, bytes | bytearray | memoryview) else None


def as_rows(rows: Iterable[Any], options: Options) -> pd.DataFrame:
    """A list of records, of points, or of edges. The third item of an edge is its weight, or networkx's dict."""
    items = rows.tolist() if isinstance(rows, np.ndarray) else list(rows)
    if not all(isinstance(it, tuple | list) and len(it) in (2, 3) for it in items) or options.get("kind") == "points":
        return pd.DataFrame(items)
    ends = {name: index_of(it[at] for it in items).to_flat_index() for at, name in enumerate(("source", "target"))}
    weights = [it[2] if len(it) == 3 else None for it in items]
    weights = [it.get("weight") if isinstance(it, dict) else it for it in weights]
    return pd.DataFrame(ends | _weighted(weights))


def _weighted(weights: list[Any]) -> dict[str, Any]:
    """The column of weights, unless no edge has one. As in networkx, an edge without one weighs 1."""
    if all(weight is None for weight in weights):
        return {}
    return {"weight": pd.Series([1 if weight is None else weight for weight in weights])}


def is_graph(data: object) -> bool:
    return _has(data, "adj", "edges") or _has(data, "get_edgelist")


def is_sparse(data: object) -> bool:
    return _has(data, "tocsr")


def _has(data: object, *names: str) -> bool:
    # The class is asked, since a frame has an attribute for each of its columns.
    return all(hasattr(type(data), name) for name in names)


def listed(graph: Any, options: Options) -> tuple[Ids, pd.DataFrame, pd.DataFrame]:
    """The nodes of networkx or igraph, their attributes, and the edges between their positions."""
    weight = options.get("weight", "weight")
    if hasattr(graph, "get_edgelist"):
        attributes = pd.DataFrame({name: graph.vs[name] for name in graph.vs.attributes()})
        own = index_of(attributes.pop("name") if "name" in attributes else range(graph.vcount()))
        ends = np.array(graph.get_edgelist(), np.intp).reshape(-1, 2).T
        weights = graph.es[weight] if weight in graph.es.attributes() else []
    else:
        attributes = pd.DataFrame([about for _, about in graph.nodes(data=True)])
        own, places = index_of(graph), {node: at for at, node in enumerate(graph)}
        edges = list(graph.edges(data=weight))
        ends = np.array([[places[edge[side]] for edge in edges] for side in (0, 1)], np.intp)
        weights = [edge[2] for edge in edges] if weight is not None else []
    column = _weighted(weights)
    if not column and options.get("weight") not in (None, "none") and ends.size:
        raise KeyError(f"no edge has the attribute {weight!r}; name another as weight, or leave weight out")
    return Ids.of(own), attributes, pd.DataFrame({"source": ends[0], "target": ends[1]} | column)


def _of_graph(ids: Ids, attributes: pd.DataFrame, edges: pd.DataFrame, options: Options) -> Encoded:
    """An archive with a table of edges and one of nodes, which also keeps those without an edge."""
    if options.get("kind") == "points":
        raise TypeError('a graph has no points; leave out kind="points"')
    if edges.empty and len(ids):
        # A table needs a row, and a weight of zero is no edge.
        edges = pd.DataFrame({"source": [0], "target": [0], "weight": [0]})
    # The server looks for the column of ids in the first rows, so a node that the edges name must be among those.
    order = np.roll(np.arange(len(ids)), -edges["source"].iloc[0] if len(ids) else 0)
    texts = index_of(ids.texts)
    nodes = Ids(ids.own.take(order), texts.take(order).tolist())
    named = {end: pd.Categorical.from_codes(edges[end], texts) for end in ("source", "target")}
    kept = attributes.take(order) if attributes.size and options.get("keep_attributes", True) else pd.DataFrame()
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, table in ("edges", as_table(edges.assign(**named))), ("nodes", of_upload(kept, nodes)):
            archive.writestr(f"{name}.parquet", b"".join(table.chunks()))
    given = {"kind": "edges"} | options | {"source": "source", "target": "target"}
    given.pop("weight", None)
    given |= {"weight": "weight"} if "weight" in edges else {}
    return Encoded(Body([file.getvalue()], first_line=2), given, ids)


def _of_anndata(data: Any, options: Options) -> Encoded:
    """Its graph of neighbours if it has one, or else its cells as points. Its `obs` are the attributes."""
    kind = options.get("kind")
    found = {**data.obsm, **data.obsp, "X": data.X}
    wanted = {"points": [], "distances": ["distances"]}.get(str(kind), ["connectivities"])
    wanted += ["X_pca", "X"] if kind in (None, "points") else []
    wanted = [options.pop("use_rep")] if "use_rep" in options else wanted
    key = next((key for key in wanted if found.get(key) is not None), None)
    if key is None:
        raise KeyError(f"the AnnData has no {wanted[0]!r}; set use_rep to one of {', '.join(map(repr, found))}")
    matrix, ids = found[key], Ids.of(data.obs_names)
    if key in data.obsp:
        options = {"kind": "distances" if key.endswith("distances") else "edges"} | options
        return _of_graph(ids, data.obs, _entries(matrix, options["kind"]), options)
    options = {"kind": "points"} | options
    matrix = matrix.to_memory() if _has(matrix, "to_memory") else matrix
    if is_sparse(matrix):
        # No file has ids for sparse points, so the server knows these by their rows.
        encoded = replace(of_sparse(matrix, options), is_by_rows=True)
        ids = Ids(data.obs_names, list(map(str, range(len(ids)))))
    else:
        encoded = of_frame(pd.DataFrame(np.asarray(matrix), index=data.obs_names), options)
    has_attributes = len(data.obs.columns) and options.get("keep_attributes", True)
    body = encoded.body.in_form(nodes=of_upload(data.obs, ids)) if has_attributes else encoded.body
    return replace(encoded, body=body, ids=ids)


def _entries(matrix: Any, kind: str) -> pd.DataFrame:
    """The edges of a square matrix, which is read as the server reads one."""
    from scipy import sparse  # AnnData depends on it.

    matrix = sparse.coo_array(matrix)
    entries = matrix if kind == "distances" else sparse.triu((matrix + matrix.T) / 2, format="coo")
    return pd.DataFrame({"source": entries.row, "target": entries.col, "weight": entries.data.astype(float)})
