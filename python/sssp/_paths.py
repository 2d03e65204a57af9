"""The questions of a `Graph` about routes, and about what travels along them."""

from __future__ import annotations

import operator
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _columns, _edges, _native
from ._base import Base, Vertex
from ._results import Flows, Route
from ._run import Progress, Run, run_on

# Each further block of routes has four times as many, and is found anew from the first.
_FIRST_ROUTES = 16


class Paths(Base):
    def route(self, source: Vertex, target: Vertex, *, progress: Progress = None) -> Route:
        """One shortest path. Of tied ones, it is the same in every run."""
        starts, ends = self._sources(source), self._vertices(target, "targets")
        if len(starts) != 1 or len(ends) != 1:
            raise ValueError("a route has one source and one target; for many, call route_each")
        return self._route(self._call(_native.route_each, starts, ends, progress=progress)[0])

    def route_each(
        self, sources: ArrayLike, targets: ArrayLike, *, progress: Progress = None
    ) -> list[Route]:
        """The route from each source to the target beside it.

        Either may be one vertex. The routes are found on all threads.
        """
        starts, ends = self._paired(sources, targets)
        ids = self._origins(starts.flatten()), ends.flatten()
        return list(map(self._route, self._call(_native.route_each, *ids, progress=progress)))

    def k_routes(
        self, source: Vertex, target: Vertex, k: int, *, progress: Progress = None
    ) -> list[Route]:
        """The `k` shortest routes that pass no vertex twice, in order.

        There may be fewer. Routes over different parallel edges differ.
        No weight may be negative.
        """
        if (k := int(operator.index(k))) < 0:
            raise ValueError(f"k is {k}, and must be 0 or more")
        ends = self._route_ends(source, target)
        found = self._call(_native.k_routes, ends, 0, min(k, 2**64 - 1), progress=progress)
        return list(map(self._route, found))

    def routes(self, source: Vertex, target: Vertex) -> Iterator[Route]:
        """As `k_routes`, for as long as you take them.

        The weights may not change meanwhile.
        """
        ends, graph = self._route_ends(source, target), self._own()

        def in_blocks() -> Iterator[Route]:
            known, k, updates = 0, _FIRST_ROUTES, self._updates
            while True:
                if self._updates != updates:
                    raise RuntimeError("the weights changed while the routes were being listed")
                try:
                    with _edges.in_rows(self._rows):
                        found = _native.k_routes(graph, ends, known, k, run_on(self.threads))
                except OverflowError:
                    if k == known + 1:
                        raise
                    k = (known + 1 + k) // 2  # The routes before the one that is too long are due.
                    continue
                yield from map(self._route, found)
                if known + len(found) < k:
                    return
                known, k = k, 4 * k

        return in_blocks()

    def flows(
        self,
        sources: ArrayLike | None = None,
        targets: ArrayLike | None = None,
        amounts: ArrayLike | None = None,
        *,
        paired: bool = False,
        split: bool = False,
        cutoff: float | None = None,
        progress: Progress = None,
    ) -> Flows:
        """Sends demand along shortest paths, and adds up what passes.

        `amounts[i, j]` goes from `sources[i]` to `targets[j]`. With
        `paired`, `amounts[i]` goes from `sources[i]` to `targets[i]`.
        None means all vertices, or amounts of 1. With `split`, tied
        paths get equal shares. Pairs that are farther apart than
        `cutoff` are unrouted.
        """
        named, paired = np.arange(self.num_vertices - self._zones), bool(paired)
        starts = self._sources(named if sources is None else sources)
        ends = self._vertices(named if targets is None else targets, "targets")
        if amounts is not None:
            amounts = np.array(_columns.unmasked(amounts, "amounts"), np.float64, order="C")
            shape = (len(starts),) if paired else (len(starts), len(ends))
            if amounts.shape != shape:
                raise ValueError(f"amounts has the shape {amounts.shape}, and must have {shape}")
            amounts = amounts.ravel()
        # To the library, no targets mean all of them.
        if not paired and not ends.size:
            starts = starts[:0]
        elif not paired and targets is None and not self._zones:
            ends = ends[:0]
        arcs, vertices = np.empty(self.num_arcs), np.empty(self.num_vertices)
        how: dict[str, Any] = {"amounts": amounts, "paired": paired, "split": bool(split)}
        how |= {"arcs": arcs, "vertices": vertices}
        how["cutoff"] = None if cutoff is None else float(cutoff)
        unrouted = self._call(_native.flows, starts, ends, progress=progress, **how)
        flows = Flows(arcs, vertices, unrouted)
        flows.edges = self._by_edge(arcs)
        return flows

    def betweenness(
        self,
        *,
        edges: bool = False,
        normalized: bool = True,
        directed: bool | None = None,
        cutoff: float | None = None,
        progress: Progress = None,
    ) -> NDArray[np.float64]:
        """The betweenness of each vertex or edge, as NetworkX has it.

        It is the number of shortest paths through there, with tied ones
        counted in equal shares. `normalized` divides that by the number
        of pairs that could count.

        Unless the graph is `directed`, a pair counts once for both
        ways. By default it is, unless it was made with `directed=False`
        or opened with `undirected=True`.
        """
        count, edges = self.num_vertices - self._zones, bool(edges)
        starts = self._sources(np.arange(count))
        values = np.empty(self.num_arcs if edges else self.num_vertices)
        how: dict[str, Any] = {"arcs" if edges else "vertices": values}
        how["cutoff"] = None if cutoff is None else float(cutoff)
        ways = 1 if (self._directed if directed is None else directed) else 2

        def load(graph: _native.Graph, run: Run) -> None:
            if ways == 2 and not graph.is_symmetric():
                raise ValueError("directed is False, and some arc has no twin of the same weight")
            _native.flows(graph, starts, starts[:0], run, split=True, **how)

        self._call(load, progress=progress)
        if edges:
            # An arc carries half of what the ordered pairs send over it and its twin.
            has_both = self._rows is not None and self._rows.both_ways
            values = self._by_edge(values) * (1 if has_both else ways)
        pairs = (count - 1) * (count if edges else count - 2)
        return values / (pairs if normalized and pairs > 0 else ways)

    def _route(self, parts: tuple[int | float, NDArray[np.int64], NDArray[np.int64]]) -> Route:
        route = Route(*parts)
        route.edges = route.arcs if self._rows is None else self._rows.of_arcs[route.arcs]
        return route

    def _route_ends(self, source: Vertex, target: Vertex) -> tuple[int, int]:
        start, end = self._vertices(source, "sources"), self._vertices(target, "targets").item()
        return end if start.item() == end else self._origins(start).item(), end

    def _by_edge(self, flows: NDArray[np.float64]) -> NDArray[np.float64]:
        if self._rows is None:
            return flows
        return np.bincount(self._rows.of_arcs, flows).astype(np.float64, copy=False)
