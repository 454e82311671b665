"""Writes a frame as Parquet, so that the package needs no pyarrow.

This is the least of the format that a reader must take: one uncompressed page for each column of a row group, and
a dictionary for text. The numbers are those of fields and enumerations in `parquet.thrift`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._ids import spell

_GROUP_VALUES = 1 << 21
_TEXT, _NUMBERS = 6, {"<i8": 2, "<f4": 4, "<f8": 5}
_OPTIONAL, _REPEATED = 1, 2
_UTF8, _ENUM = 0, 4
_DATA_PAGE, _DICTIONARY_PAGE = 0, 2
_PLAIN, _RLE, _RLE_DICTIONARY = 0, 3, 8


def write(frame: pd.DataFrame, names: Sequence[str]) -> bytes:
    """The columns of a `frame` under these `names`, and without its index."""
    columns = [_Column.of(name, frame.iloc[:, at]) for at, name in enumerate(names)]
    step = max(1, _GROUP_VALUES // max(1, sum(column.width or 1 for column in columns)))
    pieces, groups, end = [b"PAR1"], [], 4
    for start in range(0, len(frame), step):
        chunks, first = [], end
        for column in columns:
            dictionary, data, count = column.pages(slice(start, start + step))
            size = _I64(len(dictionary) + len(data))
            encodings = [_PLAIN, _RLE, _RLE_DICTIONARY] if dictionary else [_PLAIN, _RLE]
            about = {1: column.type, 2: encodings, 3: [column.name], 4: 0, 5: _I64(count), 6: size, 7: size}
            about |= {9: _I64(end + len(dictionary))} | ({11: _I64(end)} if dictionary else {})
            chunks.append({2: _I64(end), 3: about})
            pieces += [dictionary, data]
            end += size
        groups.append({1: chunks, 2: _I64(end - first), 3: _I64(min(step, len(frame) - start))})
    schema = [{4: "schema", 5: len(columns)}, *(column.schema() for column in columns)]
    footer = _thrift({1: 1, 2: schema, 3: _I64(len(frame)), 4: groups})
    return b"".join([*pieces, footer, len(footer).to_bytes(4, "little"), b"PAR1"])


def first_value(cells: "pd.Series[Any]") -> object:
    """The first cell that is not missing, or None."""
    return next((cell for cell in cells if not (pd.api.types.is_scalar(cell) and pd.isna(cell))), None)


@dataclass(frozen=True)
class _Column:
    name: str
    cells: "pd.Series[Any]"
    dtype: str | None
    """That of its numbers. Without one it is text."""
    width: int | None = None
    """If it holds lists of numbers, the length of the first."""

    @classmethod
    def of(cls, name: str, cells: "pd.Series[Any]") -> "_Column":
        if isinstance(cells.dtype, pd.SparseDtype):
            cells = pd.Series(np.asarray(cells))
        first = first_value(cells) if cells.dtype == object else None
        if isinstance(first, list | np.ndarray) and all(isinstance(it, int | float | np.number) for it in first):
            return cls(name, cells, "<f4" if np.asarray(first).dtype == np.float32 else "<f8", len(first))
        if cells.dtype.kind == "f":
            return cls(name, cells, "<f4" if getattr(cells.dtype, "itemsize", 8) <= 4 else "<f8")
        if cells.dtype.kind == "i" or cells.dtype.kind == "u" and not (cells >= 2**63).any():
            return cls(name, cells, "<i8")
        return cls(name, cells, None)

    @property
    def type(self) -> int:
        return _NUMBERS[self.dtype] if self.dtype else _TEXT

    def schema(self) -> dict[int, object]:
        meaning = {} if self.dtype else {6: _ENUM if isinstance(self.cells.dtype, pd.CategoricalDtype) else _UTF8}
        return {1: self.type, 3: _OPTIONAL if self.width is None else _REPEATED, 4: self.name, **meaning}

    def pages(self, rows: slice) -> tuple[bytes, bytes, int]:
        """The dictionary page if there is one, the data page, and its number of values."""
        cells, dictionary = self.cells.iloc[rows], b""
        present = cells.notna().to_numpy()
        repeats, kept = b"", cells if present.all() else cells[present]
        if self.width is not None:
            lengths = np.zeros(len(cells), np.intp)
            try:
                lengths[present] = [len(cell) for cell in kept]
                values = np.concatenate([[], *kept], dtype=self.dtype, casting="unsafe").tobytes()
            except (TypeError, ValueError) as cause:
                raise TypeError(f"the column {self.name!r} has lists of numbers among other things: {cause}") from None
            # A row without items still takes one place.
            places = np.maximum(lengths, 1)
            present, goes_on = np.repeat(lengths > 0, places), np.ones(places.sum(), bool)
            goes_on[places.cumsum() - places] = False
            repeats = _levels(goes_on)
        elif self.dtype:
            values = kept.to_numpy(self.dtype).tobytes()
        else:
            dictionary, values = _coded(kept)
        header = {1: len(present), 2: _RLE_DICTIONARY if dictionary else _PLAIN, 3: _RLE, 4: _RLE}
        return dictionary, _page(_DATA_PAGE, {5: header}, repeats + _levels(present) + values), len(present)


def _coded(cells: "pd.Series[Any]") -> tuple[bytes, bytes]:
    """A dictionary page of the distinct texts, and each cell's place in it."""
    try:
        codes, distinct = pd.factorize(cells)
    except TypeError:
        codes, distinct = pd.factorize(cells.map(str))
    # To the server an empty text is a missing one, as it is in a file.
    texts = [b"" if isinstance(value, str) and not value else spell(value).encode() for value in distinct]
    plain = b"".join([len(text).to_bytes(4, "little") + text for text in texts])
    width = 1 if len(texts) <= 1 << 8 else 2 if len(texts) <= 1 << 16 else 4
    packed = np.pad(codes, (0, -len(codes) % 8)).astype(f"<u{width}").tobytes()
    page = _page(_DICTIONARY_PAGE, {7: {1: len(texts), 2: _PLAIN}}, plain)
    return page, bytes([8 * width]) + _bit_packed(len(codes), packed)


