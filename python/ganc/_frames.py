"""Data frames of edges or points as Parquet. The server judges their columns."""

from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from . import _parquet
from ._body import Body
from ._encoded import Encoded, Options, of_array, sides, with_positions
from ._errors import warn
from ._ids import Ids, index_of, spell
from ._options import Json


def as_pandas(data: Any) -> Any:
    """A frame or a series of polars, or a table of Arrow, as that of pandas. Anything else stays as it is."""
    library = type(data).__module__.partition(".")[0]
    if library == "pyarrow":
        return data.to_pandas()
    if library != "polars":
        return data
    data = data.collect() if hasattr(data, "collect") else data
    if hasattr(data, "get_columns"):
        return pd.DataFrame({column.name: as_pandas(column) for column in data.get_columns()})
    # Its own `to_pandas` needs pyarrow. As floats, which nulls would make them, large integers would lose digits.
    if data.dtype.is_integer() and data.has_nulls():
        return pd.Series(pd.array(data.to_list()), name=data.name)
    values, is_category = data.to_numpy(), str(data.dtype).startswith(("Categorical", "Enum"))
    return pd.Series(
        list(values) if values.ndim > 1 else values, name=data.name, dtype="category" if is_category else None
    )


def as_table(frame: pd.DataFrame, names: Iterable[Hashable] | None = None) -> Body:
    """The columns of a `frame`, under its own names or others."""
    content = _parquet.write(frame, [it if isinstance(it, str) else spell(it) for it in names or frame.columns])
    return Body([content], first_line=2)


def of_frame(frame: pd.DataFrame, options: Options) -> Encoded:
    """A frame of edges, a matrix, or with `kind="points"` a point in each row."""
    if options.get("kind") == "points":
        return _of_points(frame, options)
    if is_numbered(frame.index) and _is_array(frame) and len(frame.columns) > 3:
        return of_array(frame.to_numpy(), options)
    index, is_square = frame.index, len(frame.index) == len(frame.columns) and frame.index.isin(frame.columns).all()
    if is_square and not (is_numbered(index) and len(index) <= 3) and options.get("source") is None:
        ids = Ids.of(index)
        table = beside(pd.Series(ids.texts), frame)
        return Encoded(as_table(table, ["", *ids.texts_of(frame.columns)]), {"format": "matrix"} | options, ids)
    if index.name is not None or index.dtype.kind not in "iu":
        frame = frame.reset_index(allow_duplicates=True)
    return Encoded(as_table(frame), with_positions(options, frame.columns), lambda report: _ends(frame, report))


def is_numbered(index: pd.Index) -> bool:
    return index.name is None and index.dtype.kind in "iu" and index.equals(pd.RangeIndex(len(index)))


def _is_array(frame: pd.DataFrame) -> bool:
    dtypes = set(frame.dtypes)
    is_numeric = len(dtypes) == 1 and all(isinstance(it, np.dtype) and it.kind in "biuf" for it in dtypes)
    return is_numeric and is_numbered(frame.columns)


def beside(*parts: "pd.DataFrame | pd.Series[Any]") -> pd.DataFrame:
    frames = [pd.DataFrame(part).reset_index(drop=True) for part in parts]
    return pd.concat([it.set_axis(it.columns.to_flat_index(), axis=1) for it in frames], axis=1)


def _of_points(frame: pd.DataFrame, options: Options) -> Encoded:
    placed = with_positions(options, frame.columns)
    if options.get("transpose"):
        ids, numbers = Ids.of(frame.columns), frame.select_dtypes("number").columns
        # The server must not take a column of whole numbers for the names of the rows.
        given = {"id": "none"} if len(numbers) == len(frame.columns) else {}
        return Encoded(as_table(frame, ids.texts), given | placed, ids)
    if (id := placed.get("id")) is not None:
        column = column_of(frame, id)
        ids = Ids.unknown() if column is None else Ids.of(pd.Index(column))
        return Encoded(as_table(frame), placed, ids)
    ids = Ids.of(frame.index)
    if _is_array(frame) and is_numbered(frame.index):
        return replace(of_array(frame.to_numpy(), options), ids=ids)
    if _is_array(frame) and "columns" not in options:
        # A list is read many times faster than as many columns.
        frame = pd.DataFrame({"coordinates": list(frame.to_numpy())})
    # The ids come last, so that the positions of the other columns stand.
    table = beside(frame, pd.Series(ids.texts, name=free_name("node", frame)))
    return Encoded(as_table(table), placed | {"id": str(len(table.columns))}, ids)


def free_name(name: str, frame: pd.DataFrame) -> str:
    taken = {str(column).lower() for column in frame.columns}
    return free_name(f"{name}_id", frame) if name in taken else name


def column_of(frame: pd.DataFrame, reference: str | None, has_header: bool = False) -> "pd.Series[Any] | None":
    """The column that the server means by a name or a position from 1. Of a header it reports the names."""
    if reference is None:
        return None
    if reference.isdecimal() and not has_header and 0 < int(reference) <= len(frame.columns):
        return frame.iloc[:, int(reference) - 1]
    names = [spell(name).strip() for name in frame.columns]
    alike = [at for at, name in enumerate(names) if name.lower() == reference.strip().lower()]
    return frame.iloc[:, min(alike, key=lambda at: names[at] != reference)] if alike else None


def _ends(frame: pd.DataFrame, report: Json) -> Ids:
    """The nodes of a frame that was read as the `report` says, in the order in which they first appear."""
    source, target = (column_of(frame, report.get(end), bool(report.get("header"))) for end in ("source", "target"))
    if source is None or target is None:
        return _of_crosstab(frame, report)
    if report.get("two_mode"):
        prefixes = [f"{report[end]}:" for end in ("source", "target")] if report.get("header") else ["r", "c"]
        ends = zip((source, target), prefixes, strict=True)
        return sides(*((column.name, prefix, _distinct(column)) for column, prefix in ends))
    return _distinct(source, target)


def _of_crosstab(frame: pd.DataFrame, report: Json) -> Ids:
    rows, columns = _distinct(frame.iloc[:, 0]), Ids.of(index_of(frame.columns[1:]))
    # Rows and columns get prefixes only where their names would clash.
    has_prefixes = any(source not in rows.texts for source, *_ in report.get("first_edges", ()))
    return sides(("row", "r", rows), ("column", "c", columns)) if has_prefixes else rows.followed_by(columns)


def _distinct(*columns: "pd.Series[Any]") -> Ids:
    found = [column.reset_index(drop=True).dropna().drop_duplicates() for column in columns]
    if any(ids.dtype != found[0].dtype for ids in found):
        # A column of integers with a gap is one of floats to pandas.
        are_whole = [ids.dtype.kind == "f" and (ids % 1 == 0).all() for ids in found]
        found = [(ids.map(int) if it else ids).astype(object) for ids, it in zip(found, are_whole, strict=True)]
    own = dict.fromkeys(pd.concat(found).sort_index(kind="stable").tolist())
    own.pop("", None)
    by_text: dict[str, Hashable] = {}
    clashes = [(first, id) for id in own if (first := by_text.setdefault(spell(id), id)) is not id]
    if clashes:
        first, other = clashes[0]
        more = f", and {len(clashes) - 1} more for others" if clashes[1:] else ""
        message = f"{other!r} was taken for the node {first!r}{more}; give the ids one type"
        warn([{"code": "similar_ids", "message": message}])
    return Ids(index_of(by_text.values()), list(by_text))
