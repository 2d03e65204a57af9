"""Columns of numbers or of objects, as callers give them."""

import itertools
import numbers
from collections.abc import Collection, Iterable
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _native

Array: TypeAlias = NDArray[Any]
Ids: TypeAlias = NDArray[np.uint64]


def unmasked(values: ArrayLike, name: str) -> Array:
    """`np.asarray`, which by itself would drop a mask and keep what lay under it."""
    if isinstance(values, np.ma.MaskedArray) and (mask := np.ma.getmaskarray(values)).any():
        raise ValueError(f"{name}[{mask.argmax()}] is masked; fill it in, or drop it")
    return np.asarray(values)


def column(values: ArrayLike, name: str, *, integers: bool) -> Array:
    """A packed array of a type that the library takes: `values` itself, if it is one."""
    array = unmasked(values, name)
    if array.ndim != 1:
        raise ValueError(f"{name} has {array.ndim} dimensions, and must have 1")
    if array.dtype == object and array.size:
        array = real_numbers(array, name)
    kind, size = array.dtype.kind, array.dtype.itemsize
    if kind not in ("iu" if integers else "biuf") or size > 8:
        if array.size == 0:
            return np.empty(0, np.int32)
        wanted = "integers" if integers else "real numbers of at most 64 bits"
        hint = "; convert them to seconds" if kind == "m" else ""
        raise TypeError(f"{name} has the type {array.dtype}, and must hold {wanted}{hint}")
    flags = array.flags
    if size >= 4 and array.dtype.isnative and flags.c_contiguous and flags.aligned:
        return array
    return np.array(array, dtype=f"{kind.replace('b', 'u')}{max(size, 4)}", order="C")


def real_numbers(items: Collection[Any], name: str) -> Array:
    """Python's numbers as 64-bit integers if all are whole, and else as floats."""
    kinds, real = set(map(type, items)), (numbers.Real, Decimal, np.bool_)
    if not all(issubclass(kind, real) for kind in kinds):
        at, item = next(it for it in enumerate(items) if not isinstance(it[1], real))
        if is_missing(item):
            raise ValueError(f"{name}[{at}] is missing")
        raise TypeError(f"{name}[{at}] is {item!r}, and must be a number")
    if not all(issubclass(kind, numbers.Integral) for kind in kinds):
        return np.fromiter(items, np.float64, len(items))
    whole = list(map(int, items))
    fits = range(2**64) if min(whole, default=0) >= 0 else range(-(2**63), 2**63)
    if (largest := max(whole, key=abs, default=0)) not in fits:
        raise OverflowError(f"{name}[{whole.index(largest)}] is {largest}, beyond 64 bits")
    return np.array(whole, np.uint64 if largest >= 2**63 else np.int64)


def is_missing(item: object) -> bool:
    """Whether this is None, a masked entry, NaN, NaT or pandas's NA."""
    if item is None or item is np.ma.masked or type(item).__name__ in ("NAType", "NaTType"):
        return True
    return isinstance(item, float | np.generic) and bool(item != item)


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


def ids(values: ArrayLike, count: int, name: str, kind: str = "vertices") -> Ids:
    """A flat copy of ids, each of which must be below `count`."""
    found = column(unmasked(values, name).ravel(), name, integers=True).copy()
    if found.size and (found.min() < 0 or found.max() >= count):
        at = np.flatnonzero((found < 0) | (found >= count))[0]
        raise ValueError(f"{name}[{at}] is {found[at]}, and there are {count} {kind}, from 0")
    return found.astype(np.uint64, copy=False)


def objects(items: Iterable[Any]) -> Array:
    """One dimension of objects, even if they are tuples."""
    return np.fromiter(items, object)


def number(items: Array) -> tuple[Array, Array]:
    """Numbers objects in the order in which they first occur. Returns also the distinct ones."""
    firsts = np.empty(len(items), np.int64)
    if not _native.number_texts(items, firsts):
        places: dict[Any, int] = {}
        firsts = np.fromiter(map(places.setdefault, items, itertools.count()), np.int64)
    is_first = firsts == np.arange(len(items))
    return (is_first.cumsum() - 1).take(firsts), items[is_first]
