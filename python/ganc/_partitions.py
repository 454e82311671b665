"""Several partitions side by side."""

from collections.abc import Sequence
from typing import ClassVar

import pandas as pd

from ._cut import Cut
from ._options import Json


class Partitions(pd.DataFrame):
    """A frame of labels with a row for each node, and a column for each k or level.

    The attributes below tell more, under the names of those columns. A frame that is derived from this one is plain.
    """

    _metadata: ClassVar = ["scores", "clusters", "changes", "moves", "profile", "agreement"]

    scores: pd.DataFrame
    """Each partition's k, modularity and normalized cut, and its adjusted Rand index with the one before."""
    clusters: pd.DataFrame
    """A row for each cluster. In levels, its `parent` is the cluster one level up."""
    changes: pd.DataFrame
    """After an update, whether each cluster is the `same`, `changed`, `new` or `gone`."""
    moves: pd.DataFrame
    """After an update, the nodes that have left their label or had none."""
    profile: pd.DataFrame
    """With `profile=True`, what sets each cluster apart."""
    agreement: pd.DataFrame
    """With `profile=True`, each partition's adjusted mutual information with each attribute of categories."""

    @property
    def labels(self) -> pd.DataFrame:
        """The same labels as a plain frame."""
        return pd.DataFrame(self)


def side_by_side(cuts: Sequence[Cut], names: list[str], agreement: Sequence[Json]) -> Partitions:
    """The `cuts` under these `names`, with the server's `agreement` of each with the one before."""
    columns = pd.Index(names, name="partition")

    def stacked(tables: Sequence[pd.DataFrame]) -> pd.DataFrame:
        return pd.concat(tables, keys=columns)

    labels = [cut.labels().array for cut in cuts]
    result = Partitions(dict(enumerate(labels)), index=cuts[0].nodes.ids.own)
    result.columns = columns.rename(None)
    scores = pd.DataFrame([cut.answer for cut in cuts], columns, ["k", "modularity", "ncut", "nassoc"])
    result.scores = scores.assign(ari=[float("nan"), *(step["ari"] for step in agreement)])
    result.clusters = stacked([cut.clusters(above) for cut, above in zip(cuts, [None, *cuts], strict=False)])
    if "gone" in cuts[0].answer:
        result.changes = stacked([cut.changes() for cut in cuts])
        result.moves = stacked([cut.moves() for cut in cuts])
    if "profile" in cuts[0].answer:
        result.profile = stacked([cut.traits(cut.answer["profile"]) for cut in cuts])
        result.agreement = pd.DataFrame([cut.answer["profile"]["agreement"] for cut in cuts], columns)
    return result
