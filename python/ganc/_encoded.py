"""Data that is ready to be sent, and arrays and matrices in that form."""

import io
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._body import Body
from ._ids import Ids, index_of
from ._options import Json

Options = dict[str, Any]


@dataclass(frozen=True)
class Encoded:
    """A body, and the options that it is read with."""

    body: Body
    options: Options
    ids: Ids | Callable[[Json], Ids] = field(default_factory=Ids.unknown)
    """The user's ids, or what finds them once the server's `input` has told what it took for nodes."""
    expected: frozenset[str] = frozenset()
    """The codes of warnings that do not apply."""
    is_by_rows: bool = False
    """Whether the server knows the user's ids only by the numbers of their rows."""


def with_positions(options: Options, columns: pd.Index) -> Options:
    """The `options` with each column that is no string as its position from 1, which is how the server counts."""

    def position(option: str, column: Any) -> Any:
        if column is None or column is ... or isinstance(column, str):
            return column
        if column not in columns:
            raise KeyError(f"{option}={column!r} is not among the columns: {', '.join(map(repr, columns[:10]))}")
        return str(columns.tolist().index(column) + 1)

    given = {name: options[name] for name in ("source", "target", "weight", "id", "label") if name in options}
    placed: Options = {name: position(name, column) for name, column in given.items()}
    if pd.api.types.is_list_like(options.get("columns")):
        placed["columns"] = [position("columns", column) for column in options["columns"]]
    return options | placed


def sides(*ends: tuple[object, str, Ids]) -> Ids:
    """The ids of two kinds of node as pairs. Each kind comes with its name and the server's prefix."""
    own = index_of([(name, id) for name, _, ids in ends for id in ids.own])
    return Ids(own, [prefix + text for _, prefix, ids in ends for text in ids.texts])


def of_array(array: NDArray[Any], options: Options) -> Encoded:
    """A numeric array as `.npy`, without a copy if it is laid out by rows."""
    array, header = np.ascontiguousarray(array), io.BytesIO()
    np.lib.format.write_array_header_1_0(header, np.lib.format.header_data_from_array_1_0(array))
    body = Body([header.getvalue(), array.reshape(-1).view(np.uint8).data], first_line=1)
    encoded = Encoded(body, with_positions(options, pd.RangeIndex(array.shape[-1])))
    if not _may_be_two_mode(array.shape, options):
        return encoded
    # It may list edges instead.
    return replace(encoded, ids=lambda report: Ids.unknown() if report.get("source") else _two_mode(array.shape))


def of_sparse(matrix: Any, options: Options) -> Encoded:
    """A matrix of SciPy as `save_npz` would write it."""
    rows, file = matrix.tocsr(), io.BytesIO()
    # Only in sorted rows can the server see that half of a symmetric matrix will do.
    rows = rows if rows.has_sorted_indices else rows.sorted_indices()
    values, columns = rows.data[: rows.nnz], rows.indices[: rows.nnz]
    np.savez(file, format=b"csr", shape=rows.shape, data=values, indices=columns, indptr=rows.indptr)
    ids = _two_mode(rows.shape) if _may_be_two_mode(rows.shape, options) else Ids.unknown()
    return Encoded(Body([file.getvalue()], first_line=1), options, ids)


def _may_be_two_mode(shape: tuple[int, ...], options: Options) -> bool:
    is_matrix = len(shape) == 2 and options.get("kind") != "points"
    return is_matrix and (shape[0] != shape[1] or bool(options.get("two_mode")))


def _two_mode(shape: tuple[int, ...]) -> Ids:
    rows, columns = (Ids.of(pd.RangeIndex(count)) for count in shape)
    return sides(("row", "r", rows), ("column", "c", columns))
