"""How a call runs: on which threads, and who hears of its progress."""

import functools
import operator
import os
from collections.abc import Callable
from typing import TypeAlias

from . import _native

Progress: TypeAlias = Callable[[int, int], object] | None
Run: TypeAlias = tuple[_native.Context | None, Progress]

DEFAULT: Run = (None, None)

# A block of rows has about this many entries: enough to hide the cost of a call, and little memory.
_BLOCK_ENTRIES = 1 << 23
_CPUS = os.cpu_count() or 1

# Graphs share a pool for each number of threads.
_context = functools.lru_cache(maxsize=8)(_native.Context)


def run_on(threads: int | None, progress: Progress = None) -> Run:
    if threads is None:
        return None, progress
    if operator.index(threads) < 1:
        raise ValueError(f"threads is {threads}, and must be 1 or more, or None")
    return _context(threads), progress


def blocks(rows: int, columns: int, threads: int | None = None) -> list[slice]:
    """Cuts the rows of a batch into blocks, each with work for every thread."""
    step = max(_BLOCK_ENTRIES // max(columns, 1), threads or _CPUS)
    return [slice(start, start + step) for start in range(0, rows, step)]
