"""Tables with one row for each node, of attributes or of labels."""

import re
from collections.abc import Hashable, Mapping
from typing import Any

import pandas as pd

from . import _parquet
from ._body import Body
from ._encoded import Encoded, Options, with_positions
from ._frames import as_pandas, as_table, beside, column_of, free_name, is_numbered
from ._ids import Ids, index_of, spell

# The last two are what `reset_index` and `read_csv` call an index.
_ID_NAMES = re.compile(r"(node[ _]?)?id|node|index|unnamed: 0", re.IGNORECASE)


def of_upload(attributes: pd.DataFrame, ids: Ids) -> Body:
    """The table of nodes that goes with an upload. Lists, dicts and the like are no attributes."""
    is_kept = [pd.api.types.is_scalar(_parquet.first_value(cells)) for _, cells in attributes.items()]
    return as_table(beside(pd.Series(ids.texts, name="id"), attributes.loc[:, is_kept]))


def of_attributes(table: Any, nodes: Ids, options: Options) -> Encoded:
    """Attributes in a frame, a Series or a dict of dicts."""
    table = pd.DataFrame(table.values(), index_of(table)) if isinstance(table, dict) else as_pandas(table)
    return _encoded(_indexed(pd.DataFrame(table), nodes, options), nodes, options)


def of_labels(labels: Any, nodes: Ids, options: Options) -> tuple[Encoded, Ids]:
    """Labels in a frame, a Series, a dict or a list, and those that occur, so that the answer can have their types."""
    if isinstance(labels, Mapping):
        labels = pd.Series(list(labels.values()), index_of(labels))
    if not isinstance(labels, pd.Series | pd.DataFrame):
        labels = list(labels)
        if len(labels) != len(nodes):
            raise ValueError(f"there are {len(labels)} labels for {len(nodes)} nodes; give a Series or a dict by node")
        labels = pd.Series(labels, nodes.own)
    table = labels.to_frame("cluster") if isinstance(labels, pd.Series) else _indexed(labels, nodes, options)
    found = {spell(label): _whole(label) for _, cells in table.items() for label in cells.dropna().unique().tolist()}
    return _encoded(table, nodes, options), Ids(index_of(found.values()), list(found))


def _whole(label: Hashable) -> Hashable:
    # A gap, as after a join, turns a column of integers into one of floats.
    return int(label) if isinstance(label, float) and label.is_integer() else label


def _indexed(frame: pd.DataFrame, nodes: Ids, options: Options) -> pd.DataFrame:
    """The `frame` with the nodes as its index. If its index only counts the rows, a column may have them."""
    if (given := with_positions(options, frame.columns).get("id")) is not None:
        if (column := column_of(frame, given)) is None:
            raise KeyError(f"id={given!r} is not among the columns: {', '.join(map(repr, frame.columns[:10]))}")
        return frame.set_index([column.name])
    if not is_numbered(frame.index) or len(frame.columns) < 2:
        return frame
    texts = set(nodes.texts)

    def holds_nodes(values: "pd.Index | pd.Series[Any]") -> bool:
        return 2 * len(texts.intersection(nodes.texts_of(pd.Index(values.unique())))) > len(values)

    found = [name for name, cells in frame.items() if pd.api.types.is_hashable(cells.iloc[0]) and holds_nodes(cells)]
    named = [name for name in found or frame.columns if _ID_NAMES.fullmatch(str(name)) or name == nodes.own.name]
    if named:
        return frame.set_index([named[0]])
    if found and holds_nodes(frame.index) and not frame.index.equals(pd.Index(frame[found[0]])):
        ways_out = f"choose that with id={found[0]!r}, or the index by naming it, as rename_axis('node') does"
        raise ValueError(f"the nodes may be the frame's index or its column {found[0]!r}; {ways_out}")
    return frame.set_index([found[0]]) if found else frame


def _encoded(frame: pd.DataFrame, nodes: Ids, options: Options) -> Encoded:
    table = beside(frame, pd.Series(nodes.texts_of(frame.index), name=free_name("node", frame)))
    placed = with_positions(options | {"id": str(len(table.columns))}, table.columns)
    return Encoded(as_table(table), {"match": "id"} | placed)
