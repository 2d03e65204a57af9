"""Graphs from pandas and from NetworkX. Neither is imported unless its objects are given."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable
from typing import Any

import numpy as np

from . import _by_label, _columns, _errors
from ._columns import Array
from ._graph import Graph
from ._help import readable
from ._labelled import LabelledGraph
from ._labels import Labels, PandasLabels

# Integers whose sum is below this add up exactly in float64, whatever the order.
_EXACT_SUM = 2.0**52


@readable
def from_pandas(
    frame: Any,
    source: Hashable,
    target: Hashable,
    weight: Hashable = None,
    directed: bool = True,
    *,
    threads: int | None = None,
) -> LabelledGraph:
    """A graph with an edge for each row of a data frame.

    `source`, `target` and `weight` name columns, or levels of the
    index. With no `weight`, each edge weighs 1. A vertex goes by its
    value in the columns, which may be anything with a hash, and an edge
    by its row's label in the index. Rows with the same ends stay apart.
    """
    import pandas

    if not isinstance(frame, pandas.DataFrame):
        raise TypeError(f"a {type(frame).__name__} is not a pandas DataFrame")
    edges = PandasLabels("edge", frame.index)
    tails, heads = _series(frame, source), _series(frame, target)
    codes, index = _factorize(tails, heads)
    if (is_missing := np.append(index.isna(), True)[codes]).any():
        end, row = divmod(is_missing.argmax(), len(frame))
        raise ValueError(f"the row {edges.at(row)!r} has nothing in {(source, target)[end]!r}")
    if (tails.dtype.kind in "iu") != (heads.dtype.kind in "iu"):
        _warn_of_numerals(index)
    if not frame.index.is_unique:
        _errors.warn(
            "the frame's index has the same label for several rows, so edges cannot be told "
            "apart by their labels; call frame.reset_index(drop=True)"
        )
    weights = None if weight is None else _series(frame, weight)
    return _labelled(codes, weights, PandasLabels("vertex", index), edges, directed, threads)


def _warn_of_numerals(vertices: Any) -> None:
    """A reader has taken one column for text, if its strings all spell numbers like the other's."""
    texts = {it for it in vertices if isinstance(it, str)}
    numbers = (it for it in vertices if not isinstance(it, str))
    twin = next((it for it in numbers if str(it) in texts), None)
    if twin is not None and all(map(str.isdecimal, texts)):
        _errors.warn(
            f"one column has integers and the other strings, so {twin} and '{twin}' are two "
            "vertices; if they are one, convert the columns to one type"
        )


def _series(frame: Any, name: Hashable) -> Any:
    if not isinstance(name, Hashable):
        raise TypeError(f"a {type(name).__name__} names no column; assign it to the frame first")
    if name in frame.columns:
        if (series := frame[name]).ndim != 1:
            raise ValueError(f"the frame has several columns of the name {name!r}")
        return series
    if name is not None and name in frame.index.names:
        return frame.index.get_level_values(name).to_series(index=frame.index)
    known = [*frame.columns, *(it for it in frame.index.names if it is not None)]
    raise ValueError(f"the frame has no column {name!r}; it has {', '.join(map(repr, known))}")


def _factorize(tails: Any, heads: Any) -> tuple[Array, Any]:
    """The position of each source and then of each target, or -1, and the index of the vertices."""
    import pandas

    # Pandas would round to a common type, and takes Python's strings to end at their first NUL.
    dtype = tails.dtype
    has_objects = dtype == np.dtype(object) or getattr(dtype, "storage", None) == "python"
    if has_objects or dtype != heads.dtype:
        both = np.concatenate([np.asarray(it.astype(object)) for it in (tails, heads)])
        codes, distinct = _columns.number(both)
        return codes, pandas.Index(distinct, object, tupleize_cols=False)
    codes, index = pandas.concat([tails, heads], ignore_index=True).factorize()
    if isinstance(dtype, pandas.CategoricalDtype):
        index = index.categories.take(index.codes)
    return codes, index.rename(None)


