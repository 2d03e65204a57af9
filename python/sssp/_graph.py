"""A graph that is made once and asked many times: making it, changing it and keeping it."""

from __future__ import annotations

import functools
import operator
import os
import weakref
from typing import Any, TypeAlias

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike

from . import _arrays, _columns, _edges, _errors, _names, _native
from ._arrays import Arrays
from ._columns import Array
from ._help import readable
from ._paths import Paths
from ._run import Progress, run_on
from ._searches import Searches

Path: TypeAlias = str | os.PathLike[str]


@readable
class Graph(Searches, Paths):
    """A weighted graph whose vertices go by their positions, from 0.

    It is made from a SciPy sparse matrix, whose entry (i, j) is the arc
    from i to j. Stored zeros are arcs, except in the formats BSR and
    DIA, and so is each of the entries that a CSR matrix stores twice.
    See also `from_csr`, `from_edges` and `open`. For vertices with ids
    of their own, use `sssp.from_pandas` or `sssp.from_networkx`.

    In a query, an integer is a position, and a string is a name.

    `progress(done, total)` is called at the start of a call and then 20
    times a second, on the calling thread. An exception from it ends the
    call. A call may have phases, each with its own total.

    Parameters
    ----------
    directed : bool
        With False, every arc may be taken either way.
    copy : bool
        By default CSR arrays are borrowed. They may be written to at
        any time, so each call checks them again. With True the graph
        has its own, and a small query costs only what it visits.
    closed_at_max : bool
        With True, an integer weight equal to the largest of its type is
        no arc, as infinity is.
    threads : int, optional
        The default is `SSSP_NUM_THREADS`, else `OMP_NUM_THREADS`, else
        all CPUs. It is also an attribute, which may be set.

    Attributes
    ----------
    num_vertices, num_arcs : int
    dtype
        That of the distances: float64 for weights that are floats,
        uint64 for uint64, and else int64.
    """

    _placed: Array | None = None
    """The weights of the last update, in the order of the arcs, if that is not the rows'."""

    def __init__(
        self,
        matrix: Any,
        *,
        directed: bool = True,
        copy: bool = False,
        closed_at_max: bool = False,
        threads: int | None = None,
    ) -> None:
        if not scipy.sparse.issparse(matrix):
            kind = type(matrix).__name__
            raise TypeError(f"a {kind} is not a SciPy sparse matrix; {_right_call(matrix)}")
        arrays = _arrays.from_sparse(matrix)
        arrays.closed_at_max = bool(closed_at_max) and _closes(matrix.dtype)
        arrays.lender = weakref.ref(matrix)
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
    ) -> Graph:
        """From the three arrays of compressed sparse rows.

        The arcs of vertex v go to `targets[offsets[v]:offsets[v + 1]]`.
        With no weights, each weighs 1.
        """
        graph, arrays = cls.__new__(cls), _arrays.from_csr(offsets, targets, weights)
        arrays.closed_at_max = bool(closed_at_max) and _closes(np.asarray(weights).dtype)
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
    ) -> Graph:
        """From the columns of an edge list: all positions, or all names.

        Each row is an edge, and routes, flows, new weights and errors
        speak of it by its number. Rows with the same ends stay apart.

        `num_vertices` defaults to one more than the largest position.
        Names lose the spaces round them, and `names` has them as
        integers if all are plain numbers.
        """
        names, tails, heads = _edges.ends(sources, targets)
        if names is not None and num_vertices is not None:
            raise ValueError("num_vertices cannot be given with names")
        closes = False
        if weights is not None:
            closes = bool(closed_at_max) and _closes(np.asarray(weights).dtype)
            weights = _columns.column(weights, "weights", integers=False)
            if len(weights) != len(tails):
                raise ValueError(f"{len(tails)} edges and {len(weights)} weights: not one length")
        if num_vertices is None:
            num_vertices = _edges.count_vertices(tails, heads)
        count, directed = operator.index(num_vertices), bool(directed)
        offsets, heads, order = _edges.sort(tails, heads, count, directed=directed)
        placed = None if weights is None else np.take(weights, order)
        graph = cls.__new__(cls)
        if (order != np.arange(len(order))).any():
            graph._rows = _edges.Rows(order)
        with _edges.in_rows(graph._rows):
            checked = Arrays(offsets, heads, placed, True, closes).check(run_on(threads))
        graph._hold(checked, names, threads)
        graph._directed = directed
        return graph

    @classmethod
    def open(
        cls, path: Path, *, threads: int | None = None, progress: Progress = None, **options: object
    ) -> Graph:
        """Reads a saved graph, or any file that the `sssp` command reads.

        `options` say what the file does not, such as `undirected=True`
        or `weight_column="km"`. A reading that the file leaves in doubt
        gets a warning.
        """
        graph = cls.__new__(cls)
        for doubt in graph._read(os.fsdecode(path), options, threads, progress)[0]:
            _errors.warn(doubt)
        return graph

    def save(self, path: Path, *, progress: Progress = None) -> None:
        """Saves it for `open`, with its names and what was prepared."""
        self._write(os.fsdecode(path), None, progress)

    def prepare(
        self, *, routes: bool = False, topology: bool = False, progress: Progress = None
    ) -> Graph:
        """A graph that owns its data and answers faster.

        With `routes` it spends longer, to make pairs, routes and tables
        fastest. With `topology` it is for those too, and still takes
        new weights. Float distances may round otherwise.
        """
        how = bool(routes), bool(topology)
        return self._derived(self._call(_native.Graph.prepare, *how, progress=progress))

    def reverse(self, *, progress: Progress = None) -> Graph:
        """A graph with every arc turned round, for distances to a vertex."""
        if self._zones:
            raise ValueError("a network with zones cannot be reversed; ask for a table instead")
        return self._derived(self._call(_native.Graph.reverse, progress=progress))

    def csr(self) -> tuple[Array, Array, Array | None]:
        """Copies of the offsets, targets and weights.

        An arc's id is its place in them; in a reversed graph, its place
        in the original's. A prepared graph may be refused, unless it
        was prepared with `topology`.

        `from_edges` sorts the rows into arcs, and its graph still takes
        new weights in the order of the rows, not in this one.
        """
        offsets, targets, weights = self._own().csr()
        return offsets, targets, weights

    def update_weights(
        self, weights: ArrayLike, edges: ArrayLike | None = None, *, arcs: ArrayLike | None = None
    ) -> None:
        """Takes new weights, one for each edge, in the order that you gave.

        They differ from the present ones only at `edges`, or with None
        anywhere. If the edges are the arcs, `arcs` means the same.

        The graph copies what changed, and from then on borrows nothing.
        An update then costs what it changes, if `weights` is an array
        of the graph's type. It needs the graph to itself.
        """
        new, rows = self._weights(weights), self._rows
        if arcs is not None and (rows is not None or edges is not None):
            raise ValueError(
                "give only `edges`, which like the weights go by the rows that you gave"
            )
        edges = arcs if edges is None else edges
        changed = None if edges is None else _columns.ids(edges, len(new), "edges", "edges")
        if rows is not None:
            # If the update fails, `_placed` stays None, and the next one starts afresh.
            placed, self._placed = self._placed, None
            if placed is None or changed is None:
                placed = new.take(rows.of_arcs)
            if changed is not None:
                changed = rows.arcs[changed].ravel()
                placed[changed] = new[rows.of_arcs[changed]]
            new = placed
        graph = self._own()
        # Borrowed weights may have been written to anywhere.
        changed = changed if graph is self._data else None
        with _edges.in_rows(rows):
            graph.update_weights(new, changed, run_on(self.threads))
        self._data, self._updates = graph, self._updates + 1
        self._placed = None if rows is None else new

    def with_weights(self, weights: ArrayLike) -> Graph:
        """A second graph on the same edges, with a copy of these weights."""
        new = self._weights(weights)
        placed = new.copy() if self._rows is None else new.take(self._rows.of_arcs)
        with _edges.in_rows(self._rows):
            return self._derived(self._own().with_weights(placed, run_on(self.threads)))

    @functools.cached_property
    def names(self) -> tuple[int | str, ...]:
        """What the file or edge list calls each vertex; else its position.

        A query takes a name that is a number only as a string.
        """
        if self._names is None:
            return tuple(range(self.num_vertices))
        return _names.listed(self._names, self.num_vertices)

    def index(self, name: int | str) -> int:
        """The position of the vertex of this name."""
        if self._names is None and not isinstance(name, str):
            return int(self._vertices(name, "names").item())
        return _names.find(self._names, str(name))

    def __repr__(self) -> str:
        return f"<sssp.Graph of {self.num_vertices} vertices and {self.num_arcs} arcs>"

    def __getstate__(self) -> tuple[bytes, bool, int | None, bool, bool]:
        saved = self._write(None, None, None)
        return saved, self._names is not None, self.threads, self._reordered, self._directed

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        saved, named, threads, *later = state  # Release 1.1 wrote three.
        self._read(saved, {"max_vertices": 2**32}, threads, None)
        self._names = self._names if named else None
        self._reordered, self._directed = any(later[:1]), all(later[1:])

    def _read(
        self,
        source: str | bytes,
        options: dict[str, object],
        threads: int | None,
        progress: Progress,
    ) -> tuple[list[str], Array | None]:
        """Takes the graph of a file. Returns the warnings, and the labels if it has any."""
        if isinstance(source, str):
            os.stat(source)  # Its error has the file's name as an attribute.
        graph, names, doubts, extras = _native.read(source, options, run_on(threads, progress))
        self._hold(graph, names, threads)
        rows, labels = extras
        self._rows = None if rows is None else _edges.Rows.saved(rows, self.num_arcs)
        self._directed = not (options.get("undirected") or self._rows and self._rows.both_ways)
        return doubts, labels

    def _write(self, path: str | None, labels: bytes | None, progress: Progress) -> bytes:
        rows = None if self._rows is None else self._rows.of_arcs.view(np.uint64)
        return self._call(_native.save, self._names, rows, labels, path, progress=progress)

    def _derived(self, graph: _native.Graph) -> Graph:
        new = type(self).__new__(type(self))
        new._hold(graph, self._names, self.threads)
        new._rows, new._reordered, new._directed = self._rows, self._reordered, self._directed
        return new

    def _borrow(self, arrays: Arrays, directed: bool, copy: bool, threads: int | None) -> None:
        self._directed = bool(directed)
        self._reordered = arrays.reordered or not self._directed
        # Arrays that are symmetric today may not stay so.
        arrays, run = arrays.copy() if copy or not self._directed else arrays, run_on(threads)
        self._hold(arrays.check(run) if self._directed else arrays.undirected(run), None, threads)
        if not arrays.private:
            self._data = arrays

    def _weights(self, given: ArrayLike) -> Array:
        if self._reordered:
            raise ValueError(
                "this graph's arcs are not in the order that you gave, so new weights would go to "
                "the wrong ones; update Graph.from_csr(*graph.csr()), or use Graph.from_edges"
            )
        weights = _columns.exactly(given, self._weight_type, "weights")
        edges = self.num_arcs if self._rows is None else self._rows.count
        if len(weights) != edges:
            raise ValueError(f"there are {len(weights)} weights for {edges} edges")
        return weights


def _right_call(given: object) -> str:
    packages = {kind.__module__.partition(".")[0] for kind in type(given).__mro__}
    if "networkx" in packages:
        return "call sssp.from_networkx(graph)"
    if "pandas" in packages:
        return "for a frame of edges, call sssp.from_pandas(frame, source, target, weight)"
    if isinstance(given, str | bytes | os.PathLike):
        return "to read a file, call sssp.Graph.open(path)"
    return "pass scipy.sparse.csr_array(dense), or call sssp.Graph.from_edges(sources, targets)"


def _closes(dtype: np.dtype[Any]) -> bool:
    """Small integers are widened, which would hide their maximum."""
    if dtype.kind in "biu" and dtype.itemsize < 4:
        raise TypeError(f"closed_at_max needs weights of 32 or 64 bits, and these are {dtype}")
    return True
