"""The answers that have several parts."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._arrays import Array


class Tree(NamedTuple):
    """Shortest paths from the nearest source, with an entry for each vertex."""

    distances: Array
    parents: NDArray[np.int64]
    """The vertex before each. A source is its own parent, and a vertex with no path has -1."""
    sources: NDArray[np.int64]
    """The source at which each vertex's path starts, or -1."""

    def path(self, vertex: int) -> list[int]:
        """The vertices from a source to `vertex`, both included. Empty if there is no path."""
        if not 0 <= vertex < len(self.parents):
            raise ValueError(f"{vertex} is not one of the {len(self.parents)} vertices")
        path = [int(vertex)]
        while (parent := int(self.parents[path[-1]])) not in (path[-1], -1):
            if len(path) == len(self.parents):
                raise ValueError("the parents have been changed, and form a cycle")
            path.append(parent)
        return [] if parent == -1 else path[::-1]


class Nearby(NamedTuple):
    """The vertices within a cutoff, in rising order, and the distance of each."""

    vertices: NDArray[np.int64]
    distances: Array


class Reached(NamedTuple):
    """The vertices that a search reached, in rising order. Entry i is about `vertices[i]`."""

    vertices: NDArray[np.int64]
    distances: Array
    parents: NDArray[np.int64]
    """The vertex before each. A source is its own parent."""
    arcs: NDArray[np.int64]
    """The arc from each parent, as a place in the CSR arrays. A source has -1."""
    order: NDArray[np.int64]
    """The same vertices, each after its parent."""

    def arcs_to(self, vertex: int) -> list[int]:
        """The arcs of the path from a source to `vertex`, which must have been reached."""
        path: list[int] = []
        for _ in self.vertices:
            entry = self.vertices.searchsorted(vertex)
            if entry == len(self.vertices) or self.vertices[entry] != vertex:
                break
            if self.arcs[entry] == -1:
                return path[::-1]
            path.append(int(self.arcs[entry]))
            vertex = self.parents[entry]
        raise ValueError(f"the vertex {vertex} was not reached")


class Route(NamedTuple):
    """A path, as `Graph.route` and `Graph.k_routes` give it."""

    distance: int | float
    """`Graph.unreachable` if there is no path; the arrays are then empty."""
    vertices: NDArray[np.int64]
    """Both ends are included."""
    arcs: NDArray[np.int64]
    """Places in the CSR arrays: one fewer than the vertices."""


class Flows(NamedTuple):
    """What a demand has loaded on the graph."""

    arcs: NDArray[np.float64]
    """What each arc carries, by its id; see `Graph.csr`."""
    vertices: NDArray[np.float64]
    """What passes through each vertex, and neither starts nor ends there."""
    unrouted: float
    """The sum of the demand that has no path."""
