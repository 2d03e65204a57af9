"""The labels of vertices or of edges, and the answers that are indexed by them."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._columns import Array
from ._errors import LabelError

_BOOLS = bool, np.bool_


class Labels:
    """Labels in the order of their positions. Answers are dictionaries.

    `kind` is "vertex" or "edge". With `either_way` a label is (u, v) or (u, v, key), and u and v
    may be given in either order.
    """

    def __init__(self, kind: str, items: Array, either_way: bool = False) -> None:
        self.kind, self.items, self.either_way = kind, items, either_way

    def __len__(self) -> int:
        return len(self.items)

    @functools.cached_property
    def places(self) -> dict[Any, int]:
        """A label that several have is at -1."""
        labels = self.items.tolist()
        places = dict(zip(labels, itertools.count()))
        if len(places) < len(labels):
            places |= {it: -1 for at, it in enumerate(labels) if places[it] != at}
        return places

    def get(self, label: object) -> int | None:
        """The position of a label, if it is one."""
        try:
            place = self.places.get(label)
        except TypeError:  # It has no hash.
            return None
        if place is None and self.either_way and isinstance(label, tuple):
            place = self.places.get(_turned(label))
        if place == -1:
            raise LabelError(f"several rows have the label {label!r}; reset the frame's index")
        return place

    def find(self, label: object) -> int:
        place = self.get(label)
        # To a dictionary, True is 1.
        if isinstance(label, _BOOLS) and (place is None or not isinstance(self.at(place), _BOOLS)):
            raise TypeError("booleans are no labels here; pass the labels that they select")
        if place is None:
            alike = next((it for it in _lookalikes(label) if self.get(it) is not None), None)
            hint = "" if alike is None else f", but one of the label {alike!r}"
            raise LabelError(f"the graph has no {self.kind} {label!r}{hint}")
        return place

    def find_all(self, given: Any) -> NDArray[np.int64]:
        """The positions of one label, or else of a collection of them."""
        if self.is_one(given):
            return np.array([self.find(given)], np.int64)
        dtype = getattr(given, "dtype", None)
        if getattr(given, "ndim", 1) != 1:
            raise ValueError(f"the labels have {given.ndim} dimensions, and must have 1")
        # Python's own numbers are quicker to look up, and to read in a message.
        is_plain = isinstance(dtype, np.dtype) and dtype.kind in "iufU"
        return np.fromiter(map(self.find, given.tolist() if is_plain else given), np.int64)

    def is_one(self, given: object) -> bool:
        """A tuple is one label unless its parts are labels, so that an error can name it whole."""
        if self.get(given) is not None or isinstance(given, str | bytes):
            return True
        if isinstance(given, tuple) and given:
            return all(self.get(part) is None for part in given)
        return not isinstance(given, Iterable)

    def at(self, places: Any) -> Any:
        """The label at a position, or a list of those at several."""
        return self.items[places].tolist() if np.ndim(places) else self.items.item(places)

    def or_none(self, places: NDArray[np.int64]) -> Array:
        """The labels as objects, with None for the position -1."""
        found = self.items[places].astype(object, copy=False)
        found[places < 0] = None
        return found

    def leaving(self, edges: Iterable[Any], tails: Iterable[Any]) -> list[Any]:
        """These edges, each written in the direction that leaves its tail."""
        if not self.either_way:
            return list(edges)
        steps = zip(edges, tails, strict=False)
        return [edge if edge is None or edge[0] == tail else _turned(edge) for edge, tail in steps]

    def take(self, places: NDArray[np.int64]) -> Labels:
        return Labels(self.kind, self.items[places], self.either_way)

    def are(self, index: object) -> bool:
        """Whether `index` is known to have all these labels, in this order."""
        return False

    def listed(self) -> Any:
        return tuple(self.items.tolist())

    def answer(self, values: Array, name: Hashable = None) -> Any:
        """One value for each label."""
        entries = zip(self.items.tolist(), values.tolist(), strict=True)
        return _EitherWay(entries) if self.either_way else dict(entries)

    def table(self, columns: Labels, values: Array) -> Any:
        """A row for each label."""
        return dict(zip(self.items.tolist(), map(columns.answer, values), strict=True))

    def __reduce__(self) -> tuple[Any, ...]:
        return Labels, (self.kind, self.items, self.either_way)


class PandasLabels(Labels):
    """Labels in a pandas index. Answers are series and frames."""

    def __init__(self, kind: str, index: Any) -> None:
        self.kind, self.index, self.either_way = kind, index, False

    def __len__(self) -> int:
        return len(self.index)

    @functools.cached_property
    def items(self) -> Array:  # type: ignore[override]
        is_plain = isinstance(self.index.dtype, np.dtype) and self.index.dtype.kind in "biuf"
        return np.asarray(self.index if is_plain else self.index.astype(object))

    def get(self, label: object) -> int | None:
        if isinstance(label, np.datetime64 | np.timedelta64):
            import pandas

            label = pandas.Index([label])[0]  # Its own times have other hashes than NumPy's.
        return super().get(label)

    def take(self, places: NDArray[np.int64]) -> Labels:
        return PandasLabels(self.kind, self.index.take(places))

    def are(self, index: object) -> bool:
        # Where labels repeat, an equal index may have its rows in another order.
        return bool(self.index.is_(index) or self.index.is_unique and self.index.equals(index))

    def listed(self) -> Any:
        return self.index.view()  # Its name may be set.

    def answer(self, values: Array, name: Hashable = None) -> Any:
        import pandas

        return pandas.Series(values, self.listed(), values.dtype, name, copy=False)

    def table(self, columns: Labels, values: Array) -> Any:
        import pandas

        return pandas.DataFrame(values, self.listed(), columns.listed(), copy=False)

    def __reduce__(self) -> tuple[Any, ...]:
        return PandasLabels, (self.kind, self.index)


class _EitherWay(dict[Any, Any]):
    def __missing__(self, edge: Any) -> Any:
        if isinstance(edge, tuple) and _turned(edge) in self:
            return self[_turned(edge)]
        raise KeyError(edge)


def _turned(edge: tuple[Any, ...]) -> tuple[Any, ...]:
    return edge[1::-1] + edge[2:]


def _lookalikes(label: object) -> list[object]:
    if isinstance(label, str):
        return [int(label)] if label.isdecimal() else []
    return [str(label)]
