"""The answers of a `LabelledGraph` that have several parts."""

from __future__ import annotations

import functools
from collections.abc import Hashable
from typing import Any, NamedTuple

from . import _errors
from ._columns import Array, objects
from ._help import readable
from ._labels import Labels
from ._results import Reached, Tree


@readable
class LabelledRoute(NamedTuple):
    """One path.

    distance
        Infinity if there is no path; the lists are then empty.
    vertices
        Both ends are included.
    edges
        The frame's index labels, or NetworkX's (u, v) or (u, v, key).
        In an undirected NetworkX graph, u is the end that comes first
        on the path.
    """

    distance: float
    vertices: list[Any]
    edges: list[Any]


@readable
class LabelledFlows(NamedTuple):
    """What a demand has loaded on the graph.

    edges
        What each edge carries, both ways together if it goes both ways.
    vertices
        What passes through each, and neither starts nor ends there.
    unrouted
        The sum of the demand that has no path.
    """

    edges: Any
    vertices: Any
    unrouted: float


@readable
class LabelledTree:
    """Shortest paths from the nearest source, to every vertex."""

    def __init__(self, tree: Tree, distances: Array, vertices: Labels) -> None:
        self._tree, self._distances, self._vertices = tree, distances, vertices

    @functools.cached_property
    def distances(self) -> Any:
        """The length of each vertex's path, or infinity."""
        return self._vertices.answer(self._distances)

    @functools.cached_property
    def parents(self) -> Any:
        """The vertex before each, or None. A source is its own parent."""
        return self._vertices.answer(self._vertices.or_none(self._tree.parents))

    @functools.cached_property
    def sources(self) -> Any:
        """The source at which each vertex's path starts, or None."""
        return self._vertices.answer(self._vertices.or_none(self._tree.sources))

    def path(self, vertex: Hashable) -> list[Any]:
        """The vertices from a source to `vertex`. Empty with no path."""
        return [self._vertices.at(it) for it in self._tree.path(self._vertices.find(vertex))]


@readable
class LabelledReached:
    """The vertices that a search reached, the nearest first."""

    def __init__(self, found: Reached, distances: Array, vertices: Labels, edges: Labels) -> None:
        self._found, self._distances = found, distances
        self._vertices, self._edges = vertices, edges
        self._by_distance = found.distances.argsort(kind="stable")
        self._index = vertices.take(found.vertices[self._by_distance])

    @functools.cached_property
    def distances(self) -> Any:
        """The length of each one's path."""
        return self._index.answer(self._distances[self._by_distance])

    @functools.cached_property
    def parents(self) -> Any:
        """The vertex before each. A source is its own parent."""
        return self._index.answer(self._vertices.or_none(self._found.parents[self._by_distance]))

    @functools.cached_property
    def edges(self) -> Any:
        """The edge from each one's parent. A source has None."""
        return self._index.answer(objects(self._steps(self._by_distance)))

    @functools.cached_property
    def order(self) -> list[Any]:
        """The same vertices, each after its parent."""
        return list(self._vertices.at(self._found.order))

    def path(self, vertex: Hashable) -> list[Any]:
        """The vertices from a source to `vertex`, which was reached."""
        return list(self._vertices.at(self._found.vertices[self._entries_to(vertex)]))

    def edges_to(self, vertex: Hashable) -> list[Any]:
        """The edges of that path."""
        return self._steps(self._entries_to(vertex)[1:])

    def _entries_to(self, vertex: Hashable) -> list[int]:
        place = self._vertices.find(vertex)
        with _errors.in_labels(self._vertices.at, self._edges.at):
            return self._found._entries_to(place)

    def _steps(self, entries: Any) -> list[Any]:
        edges = self._edges.or_none(self._found.edges[entries])
        return self._edges.leaving(edges, self._vertices.at(self._found.parents[entries]))
