"""From the JSON of one partition to series and frames under the user's own ids and labels."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ._cached import cached
from ._ids import Ids, Positions
from ._options import Json

_TRAITS = ["column", "value", "word", "share", "mean", "overall", "count", "score"]


@dataclass(frozen=True)
class Nodes:
    """The nodes of a graph in the user's order, and where each is in the server's lists."""

    ids: Ids
    order: Positions

    def series(self, values: Any, name: str, dtype: Any = None) -> "pd.Series[Any]":
        """The `values`, which are in the server's order, by node."""
        series: pd.Series[Any] = pd.Series(values, dtype=dtype, name=name).take(self.order)
        return series.set_axis(self.ids.own)


class Cut:
    """One partition. Its clusters go by their ids, or if it began with `given` labels, by those."""

    def __init__(self, answer: Json, nodes: Nodes, given: Ids | None = None) -> None:
        self.answer, self.nodes, self._given = answer, nodes, given

    @cached
    def _labels(self) -> Ids:
        assert self._given is not None
        texts = [cluster["label"] for cluster in self.answer["clusters"]] + self.answer.get("gone", [])
        texts += [move["from"] for move in self.answer.get("moved_nodes", []) if move["from"] is not None]
        return self._given.matching(list(dict.fromkeys(texts)))[0]

    @cached
    def names(self) -> pd.Index:
        """What the user calls the cluster with each id."""
        if self._given is None:
            return pd.Index(np.arange(self.answer["k"]), name="cluster")
        clusters = sorted(self.answer["clusters"], key=lambda cluster: cluster["id"])
        return _flat(self._labels.restore(cluster["label"] for cluster in clusters))

    def named(self, ids: list[int | None]) -> Any:
        """The names of the clusters with these `ids`, in an array that can have gaps if there are any."""
        if None not in ids:
            return self.names.take(np.array(ids, np.intp)).array
        return _with_gaps(self.names, [-1 if id is None else id for id in ids])

    def labels(self, name: str = "cluster") -> "pd.Series[Any]":
        return self.nodes.series(self.named(self.answer["labels"]), name)

    def clusters(self, above: "Cut | None" = None) -> pd.DataFrame:
        listed = sorted(self.answer["clusters"], key=lambda cluster: cluster["id"])
        table = pd.DataFrame(listed, index=self.names).drop(columns=["id", "label"], errors="ignore")
        own_id = self.nodes.ids.own_id
        table["top_nodes"] = table["top_nodes"].map(lambda texts: list(map(own_id, texts)))
        if "parent" in table:
            parents = [cluster["parent"] for cluster in listed]
            table["parent"] = above.named(parents) if above else _with_gaps(self.names, [-1] * len(listed))
        if "profile" in self.answer:
            table.insert(0, "title", self.titles(self.answer["profile"]))
        return table

    def changes(self) -> pd.DataFrame:
        if "gone" not in self.answer:
            raise AttributeError("only the result of update() has changes")
        clusters = sorted(self.answer["clusters"], key=lambda cluster: cluster["id"])
        rows = [(cluster["label"], cluster["change"], cluster["size"]) for cluster in clusters]
        rows += [(label, "gone", 0) for label in self.answer["gone"]]
        index = _flat(self._labels.restore(label for label, *_ in rows))
        return pd.DataFrame([row[1:] for row in rows], index=index, columns=["change", "size"])

    def moves(self) -> pd.DataFrame:
        if self._given is None:
            raise AttributeError("only a partition from given labels has moves")
        moves, places = self.answer["moved_nodes"], {text: at for at, text in enumerate(self._labels.texts)}
        labels = _flat(self._labels.own)
        before = _with_gaps(labels, [places.get(move["from"], -1) for move in moves])
        after = labels.take([places[move["to"]] for move in moves]).array
        return pd.DataFrame(
            {"before": before, "after": after}, index=self.nodes.ids.restore(it["node"] for it in moves)
        )

    def titles(self, profile: Json) -> "pd.Series[Any]":
        titles = {cluster["id"]: cluster["title"] for cluster in profile["clusters"]}
        return pd.Series([titles[id] for id in range(len(self.names))], index=self.names, name="title", dtype=object)

    def traits(self, profile: Json) -> pd.DataFrame:
        clusters = sorted(profile["clusters"], key=lambda cluster: cluster["id"])
        rows = [(it["id"], trait) for it in clusters for trait in it["traits"] + it["words"]]
        return pd.DataFrame(
            [trait for _, trait in rows], index=self.names.take([id for id, _ in rows]), columns=_TRAITS
        )


def _flat(labels: pd.Index) -> pd.Index:
    flat: pd.Index = labels.to_flat_index() if isinstance(labels, pd.MultiIndex) else labels
    return flat.rename("cluster")


def _with_gaps(names: pd.Index, places: list[int]) -> Any:
    """The `names` at some `places`, of which -1 is a gap. Integers stay integers."""
    return names.astype("Int64" if names.dtype.kind == "i" else "object").array.take(places, allow_fill=True)
