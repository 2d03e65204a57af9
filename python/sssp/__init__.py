"""Fast, exact, parallel shortest paths.

sssp.from_pandas, sssp.from_networkx
    A graph whose vertices and edges go by your own labels.
sssp.Graph
    A graph whose vertices are numbered from 0, from a sparse matrix, from
    arrays or from a file.
sssp.csgraph
    SciPy's functions, for one question of a matrix.
"""

from . import csgraph
from ._errors import NegativeCycleError
from ._foreign import from_networkx, from_pandas
from ._graph import Graph
from ._labelled import LabelledGraph
from ._labelled_results import LabelledFlows, LabelledReached, LabelledRoute, LabelledTree
from ._native import VERSION as __version__
from ._results import Flows, Nearby, Reached, Route, Tree

__all__ = [
    "Flows",
    "Graph",
    "LabelledFlows",
    "LabelledGraph",
    "LabelledReached",
    "LabelledRoute",
    "LabelledTree",
    "Nearby",
    "NegativeCycleError",
    "Reached",
    "Route",
    "Tree",
    "__version__",
    "csgraph",
    "from_networkx",
    "from_pandas",
]
