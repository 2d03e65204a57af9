"""A graph that is made once and asked many times."""

import functools
import math
import operator
import os
import warnings
from collections.abc import Iterator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _names, _native
from ._arrays import Array, Arrays
from ._results import Flows, Nearby, Reached, Route, Tree
from ._run import Progress, Run, blocks, run_on

Vertex: TypeAlias = int | np.integer[Any] | str
Path: TypeAlias = str | os.PathLike[str]

# Each further block of routes has four times as many, and is found anew from the first.
_FIRST_ROUTES = 16


class Graph:
    """A weighted graph, from a SciPy sparse matrix whose entry (i, j) is the arc from i to j.

    Stored zeros are arcs, except in the formats BSR and DIA, and so is each of the entries that a
    CSR matrix stores twice. See also `from_csr`, `from_edges` and `open`.

    Parameters
    ----------
    directed : bool
        With False, every arc may be taken either way.
    copy : bool
        By default CSR arrays are borrowed. They may be written to at any time, so each call checks
        them again. With True the graph has its own, and a small query costs only what it visits.
    closed_at_max : bool
        With True, an integer weight equal to the largest of its type is no arc, as infinity is.
    threads : int, optional
        The default is `SSSP_NUM_THREADS`, else `OMP_NUM_THREADS`, else all CPUs.

    In a query, an integer is a vertex's position, from 0, and a string is its name.
    `progress(done, total)` is called at the start and then 20 times a second, on the calling
    thread; an exception from it ends the call. A call may have phases, each with its own total.
    """

    threads: int | None
    """The number of threads for each call. It may be set."""
    num_vertices: int
    num_arcs: int
    dtype: np.dtype[Any]
    """The type of the distances: float64 for floats, uint64 for uint64, else int64."""
    _data: _native.Graph | Arrays
    _names: _native.Names | None
    _zones: int
    _weight_type: np.dtype[Any]
    _reordered: bool
    _directed: bool = True
    _updates: int = 0

    def __init__(
        self,
        matrix: Any,
        *,
        directed: bool = True,
        copy: bool = False,
        closed_at_max: bool = False,
        threads: int | None = None,
    ) -> None:
        arrays = _arrays.from_sparse(matrix)
        arrays.closed_at_max = closed_at_max and _closes(matrix.dtype)
        self._borrow(arrays, directed, copy, threads)

    @classmethod
    def from_csr(
        cls,
        offsets: ArrayLike,
        targets: ArrayLike,
        weights: ArrayLike | None = None,
        *,
        directed: bool = True,
        copy: bool = False,
        closed_at_max: bool = False,
        threads: int | None = None,
    ) -> "Graph":
        """The arcs of vertex v go to `targets[offsets[v]:offsets[v + 1]]`. Weights default to 1."""
        graph, arrays = cls.__new__(cls), _arrays.from_csr(offsets, targets, weights)
        arrays.closed_at_max = closed_at_max and _closes(np.asarray(weights).dtype)
        graph._borrow(arrays, directed, copy, threads)
        return graph

    @classmethod
    def from_edges(
        cls,
        sources: ArrayLike,
        targets: ArrayLike,
        weights: ArrayLike | None = None,
        *,
        num_vertices: int | None = None,
        directed: bool = True,
        closed_at_max: bool = False,
        threads: int | None = None,
    ) -> "Graph":
        """From the columns of an edge list, whose ends are all positions or all names.

        `num_vertices` defaults to one more than the largest position. Of rows with the same ends,
        the lightest counts. Names lose the spaces round them, and `names` has them as integers if
        all are plain numbers.
        """
        tails, heads, names = np.asarray(sources), np.asarray(targets), None
        if all(it.ndim == 1 and it.size and _names.are_text(it) for it in (tails, heads)):
            if num_vertices is not None:
                raise ValueError("num_vertices cannot be given with names")
            names, tails, heads = _names.number(tails, heads)
        tails = _arrays.column(tails, "sources", integers=True)
        heads = _arrays.column(heads, "targets", integers=True)
        if weights is not None:
            closed_at_max = closed_at_max and _closes(np.asarray(weights).dtype)
            weights = _arrays.column(weights, "weights", integers=False)
        if num_vertices is None:
            num_vertices = max(
                (int(it.max(initial=0)) + 1 if it.size else 0) for it in (tails, heads)
            )
        vertices = operator.index(num_vertices)
        arrays = _arrays.from_edges(tails, heads, weights, vertices, directed=directed)
        arrays.closed_at_max = closed_at_max
        graph = cls._of(arrays.check(run_on(threads)), names, threads, arrays.reordered)
        graph._directed = bool(directed)
        return graph

    @classmethod
    def open(
        cls, path: Path, *, threads: int | None = None, progress: Progress = None, **options: object
    ) -> "Graph":
        """Reads a saved graph, or a file in any format that the `sssp` command reads.

        `options` say what the file does not, such as `undirected=True` or `weight_column="km"`.
        A reading that the file leaves in doubt gets a warning.
        """
        path = os.fsdecode(path)
        os.stat(path)  # For FileNotFoundError, with its errno.
        graph, names, doubts = _native.read(path, options, run_on(threads, progress))
        for doubt in doubts:
            warnings.warn(doubt, stacklevel=2)
        opened = cls._of(graph, names, threads)
        opened._directed = not options.get("undirected")
        return opened

    def save(self, path: Path, *, progress: Progress = None) -> None:
        """Saves the graph, with its names and with what was prepared, for `open`."""
        graph, run = self._start(progress)
        _native.save(graph, self._names, os.fsdecode(path), run)

    def prepare(
        self, *, routes: bool = False, topology: bool = False, progress: Progress = None
    ) -> "Graph":
        """A graph that owns its data and answers faster. Float distances may round otherwise.

        With `routes` it spends longer, to make pairs, routes and tables fastest. With `topology`
        it is for those too, and still takes `update_weights` and `with_weights`.
        """
        graph, run = self._start(progress)
        prepared = graph.prepare(bool(routes), bool(topology), run)
        return self._derived(prepared)

    def reverse(self, *, progress: Progress = None) -> "Graph":
        """A graph with every arc turned round, whose distances are those *to* a source."""
        if self._zones:
            raise ValueError("a network with zones cannot be reversed; ask for a table instead")
        graph, run = self._start(progress)
        return self._derived(graph.reverse(run))

    def csr(self) -> tuple[Array, Array, Array | None]:
        """Copies of the offsets, targets and weights.

        An arc's id is its place in them; in a reversed graph, its place in the original's. A
        prepared graph may be refused, unless it was prepared with `topology`.
        """
        offsets, targets, weights = self._start(None)[0].csr()
        return offsets, targets, weights

    def update_weights(self, weights: ArrayLike, arcs: ArrayLike | None = None) -> None:
        """Takes new weights, one for each arc, which differ only at `arcs`; anywhere, with None.

        The graph copies what changed, and from then on borrows nothing. An update then costs what
        it changes, if `weights` is an array of the graph's type. It needs the graph to itself.
        """
        ids = None if arcs is None else _arrays.column(np.ravel(arcs), "arcs", integers=True)
        if ids is not None:
            _arrays.check_ids(ids, self.num_arcs, "arcs", "arcs")
            ids = ids.astype(np.uint64)
        new, graph = self._weights(weights), self._own()
        # Borrowed weights may have been written to anywhere.
        graph.update_weights(new, ids if graph is self._data else None, run_on(self.threads))
        self._data, self._updates = graph, self._updates + 1

    def with_weights(self, weights: ArrayLike) -> "Graph":
        """A second graph on the same arcs, with a copy of these weights."""
        other = self._own().with_weights(self._weights(weights).copy(), run_on(self.threads))
        return self._derived(other)

    @property
    def unreachable(self) -> int | float:
        """The distance of a vertex with no path: infinity, or the largest integer of `dtype`."""
        return math.inf if self.dtype.kind == "f" else int(np.iinfo(self.dtype).max)

    @functools.cached_property
    def names(self) -> tuple[int | str, ...]:
        """What the file or the edge list calls each vertex; else its position."""
        vertices = range(self.num_vertices)
        return tuple(vertices if self._names is None else map(self._names.name, vertices))

    def index(self, name: int | str) -> int:
        """The position of the vertex of this name."""
        if self._names is None and not isinstance(name, str):
            return int(self._vertices(name, "names").item())
        return _names.find(self._names, str(name))

    def distances(
        self, sources: ArrayLike, *, cutoff: float | None = None, progress: Progress = None
    ) -> Array:
        """Each vertex's distance from the nearest of `sources`, which may be one vertex.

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
        """As `distances`, but lists only the vertices within `cutoff`, and costs what it visits."""
        # Only the pages that are written to take memory or time.
        vertices = np.empty(self.num_vertices, np.uint64)
        distances = np.empty(self.num_vertices, self.dtype)
        count = self._solve(self._sources(sources), distances, cutoff, progress, vertices=vertices)
        return Nearby(vertices[:count].astype(np.int64), distances[:count].copy())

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
        """A search that stops at its targets, or at so many of them, and costs what it visits.

        With `potentials` h, one for each vertex, it goes in the order of distance + h, as A* does.
        Each arc must then have weight + h[head] - h[tail] >= 0, and `unreachable` closes a vertex.
        """
        if operator.index(nearest_targets) < 0:
            raise ValueError(f"nearest_targets is {nearest_targets}, and must be 0 or more")
        if potentials is not None:
            potentials = _arrays.exactly(potentials, self.dtype, "potentials")
        ids = {
            it: np.empty(self.num_vertices, np.uint64)
            for it in ("vertices", "parents", "arcs", "order")
        }
        distances, ends = (
            np.empty(self.num_vertices, self.dtype),
            self._vertices(targets, "targets"),
        )
        asked = {"targets": ends, "nearest_targets": nearest_targets, "potentials": potentials}
        count = self._solve(self._sources(sources), distances, cutoff, progress, **asked, **ids)
        found = {name: it[:count].astype(np.int64) for name, it in ids.items()}
        return Reached(distances=distances[:count].copy(), **found)

    def table(
        self,
        sources: ArrayLike | None = None,
        targets: ArrayLike | None = None,
        *,
        cutoff: float | None = None,
        progress: Progress = None,
    ) -> Array:
        """The distances from each source (a row) to each target (a column). None means all."""
        return self._table(*self._ends(sources, targets), cutoff, progress)

    def rows(
        self,
        sources: ArrayLike | None = None,
        targets: ArrayLike | None = None,
        *,
        cutoff: float | None = None,
    ) -> Iterator[Array]:
        """The rows of `table`, in order, found a block at a time and so in little memory."""
        starts, ends = self._ends(sources, targets)
        cuts = blocks(len(starts), self.num_vertices if ends is None else len(ends), self.threads)
        return (row for block in cuts for row in self._table(starts[block], ends, cutoff, None))

    def pairs(self, sources: ArrayLike, targets: ArrayLike, *, progress: Progress = None) -> Array:
        """The distance from each source to the target beside it. The two are broadcast."""
        starts, ends = np.broadcast_arrays(np.asarray(sources), np.asarray(targets))
        distances = np.empty(starts.shape, self.dtype)
        ids = self._sources(starts), self._vertices(ends, "targets")
        graph, run = self._start(progress)
        graph.pairs(*ids, distances, run)
        return distances

    def route(self, source: Vertex, target: Vertex, *, progress: Progress = None) -> Route:
        """One shortest path. Among tied ones, it is the same in every run."""
        ends = self._sources(source).item(), self._vertices(target, "targets").item()
        distance = np.empty(1, self.dtype)
        graph, run = self._start(progress)
        vertices, arcs = graph.route(*ends, distance, run)
        return Route(distance.item(), vertices.view(np.int64), arcs.view(np.int64))

    def k_routes(
        self, source: Vertex, target: Vertex, k: int, *, progress: Progress = None
    ) -> list[Route]:
        """The `k` shortest routes that pass no vertex twice, shortest first, if there are so many.

        Routes over different parallel arcs differ. No weight may be negative.
        """
        if operator.index(k) < 0:
            raise ValueError(f"k is {k}, and must be 0 or more")
        ends, k = self._route_ends(source, target), min(operator.index(k), 2**64 - 1)
        graph, run = self._start(progress)
        return [Route(*it) for it in _native.k_routes(graph, ends, 0, k, run)]

    def routes(self, source: Vertex, target: Vertex) -> Iterator[Route]:
        """The same routes with no limit, found a block at a time. The weights may not change."""
        ends, graph = self._route_ends(source, target), self._own()

        def in_blocks() -> Iterator[Route]:
            known, k, updates = 0, _FIRST_ROUTES, self._updates
            while True:
                if self._updates != updates:
                    raise RuntimeError("the weights changed while the routes were being listed")
                try:
                    found = _native.k_routes(graph, ends, known, k, run_on(self.threads))
                except OverflowError:
                    if k == known + 1:
                        raise
                    k = (known + 1 + k) // 2  # The routes before the one that is too long are due.
                    continue
                yield from (Route(*it) for it in found)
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
        """Sends demand along shortest paths, and adds up what each arc and vertex carries.

        `amounts[i, j]` goes from `sources[i]` to `targets[j]`; with `paired`, `amounts[i]` goes
        from `sources[i]` to `targets[i]`. None means all vertices, or amounts of 1. With `split`,
        tied paths get equal shares. Pairs that are farther apart than `cutoff` are unrouted.
        """
        named = np.arange(self.num_vertices - self._zones)
        starts = self._sources(named if sources is None else sources)
        ends = self._vertices(named if targets is None else targets, "targets")
        if amounts is not None:
            amounts = np.array(amounts, np.float64, order="C")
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
        how: dict[str, Any] = {"amounts": amounts, "paired": bool(paired), "split": bool(split)}
        how["cutoff"] = None if cutoff is None else float(cutoff)
        graph, run = self._start(progress)
        unrouted = _native.flows(graph, starts, ends, run, **how, arcs=arcs, vertices=vertices)
        return Flows(arcs, vertices, unrouted)

    def betweenness(
        self,
        *,
        edges: bool = False,
        normalized: bool = True,
        directed: bool | None = None,
        cutoff: float | None = None,
        progress: Progress = None,
    ) -> NDArray[np.float64]:
        """The betweenness centrality of each vertex, or with `edges` of each arc, as in NetworkX.

        It is the number of shortest paths through there, with tied ones counted in equal shares.
        `normalized` divides that by the number of pairs that could count. Unless the graph is
        `directed`, a pair counts once for both ways, and an edge's two arcs both have its value.
        By default it is directed unless it was made with `directed=False` or `undirected=True`.
        """
        count = self.num_vertices - self._zones
        starts = self._sources(np.arange(count))
        values = np.empty(self.num_arcs if edges else self.num_vertices)
        how: dict[str, Any] = {"arcs" if edges else "vertices": values}
        how["cutoff"] = None if cutoff is None else float(cutoff)
        is_directed = self._directed if directed is None else bool(directed)
        graph, run = self._start(progress)
        if not is_directed and not graph.is_symmetric():
            raise ValueError("directed is False, and some arc has no twin of the same weight")
        _native.flows(graph, starts, starts[:0], run, split=True, **how)
        # Each of an edge's two arcs carries half of what the ordered pairs send over it.
        ways, pairs = 1 if is_directed else 2, (count - 1) * (count if edges else count - 2)
        if edges:
            values *= ways
        values /= pairs if normalized and pairs > 0 else ways
        return values

    def __repr__(self) -> str:
        return f"<sssp.Graph of {self.num_vertices} vertices and {self.num_arcs} arcs>"

    def __getstate__(self) -> tuple[bytes, bool, int | None, bool, bool]:
        graph, run = self._start(None)
        saved = _native.save(graph, self._names, None, run)
        return saved, self._names is not None, self.threads, self._reordered, self._directed

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        saved, named, threads, *later = state  # Release 1.1 wrote three.
        reordered, self._directed = any(later[:1]), all(later[1:])
        graph, names, _ = _native.read(saved, {"max_vertices": 2**32}, run_on(threads))
        self._hold(graph, names if named else None, threads, reordered)

    @classmethod
    def _of(
        cls,
        graph: _native.Graph,
        names: _native.Names | None,
        threads: int | None,
        reordered: bool = False,
    ) -> "Graph":
        new = cls.__new__(cls)
        new._hold(graph, names, threads, reordered)
        return new

    def _derived(self, graph: _native.Graph) -> "Graph":
        new = self._of(graph, self._names, self.threads, self._reordered)
        new._directed = self._directed
        return new

    def _hold(
        self,
        graph: _native.Graph,
        names: _native.Names | None,
        threads: int | None,
        reordered: bool,
    ) -> None:
        self._data = graph
        self._names, self.threads = names, threads
        self.num_vertices, self.num_arcs, weights = graph.describe()
        self._weight_type, self._reordered = np.dtype(weights), reordered
        wide = "float64" if "float" in weights else "uint64" if weights == "uint64" else "int64"
        self.dtype = np.dtype(wide)
        self._zones = 0 if names is None else self.num_vertices - len(names)

    def _borrow(self, arrays: Arrays, directed: bool, copy: bool, threads: int | None) -> None:
        # Arrays that are symmetric today may not stay so.
        arrays, run = arrays.copy() if copy or not directed else arrays, run_on(threads)
        graph = arrays.check(run) if directed else arrays.undirected(run)
        self._hold(graph, None, threads, arrays.reordered or not directed)
        self._directed = bool(directed)
        if not arrays.private:
            self._data = arrays

    def _own(self) -> _native.Graph:
        data = self._data
        return data.copy().check(run_on(self.threads)) if isinstance(data, Arrays) else data

    def _weights(self, given: ArrayLike) -> Array:
        if self._reordered:
            raise ValueError(
                "this graph's arcs are not in the order that you gave, so new weights would go to "
                "the wrong ones; update Graph.from_csr(*graph.csr()), or sort the edges by source"
            )
        return _arrays.exactly(given, self._weight_type, "weights")

    def _start(self, progress: Progress) -> tuple[_native.Graph, Run]:
        """What to call the library with. No code of the caller's may run before that call."""
        run = run_on(self.threads, progress)
        return self._data.check(run) if isinstance(self._data, Arrays) else self._data, run

    def _solve(
        self,
        sources: NDArray[np.uint64],
        distances: Array,
        cutoff: float | None,
        progress: Progress,
        **more: Any,
    ) -> int:
        if cutoff is not None and cutoff >= self.unreachable:
            cutoff = None
        elif cutoff is not None:
            cutoff = float(cutoff) if self.dtype.kind == "f" else _floor(cutoff)
        graph, run = self._start(progress)
        return graph.solve(sources, distances, run, cutoff=cutoff, **more)

    def _table(
        self,
        sources: NDArray[np.uint64],
        targets: NDArray[np.uint64] | None,
        cutoff: float | None,
        progress: Progress,
    ) -> Array:
        columns = self.num_vertices if targets is None else len(targets)
        table = np.empty((len(sources), columns), self.dtype)
        if table.size:
            self._solve(sources, table, cutoff, progress, batch=True, targets=targets)
        return table

    def _ends(
        self, sources: ArrayLike | None, targets: ArrayLike | None
    ) -> tuple[NDArray[np.uint64], NDArray[np.uint64] | None]:
        starts = self._sources(np.arange(self.num_vertices) if sources is None else sources)
        return starts, None if targets is None else self._vertices(targets, "targets")

    def _route_ends(self, source: Vertex, target: Vertex) -> tuple[int, int]:
        end = self._vertices(target, "targets").item()
        is_there = self._vertices(source, "sources").item() == end
        return end if is_there else self._sources(source).item(), end

    def _sources(self, given: ArrayLike) -> NDArray[np.uint64]:
        ids = self._vertices(given, "sources")
        if self._zones:  # Paths from a zone start at its second vertex.
            ids[ids < self._zones] += np.uint64(self.num_vertices - self._zones)
        return ids

    def _vertices(self, given: ArrayLike, name: str) -> NDArray[np.uint64]:
        ids = np.ravel(given)
        if _names.are_text(ids):
            return np.array([_names.find(self._names, it) for it in ids.tolist()], np.uint64)
        ids = _arrays.column(ids, name, integers=True)
        _arrays.check_ids(ids, self.num_vertices, name)
        return ids.astype(np.uint64)


def _closes(dtype: np.dtype[Any]) -> bool:
    """Small integers are widened, which would hide their maximum."""
    if dtype.kind in "biu" and dtype.itemsize < 4:
        raise TypeError(f"closed_at_max needs weights of 32 or 64 bits, and these are {dtype}")
    return True


def _floor(number: float) -> int:
    # NumPy's integers would go through a float, and lose their low bits.
    return int(number) if isinstance(number, np.integer) else math.floor(number)
