"""Exceptions and warnings, in the caller's terms."""

import contextlib
import re
import sys
import traceback
import warnings
from collections.abc import Callable, Iterator, Sequence
from types import FrameType
from typing import Any

import scipy.sparse.csgraph

_UNCHANGED = contextlib.nullcontext()


class NegativeCycleError(scipy.sparse.csgraph.NegativeCycleError, ValueError):  # type: ignore[misc]
    """A source reaches a cycle of negative length.

    `cycle` lists one such cycle: each vertex has an arc to the next, and
    the last to the first. It is empty if the query was for pairs, routes
    or `nearby_each`.
    """

    cycle: Sequence[Any] = ()


class LabelError(ValueError):
    """A label that names no one vertex or edge. The message has it as it was given."""


def _is_ours(frame: FrameType) -> bool:
    return bool(frame.f_globals.get("__package__") == __package__)


def warn(message: str) -> None:
    """A warning that points at the line which called this package."""
    frame, level = sys._getframe(), 1
    while _is_ours(frame) and frame.f_back is not None:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def renumbered(name: str, places: Any) -> contextlib.AbstractContextManager[None]:
    """Within this, an error that names `name[i]` names `name[places[i]]`, unless that is None."""
    if places is None:
        return _UNCHANGED
    return _reworded(rf"\b{name}\[(\d+)\]", lambda it: f"{name}[{places[int(it[1])]}]", int)


def in_labels(
    vertex: Callable[[int], Any], edge: Callable[[int], Any]
) -> contextlib.AbstractContextManager[None]:
    """Within this, an error names vertices and edges by the labels of their positions."""

    def words(found: re.Match[str]) -> str:
        if found[0].startswith("'"):  # A value of the caller's.
            return found[0]
        before, place = found[1] or found[3], int(found[2] or found[4])
        if before == "weights":
            return f"the weight of the edge {edge(place)!r}"
        if before == "potentials":
            return f"the potential of {vertex(place)!r}"
        after = f" to {vertex(int(found[5]))!r}" if found[5] else ""
        return f"{before} {vertex(place)!r}{after}"

    ids = r"(weights|potentials)\[(\d+)\]|\b(vertex|from(?= \d+ to \d)) (\d+)(?: to (\d+))?"
    return _reworded(rf"{ids}|(?<= is )'.*'", words, vertex)


@contextlib.contextmanager
def _reworded(
    pattern: str, words: Callable[[re.Match[str]], str], vertex: Callable[[int], Any]
) -> Iterator[None]:
    """An error from the caller's own code, such as a callback, is left alone."""
    try:
        yield
    except (ValueError, TypeError, OverflowError) as error:
        *_, (origin, _) = traceback.walk_tb(error.__traceback__)
        if _is_ours(origin) and not isinstance(error, LabelError):
            error.args = (re.sub(pattern, words, str(error)),)
            if isinstance(error, NegativeCycleError) and error.cycle:
                error.cycle = [vertex(it) for it in error.cycle]
        raise
