"""Vertices that are given by name."""

import numpy as np

from . import _columns, _errors, _native
from ._columns import Array
from ._run import DEFAULT


class _Number(int):
    """A name that is a number, and not its vertex's position. A query that is given one warns."""

    __slots__ = ()

    def __reduce__(self) -> tuple[type[int], tuple[int]]:
        return int, (int(self),)


def listed(names: _native.Names, vertices: int) -> tuple[int | str, ...]:
    each = enumerate(map(names.name, range(vertices)))
    return tuple(it if isinstance(it, str) or it == at else _Number(it) for at, it in each)


def warn_of_numbers(given: object) -> None:
    """Warns if what stands for positions came out of `listed`."""
    items = given if isinstance(given, list | tuple) else [given]
    if _Number in set(map(type, items)):
        name = next(it for it in items if isinstance(it, _Number))
        _errors.warn(
            f"{name} is from `names`, but in a query an integer is a position; for the vertex of "
            f"that name, pass '{name}' or graph.index({name})"
        )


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
    """Numbers the strings in two columns, as the reader of a table does."""
    both = np.empty(2 * len(sources), object)
    both[::2], both[1::2] = sources, targets
    codes, distinct = _columns.number(both)
    if not all(map(str.strip, distinct)):
        raise ValueError("a name in the columns is blank")
    # The library makes names only by reading them: here from a table with two in each row.
    cells = [name.replace('"', '""') for name in distinct]
    cells += cells[: len(cells) % 2]
    table = ('"%s","%s"\n' * (len(cells) // 2) % tuple(cells)).encode()
    options = {"format": "csv", "header": False, "numeric_names": False, "separator": ","}
    names = _native.read(table, options, DEFAULT)[1]
    if len(names) != len(distinct):
        raise ValueError("two names differ only in the spaces round them, or in their Unicode form")
    if isinstance(names.name(0), int):  # Numbers are sorted, and other names keep their order.
        codes = np.array([find(names, name) for name in distinct]).take(codes)
    return names, codes[::2], codes[1::2]
