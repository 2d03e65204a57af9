"""The labels in a saved graph. `docs/saved.md` defines their form, for all later releases."""

import base64
import json
from typing import Any

import numpy as np

from ._columns import Array, objects
from ._graph import Graph
from ._labels import Labels, PandasLabels


def encode(vertices: Labels, edges: Labels, weights: Array) -> bytes:
    little = weights.astype(weights.dtype.newbyteorder("<"))
    stored = {
        "vertices": _described(vertices),
        "edges": _described(edges),
        "weights": base64.b64encode(little.tobytes()).decode(),
    }
    return json.dumps(stored, default=_plain, separators=(",", ":")).encode()


def decode(text: bytes, graph: Graph) -> tuple[Labels, Labels, Array]:
    """The labels of the vertices and of the edges, and the weight of each edge."""
    try:
        stored = json.loads(text)
        vertices, edges = _labels("vertex", stored["vertices"]), _labels("edge", stored["edges"])
        little = np.frombuffer(base64.b64decode(stored["weights"]), graph.dtype.newbyteorder("<"))
        weights = graph._weights(little.astype(graph.dtype))
        if (len(vertices), len(edges)) != (graph.num_vertices, len(weights)):
            raise ValueError("they are not as many as the vertices and the edges")
    except (KeyError, TypeError, ValueError) as error:
        raise ValueError(f"the saved graph's labels make no sense: {error}") from error
    return vertices, edges, weights


def _described(labels: Labels) -> dict[str, Any]:
    described = {"labels": labels.items.tolist(), "either_way": labels.either_way}
    if isinstance(labels, PandasLabels):
        described["index_names"] = list(labels.index.names)
    return described


def _plain(label: object) -> object:
    if isinstance(label, np.integer | np.floating | np.bool_):
        return label.item()
    raise TypeError(
        f"the label {label!r} is no string, number or tuple of those, so it cannot be saved; "
        "pickle the graph instead"
    )


def _labels(kind: str, described: dict[str, Any]) -> Labels:
    items = list(map(_hashable, described["labels"]))
    if "index_names" not in described:
        return Labels(kind, objects(items), bool(described["either_way"]))
    import pandas

    names = list(map(_hashable, described["index_names"]))
    if len(names) > 1:
        return PandasLabels(kind, pandas.MultiIndex.from_tuples(items, names=names))
    # Pandas would round integers that stand beside floats.
    dtype = None if set(map(type, items)) in ({int}, {float}) else object
    return PandasLabels(kind, pandas.Index(items, dtype, name=names[0], tupleize_cols=False))


def _hashable(stored: Any) -> Any:
    return tuple(map(_hashable, stored)) if isinstance(stored, list) else stored
