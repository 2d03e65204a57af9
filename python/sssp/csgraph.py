"""SciPy's shortest-path functions, with its signatures.

Every other name of `scipy.sparse.csgraph` is SciPy's own, so this module
can stand in for it. `SSSP_NUM_THREADS` sets the number of threads; the
default is `OMP_NUM_THREADS`, or else all CPUs.
"""

from __future__ import annotations

import functools
import operator
from typing import Any

import numpy as np
import scipy.sparse
import scipy.sparse.csgraph
from numpy.typing import ArrayLike, NDArray
from scipy.sparse.csgraph import NegativeCycleError

from . import _arrays, _errors, _native
from ._arrays import Arrays
from ._columns import Array
from ._help import readable
from ._run import DEFAULT, blocks

__all__ = ["NegativeCycleError", "bellman_ford", "dijkstra", "johnson", "shortest_path", "yen"]
__all__ += [name for name in scipy.sparse.csgraph.__all__ if name not in __all__]

_NO_VERTEX = -9999
_BLOCKS_HAVE_ZERO_ARCS = np.lib.NumpyVersion(scipy.__version__) < "1.18.0"


def __getattr__(name: str) -> Any:
    if name in scipy.sparse.csgraph.__all__:
        return getattr(scipy.sparse.csgraph, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


@readable
def dijkstra(
    csgraph: Any,
    directed: bool = True,
    indices: ArrayLike | None = None,
    return_predecessors: bool = False,
    unweighted: bool = False,
    limit: float = np.inf,
    min_only: bool = False,
) -> Any:
    """The distances from each of `indices`, or each vertex, to every vertex.

    Negative weights get a warning, as in SciPy, and then the answer of
    `bellman_ford`.

    Parameters
    ----------
    csgraph : sparse, dense or masked matrix of shape (N, N)
        Entry (i, j) is the weight of the arc from i to j. A stored zero
        of a sparse matrix is an arc. In a dense one, an entry within
        1e-8 of zero is none.
    directed : bool
        With False, every arc may be taken either way.
    indices : int or array of ints, optional
        The sources. Negative ones count from the end.
    return_predecessors : bool
        Whether to return the vertex before each on a shortest path.
    unweighted : bool
        Whether every arc weighs 1.
    limit : float
        Vertices that are farther than this count as unreachable.
    min_only : bool
        Whether to give each vertex's distance from the nearest source,
        in place of a row for each.

    Returns
    -------
    distances : float64 array
        Its shape is `indices.shape + (N,)`, or (N,) with `min_only`.
        It has infinity where there is no path.
    predecessors : int32 array of that shape, with `return_predecessors`
        -9999 at a source, and where there is no path.
    sources : int32 array, with `return_predecessors` and `min_only`
        The source at which each vertex's path starts, or -9999.
    """
    search = _Search(csgraph, directed, indices, unweighted)
    if search.negative:
        _errors.warn("Graph has negative weights: consider johnson or bellman_ford.")
    if not (limit := float(limit)) >= 0:
        raise ValueError("limit must be >= 0")
    # The library finds no parents under a cutoff if a weight is negative.
    cutoff = None if search.negative or limit == np.inf else limit
    answer = (search.nearest if min_only else search.rows)(return_predecessors, cutoff)
    if search.negative:
        beyond = answer[0] > limit
        for array, none in zip(answer, (np.inf, _NO_VERTEX, _NO_VERTEX), strict=False):
            array[beyond] = none
    return answer if return_predecessors else answer[0]


@readable
def bellman_ford(
    csgraph: Any,
    directed: bool = True,
    indices: ArrayLike | None = None,
    return_predecessors: bool = False,
    unweighted: bool = False,
) -> Any:
    """As `dijkstra`, for weights of any sign.

    Raises `NegativeCycleError` if a source reaches a negative cycle.
    """
    answer = _Search(csgraph, directed, indices, unweighted).rows(return_predecessors)
    return answer if return_predecessors else answer[0]


@readable
def johnson(
    csgraph: Any,
    directed: bool = True,
    indices: ArrayLike | None = None,
    return_predecessors: bool = False,
    unweighted: bool = False,
) -> Any:
    """As `bellman_ford`, but a negative cycle anywhere raises."""
    return_predecessors = bool(return_predecessors)
    search = _Search(csgraph, directed, indices, unweighted)
    if search.negative:
        everywhere = np.arange(search.vertices, dtype=np.uint64)
        search.graph.solve(everywhere, np.empty(search.vertices), DEFAULT)
    answer = search.rows(return_predecessors)
    return answer if return_predecessors else answer[0]


@readable
def shortest_path(
    csgraph: Any,
    method: str = "auto",
    directed: bool = True,
    return_predecessors: bool = False,
    unweighted: bool = False,
    overwrite: bool = False,
    indices: ArrayLike | None = None,
) -> Any:
    """`dijkstra` for the method "D", `bellman_ford` for "BF", else `johnson`.

    The method decides only what a negative weight leads to; the library
    chooses the algorithm. "FW" takes no `indices`. The input is never
    written to, whatever `overwrite` says.
    """
    if method == "FW" and indices is not None:
        raise ValueError("Cannot specify indices with method == 'FW'.")
    if method not in ("auto", "FW", "D", "BF", "J"):
        raise ValueError(f"unrecognized method '{method}'")
    function = dijkstra if method == "D" else bellman_ford if method == "BF" else johnson
    return function(csgraph, directed, indices, return_predecessors, unweighted)


@readable
def yen(
    csgraph: Any,
    source: int,
    sink: int,
    K: int,
    *,
    directed: bool = True,
    return_predecessors: bool = False,
    unweighted: bool = False,
) -> Any:
    """The `K` shortest paths to `sink` that pass no vertex twice.

    Weights may be negative, and any negative cycle raises
    `NegativeCycleError`.

    Returns
    -------
    distances : float64 array of shape (M,)
        The lengths of the M <= K paths that there are, shortest first.
    predecessors : int32 array of shape (M, N), with `return_predecessors`
        The vertex before each on a path; -9999 at the source, and off
        the path.
    """
    search, ends = _Search(csgraph, directed, [], unweighted), (int(source), int(sink))
    vertices = search.vertices
    if not all(0 <= it < vertices for it in ends):
        raise ValueError(
            f"For csgraph with {vertices} nodes, must have 0 <= source < {vertices} and "
            f"0 <= sink < {vertices}; got source={source} and sink={sink}"
        )
    if (K := int(operator.index(K))) < 0:
        raise ValueError(f"K is {K}, and must be 0 or more")
    offsets, targets, weights = search.graph.csr()
    arrays = _arrays.without_parallel_arcs(Arrays(offsets, targets, weights, private=True))
    weights = np.ones(len(arrays.targets)) if arrays.weights is None else arrays.weights
    arrays.weights = weights = weights.astype(np.float64, copy=False)
    if search.negative:  # Johnson's reweighting keeps the order of the paths.
        heights = np.empty(vertices)
        search.graph.solve(np.arange(vertices, dtype=np.uint64), heights, DEFAULT)
        shifts = heights.repeat(np.diff(arrays.offsets).astype(np.intp)) - heights[arrays.targets]
        arrays.weights = np.maximum(weights + shifts, 0)
    routes = _native.k_routes(arrays.check(DEFAULT), ends, 0, min(K, 2**64 - 1), DEFAULT)
    if search.negative:
        routes = [(float(weights[arcs].sum()), stops, arcs) for _, stops, arcs in routes]
        routes.sort(key=operator.itemgetter(0))
    distances = np.array([route[0] for route in routes], np.float64)
    if not return_predecessors:
        return distances
    before = np.full((len(routes), vertices), _NO_VERTEX, np.int32)
    for row, (_, stops, _) in zip(before, routes, strict=True):
        row[stops[1:]] = stops[:-1]
    return distances, before


class _Search:
    """The graph and the sources of one call."""

    def __init__(self, csgraph: Any, directed: bool, indices: ArrayLike | None, unweighted: bool):
        arrays = _arrays_of(csgraph, unweighted)
        self.vertices = len(arrays.offsets) - 1
        self.sources, self.shape = _sources(indices, self.vertices)
        self.negative = False
        if arrays.weights is not None and arrays.weights.size:
            least = float(np.minimum.reduce(arrays.weights))
            if least != least:  # To SciPy, a weight of NaN is no arc.
                arrays.weights = np.where(np.isnan(arrays.weights), np.inf, arrays.weights)
                least = float(arrays.weights.min())
            self.negative = least < 0
        self._check = arrays.check if directed else arrays.undirected

    @functools.cached_property
    def graph(self) -> _native.Graph:
        """Its first use checks the arrays. From then on, no code of the caller's may run."""
        return self._check(DEFAULT)

    def rows(self, predecessors: bool, cutoff: float | None = None) -> tuple[Array, ...]:
        distances = np.empty(self.shape)
        if not predecessors:
            self.graph.solve(self.sources, distances, DEFAULT, batch=True, cutoff=cutoff)
            return (distances,)
        before = np.empty(self.shape, np.int32)
        if cutoff is None:
            self._whole_trees(distances, before)
        else:
            _native.rows_within(self.graph, self.sources, cutoff, distances, before, DEFAULT)
        _native.prefer_direct_arcs(self.graph, self.sources, distances, before)
        return distances, before

    def _whole_trees(self, distances: Array, before: Array) -> None:
        parts = [(self.sources, distances, before)]
        # The library's parents are twice as wide, so a large answer gets them a block at a time.
        if len(self.sources) > 1 and len(cuts := blocks(len(self.sources), self.vertices)) > 1:
            flat = distances.reshape(-1, self.vertices), before.reshape(-1, self.vertices)
            parts = [(self.sources[cut], flat[0][cut], flat[1][cut]) for cut in cuts]
        for sources, rows, narrow in parts:
            parents = np.empty(rows.shape, np.uint64)
            self.graph.solve(sources, rows, DEFAULT, batch=True, parents=parents)
            _native.narrow_parents(self.graph, parents, narrow)

    def nearest(self, predecessors: bool, cutoff: float | None) -> tuple[Array, ...]:
        distances, before = np.empty(self.vertices), np.empty(self.vertices, np.int32)
        if not self.sources.size:
            _ = self.graph  # A broken matrix is still refused.
            distances[:], before[:] = np.inf, _NO_VERTEX
            return distances, before, before.copy()
        if not predecessors:
            self.graph.solve(self.sources, distances, DEFAULT, cutoff=cutoff)
            return (distances,)
        parents, nearest = (np.empty(self.vertices, np.uint64) for _ in range(2))
        self.graph.solve(
            self.sources, distances, DEFAULT, cutoff=cutoff, parents=parents, nearest=nearest
        )
        _native.narrow_parents(self.graph, parents, before)
        sources = nearest.astype(np.int32)
        return distances, before, np.where(sources < 0, np.int32(_NO_VERTEX), sources)


def _arrays_of(csgraph: Any, unweighted: bool) -> Arrays:
    if hasattr(csgraph, "to_scipy_sparse"):  # An array of PyData Sparse.
        csgraph = csgraph.to_scipy_sparse()
    elif np.ma.isMaskedArray(csgraph):
        masked = np.ma.masked_array(csgraph, np.ma.getmaskarray(csgraph))  # A mask may be a scalar.
        csgraph = scipy.sparse.csgraph.csgraph_from_masked(masked)
    elif not scipy.sparse.issparse(csgraph):
        csgraph = scipy.sparse.csgraph.csgraph_from_dense(csgraph)
    elif _BLOCKS_HAVE_ZERO_ARCS and csgraph.format == "bsr":
        csgraph = csgraph.tocsr()
    is_foreign = csgraph.dtype.kind == "c" or csgraph.dtype.itemsize > 8
    arrays = _arrays.from_sparse(csgraph, np.float64 if is_foreign else None)
    if unweighted:
        arrays.weights = None
    elif csgraph.dtype != np.float64 and _may_store_twice(csgraph, arrays):
        # SciPy converts other types to float64, which also sums the entries that are stored twice.
        # Its loops trust the arrays, so they get a copy that has been checked.
        arrays = arrays.copy()
        _native.Graph(arrays.offsets, arrays.targets, None, DEFAULT)
        parts = np.array(arrays.weights, np.float64), arrays.targets, arrays.offsets
        summed = scipy.sparse.csr_array(parts, csgraph.shape)
        summed.sum_duplicates()
        arrays = _arrays.from_sparse(summed)
        arrays.private = True
    return arrays


def _may_store_twice(matrix: Any, arrays: Arrays) -> bool:
    """False if the targets rise in each row. SciPy's own test would crash on broken offsets."""
    if getattr(matrix, "_has_canonical_format", False):
        return False
    return not _arrays.rows_rise(arrays)


def _sources(
    indices: ArrayLike | None, vertices: int
) -> tuple[NDArray[np.uint64], tuple[int, ...]]:
    """The sources in a row, and the shape of their distances."""
    if indices is None:
        return np.arange(vertices, dtype=np.uint64), (vertices, vertices)
    # On a small graph, NumPy's checks of one number would cost as much as the search.
    if isinstance(indices, int | np.integer) and 0 <= indices < vertices:
        return np.array([indices], np.uint64), (vertices,)
    given = np.array(indices, dtype=np.int64)
    sources = given.ravel()
    if sources.size and not -vertices <= sources.min() <= sources.max() < vertices:
        raise ValueError("indices out of range 0...N")
    return (sources % max(vertices, 1)).view(np.uint64), (*given.shape, vertices)
