"""The questions of a `Graph` about distances."""

from __future__ import annotations

import operator
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _columns, _native
from ._base import Base
from ._columns import Array, Ids
from ._results import Nearby, Reached, Tree
from ._run import Progress, blocks


class Searches(Base):
    def distances(
        self, sources: ArrayLike, *, cutoff: float | None = None, progress: Progress = None
    ) -> Array:
        """Each vertex's distance from one source, or the nearest of many.

        Vertices that are farther than `cutoff` count as unreachable.
        """
        distances = np.empty(self.num_vertices, self.dtype)
        self._solve(self._sources(sources), distances, cutoff, progress)
        return distances

    def tree(
        self, sources: ArrayLike, *, cutoff: float | None = None, progress: Progress = None
    ) -> Tree:
        """As `distances`, with each vertex's parent and nearest source."""
        distances = np.empty(self.num_vertices, self.dtype)
        parents, nearest = np.empty((2, self.num_vertices), np.uint64)
        starts = self._sources(sources)
        self._solve(starts, distances, cutoff, progress, parents=parents, nearest=nearest)
        return Tree(distances, parents.view(np.int64), nearest.view(np.int64))

    def nearby(self, sources: ArrayLike, cutoff: float, *, progress: Progress = None) -> Nearby:
        """As `distances`, but lists only the vertices within `cutoff`.

        It costs what it visits, however large the graph is.
        """
        # Only the pages that are written to take memory or time.
        vertices = np.empty(self.num_vertices, np.uint64)
        distances = np.empty(self.num_vertices, self.dtype)
        count = self._solve(self._sources(sources), distances, cutoff, progress, vertices=vertices)
        return Nearby(vertices[:count].astype(np.int64), distances[:count].copy())

    def nearby_each(
        self, sources: ArrayLike, cutoff: float, *, progress: Progress = None
    ) -> list[Nearby]:
        """`nearby` for each source by itself, on all threads."""
        starts, limit = self._sources(sources), self._cutoff(cutoff)
        found = self._call(_native.nearby_each, starts, limit, progress=progress)
        return [Nearby(*it) for it in found]

    def search(
        self,
        sources: ArrayLike,
        targets: ArrayLike = (),
        *,
        nearest_targets: int = 0,
        potentials: ArrayLike | None = None,
        cutoff: float | None = None,
        progress: Progress = None,
    ) -> Reached:
        """A search that stops at its targets, and costs what it visits.

        With `nearest_targets` it stops once it has so many of them.

        With `potentials` h, one for each vertex, it goes in the order
        of distance + h, as A* does. Each arc must then have
        weight + h[head] - h[tail] >= 0. A potential of `unreachable`
        closes its vertex.
        """
        if (enough := int(operator.index(nearest_targets))) < 0:
            raise ValueError(f"nearest_targets is {enough}, and must be 0 or more")
        if potentials is not None:
            potentials = _columns.exactly(potentials, self.dtype, "potentials")
        starts, ends = self._sources(sources), self._vertices(targets, "targets")
        asked = {"targets": ends, "nearest_targets": enough, "potentials": potentials}
        names = "vertices", "parents", "arcs", "order"
        ids = {name: np.empty(self.num_vertices, np.uint64) for name in names}
        distances = np.empty(self.num_vertices, self.dtype)
        count = self._solve(starts, distances, cutoff, progress, **asked, **ids)
        found = {name: it[:count].astype(np.int64) for name, it in ids.items()}
        reached = Reached(distances=distances[:count].copy(), **found)
        reached.edges = self._edges_of(reached.arcs)
        return reached

    def table(
        self,
        sources: ArrayLike | None = None,
        targets: ArrayLike | None = None,
        *,
        cutoff: float | None = None,
        progress: Progress = None,
    ) -> Array:
        """The distances from each source (a row) to each target.

        None means all vertices.
        """
        return self._table(*self._ends(sources, targets), cutoff, progress)

    def rows(
        self,
        sources: ArrayLike | None = None,
        targets: ArrayLike | None = None,
        *,
        cutoff: float | None = None,
    ) -> Iterator[Array]:
        """The rows of `table` one by one, and so in little memory."""
        starts, ends = self._ends(sources, targets)
        cuts = blocks(len(starts), self.num_vertices if ends is None else len(ends), self.threads)
        return (row for block in cuts for row in self._table(starts[block], ends, cutoff, None))

    def pairs(self, sources: ArrayLike, targets: ArrayLike, *, progress: Progress = None) -> Array:
        """The distance from each source to the target beside it.

        The two are broadcast, so either may be one vertex.
        """
        starts, ends = self._paired(sources, targets)
        distances = np.empty(starts.shape, self.dtype)
        ids = self._origins(starts.flatten()), ends.flatten()
        self._call(_native.Graph.pairs, *ids, distances, progress=progress)
        return distances

    def _solve(
        self, sources: Ids, distances: Array, cutoff: float | None, progress: Progress, **more: Any
    ) -> int:
        more["cutoff"] = self._cutoff(cutoff)
        return self._call(_native.Graph.solve, sources, distances, progress=progress, **more)

    def _table(
        self, sources: Ids, targets: Ids | None, cutoff: float | None, progress: Progress
    ) -> Array:
        columns = self.num_vertices if targets is None else len(targets)
        table = np.empty((len(sources), columns), self.dtype)
        if table.size:
            self._solve(sources, table, cutoff, progress, batch=True, targets=targets)
        return table

    def _ends(self, sources: ArrayLike | None, targets: ArrayLike | None) -> tuple[Ids, Ids | None]:
        starts = self._sources(np.arange(self.num_vertices) if sources is None else sources)
        return starts, None if targets is None else self._vertices(targets, "targets")
