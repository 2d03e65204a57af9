"""What a `Graph` holds, and the one way in which it calls the library."""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _columns, _edges, _names, _native
from ._arrays import Arrays
from ._columns import Ids
from ._run import Progress, run_on

Vertex: TypeAlias = int | np.integer[Any] | str
T = TypeVar("T")


class Base:
    threads: int | None
    num_vertices: int
    num_arcs: int
    dtype: np.dtype[Any]
    _data: _native.Graph | Arrays
    _weight_type: np.dtype[Any]
    _names: _native.Names | None
    _zones: int
    _rows: _edges.Rows | None = None
    """None if each arc is the edge of the same number."""
    _reordered: bool = False
    """Whether the arcs are in an order that the caller cannot know."""
    _directed: bool = True
    _updates: int = 0

    @property
    def unreachable(self) -> int | float:
        """The distance with no path: infinity, or the largest integer."""
        return math.inf if self.dtype.kind == "f" else int(np.iinfo(self.dtype).max)

    def _hold(self, graph: _native.Graph, names: _native.Names | None, threads: int | None) -> None:
        self._data, self._names, self.threads = graph, names, threads
        self.num_vertices, self.num_arcs, weights = graph.describe()
        self._weight_type = np.dtype(weights)
        wide = "float64" if "float" in weights else "uint64" if weights == "uint64" else "int64"
        self.dtype = np.dtype(wide)
        self._zones = 0 if names is None else self.num_vertices - len(names)

    def _call(
        self, function: Callable[..., T], *plain: object, progress: Progress, **named: object
    ) -> T:
        """Checks borrowed arrays, and at once calls `function` with their graph.

        No code of the caller's may run in between, so each argument is one that was converted.
        """
        run, data = run_on(self.threads, progress), self._data
        if isinstance(data, Arrays):
            data.warn_if_replaced()
            try:
                data = data.check(run)
            except ValueError as error:
                if not str(error).startswith(("offsets[", "targets[", "weights[")):
                    raise
                raise ValueError(f"the borrowed arrays have been changed: {error}") from None
        with _edges.in_rows(self._rows):
            return function(data, *plain, run=run, **named)

    def _own(self) -> _native.Graph:
        """A graph that stays valid: if the arrays are borrowed, one of a copy."""
        data = self._data
        if not isinstance(data, Arrays):
            return data
        data.warn_if_replaced()
        return data.copy().check(run_on(self.threads))

    def _sources(self, given: ArrayLike) -> Ids:
        return self._origins(self._vertices(given, "sources"))

    def _origins(self, vertices: Ids) -> Ids:
        """Paths from a zone start at its second vertex."""
        if not self._zones:
            return vertices
        shift = np.uint64(self.num_vertices - self._zones)
        return np.where(vertices < self._zones, vertices + shift, vertices)

    def _vertices(self, given: ArrayLike, name: str) -> Ids:
        _names.warn_of_numbers(given)
        values = _columns.unmasked(given, name).ravel()
        if _names.are_text(values):
            return np.array([_names.find(self._names, it) for it in values.tolist()], np.uint64)
        return _columns.ids(values, self.num_vertices, name)

    def _paired(self, sources: ArrayLike, targets: ArrayLike) -> list[Ids]:
        """The two ends of each pair, broadcast to one shape."""
        starts = self._vertices(sources, "sources").reshape(np.shape(sources))
        ends = self._vertices(targets, "targets").reshape(np.shape(targets))
        return list(np.broadcast_arrays(starts, ends))

    def _edges_of(self, arcs: NDArray[np.int64]) -> NDArray[np.int64]:
        """An arc of -1 stays so."""
        return arcs if self._rows is None else np.where(arcs < 0, -1, self._rows.of_arcs[arcs])

    def _cutoff(self, cutoff: float | None) -> int | float | None:
        """As a plain number of the distances' type."""
        if cutoff is None or cutoff >= self.unreachable:
            return None
        if self.dtype.kind == "f":
            return float(cutoff)
        # NumPy's integers would go through a float, and lose their low bits.
        return int(cutoff if isinstance(cutoff, np.integer) else math.floor(cutoff))
