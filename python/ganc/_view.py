"""What can be asked of a graph, or of a part of one."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, Literal, Unpack, overload
from urllib.parse import quote

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._body import Body
from ._by_node import of_labels
from ._cached import cached
from ._cut import Cut, Nodes
from ._encoded import Encoded, Options
from ._errors import Error, warn
from ._frames import as_pandas
from ._ids import Ids
from ._inputs import as_file
from ._options import CurveOptions, CutOptions, Json, K, LabelOptions, TreeOptions
from ._partition import Partition
from ._partitions import Partitions, side_by_side

if TYPE_CHECKING:
    from ._client import Client


class View:
    """A graph, or a part of one from `around` or `Partition.inside`. Options are the parameters of the HTTP API."""

    def __init__(self, client: "Client", id: str, known: Ids, part: Options) -> None:
        self._client, self._id, self._known, self._part = client, id, known, part

    def _fetch(self, path: str, options: Options) -> bytes:
        _ = self._nodes  # It waits for the build.
        return self._client._transport.fetch("GET", f"/v1/graphs/{self._id}/{path}", self._part | options)

    def _ask(self, method: str, path: str, options: Options, body: Body | None = None) -> Json:
        """The answer of a route for results, as soon as the graph is built."""
        if reserved := options.keys() & {"top", "around", "within"} - ({"top"} if path == "dendrogram" else set()):
            raise TypeError(f"{min(reserved)} is no option here; use clusters.nlargest(), around() or inside()")
        request = method, f"/v1/graphs/{self._id}/{path}", self._part | options, body
        try:
            return self._client._transport.json(*request)
        except Error as error:
            if error.code != "not_ready":
                raise
        self._client._await_build(self._id)
        return self._client._transport.json(*request)

    def _pages(self, method: str, path: str, options: Options, body: Body | None = None) -> Iterator[Json]:
        return self._client._transport.pages(method, f"/v1/graphs/{self._id}/{path}", self._part | options, body)

    @cached
    def _nodes(self) -> Nodes:
        # All answers have the nodes in one order, so they are fetched once.
        return Nodes(*self._known.matching(self._whole("nodes")["nodes"]))

    def _whole(self, include: str) -> Json:
        return self._ask("GET", "partitions/1", {"include": include, "refine": "none"})

    @property
    def nodes(self) -> pd.Index:
        """Your ids of the nodes, in the order that all results have."""
        return self._nodes.ids.own

    def partition(self, k: K = "auto", **options: Unpack[CutOptions]) -> Partition:
        """The nodes in `k` clusters."""
        if not (isinstance(k, int | np.integer) or isinstance(k, str) and k.isalnum()):
            raise TypeError(f'k is a whole number or "auto", and not {k!r}; for several, call partitions()')
        return Partition(self, k, dict(options))

    def partitions(self, k: Iterable[K], *, profile: bool = False, **options: Unpack[CutOptions]) -> Partitions:
        """Up to 64 partitions in the columns `k2`, `k4` and so on. A cluster keeps its id as k rises."""
        return self._several("partitions", {**options, "k": k}, profile)

    def levels(
        self, k: K | Iterable[K] | None = None, *, profile: bool = False, **options: Unpack[CutOptions]
    ) -> Partitions:
        """Nested partitions from coarse to fine, in the columns `level0`, `level1` and so on.

        They are at the graph's own scales, at those of `k`, or divided until no cluster is over `max_size`.
        """
        return self._several("levels", {**options, "k": k}, profile)

    def _several(
        self, path: str, options: Options, profile: bool, body: Body | None = None, given: Ids | None = None
    ) -> Partitions:
        include = ["clusters", "labels", *["profile"] * profile, *["moves"] * bool(body)]
        answer = self._ask("POST" if body else "GET", path, options | {"include": include}, body)
        cuts = [Cut(partition, self._nodes, given) for partition in answer["partitions"]]
        names = [f"level{it['level']}" if path == "levels" else f"k{it['k']}" for it in answer["partitions"]]
        # Most warnings hold for every partition.
        found = [(name, it) for name, cut in zip(names, cuts, strict=True) for it in cut.answer["warnings"]]
        firsts = {it["code"]: it | {"message": f"{name}: {it['message']}"} for name, it in reversed(found)}
        warn(firsts.values())
        return side_by_side(cuts, names, answer["agreement"])

    def from_labels(self, labels: Any, **options: Unpack[LabelOptions]) -> Partition:
        """Refines given labels, or with `refine="none"` only scores them.

        They may be a Series or a dict by node, a list in the order of `nodes`, a `Partition` or a file.
        """
        encoded, given = self._given(labels, dict(options))
        return Partition(self, encoded.body, encoded.options, given)

    @overload
    def update(self, previous: pd.DataFrame, *, profile: bool = ..., **options: Unpack[LabelOptions]) -> Partitions: ...  # type: ignore[overload-overlap]
    @overload
    def update(self, previous: object, **options: Unpack[LabelOptions]) -> Partition: ...
    def update(self, previous: Any, *, profile: bool = False, **options: Unpack[LabelOptions]) -> Any:
        """Carries the clusters of an earlier graph forward. As few as can be change, and each keeps its label.

        Give it the options that they were made with. A frame of levels gives levels, and other labels a partition.
        """
        previous = as_pandas(previous)
        encoded, given = self._given(previous, dict(options))
        if isinstance(previous, pd.DataFrame) and "level0" in previous and "label" not in options:
            return self._several("levels", encoded.options, profile, encoded.body, given)
        return Partition(self, encoded.body, encoded.options | {"update": True}, given)

    def _given(self, labels: Any, options: Options) -> tuple[Encoded, Ids]:
        if file := as_file(labels):
            return Encoded(file, options), Ids.unknown()
        return of_labels(
            labels.labels if isinstance(labels, Partition) else as_pandas(labels), self._nodes.ids, options
        )

    def curve(self, **options: Unpack[CurveOptions]) -> pd.DataFrame:
        """The scores at each k. `peak` ranks the natural ones from 1, and `suggested` marks that of `"auto"`."""
        answer = self._ask("GET", "curve", dict(options))
        index, peaks = pd.Index(answer.pop("k"), name="k"), answer.pop("peaks")
        scores = pd.DataFrame({name: it for name, it in answer.items() if isinstance(it, list)}, index, dtype=float)
        ranks = pd.Series({peak["k"]: rank for rank, peak in enumerate(peaks, 1)}, dtype="Int64")
        return scores.assign(peak=ranks, suggested=index == answer["suggested_k"])

    def linkage(self, top: int | None = None, **options: Unpack[TreeOptions]) -> NDArray[np.float64]:
        """The dendrogram as SciPy's linkage matrix, whose leaf i is `nodes[i]`.

        With `top` it ends at so many clusters, and leaf i is cluster i of `partition(top, refine="none")`.
        """
        answer = self._ask("GET", "dendrogram", {**options, "top": top, "format": "scipy"})
        linkage = np.array(answer["linkage"], float).reshape(-1, 4)
        if top is None:
            count = len(self.nodes)
            renumbered = np.concatenate([self._nodes.order.argsort(), np.arange(count, 2 * count)])
            linkage[:, :2] = renumbered[linkage[:, :2].astype(np.intp)]
        return linkage

    def newick(self, top: int | None = None, **options: Unpack[TreeOptions]) -> str:
        """The dendrogram as text for a viewer of trees."""
        return self._fetch("dendrogram", {**options, "top": top, "format": "newick"}).decode()

    def export(
        self, format: Literal["csv", "parquet", "graphml"], k: K | Iterable[K] = "auto", **options: Unpack[CutOptions]
    ) -> bytes:
        """The content of a file with the partitions at `k`. GraphML has the edges too."""
        return self._fetch("partitions", {**options, "k": k, "format": format})

    def edges(self) -> pd.DataFrame:
        """Each edge once, as it was read or as the points were joined. The most is a million."""
        edges = np.array(self._ask("GET", "edges", {})["edges"], float).reshape(-1, 3)
        own = self.nodes.to_flat_index().take(self._nodes.order.argsort())
        source, target = (own.take(edges[:, end].astype(np.intp)) for end in (0, 1))
        return pd.DataFrame({"source": source, "target": target, "weight": edges[:, 2]})

    def points(self) -> pd.DataFrame:
        """The coordinates of up to 100,000 points of up to three dimensions."""
        return pd.DataFrame(self._ask("GET", "points", {})["points"]).take(self._nodes.order).set_axis(self.nodes)

    def attributes(self) -> pd.DataFrame:
        """The attributes of the nodes, and their display `name` if they have one."""
        answer = self._whole("attributes,names,nodes")
        described = self._client._transport.json("GET", f"/v1/graphs/{self._id}/attributes")["columns"]
        dtypes = {it["name"]: {"category": "category", "number": "float"}.get(it["type"]) for it in described}
        # Where there are no names, the ids stand for them.
        names = {"name": answer["names"]} if answer["names"] != answer["nodes"] else {}
        columns = names | answer.get("attributes", {})
        series = {name: self._nodes.series(it, name, dtypes.get(name)).array for name, it in columns.items()}
        return pd.DataFrame(series, self.nodes)

    def figures(self) -> Json:
        """The numbers of nodes, edges and components."""
        return self._ask("GET", "figures", {})

    def node(self, id: Hashable, k: K | Iterable[K] = "auto", **options: Unpack[CutOptions]) -> "pd.Series[Any]":
        """One node's degree, its cluster at each `k`, and its attributes."""
        path = f"nodes/{quote(self._nodes.ids.text(id), safe='')}"
        found = self._ask("GET", path, {**options, "k": k, "include": "attributes"})
        return pd.Series(_described(found), name=id, dtype=object)

    def search(
        self,
        text: str | None = None,
        *,
        neighbors_of: Hashable = None,
        limit: int | None = None,
        k: K | Iterable[K] = "auto",
        **options: Unpack[CutOptions],
    ) -> pd.DataFrame:
        """The nodes with a `text` in their id or name, or the neighbours of one, each as `node` tells of it."""
        center = None if neighbors_of is None else self._nodes.ids.text(neighbors_of)
        query = {"q": text, "neighbors_of": center, "limit": limit, "k": k, "include": "attributes"}
        found = self._ask("GET", "nodes", {**options, **query})["nodes"]
        return pd.DataFrame(map(_described, found), self._nodes.ids.restore(node["node"] for node in found))

    def around(self, node: Hashable) -> "View":
        """A node, its neighbours and the edges among them, as if they were the whole graph."""
        if self._part:
            raise TypeError("a part has no neighbourhoods of its own; call around() on the graph")
        return View(self._client, self._id, self._nodes.ids, {"around": self._nodes.ids.text(node)})

    def _within(self, step: str) -> "View":
        steps = "/".join(filter(None, [self._part.get("within"), step]))
        return View(self._client, self._id, self._nodes.ids, self._part | {"within": steps})

    def __repr__(self) -> str:
        part = ", ".join(f"{name} {value}" for name, value in self._part.items())
        return f"<ganc.View: {part}, of graph {self._id}>"


def _described(node: Mapping[str, Any]) -> Json:
    own = {name: node[name] for name in ("name", "degree", "weight") if node.get(name) is not None}
    own |= {f"k{membership['k']}": membership["cluster"] for membership in node["clusters"]}
    return own | {f"attribute_{name}" if name in own else name: it for name, it in node.get("attributes", {}).items()}
