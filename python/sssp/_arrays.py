"""CSR arrays, and the rule that makes it safe to borrow them.

The library checks a graph once and then reads it with no bounds checks, while Python code may write
to an array at any time. NumPy's read-only flag is no defence: it does not reach other views, and
anyone may clear it. So borrowed arrays are checked again for each call, and a call during which
other Python code could run gets a copy.
"""

import _signal
import mmap
import signal
import sys
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike, NDArray

from . import _native
from ._run import Run

Array: TypeAlias = NDArray[Any]

_MAX_VERTICES = 2**32 - 2
# Copying this many arcs takes no longer than finding out whether they need a copy.
_FEW_ARCS = 1 << 15


@dataclass
class Arrays:
    """A graph's arrays, in types that the library takes. `private` ones are ours alone."""

    offsets: Array
    targets: Array
    weights: Array | None
    private: bool = False
    closed_at_max: bool = False
    reordered: bool = False
    """Whether the arcs have other places than in what the caller gave."""

    def _all(self) -> list[Array]:
        return [it for it in (self.offsets, self.targets, self.weights) if it is not None]

    def copy(self) -> "Arrays":
        if self.private:
            return self
        weights = None if self.weights is None else self.weights.copy()
        return replace(
            self,
            offsets=self.offsets.copy(),
            targets=self.targets.copy(),
            weights=weights,
            private=True,
        )

    def steady(self, run: Run) -> "Arrays":
        """Arrays that nothing can write to during the next call: these, or else a copy."""
        exposed = not self.private and (
            len(self.targets) < _FEW_ARCS
            or run[1] is not None
            or any(map(_may_be_shared, self._all()))
            or _other_code_can_run()
        )
        return self.copy() if exposed else self

    def check(self, run: Run) -> _native.Graph:
        """The library's graph. Unless the arrays are private, it is good for one call, at once."""
        arrays = self.steady(run)
        return _native.Graph(
            arrays.offsets, arrays.targets, arrays.weights, run, self.closed_at_max
        )

    def undirected(self, run: Run) -> _native.Graph:
        """As `check`, for the graph in which every arc may be taken either way."""
        arrays = self.steady(run)
        graph = arrays.check(run)
        if graph.is_symmetric():
            return graph
        vertices = len(arrays.offsets) - 1
        degrees = (arrays.offsets[1:] - arrays.offsets[:-1]).astype(np.intp)
        tails = np.arange(vertices, dtype=np.uint32).repeat(degrees)
        heads = arrays.targets.astype(np.uint32)
        both_ways = _sorted(tails, heads, arrays.weights, vertices, directed=False)
        return replace(both_ways, closed_at_max=self.closed_at_max).check(run)


def _may_be_shared(array: Array) -> bool:
    """Whether another process may be writing to the memory, for all that we can tell."""
    while isinstance(array.base, np.ndarray):
        array = array.base
    memory: object = array.base
    memory = memory.obj if isinstance(memory, memoryview) else memory
    if isinstance(memory, mmap.mmap):
        return not memoryview(memory).readonly
    return not (array.flags.owndata or isinstance(memory, bytes))


def _other_code_can_run() -> bool:
    """Whether there is another thread, or a signal handler that a search would stop to run."""
    # `signal.getsignal` wraps this in an enum, which takes twenty times as long.
    handlers = set(map(id, filter(callable, map(_signal.getsignal, range(1, signal.NSIG)))))
    return len(sys._current_frames()) > 1 or bool(handlers - {id(signal.default_int_handler)})


def column(values: ArrayLike, name: str, *, integers: bool) -> Array:
    """A packed array of a type that the library takes: `values` itself, if it is one."""
    array = np.asarray(values)
    if array.ndim != 1:
        raise ValueError(f"{name} has {array.ndim} dimensions, and must have 1")
    kind, size = array.dtype.kind, array.dtype.itemsize
    if kind not in ("iu" if integers else "biuf") or size > 8:
        if array.size == 0:
            return np.empty(0, np.int32)
        wanted = "integers" if integers else "real numbers of at most 64 bits"
        raise TypeError(f"{name} has the type {array.dtype}, and must hold {wanted}")
    flags = array.flags
    if size >= 4 and array.dtype.isnative and flags.c_contiguous and flags.aligned:
        return array
    return np.array(array, dtype=f"{kind.replace('b', 'u')}{max(size, 4)}", order="C")


def exactly(values: ArrayLike, dtype: np.dtype[Any], name: str) -> Array:
    """A packed array of this type, which must hold each of the values: `values`, if it is one."""
    array = column(values, name, integers=False)
    if array.dtype == dtype:
        return array
    with np.errstate(invalid="ignore", over="ignore"):
        cast = array.astype(dtype)
        lost = ((cast.astype(array.dtype) != array) | (cast != array)) & ~np.isnan(cast)
    if lost.any():
        at = np.flatnonzero(lost)[0]
        raise ValueError(f"{name}[{at}] is {array[at]}, which the type {dtype} cannot hold")
    return cast