@readable
def from_networkx(
    graph: Any,
    weight: Hashable | Callable[[Any, Any, Any], float | None] = "weight",
    *,
    threads: int | None = None,
) -> LabelledGraph:
    """A graph with the nodes and edges of a NetworkX graph of any class.

    An edge goes by (u, v), or in a multigraph by (u, v, key). `weight`
    is as in NetworkX: the name of an attribute, None for weights of 1,
    or a function of (u, v, data) that may return None to hide an edge.
    An edge that lacks the attribute weighs 1, with a warning.
    """
    if not hasattr(graph, "is_multigraph"):
        raise TypeError(f"a {type(graph).__name__} is not a NetworkX graph")
    is_multi, directed = graph.is_multigraph(), graph.is_directed()
    listed = list(graph.edges(keys=True, data=True) if is_multi else graph.edges(data=True))
    vertices = Labels("vertex", _columns.objects(graph))
    edges = Labels("edge", _columns.objects(it[:-1] for it in listed), either_way=not directed)
    ends = (it[end] for end in (0, 1) for it in listed)
    codes = np.fromiter(map(vertices.places.__getitem__, ends), np.int64, 2 * len(listed))
    weights: list[Any] | None = None
    if callable(weight):
        weights = [_called(weight, it, directed) for it in listed]
    elif weight is not None:
        weights = _attribute(listed, weight)
    return _labelled(codes, weights, vertices, edges, directed, threads)


def _called(weight: Callable[..., Any], edge: tuple[Any, ...], directed: bool) -> Any:
    # As in NetworkX, the function gets a multigraph's data by key. Here it has one key.
    u, v, *key, data = edge
    data = {key[0]: data} if key else data
    there = weight(u, v, data)
    if not directed and (back := weight(v, u, data)) != there and there == there:
        raise ValueError(
            f"the edge {edge[:-1]!r} weighs {there} one way and {back} the other; pass "
            "graph.to_directed()"
        )
    return math.inf if there is None else there


def _attribute(edges: list[tuple[Any, ...]], name: Hashable) -> list[Any]:
    lacking = [it[:-1] for it in edges if name not in it[-1]]
    if len(lacking) == len(edges) > 0 and name != "weight":
        known = ", ".join(map(repr, edges[0][-1])) or "none"
        raise ValueError(f"no edge has the attribute {name!r}; the first one has {known}")
    # A graph with no attributes at all is plainly meant to have no weights.
    if lacking and any(it[-1] for it in edges):
        _errors.warn(
            f"{len(lacking)} of the {len(edges)} edges, such as {lacking[0]!r}, lack the attribute "
            f"{name!r} and so weigh 1; name another as weight, or pass weight=None"
        )
    return [it[-1].get(name, 1) for it in edges]


def _labelled(
    codes: Array, given: Any, vertices: Labels, edges: Labels, directed: bool, threads: int | None
) -> LabelledGraph:
    """`codes` has the positions of all the sources, and then those of the targets."""
    with _errors.in_labels(vertices.at, edges.at):
        weights = np.ones(len(edges)) if given is None else _by_label.numbers(given, "weights")
        # Floats can be infinite, and can take any new weights. Only huge integers stay as they are.
        floats = weights.astype(np.float64)
        is_exact = weights.dtype.kind == "f" or np.abs(floats).sum() < _EXACT_SUM
        weights = floats if is_exact else weights.astype(f"{weights.dtype.kind}8")
        tails, heads = codes.reshape(2, -1)
        how: dict[str, Any] = {
            "directed": directed,
            "closed_at_max": not is_exact,
            "threads": threads,
        }
        graph = Graph.from_edges(tails, heads, weights, num_vertices=len(vertices), **how)
    return LabelledGraph(graph, vertices, edges, weights)
