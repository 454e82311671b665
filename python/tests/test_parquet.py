"""The package's own Parquet, as pyarrow reads it."""

import io

import numpy as np
import pandas as pd
import pyarrow.parquet
import pytest

from ganc import _parquet


def columns(random, rows):
    """Columns of each type with some gaps, and the values that a reader must find."""
    numbers, gaps = random.integers(-(2**62), 2**62, rows), random.random(rows) < random.choice([0, 0.3, 1])
    texts = [f"é{number % random.choice([3, 300, 100_000])}" for number in numbers]
    lists = [random.random(random.integers(1, 4)).tolist() for _ in range(rows)]

    def with_gaps(values, gap=None):
        return [gap if is_gap else value for value, is_gap in zip(values, gaps, strict=True)]

    yield numbers, numbers.tolist()
    yield numbers.astype(np.int8), numbers.astype(np.int8).tolist()
    yield np.full(rows, 2**64 - 1, np.uint64), [str(2**64 - 1)] * rows
    yield pd.array(with_gaps(numbers), "Int64"), with_gaps(numbers.tolist())
    for dtype in ("float32", "float64", "Float64", "Sparse[float64]"):
        yield pd.Series(with_gaps(numbers % 64 / 8), dtype=float).astype(dtype), with_gaps(numbers % 64 / 8)
    yield gaps, list(map(str, gaps))
    yield pd.Series(with_gaps(texts), dtype=object), with_gaps(texts)
    yield pd.Categorical(with_gaps(texts)), with_gaps([text.encode() for text in texts])
    yield pd.Series(with_gaps(lists), dtype=object), with_gaps(lists, None if gaps.all() else [])
    yield pd.Series([{"a": 1}] * rows), ["{'a': 1}"] * rows


@pytest.mark.parametrize("rows, group_values", [(1, 99), (7, 1), (8, 99), (9, 99), (700, 5000), (70_000, 1 << 21)])
@pytest.mark.parametrize("seed", range(3))
def test_every_value_is_read_back(rows, group_values, seed, monkeypatch):
    monkeypatch.setattr(_parquet, "_GROUP_VALUES", group_values)
    if rows > 1000:
        cells = expected = [[f"text {seed} {at}" for at in range(rows)]]
    else:
        cells, expected = zip(
            *columns(np.random.default_rng([seed, rows]), rows),
            *columns(np.random.default_rng(seed), rows),
            strict=True,
        )
    names = [f"column {at}" for at in range(len(cells))]
    file = _parquet.write(pd.DataFrame(dict(enumerate(cells))), names)
    assert pyarrow.parquet.read_table(io.BytesIO(file)).to_pydict() == dict(zip(names, expected, strict=True))
