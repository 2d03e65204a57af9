"""An edge list: its columns, and which of its rows each arc came from."""

import contextlib
import functools
import numbers

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _columns, _errors, _names, _native
from ._columns import Array

_MAX_VERTICES = 2**32 - 2
_SAFE_WAY = "use sssp.from_pandas, which takes any ids as labels"
# Ids are suspect if they use under a tenth of the vertices, unless there are too few to matter.
_FEW_VERTICES, _LEAST_SHARE = 1000, 10


class Rows:
    """The row that each arc came from. Every row has one arc, or every row has two."""

    def __init__(self, of_arcs: NDArray[np.int64]) -> None:
        self.of_arcs, self.count = of_arcs, int(of_arcs.max()) + 1
        self.both_ways = len(of_arcs) > self.count

    @classmethod
    def saved(cls, of_arcs: Array, arcs: int) -> "Rows":
        if len(of_arcs) == arcs > 0 and of_arcs.max() < arcs:
            rows = cls(of_arcs.view(np.int64))
            if (np.bincount(rows.of_arcs) == 1 + rows.both_ways).all():
                return rows
        raise ValueError("the saved graph makes no sense: its rows do not match its arcs")

    @functools.cached_property
    def arcs(self) -> NDArray[np.uint64]:
        """The one or two arcs of each row."""
        return self.of_arcs.argsort().astype(np.uint64).reshape(self.count, -1)


def in_rows(rows: Rows | None) -> contextlib.AbstractContextManager[None]:
    """Within this, an error that names the weight of an arc names that of its row."""
    return _errors.renumbered("weights", None if rows is None else rows.of_arcs)


def ends(sources: ArrayLike, targets: ArrayLike) -> tuple[_native.Names | None, Array, Array]:
    """The positions of the rows' ends, and the names that they had, if any."""
    (tails, first), (heads, second) = _end(sources, "sources"), _end(targets, "targets")
    if len(tails) != len(heads):
        raise ValueError(
            f"the columns have the lengths {len(tails)} and {len(heads)}, not one length"
        )
    is_text = [issubclass(kind, str) for kind in first | second]
    if not any(is_text):
        tails = _columns.column(tails, "sources", integers=True)
        return None, tails, _columns.column(heads, "targets", integers=True)
    if not all(is_text):
        _errors.warn(
            "the ends mix numbers with strings, so all are taken as names, and 1 and '1' are one "
            f"vertex; convert them to one type, or {_SAFE_WAY}"
        )
        tails, heads = (_columns.objects(map(str, it)) for it in (tails, heads))
    return _names.number(tails, heads)


def _end(values: ArrayLike, name: str) -> tuple[Array, set[type]]:
    """A column of numbers or strings, none of which is missing, and the types that it holds."""
    # NumPy would turn the numbers and the NaNs among strings into strings.
    listed = set(map(type, values)) if isinstance(values, list | tuple) else ()
    is_text = any(issubclass(kind, str) for kind in listed)
    array = np.array(values, object) if is_text else _columns.unmasked(values, name)
    if array.ndim != 1:
        raise ValueError(f"{name} has {array.ndim} dimensions, and must have 1")
    if array.dtype.kind in "UT":
        array = array.astype(object)
    kinds = set(map(type, array)) if array.dtype == object else {array.dtype.type}
    if not all(issubclass(kind, str | numbers.Integral) for kind in kinds):
        for at, item in enumerate(array):
            if _columns.is_missing(item):
                raise ValueError(f"{name}[{at}] is missing; fill it in, or drop its row")
            if not isinstance(item, str | numbers.Real):
                raise TypeError(f"{name}[{at}] is {item!r}, no integer or string; {_SAFE_WAY}")
    return array, kinds


def count_vertices(tails: Array, heads: Array) -> int:
    """One more than the largest position. Ids that were never meant as positions get a warning."""
    if not tails.size:
        return 0
    vertices = max(int(tails.max()), int(heads.max()), 0) + 1
    if _FEW_VERTICES < vertices <= _MAX_VERTICES:
        used = 2 * len(tails)
        if used * _LEAST_SHARE >= vertices:
            is_used = np.zeros(vertices, bool)
            is_used.put(tails.astype(np.intp), True, mode="clip")
            is_used.put(heads.astype(np.intp), True, mode="clip")
            used = int(np.count_nonzero(is_used))
        if used * _LEAST_SHARE < vertices:
            _errors.warn(
                f"integers are positions, so the id {vertices - 1} makes {vertices} vertices, of "
                f"which the edges use at most {used}; give num_vertices if you mean that, or "
                f"else {_SAFE_WAY}"
            )
    return vertices


def sort(
    tails: Array, heads: Array, vertices: int, *, directed: bool
) -> tuple[Array, Array, Array]:
    """The offsets and the targets of these edges, and the row of each arc."""
    if not 0 <= vertices <= _MAX_VERTICES:
        raise ValueError(
            f"there are {vertices} vertices, and there may be 0 to {_MAX_VERTICES}; {_SAFE_WAY}"
        )
    tails = _columns.ids(tails, vertices, "sources").astype(np.uint32)
    heads = _columns.ids(heads, vertices, "targets").astype(np.uint32)
    arcs = len(tails) * (1 if directed else 2)
    offsets, targets = np.zeros(vertices + 1, np.int64), np.empty(arcs, np.uint32)
    rows = np.empty(arcs, np.int64)
    _native.sort_edges(tails, heads, not directed, offsets, targets, rows)
    return offsets, targets, rows
