"""Signatures that fit the 80 columns of `help`, which by itself leaves long ones on one line."""

import inspect
import textwrap
from typing import Any, TypeVar

T = TypeVar("T")

# What is left beside the margins of `help` and a method's name.
_WIDTH = 52


class _Wrapped(inspect.Signature):
    """It keeps its annotations, and prints without them."""

    def __str__(self) -> str:
        bare = [it.replace(annotation=it.empty) for it in self.parameters.values()]
        return textwrap.fill(str(inspect.Signature(bare)), _WIDTH, subsequent_indent=" " * 8)

    def format(self, **_: object) -> str:
        """What `help` calls from Python 3.13 on."""
        return str(self)


def readable(public: T) -> T:
    """Decorates a function, or a class with the methods that it inherits from this package."""
    owners = public.__mro__ if isinstance(public, type) else ()
    ours = [it for it in owners if it.__module__.startswith(f"{__package__}.")]
    members: list[Any] = [public, *(it for owner in ours for it in vars(owner).values())]
    for function in filter(inspect.isfunction, (getattr(it, "__func__", it) for it in members)):
        plain = inspect.signature(function)
        vars(function)["__signature__"] = _Wrapped(
            list(plain.parameters.values()), return_annotation=plain.return_annotation
        )
    return public
