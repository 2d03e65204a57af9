"""What callers give by label: weights, potentials and demand."""

import math
from collections.abc import Mapping, Sized
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _columns, _errors
from ._columns import Array
from ._labels import Labels

Places = NDArray[np.int64]


def has_labels(given: object) -> bool:
    """Whether this is a mapping, or a series of pandas."""
    return isinstance(given, Mapping) or _is_of_pandas(given)


def _is_of_pandas(given: object) -> bool:
    return hasattr(given, "keys") and hasattr(given, "to_numpy")


def numbers(values: Any, name: str) -> Array:
    """A column of numbers. Those of a list are not rounded to one type before they are seen."""
    values = values if hasattr(values, "__array__") else _columns.objects(values)
    return _columns.column(values, name, integers=False)


def _exactly(values: Any, dtype: np.dtype[Any], name: str) -> Array:
    """For integers, infinity becomes the mark that closes an edge or a vertex."""
    if dtype.kind != "f":
        values = [np.iinfo(dtype).max if _is_infinite(it) else it for it in values]
        values = [int(it) if isinstance(it, float) and it.is_integer() else it for it in values]
    return _columns.exactly(numbers(values, name), dtype, name)


def _is_infinite(value: object) -> bool:
    return isinstance(value, float | np.floating) and value == math.inf


def _entries(
    given: Any, labels: Labels, dtype: np.dtype[Any], name: str
) -> tuple[Places | None, Array]:
    """The positions that a mapping or a series names, or None for all in order, and its values."""
    if labels.are(given.keys()):
        return None, _exactly(given, dtype, name)
    places = np.fromiter(map(labels.find, given.keys()), np.int64)
    with _errors.renumbered(name, places):
        values = _exactly(given.values() if isinstance(given, Mapping) else given, dtype, name)
        order = places.argsort()
        twice = (np.diff(places[order]) == 0) & (values[order][1:] != values[order][:-1])
        if twice.any():
            raise ValueError(f"{name}[{order[twice.argmax()]}] is given twice, and the two differ")
    return places, values


def weights(given: Any, edges: Labels, dtype: np.dtype[Any]) -> tuple[Places | None, Array]:
    """The edges that get new weights, or None for all, and those weights."""
    if has_labels(given):
        return _entries(given, edges, dtype, "weights")
    if len(given := given if isinstance(given, Sized) else list(given)) != len(edges):
        raise ValueError(
            f"there are {len(given)} weights for {len(edges)} edges; to change only some, pass a "
            "mapping from edges to weights"
        )
    return None, _exactly(given, dtype, "weights")


def potentials(given: Any, vertices: Labels, dtype: np.dtype[Any]) -> Array:
    if not has_labels(given):
        raise TypeError("potentials must be a mapping or a series, with an entry for each vertex")
    places, values = _entries(given, vertices, dtype, "potentials")
    if places is None:
        return values
    ordered, is_given = np.empty(len(vertices), dtype), np.zeros(len(vertices), bool)
    ordered[places], is_given[places] = values, True
    if not is_given.all():
        raise ValueError(f"potentials[{is_given.argmin()}] is missing")
    return ordered


def demand(
    sources: Any, targets: Any, amounts: Any, paired: bool, vertices: Labels
) -> tuple[Places, Places, Array | None, bool]:
    """The sources, the targets and the amounts of `flows`, and whether they are a list of pairs."""
    is_named = sources is not None or targets is not None
    if hasattr(amounts, "columns") and not paired:
        sources = amounts.index if sources is None else sources
        targets = amounts.columns if targets is None else targets
        starts, ends = vertices.find_all(sources), vertices.find_all(targets)
        if is_named:
            amounts = amounts.reindex(index=vertices.at(starts), columns=vertices.at(ends))
    elif has_labels(amounts) and not is_named:
        pairs, paired = list(amounts.keys()), True
        if not all(isinstance(it, tuple) and len(it) == 2 for it in pairs):
            raise ValueError(
                "with no sources or targets, amounts must have (source, target) as keys"
            )
        starts, ends = (vertices.find_all([it[end] for it in pairs]) for end in (0, 1))
        amounts = list(amounts.values()) if isinstance(amounts, Mapping) else amounts
    elif amounts is not None and (
        sources is None or targets is None or isinstance(amounts, Mapping)
    ):
        raise ValueError(
            "amounts must be an array beside both sources and targets, or by themselves a frame or "
            "a mapping from (source, target)"
        )
    else:
        everywhere = np.arange(len(vertices))
        starts = everywhere if sources is None else vertices.find_all(sources)
        ends = everywhere if targets is None else vertices.find_all(targets)
    if _is_of_pandas(amounts):
        beside = (it.index for it in (sources, targets) if _is_of_pandas(it))
        if paired and not all(map(amounts.index.equals, beside)):
            raise ValueError("the series of sources, targets and amounts must have one index")
        amounts = amounts.astype(np.float64)
    if amounts is not None:
        amounts = np.array(_columns.unmasked(amounts, "amounts"), np.float64)
        _check_amounts(amounts, starts, ends, paired, vertices)
    return starts, ends, amounts, paired


def _check_amounts(
    amounts: Array, starts: Places, ends: Places, paired: bool, vertices: Labels
) -> None:
    shape = (len(starts),) if paired else (len(starts), len(ends))
    is_bad = ~(amounts >= 0) | np.isinf(amounts)
    if amounts.shape == shape and len(ends) == shape[-1] and is_bad.any():
        at = np.unravel_index(is_bad.argmax(), shape)
        source, target = vertices.at(starts[at[0]]), vertices.at(ends[at[-1]])
        raise ValueError(
            f"the amount from {source!r} to {target!r} is {amounts[at]}, and must be finite and 0 "
            "or more"
        )
