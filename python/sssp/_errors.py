"""The one exception that is not built in."""

from collections.abc import Sequence

import scipy.sparse.csgraph


class NegativeCycleError(scipy.sparse.csgraph.NegativeCycleError, ValueError):  # type: ignore[misc]
    """A source reaches a cycle of negative length."""

    cycle: Sequence[int] = ()
    """One such cycle: each vertex has an arc to the next, and the last to the first.
    It is empty if the query was for pairs or a route."""
