"""The user's own ids, which may be any hashable values, and the texts that the server knows them by."""

import re
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._cached import cached

Positions = NDArray[np.intp]

_INTEGERS = re.compile(r"(?:(?:0|-?[1-9][0-9]{0,99}),)*+")


def spell(value: object) -> str:
    """The text of an id, as a file would have it. Equal values have equal texts."""
    if isinstance(value, str):
        return str.__str__(value) or "''"
    if isinstance(value, float | np.floating):
        return np.format_float_positional(value + 0, trim="-")
    if isinstance(value, tuple | frozenset):
        items = [repr(str.__str__(item)) if isinstance(item, str) else spell(item) for item in value]
        return f"({', '.join(items)})" if isinstance(value, tuple) else f"{{{', '.join(sorted(items))}}}"
    return str(value) or "''"


def index_of(values: Iterable[Hashable], name: Hashable = "node") -> pd.Index:
    """An index that keeps the type of each value. Tuples of one length make a MultiIndex."""
    items: list[Any] = list(values)
    types = set(map(type, items))
    if types == {tuple} and len(set(map(len, items))) == 1 and len(items[0]) > 1:
        levels = [index_of(level, None) for level in zip(*items, strict=True)]
        if not any(isinstance(level, pd.MultiIndex) or level.dtype == object and _is_mixed(level) for level in levels):
            return pd.MultiIndex.from_arrays(levels)
    is_plain = types <= {int, np.int64, np.int32} or types <= {str, np.str_} or types == {float}
    return pd.Index(items, dtype=None if is_plain else object, name=name, tupleize_cols=False)


def _is_mixed(level: pd.Index) -> bool:
    return pd.api.types.infer_dtype(level, skipna=False) != "string"


class Ids:
    """Some ids in the user's order, each with a text that no other has."""

    def __init__(self, own: pd.Index, texts: Sequence[str]) -> None:
        self.own, self.texts = own, texts

    @classmethod
    def of(cls, own: pd.Index) -> Self:
        """Spells `own`. Where texts clash, as of 1 and "1" or in an index with repeats, the later get a number."""
        values = own.tolist()
        texts = list(map(str if own.dtype.kind in "iu" else spell, values))
        if len(taken := set(texts)) < len(texts):
            counts: dict[str, int] = {}
            # Strings come last, so that the order of the nodes does not decide which of two is renamed.
            for at in sorted(range(len(texts)), key=lambda at: isinstance(values[at], str)):
                text = texts[at]
                if text in counts:
                    while texts[at] in taken:
                        counts[text] += 1
                        texts[at] = f"{text} #{counts[text]}"
                    taken.add(texts[at])
                counts.setdefault(text, 1)
        return cls(own, texts)

    @classmethod
    def unknown(cls) -> Self:
        return cls(pd.RangeIndex(0, name="node"), [])

    def __len__(self) -> int:
        return len(self.texts)

    @cached
    def _texts(self) -> dict[Hashable, str]:
        return dict(zip(self.own[::-1], reversed(self.texts), strict=True))

    @cached
    def _positions(self) -> dict[str, int]:
        return {text: at for at, text in enumerate(self.texts)}

    def text(self, id: Hashable) -> str:
        """What the server calls `id`, also if it is not among these."""
        return self._texts.get(id) or spell(id)

    def texts_of(self, ids: pd.Index) -> Sequence[str]:
        # Only by their places can the rows of an index with repeats be told apart.
        return self.texts if ids.equals(self.own) else [self.text(id) for id in ids]

    def restore(self, texts: Iterable[str]) -> pd.Index:
        """The own ids of some `texts`, which are all among these."""
        return self.own.take([self._positions[text] for text in texts])

    def own_id(self, text: str) -> Hashable:
        found = self.own[self._positions[text]]
        return tuple(map(_plain, found)) if isinstance(self.own, pd.MultiIndex) else _plain(found)

    def followed_by(self, more: "Ids") -> "Ids":
        """These, and those of `more` that have other texts."""
        new = [at for at, text in enumerate(more.texts) if text not in self._positions]
        if not new or not self.texts:
            return self if self.texts else more
        added = more.own.take(new)
        if added.dtype == self.own.dtype and added.nlevels == self.own.nlevels:
            own = self.own.append(added).set_names(self.own.names)
        else:
            own = index_of([*self.own, *added], self.own.name)
        return Ids(own, [*self.texts, *(more.texts[at] for at in new)])

    def matching(self, texts: list[str]) -> tuple["Ids", Positions]:
        """The ids with the server's `texts`, in the user's order, and where the server has each.

        Those that are not known come last. They are integers if all can be and the known ones are, and else strings.
        """
        if texts == self.texts:
            return self, np.arange(len(texts))
        unknown = [text for text in texts if text not in self._positions] if self.texts else texts
        added = Ids(_inferred(unknown) if self.own.dtype.kind in "iu" else index_of(unknown), unknown)
        if not self.texts:
            return added, np.arange(len(texts))
        everything = self.followed_by(added)
        places = np.fromiter(map(everything._positions.__getitem__, texts), np.intp, len(texts))
        order = places.argsort()
        own = everything.own if len(texts) == len(everything) else everything.own.take(places[order])
        return Ids(own, [texts[at] for at in order]), order


def _inferred(texts: list[str]) -> pd.Index:
    """Integers if each of the `texts` is how one is spelt, and else the texts themselves."""
    joined = ",".join(texts) + ","
    if joined.count(",") != len(texts) or not _INTEGERS.fullmatch(joined):
        return index_of(texts)
    if max(map(len, texts)) > 18:
        return index_of(map(int, texts))
    return pd.Index(np.fromstring(joined, np.int64, len(texts), sep=","), name="node")


def _plain(value: Any) -> Any:
    return value.item() if isinstance(value, np.integer | np.floating) else value
