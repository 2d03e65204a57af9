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
import weakref
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _edges, _errors, _native
from ._columns import Array, column, unmasked
from ._run import Run

# Copying this many arcs takes no longer than finding out whether they need a copy.
_FEW_ARCS = 1 << 15


@dataclass
class Arrays:
    """A graph's arrays. `private` ones are ours alone, and in types that the library takes."""

    offsets: Array
    targets: Array
    weights: Array | None
    private: bool = False
    closed_at_max: bool = False
    reordered: bool = False
    """Whether the arcs have other places than in what the caller gave."""
    packed: bool = True
    """Whether the library can read them as they are."""
    lender: "weakref.ref[Any] | None" = None
    """The matrix that had these arrays."""

    def _all(self) -> list[Array]:
        return [it for it in (self.offsets, self.targets, self.weights) if it is not None]

    def copy(self) -> "Arrays":
        if self.private:
            return self
        copies = (
            None if it is None else it.copy() for it in (self.offsets, self.targets, self.weights)
        )
        offsets, targets, weights = _packed(*copies)
        return replace(self, offsets=offsets, targets=targets, weights=weights, private=True)

    def warn_if_replaced(self) -> None:
        """A matrix with some new arrays may go on editing the others, which mixes two graphs."""
        matrix = None if self.lender is None else self.lender()
        if matrix is not None:
            pairs = zip(self._all(), (matrix.indptr, matrix.indices, matrix.data), strict=True)
            if any(ours.size and not np.may_share_memory(ours, theirs) for ours, theirs in pairs):
                _errors.warn(
                    "the matrix has new arrays, and this graph still borrows the old ones; make a "
                    "new Graph of it, or pass copy=True to keep the values that it had"
                )

    def steady(self, run: Run) -> "Arrays":
        """Arrays that nothing can write to during the next call: these, or else a copy."""
        exposed = not self.private and (
            len(self.targets) < _FEW_ARCS
            or not self.packed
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
        offsets, targets, rows = _edges.sort(
            arrays.tails(), arrays.targets, len(arrays.offsets) - 1, directed=False
        )
        weights = None if arrays.weights is None else arrays.weights.take(rows)
        return Arrays(offsets, targets, weights, True, self.closed_at_max).check(run)

    def tails(self) -> Array:
        """The vertex that each arc leaves. The arrays must have been checked."""
        degrees = np.diff(self.offsets).astype(np.intp)
        return np.arange(len(degrees), dtype=np.uint32).repeat(degrees)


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


def from_csr(offsets: ArrayLike, targets: ArrayLike, weights: ArrayLike | None) -> Arrays:
    """Borrows all the arrays or none, since an edit that moves arcs must not be half seen.

    The weights decide, being what callers write to. With none, the targets do.
    """
    starts, heads = unmasked(offsets, "offsets"), unmasked(targets, "targets")
    packed = _packed(starts, heads, weights)
    ours, given = (packed[1], targets) if packed[2] is None else (packed[2], weights)
    if ours is not given and ours.flags.owndata:
        return Arrays(*packed).copy()
    return Arrays(starts, heads, packed[2], packed=packed[0] is starts and packed[1] is heads)


def _packed(offsets: Any, targets: Any, weights: Any) -> tuple[Array, Array, Array | None]:
    return (
        column(offsets, "offsets", integers=True),
        column(targets, "targets", integers=True),
        None if weights is None else column(weights, "weights", integers=False),
    )


def from_sparse(matrix: Any, weight_type: type | None = None) -> Arrays:
    shape = matrix.shape
    if len(shape) != 2 or shape[0] != shape[1]:
        raise ValueError(f"the matrix has the shape {shape}, and must have a shape (N, N)")
    csr = matrix.tocsr(copy=matrix.format == "bsr")
    if matrix.format == "bsr":  # Its zeros are there to fill the blocks.
        csr.eliminate_zeros()
    offsets, targets, weights = csr.indptr, csr.indices, np.asarray(csr.data, weight_type)
    if len(offsets) != shape[0] + 1:
        raise ValueError(f"the matrix has {shape[0]} rows and {len(offsets)} offsets")
    if len(targets) > (arcs := offsets[-1]):
        targets, weights = targets[:arcs], weights[:arcs]
    arrays = from_csr(offsets, targets, weights)
    if matrix.format != "csr":
        arrays = arrays if arrays.packed else arrays.copy()
        arrays.private = arrays.reordered = True
    return arrays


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
    tails = arrays.tails().astype(np.uint64)
    ends = tails << np.uint64(32) | arrays.targets.astype(np.uint64)
    order = ends.argsort(kind="stable")
    firsts = np.flatnonzero(np.r_[True, np.diff(ends[order]) != 0])
    weights = None if arrays.weights is None else np.minimum.reduceat(arrays.weights[order], firsts)
    offsets = tails[firsts].searchsorted(np.arange(vertices + 1, dtype=np.uint64))
    return Arrays(offsets, arrays.targets[order[firsts]], weights, private=True)
