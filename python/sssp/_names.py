"""Vertices that are given by name."""

import csv
import io

import numpy as np

from . import _native
from ._arrays import Array
from ._run import DEFAULT


def are_text(values: Array) -> bool:
    """Whether an array holds names, as NumPy's strings or as Python's."""
    kind = values.dtype.kind
    return kind in "UT" or kind == "O" and all(isinstance(it, str) for it in values.flat)


def find(names: _native.Names | None, name: str) -> int:
    vertex = None if names is None else names.find(name)
    if vertex is None:
        raise ValueError(f"the graph has no vertex of the name {name!r}")
    return vertex


def number(sources: Array, targets: Array) -> tuple[_native.Names, Array, Array]:
    """Numbers the names in two columns, as the reader of a table does."""
    rows = zip(sources.tolist(), targets.tolist(), strict=False)
    distinct = dict.fromkeys(name for row in rows for name in row)
    if not all(map(str.strip, distinct)):
        raise ValueError("a name in the columns is blank")
    # The library makes names only by reading them: here from a table with a loop at each.
    table = io.StringIO()
    csv.writer(table, quoting=csv.QUOTE_ALL).writerows((name, name) for name in distinct)
    options: dict[str, object] = {"format": "csv", "header": False, "numeric_names": False}
    _, names, _ = _native.read(table.getvalue().encode(), options | {"separator": ","}, DEFAULT)
    ids = {name: find(names, name) for name in distinct}
    if len(names) != len(ids):
        raise ValueError("two names differ only in the spaces round them, or in their Unicode form")
    tails, heads = (np.array([ids.get(name, -1) for name in it]) for it in (sources, targets))
    return names, tails, heads
