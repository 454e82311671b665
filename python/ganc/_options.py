"""The API's parameters as keyword arguments. The server knows their defaults and their meaning."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, Literal, TypedDict, get_type_hints

import numpy as np

Json = dict[str, Any]
K = int | Literal["auto"]
Objective = Literal["ncut", "modularity"]


class TableOptions(TypedDict, total=False):
    """How to read any file with a table."""

    header: bool
    delimiter: Literal["comma", "semicolon", "tab", "bar", "space", "colons"]
    encoding: str
    sheet: str
    member: str


class PointOptions(TableOptions, total=False):
    """How to read points."""

    id: Hashable
    columns: str | Sequence[Hashable]
    transpose: bool
    bad_edges: Literal["reject", "skip"]
    decimal: Literal["point", "comma"]


class ReadOptions(PointOptions, total=False):
    """How to read a graph, points or distances."""

    kind: Literal["edges", "points", "distances"]
    format: str
    source: Hashable
    target: Hashable
    weight: Hashable
    two_mode: bool
    duplicates: Literal["sum", "max"]
    keep_attributes: bool
    types: str | Mapping[str, Literal["category", "number", "text"]]
    neighbors: int
    metric: Literal["euclidean", "cosine"]
    standardize: bool
    use_rep: str
    """The key in an AnnData's `obsp` or `obsm`, or `X`. It is the only option that the server does not have."""


class KeepOptions(TypedDict, total=False):
    """How to keep a new graph."""

    name: str
    alias: str
    ttl: int


class UploadOptions(ReadOptions, KeepOptions, total=False):
    """How to read and keep a graph, and which hierarchies to build at once."""

    default_objective: Objective
    objective: Objective


class AttributeOptions(TableOptions, total=False):
    """How to read a table of attributes."""

    id: Hashable
    match: Literal["id", "name"]
    columns: str | Sequence[Hashable]
    types: str | Mapping[str, Literal["category", "number", "text"]]
    decimal: Literal["point", "comma"]


class TreeOptions(TypedDict, total=False):
    """Which dendrogram is meant."""

    objective: Objective
    components: Literal["all", "largest"]
    outliers: bool


class CurveOptions(TreeOptions, total=False):
    """How k is chosen."""

    refine: Literal["none", "nodes", "multilevel", "best"]
    min_k: int
    max_k: int
    select: Literal["unrefined", "refined", "codelength"]


class CutOptions(CurveOptions, total=False):
    """How to cut and refine."""

    max_iterations: int
    balance: float
    connected: bool
    min_size: int
    max_size: int
    size_by: str


class LabelOptions(CutOptions, TableOptions, total=False):
    """How to read given labels, and what to make of them."""

    id: Hashable
    label: Hashable
    match: Literal["id", "name"]


class ClusterOptions(ReadOptions, CutOptions, total=False):
    """How to read some data, and how to cut it."""


_TYPES = get_type_hints(UploadOptions) | get_type_hints(CutOptions)


def to_query(options: Mapping[str, object]) -> dict[str, str]:
    """Spells `options` as the API does. None leaves one out, except that `weight=None` ignores weights."""
    query = {name: _spell(name, value) for name, value in options.items() if value is not None}
    return query | ({"weight": "none"} if options.get("weight", ...) is None else {})


def _spell(name: str, value: object) -> str:
    if value is ...:
        raise TypeError(f"{name}=... stands for a value of your choice; give one, or leave {name} out")
    if isinstance(value, bool | np.bool_):
        return str(value).lower()
    if isinstance(value, Mapping):
        return ",".join(f"{key}:{item}" for key, item in value.items())
    if isinstance(value, Iterable) and not isinstance(value, str):
        return ",".join(_spell(name, item) for item in value)
    return str(value)


def from_query(name: str, text: str) -> object:
    """The argument that `to_query` spells as `text`."""
    kind = _TYPES.get(name)
    try:
        return {"true": True, "false": False}[text] if kind is bool else kind(text) if kind in (int, float) else text
    except (KeyError, ValueError):
        return text
