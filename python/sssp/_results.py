"""The answers of a `Graph` that have several parts.

Each is a tuple. Its `edges`, where it has them, are an attribute and no item, so that programs
which unpack the tuple keep working.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._columns import Array
from ._help import readable
from ._names import warn_of_numbers


def _position(vertex: int) -> int:
    if isinstance(vertex, str):
        raise TypeError(f"an answer knows only positions; pass graph.index({vertex!r})")
    warn_of_numbers(vertex)
    return vertex


def _shown(answer: Any) -> str:
    names = [*answer._fields, *vars(answer)]
    return f"{type(answer).__name__}({', '.join(f'{it}={getattr(answer, it)!r}' for it in names)})"


@readable
class Tree(NamedTuple):
    """Shortest paths from the nearest source: an entry for each vertex.

    distances
        The length of its path.
    parents
        The vertex before it. A source is its own parent, and a vertex
        with no path has -1.
    sources
        The source at which its path starts, or -1.
    """

    distances: Array
    parents: NDArray[np.int64]
    sources: NDArray[np.int64]

    def path(self, vertex: int) -> list[int]:
        """The vertices from a source to `vertex`, both included.

        It is empty if there is no path.
        """
        if not 0 <= _position(vertex) < len(self.parents):
            raise ValueError(f"{vertex} is not one of the {len(self.parents)} vertices")
        path = [int(vertex)]
        while (parent := int(self.parents[path[-1]])) not in (path[-1], -1):
            if len(path) == len(self.parents):
                raise ValueError("the parents have been changed, and form a cycle")
            path.append(parent)
        return [] if parent == -1 else path[::-1]


@readable
class Nearby(NamedTuple):
    """The vertices within a cutoff, in rising order, and their distances."""

    vertices: NDArray[np.int64]
    distances: Array


class _Reached(NamedTuple):
    vertices: NDArray[np.int64]
    distances: Array
    parents: NDArray[np.int64]
    arcs: NDArray[np.int64]
    order: NDArray[np.int64]


@readable
class Reached(_Reached):
    """What a search reached. Entry i is about `vertices[i]`.

    vertices, distances
        The vertices in rising order, and the distance of each.
    parents
        The vertex before each. A source is its own parent.
    edges, arcs
        The step from each parent, as in `Route`. A source has -1.
    order
        The same vertices, each after its parent.
    """

    edges: NDArray[np.int64]
    __repr__ = _shown

    def edges_to(self, vertex: int) -> list[int]:
        """The edges of the path to `vertex`, which was reached."""
        return [int(self.edges[entry]) for entry in self._entries_to(vertex)[1:]]

    def arcs_to(self, vertex: int) -> list[int]:
        """The arcs of the path to `vertex`, which was reached."""
        return [int(self.arcs[entry]) for entry in self._entries_to(vertex)[1:]]

    def _entries_to(self, vertex: int) -> list[int]:
        path: list[int] = []
        vertex = _position(vertex)
        for _ in self.vertices:
            entry = int(self.vertices.searchsorted(vertex))
            if entry == len(self.vertices) or self.vertices[entry] != vertex:
                break
            path.append(entry)
            if self.arcs[entry] == -1:
                return path[::-1]
            vertex = self.parents[entry]
        raise ValueError(f"the vertex {vertex} was not reached")


class _Route(NamedTuple):
    distance: int | float
    vertices: NDArray[np.int64]
    arcs: NDArray[np.int64]


@readable
class Route(_Route):
    """One path.

    distance
        `Graph.unreachable` if there is no path; the rest is then empty.
    vertices
        Both ends are included.
    edges
        Each step's row in the columns of `Graph.from_edges`. For any
        other graph they are the same as the arcs.
    arcs
        Each step's place in the arrays of `Graph.csr`.
    """

    edges: NDArray[np.int64]

    def __repr__(self) -> str:
        # Release 1.1 printed three parts, and the fourth says more only for an edge list.
        return super().__repr__() if vars(self).get("edges") is self.arcs else _shown(self)


class _Flows(NamedTuple):
    arcs: NDArray[np.float64]
    vertices: NDArray[np.float64]
    unrouted: float


@readable
class Flows(_Flows):
    """What a demand has loaded on the graph.

    edges, arcs
        What each carries; see `Route`. An edge that goes both ways has
        the sum of its two arcs.
    vertices
        What passes through each, and neither starts nor ends there.
    unrouted
        The sum of the demand that has no path.
    """

    edges: NDArray[np.float64]
    __repr__ = _shown