def _levels(bits: NDArray[np.bool_]) -> bytes:
    run = _bit_packed(len(bits), np.packbits(bits, bitorder="little").tobytes())
    return len(run).to_bytes(4, "little") + run


def _bit_packed(count: int, groups_of_eight: bytes) -> bytes:
    return _varint((count + 7) // 8 << 1 | 1) + groups_of_eight


def _page(kind: int, header: dict[int, object], content: bytes) -> bytes:
    return _thrift({1: kind, 2: len(content), 3: len(content), **header}) + content


class _I64(int):
    """An integer that Thrift declares with 64 bits. Any other has 32."""


_THRIFT_TYPES: dict[type, int] = {int: 5, _I64: 6, str: 8, list: 9, dict: 12}


def _thrift(value: object) -> bytes:
    """Thrift's compact protocol. A struct is a dict from the ids of its fields, in ascending order."""
    if isinstance(value, int):
        return _varint(value << 1)
    if isinstance(value, str):
        return _varint(len(value.encode())) + value.encode()
    if isinstance(value, list):
        kind = _THRIFT_TYPES[type(value[0]) if value else dict]
        head = bytes([len(value) << 4 | kind]) if len(value) < 15 else bytes([0xF0 | kind]) + _varint(len(value))
        return head + b"".join(map(_thrift, value))
    assert isinstance(value, dict)
    fields = zip([0, *value], value.items(), strict=False)
    return (
        b"".join(bytes([id - last << 4 | _THRIFT_TYPES[type(it)]]) + _thrift(it) for last, (id, it) in fields) + b"\0"
    )


def _varint(number: int) -> bytes:
    return bytes([number]) if number < 0x80 else bytes([number & 0x7F | 0x80]) + _varint(number >> 7)
