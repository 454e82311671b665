"""One partition, which fetches its details when they are first asked for."""

from collections.abc import Hashable
from html import escape
from typing import TYPE_CHECKING, Any, Unpack

import pandas as pd

from ._body import Body
from ._cached import cached
from ._cut import Cut, Nodes
from ._encoded import Options
from ._errors import NotFound, warn
from ._ids import Ids
from ._inputs import encode
from ._options import Json, K, KeepOptions, PointOptions, to_query

if TYPE_CHECKING:
    from ._graph import Graph
    from ._view import View


class Partition:
    """Each node in one of k clusters. You get one from `partition`, `from_labels` or `update`."""

    def __init__(self, view: "View", start: K | Body, options: Options, given: Ids | None = None) -> None:
        self._view, self._start, self._options = view, start, options
        answer = self._ask("clusters,labels" if given is None else "clusters,labels,moves")
        warn(answer["warnings"])
        self._cut = Cut(answer, view._nodes, given)
        self.k: int = answer["k"]
        self.objective: str = answer["objective"]
        self.modularity: float = answer["modularity"]
        self.ncut: float = answer["ncut"]
        self.nassoc: float = answer["nassoc"]

    def _ask(self, include: str, **more: object) -> Json:
        options = self._options | {"include": include} | more
        if isinstance(self._start, Body):
            return self._view._ask("POST", "partitions", options, self._start)
        return self._view._ask("GET", f"partitions/{self._start}", options)

    @cached
    def labels(self) -> "pd.Series[Any]":
        """The cluster of each node, by its id. An outlier or a node that was left out has `<NA>`."""
        return self._cut.labels()

    @cached
    def clusters(self) -> pd.DataFrame:
        """A row for each cluster, with its size, its cut and its best connected nodes."""
        return self._cut.clusters()

    @cached
    def changes(self) -> pd.DataFrame:
        """After an update, whether each cluster is the `same`, `changed`, `new` or `gone`."""
        return self._cut.changes()

    @cached
    def moves(self) -> pd.DataFrame:
        """The nodes that have left their given label or had none, with their label `before` and `after`."""
        return self._cut.moves()

    @cached
    def _strength(self) -> Json:
        return self._ask("clusters,strength")

    @cached
    def strength(self) -> "pd.Series[float]":
        """The share of each node's weight that lies in its own cluster. The lowest are the doubtful cases."""
        return self._cut.nodes.series(self._strength["strength"], "strength", float)

    @cached
    def central_nodes(self) -> "pd.Series[Any]":
        """The node to show as each cluster's example."""
        clusters = sorted(self._strength["clusters"], key=lambda cluster: cluster["id"])
        nodes = [self._cut.nodes.ids.own_id(cluster["central_node"]) for cluster in clusters]
        return pd.Series(nodes, index=self._cut.names, name="central_node")

    @cached
    def links(self) -> pd.DataFrame:
        """The weight of the edges between each two clusters that have any."""
        links = pd.DataFrame(self._ask("links")["links"], columns=["from", "to", "weight"])
        ends = {"source": self._cut.named(links["from"].tolist()), "target": self._cut.named(links["to"].tolist())}
        return pd.DataFrame(ends | {"weight": links["weight"]})

    def _profile(self, traits: int | None = None) -> Json:
        if isinstance(self._start, Body):
            profile: Json = self._ask("profile", traits=traits)["profile"]
            return profile
        return self._view._ask("GET", f"partitions/{self._start}/profile", self._options | {"traits": traits})

    def profile(self, traits: int | None = None) -> pd.DataFrame:
        """What sets each cluster apart: up to so many `traits` of its attributes, and words of its names."""
        return self._cut.traits(self._profile(traits))

    @cached
    def titles(self) -> "pd.Series[Any]":
        """Each cluster's best traits in a few words, or None."""
        return self._cut.titles(self._profile())

    @cached
    def agreement(self) -> "pd.Series[float]":
        """For each attribute of categories, its adjusted mutual information with the clusters."""
        return pd.Series(self._profile()["agreement"], name="agreement").astype(float)

    def _id(self, cluster: Hashable) -> int:
        names = self._cut.names.tolist()
        if cluster not in names:
            raise NotFound(f"there is no cluster {cluster!r}; those are in clusters.index", "cluster_not_found")
        return names.index(cluster)

    def members(self, cluster: Hashable) -> pd.DataFrame:
        """The nodes of a cluster with their attributes, in the order of their `weight` within it."""
        options = self._options | {"order": "weight", "include": "attributes", "limit": 1_000_000}
        if isinstance(self._start, Body):
            pages = self._view._pages("POST", f"clusters/{self._id(cluster)}", options, self._start)
        else:
            pages = self._view._pages("GET", f"partitions/{self._start}/clusters/{self._id(cluster)}", options)
        tables = []
        for page in pages:
            index = self._cut.nodes.ids.restore(page["members"])
            own = {"weight": page["weights"]} | ({"name": page["names"]} if "names" in page else {})
            tables.append(pd.concat([pd.DataFrame(it, index) for it in (own, page.get("attributes", {}))], axis=1))
        return pd.concat(tables)

    def _k(self) -> K:
        if isinstance(self._start, Body):
            raise TypeError("the server keeps no given labels, so this works only on a result of partition()")
        return self._start

    def inside(self, cluster: Hashable) -> "View":
        """A cluster as if it were the whole graph. Nothing is stored."""
        step = to_query({"k": self._k(), "cluster": self._id(cluster)} | self._options)
        return self._view._within(",".join(f"{name}:{value}" for name, value in step.items()))

    def store(self, cluster: Hashable, *, wait: bool = True, **options: Unpack[KeepOptions]) -> "Graph":
        """Stores a cluster as a graph of its own."""
        path = f"partitions/{self._k()}/clusters/{self._id(cluster)}/graph"
        answer = self._view._ask("POST", path, self._options | options)
        return self._view._client._received(answer, self._cut.nodes.ids, wait)

    def assign(self, points: Any, *, use_rep: str | None = None, **options: Unpack[PointOptions]) -> pd.DataFrame:
        """The `cluster` and the `strength` of up to 100,000 new points. Nothing is stored."""
        encoded = encode(points, {**options, "kind": "points", "use_rep": use_rep, "keep_attributes": False})
        reading = encoded.options | {"kind": None, "keep_attributes": None}
        answer = self._view._ask("POST", f"partitions/{self._k()}/assign", self._options | reading, encoded.body)
        warn(answer["warnings"], encoded.body.first_line)
        assert isinstance(encoded.ids, Ids), "the ids of points never depend on the reading"
        nodes = Nodes(*encoded.ids.matching(answer["nodes"]))
        clusters = nodes.series(self._cut.named(answer["labels"]), "cluster")
        return clusters.to_frame().assign(strength=nodes.series(answer["strength"], "strength", float).array)

    def __repr__(self) -> str:
        return f"<ganc.Partition: {self._summary()}>"

    def _summary(self) -> str:
        nodes = len(self._cut.nodes.ids)
        return f"{self.k:,} clusters of {nodes:,} nodes, modularity {self.modularity:.3f}, ncut {self.ncut:.3f}"

    def _repr_html_(self) -> str:
        largest = self.clusters.nlargest(10, "size").drop(columns=["association", "connected"])
        rest = f"<p>The 10 largest. All {self.k:,} are in <code>clusters</code>.</p>" if self.k > 10 else ""
        return f"<p><b>Partition</b>: {escape(self._summary())}</p>{largest._repr_html_() or ''}{rest}"  # type: ignore[operator]