def from_csr(offsets: ArrayLike, targets: ArrayLike, weights: ArrayLike | None) -> Arrays:
    return Arrays(
        column(offsets, "offsets", integers=True),
        column(targets, "targets", integers=True),
        None if weights is None else column(weights, "weights", integers=False),
    )


def from_sparse(matrix: Any, weight_type: type | None = None) -> Arrays:
    if not bool(scipy.sparse.issparse(matrix)):
        raise TypeError(f"a {type(matrix).__name__} is not a SciPy sparse matrix or array")
    shape = matrix.shape
    if len(shape) != 2 or shape[0] != shape[1]:
        raise ValueError(f"the matrix has the shape {shape}, and must have a shape (N, N)")
    csr = matrix.tocsr(copy=matrix.format == "bsr")
    if matrix.format == "bsr":  # Its zeros are there to fill the blocks.
        csr.eliminate_zeros()
    weights = np.asarray(csr.data, weight_type)
    arrays = from_csr(csr.indptr, csr.indices, weights)
    if len(arrays.offsets) != shape[0] + 1:
        raise ValueError(f"the matrix has {shape[0]} rows and {len(arrays.offsets)} offsets")
    if len(arrays.targets) > (arcs := arrays.offsets[-1]):
        arrays = from_csr(csr.indptr, csr.indices[:arcs], weights[:arcs])
    arrays.private = arrays.reordered = matrix.format != "csr"
    return arrays


def from_edges(
    tails: Array, heads: Array, weights: Array | None, vertices: int, *, directed: bool
) -> Arrays:
    if not 0 <= vertices <= _MAX_VERTICES:
        raise ValueError(f"there are {vertices} vertices, and there may be 0 to {_MAX_VERTICES}")
    lengths = [len(it) for it in (tails, heads, weights) if it is not None]
    if len(set(lengths)) > 1:
        raise ValueError(f"the columns have the lengths {lengths}, and must have one length")
    # What is checked is a copy, which no other thread can change afterwards.
    tails, heads = tails.copy(), heads.copy()
    check_ids(tails, vertices, "sources")
    check_ids(heads, vertices, "targets")
    tails, heads = tails.astype(np.uint32), heads.astype(np.uint32)
    return _sorted(tails, heads, weights, vertices, directed=directed)


def _sorted(
    tails: Array, heads: Array, weights: Array | None, vertices: int, *, directed: bool
) -> Arrays:
    arcs = len(tails) * (1 if directed else 2)
    offsets, targets = np.zeros(vertices + 1, np.int64), np.empty(arcs, np.uint32)
    rows = np.empty(arcs, np.int64)
    _native.sort_edges(tails, heads, not directed, offsets, targets, rows)
    reordered = not directed or bool((rows[1:] < rows[:-1]).any())
    weights = None if weights is None else weights.take(rows)
    return Arrays(offsets, targets, weights, private=True, reordered=reordered)


def rows_rise(arrays: Arrays) -> bool:
    """Whether the targets rise in each row. The offsets may be broken."""
    rises = np.ones(len(arrays.targets) + 1, bool)
    np.greater(arrays.targets[1:], arrays.targets[:-1], out=rises[1:-1])
    rises.put(arrays.offsets.astype(np.intp, copy=False), True, mode="clip")
    return bool(rises.all())


def without_parallel_arcs(arrays: Arrays) -> Arrays:
    """Checked arrays, with only the lightest arc from one vertex to another."""
    if rows_rise(arrays):
        return arrays
    vertices = len(arrays.offsets) - 1
    tails = np.arange(vertices, dtype=np.uint64).repeat(np.diff(arrays.offsets).astype(np.intp))
    ends = tails << np.uint64(32) | arrays.targets.astype(np.uint64)
    order = ends.argsort(kind="stable")
    firsts = np.flatnonzero(np.r_[True, np.diff(ends[order]) != 0])
    weights = None if arrays.weights is None else np.minimum.reduceat(arrays.weights[order], firsts)
    offsets = tails[firsts].searchsorted(np.arange(vertices + 1, dtype=np.uint64))
    return Arrays(offsets, arrays.targets[order[firsts]], weights, private=True)


def check_ids(ids: Array, count: int, name: str, kind: str = "vertices") -> None:
    if ids.size and (ids.min() < 0 or ids.max() >= count):
        at = np.flatnonzero((ids < 0) | (ids >= count))[0]
        raise ValueError(f"{name}[{at}] is {ids[at]}, and there are {count} {kind}, from 0")
