"""Fast, exact, parallel shortest paths.

`sssp.csgraph` has SciPy's functions. `sssp.Graph` is for asking more than one question of a graph.
"""

from . import csgraph
from ._errors import NegativeCycleError
from ._graph import Graph
from ._native import VERSION as __version__
from ._results import Flows, Nearby, Reached, Route, Tree

__all__ = [
    "Flows",
    "Graph",
    "Nearby",
    "NegativeCycleError",
    "Reached",
    "Route",
    "Tree",
    "__version__",
    "csgraph",
]
