"""A `Graph` behind labels. Each method finds positions, asks the graph and labels the answer."""

from __future__ import annotations

import contextlib
import copy
import math
import os
from collections.abc import Hashable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _by_label, _errors, _stored_labels
from ._columns import Array
from ._graph import Graph, Path
from ._help import readable
from ._labelled_results import LabelledFlows, LabelledReached, LabelledRoute, LabelledTree
from ._labels import Labels
from ._results import Nearby, Route
from ._run import Progress


@readable
class LabelledGraph:
    """A graph whose vertices and edges go by the labels that you gave.

    `sssp.from_pandas` and `sssp.from_networkx` make one. It has the
    methods of `Graph`, which says more about each.

    Every vertex that goes in or comes out is a label, never a position.
    Where a method takes `sources` or `targets`, give one label or any
    collection of them. An answer with a value for each vertex or edge
    is indexed by label: a pandas series if the graph is from a frame,
    and else a dictionary. With no path the distance is infinity.

    The graph has its own copy of everything, so later edits to the
    frame or to the NetworkX graph do not reach it.
    """

    unreachable = math.inf

    def __init__(self, graph: Graph, vertices: Labels, edges: Labels, weights: Array) -> None:
        """Call `sssp.from_pandas`, `sssp.from_networkx` or `open`."""
        self._graph, self._vertices, self._edges, self._weights = graph, vertices, edges, weights

    @classmethod
    def open(
        cls, path: Path, *, threads: int | None = None, progress: Progress = None
    ) -> LabelledGraph:
        """Reads what `save` wrote."""
        graph = Graph.__new__(Graph)
        stored = graph._read(os.fsdecode(path), {}, threads, progress)[1]
        if stored is None:
            raise ValueError("this file has no labels; read it with sssp.Graph.open")
        return cls(graph, *_stored_labels.decode(stored.tobytes(), graph))

    def save(self, path: Path, *, progress: Progress = None) -> None:
        """Saves it for `open`, with its labels and what was prepared.

        Labels may be strings, numbers and tuples of those. For others,
        pickle the graph.
        """
        stored = _stored_labels.encode(self._vertices, self._edges, self._weights)
        self._graph._write(os.fsdecode(path), stored, progress)

    @property
    def names(self) -> Any:
        """The labels of the vertices."""
        return self._vertices.listed()

    @property
    def edges(self) -> Any:
        """The labels of the edges, in the order that you gave them."""
        return self._edges.listed()

    @property
    def num_vertices(self) -> int:
        return self._graph.num_vertices

    @property
    def num_arcs(self) -> int:
        """One for each edge, or two if the graph is not directed."""
        return self._graph.num_arcs

    @property
    def dtype(self) -> np.dtype[Any]:
        """That of the distances: float64, or for huge integers object."""
        return np.dtype(np.float64 if self._graph.dtype.kind == "f" else object)

    @property
    def threads(self) -> int | None:
        """The number of threads for each call. It may be set."""
        return self._graph.threads

    @threads.setter
    def threads(self, threads: int | None) -> None:
        self._graph.threads = threads

    def csr(self) -> tuple[Array, Array, Array | None]:
        """The graph as arrays, in which `names[i]` is the vertex i."""
        return self._graph.csr()

    def index(self, name: Hashable) -> int:
        """A vertex's place in `names` and in `csr`. No query takes it."""
        return self._vertices.find(name)

    def prepare(
        self, *, routes: bool = False, topology: bool = False, progress: Progress = None
    ) -> LabelledGraph:
        """A graph that answers faster. Float distances may round otherwise.

        With `routes` it spends longer, to make pairs, routes and tables
        fastest. With `topology` it is for those too, and still takes
        new weights.
        """
        prepared = self._graph.prepare(routes=routes, topology=topology, progress=progress)
        return LabelledGraph(prepared, self._vertices, self._edges, self._weights.copy())

    def reverse(self, *, progress: Progress = None) -> LabelledGraph:
        """For distances to a vertex. The edges keep their labels."""
        turned = self._graph.reverse(progress=progress)
        return LabelledGraph(turned, self._vertices, self._edges, self._weights.copy())

    def update_weights(self, weights: Any) -> None:
        """Takes new weights. Infinity closes an edge.

        Give a mapping or a series from edges to weights, for some edges
        or for all, or else a list with one for each of `edges`.
        """
        with self._in_labels():
            changed, values = _by_label.weights(weights, self._edges, self._graph.dtype)
            places = slice(None) if changed is None else changed
            before, self._weights[places] = self._weights[places].copy(), values
            try:
                self._graph.update_weights(self._weights, changed)
            except BaseException:
                self._weights[places] = before
                raise

    def with_weights(self, weights: Any) -> LabelledGraph:
        """A second graph on the same edges; see `update_weights`."""
        with self._in_labels():
            changed, values = _by_label.weights(weights, self._edges, self._graph.dtype)
            new = self._weights.copy()
            new[slice(None) if changed is None else changed] = values
            return LabelledGraph(self._graph.with_weights(new), self._vertices, self._edges, new)

    def distances(
        self, sources: Any, *, cutoff: float | None = None, progress: Progress = None
    ) -> Any:
        """Each vertex's distance from one source, or the nearest of many.

        Vertices that are farther than `cutoff` count as unreachable.
        """
        starts = self._vertices.find_all(sources)
        with self._in_labels():
            found = self._graph.distances(starts, cutoff=cutoff, progress=progress)
        return self._vertices.answer(self._with_infinity(found))

    def tree(
        self, sources: Any, *, cutoff: float | None = None, progress: Progress = None
    ) -> LabelledTree:
        """As `distances`, with each vertex's parent and nearest source."""
        starts = self._vertices.find_all(sources)
        with self._in_labels():
            tree = self._graph.tree(starts, cutoff=cutoff, progress=progress)
        return LabelledTree(tree, self._with_infinity(tree.distances), self._vertices)

    def nearby(self, sources: Any, cutoff: float, *, progress: Progress = None) -> Any:
        """The distances of only the vertices within `cutoff`, in order."""
        starts = self._vertices.find_all(sources)
        with self._in_labels():
            return self._nearby(self._graph.nearby(starts, cutoff, progress=progress))

    def nearby_each(
        self, sources: Any, cutoff: float, *, progress: Progress = None
    ) -> dict[Any, Any]:
        """A dictionary with `nearby` for each source, on all threads."""
        starts = self._vertices.find_all(sources)
        with self._in_labels():
            found = self._graph.nearby_each(starts, cutoff, progress=progress)
        return dict(zip(self._vertices.at(starts), map(self._nearby, found), strict=True))

    def search(
        self,
        sources: Any,
        targets: Any = None,
        *,
        nearest_targets: int = 0,
        potentials: Any = None,
        cutoff: float | None = None,
        progress: Progress = None,
    ) -> LabelledReached:
        """A search that stops at its targets, or at so many of them.

        `potentials` make it A*: a mapping or a series with an entry for
        each vertex. See `Graph.search`.
        """
        starts, ends = self._vertices.find_all(sources), self._some(targets)
        with self._in_labels():
            if potentials is not None:
                potentials = _by_label.potentials(potentials, self._vertices, self._graph.dtype)
            found = self._graph.search(
                starts,
                () if ends is None else ends,
                nearest_targets=nearest_targets,
                potentials=potentials,
                cutoff=cutoff,
                progress=progress,
            )
        distances = self._with_infinity(found.distances)
        return LabelledReached(found, distances, self._vertices, self._edges)

    def table(
        self,
        sources: Any = None,
        targets: Any = None,
        *,
        cutoff: float | None = None,
        progress: Progress = None,
    ) -> Any:
        """The distances from each source to each target. None means all.

        It is a frame, read as `table.at[source, target]`, or else a
        dictionary, read as `table[source][target]`.
        """
        starts, ends = self._some(sources), self._some(targets)
        with self._in_labels():
            found = self._graph.table(starts, ends, cutoff=cutoff, progress=progress)
        return self._labels(starts).table(self._labels(ends), self._with_infinity(found))

    def rows(
        self, sources: Any = None, targets: Any = None, *, cutoff: float | None = None
    ) -> Iterator[Any]:
        """The rows of `table` one by one, and so in little memory."""
        starts, ends = self._some(sources), self._some(targets)
        columns, rows = self._labels(ends), self._graph.rows(starts, ends, cutoff=cutoff)
        named = zip(self._each(rows), self._labels(starts).listed(), strict=True)
        return (columns.answer(self._with_infinity(row), source) for row, source in named)

    def pairs(self, sources: Any, targets: Any, *, progress: Progress = None) -> Array:
        """An array: the distance from each source to the target beside it.

        Either may be one vertex.
        """
        starts, ends = self._paired(sources, targets)
        with self._in_labels():
            return self._with_infinity(self._graph.pairs(starts, ends, progress=progress))

    def route(
        self, source: Hashable, target: Hashable, *, progress: Progress = None
    ) -> LabelledRoute:
        """One shortest path. Of tied ones, it is the same in every run."""
        start, end = self._vertices.find(source), self._vertices.find(target)
        with self._in_labels():
            return self._route(self._graph.route(start, end, progress=progress))

    def route_each(
        self, sources: Any, targets: Any, *, progress: Progress = None
    ) -> list[LabelledRoute]:
        """The route from each source to the target beside it.

        Either may be one vertex. The routes are found on all threads.
        """
        starts, ends = self._paired(sources, targets)
        with self._in_labels():
            return list(map(self._route, self._graph.route_each(starts, ends, progress=progress)))

    def k_routes(
        self, source: Hashable, target: Hashable, k: int, *, progress: Progress = None
    ) -> list[LabelledRoute]:
        """The `k` shortest routes that pass no vertex twice, in order."""
        start, end = self._vertices.find(source), self._vertices.find(target)
        with self._in_labels():
            return list(map(self._route, self._graph.k_routes(start, end, k, progress=progress)))

    def routes(self, source: Hashable, target: Hashable) -> Iterator[LabelledRoute]:
        """As `k_routes`, for as long as you take them."""
        routes = self._graph.routes(self._vertices.find(source), self._vertices.find(target))
        return map(self._route, self._each(routes))

    def flows(
        self,
        sources: Any = None,
        targets: Any = None,
        amounts: Any = None,
        *,
        paired: bool = False,
        split: bool = False,
        cutoff: float | None = None,
        progress: Progress = None,
    ) -> LabelledFlows:
        """Sends demand along shortest paths, and adds up what passes.

        `amounts` may carry their own labels: a frame with a row for
        each source and a column for each target, or a mapping or series
        from (source, target). Else they are as in `Graph.flows`.
        """
        *demand, paired = _by_label.demand(sources, targets, amounts, paired, self._vertices)
        with self._in_labels():
            found = self._graph.flows(
                *demand, paired=paired, split=split, cutoff=cutoff, progress=progress
            )
        edges, vertices = self._edges.answer(found.edges), self._vertices.answer(found.vertices)
        return LabelledFlows(edges, vertices, found.unrouted)

    def betweenness(
        self,
        *,
        edges: bool = False,
        normalized: bool = True,
        directed: bool | None = None,
        cutoff: float | None = None,
        progress: Progress = None,
    ) -> Any:
        """The betweenness of each vertex or edge; see `Graph.betweenness`."""
        how: dict[str, Any] = {"normalized": normalized, "directed": directed, "cutoff": cutoff}
        with self._in_labels():
            values = self._graph.betweenness(edges=edges, progress=progress, **how)
        return (self._edges if edges else self._vertices).answer(values)

    def __contains__(self, label: object) -> bool:
        """Whether a vertex has this label."""
        return self._vertices.get(label) is not None

    def __copy__(self) -> LabelledGraph:
        graph = copy.copy(self._graph)
        return LabelledGraph(graph, self._vertices, self._edges, self._weights.copy())

    def __repr__(self) -> str:
        return f"<sssp.LabelledGraph of {self.num_vertices} vertices and {len(self._edges)} edges>"

    def _in_labels(self) -> contextlib.AbstractContextManager[None]:
        return _errors.in_labels(self._vertices.at, self._edges.at)

    def _each(self, items: Iterator[Any]) -> Iterator[Any]:
        with self._in_labels():
            yield from items

    def _some(self, given: Any) -> NDArray[np.int64] | None:
        return None if given is None else self._vertices.find_all(given)

    def _labels(self, places: NDArray[np.int64] | None) -> Labels:
        return self._vertices if places is None else self._vertices.take(places)

    def _paired(self, sources: Any, targets: Any) -> tuple[Any, Any]:
        find = self._vertices
        starts = find.find(sources) if find.is_one(sources) else find.find_all(sources)
        ends = find.find(targets) if find.is_one(targets) else find.find_all(targets)
        if np.ndim(starts) and np.ndim(ends) and np.size(starts) != np.size(ends):
            raise ValueError(f"there are {np.size(starts)} sources and {np.size(ends)} targets")
        return starts, ends

    def _with_infinity(self, distances: Array) -> Array:
        if distances.dtype.kind == "f":
            return distances
        exact = distances.astype(object)
        exact[distances == self._graph.unreachable] = math.inf
        return exact

    def _nearby(self, found: Nearby) -> Any:
        order = found.distances.argsort(kind="stable")
        distances = self._with_infinity(found.distances[order])
        return self._vertices.take(found.vertices[order]).answer(distances)

    def _route(self, route: Route) -> LabelledRoute:
        vertices = self._vertices.at(route.vertices)
        edges = self._edges.leaving(self._edges.at(route.edges), vertices)
        return LabelledRoute(route.distance if vertices else math.inf, vertices, edges)
