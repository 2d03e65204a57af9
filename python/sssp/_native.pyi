from collections.abc import Callable
from typing import Any, TypeAlias, final

import numpy as np
from numpy.typing import NDArray

_Run: TypeAlias = tuple[Context | None, Callable[[int, int], object] | None]
_Ids: TypeAlias = NDArray[np.uint64]
_Route: TypeAlias = tuple[int | float, NDArray[np.int64], NDArray[np.int64]]

__all__ = [
    "VERSION",
    "Context",
    "Graph",
    "Names",
    "flows",
    "k_routes",
    "narrow_parents",
    "nearby_each",
    "number_texts",
    "prefer_direct_arcs",
    "read",
    "route_each",
    "rows_within",
    "save",
    "sort_edges",
]

VERSION: str

@final
class Context:
    def __new__(cls, threads: int) -> Context: ...

@final
class Names:
    def __len__(self) -> int: ...
    def name(self, vertex: int) -> int | str: ...
    def find(self, name: str) -> int | None: ...

@final
class Graph:
    def __new__(
        cls,
        offsets: NDArray[Any],
        targets: NDArray[Any],
        weights: NDArray[Any] | None,
        run: _Run,
        closed_at_max: bool = False,
    ) -> Graph: ...
    def describe(self) -> tuple[int, int, str]: ...
    def csr(self) -> list[Any]: ...
    def update_weights(self, weights: NDArray[Any], arcs: _Ids | None, run: _Run) -> None: ...
    def with_weights(self, weights: NDArray[Any], run: _Run) -> Graph: ...
    def is_symmetric(self) -> bool: ...
    def solve(
        self,
        sources: _Ids,
        distances: NDArray[Any],
        run: _Run,
        *,
        batch: bool = False,
        targets: _Ids | None = None,
        cutoff: float | None = None,
        parents: _Ids | None = None,
        nearest: _Ids | None = None,
        vertices: _Ids | None = None,
        arcs: _Ids | None = None,
        order: _Ids | None = None,
        potentials: NDArray[Any] | None = None,
        nearest_targets: int = 0,
    ) -> int: ...
    def pairs(self, sources: _Ids, targets: _Ids, distances: NDArray[Any], run: _Run) -> None: ...
    def reverse(self, run: _Run) -> Graph: ...
    def prepare(self, routes: bool, topology: bool, run: _Run) -> Graph: ...

def read(
    source: str | bytes, options: dict[str, object], run: _Run
) -> tuple[Graph, Names, list[str], tuple[_Ids | None, NDArray[np.uint8] | None]]: ...
def save(
    graph: Graph,
    names: Names | None,
    rows: _Ids | None,
    labels: bytes | None,
    path: str | None,
    run: _Run,
) -> bytes: ...
def flows(
    graph: Graph,
    sources: _Ids,
    targets: _Ids,
    run: _Run,
    *,
    amounts: NDArray[np.float64] | None = None,
    paired: bool = False,
    split: bool = False,
    cutoff: float | None = None,
    arcs: NDArray[np.float64] | None = None,
    vertices: NDArray[np.float64] | None = None,
) -> float: ...
def route_each(graph: Graph, sources: _Ids, targets: _Ids, run: _Run) -> list[_Route]: ...
def k_routes(
    graph: Graph, ends: tuple[int, int], known: int, k: int, run: _Run
) -> list[_Route]: ...
def nearby_each(
    graph: Graph, sources: _Ids, cutoff: float | None, run: _Run
) -> list[tuple[NDArray[np.int64], NDArray[Any]]]: ...
def number_texts(items: NDArray[np.object_], firsts: NDArray[np.int64]) -> bool: ...
def narrow_parents(graph: Graph, parents: _Ids, predecessors: NDArray[np.int32]) -> None: ...
def prefer_direct_arcs(
    graph: Graph, sources: _Ids, distances: NDArray[np.float64], predecessors: NDArray[np.int32]
) -> None: ...
def rows_within(
    graph: Graph,
    sources: _Ids,
    cutoff: float,
    distances: NDArray[np.float64],
    predecessors: NDArray[np.int32],
    run: _Run,
) -> None: ...
def sort_edges(
    tails: NDArray[np.uint32],
    heads: NDArray[np.uint32],
    both_ways: bool,
    offsets: NDArray[np.int64],
    targets: NDArray[np.uint32],
    rows: NDArray[np.int64],
) -> None: ...
