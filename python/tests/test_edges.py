"""Edge lists: what `from_edges` takes, and how answers speak of its rows."""

import pickle

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from sssp import Graph

rows = st.lists(st.tuples(st.integers(0, 5), st.integers(0, 5), st.integers(1, 9)), min_size=1)
changes = st.lists(st.tuples(st.integers(0, 99), st.integers(1, 9)), max_size=3)
FORMS = {
    "plain": lambda graph: graph,
    "for topology": lambda graph: graph.prepare(topology=True),
    "pickled": lambda graph: pickle.loads(pickle.dumps(graph)),
    "reversed twice": lambda graph: graph.reverse().reverse(),
}


@given(rows, st.booleans(), st.sampled_from(list(FORMS)), changes)
def test_routes_flows_and_new_weights_go_by_the_rows(rows, directed, form, changes):
    tails, heads, weights = np.array(rows).T.copy()
    how = {"num_vertices": 6, "directed": directed}
    graph = FORMS[form](Graph.from_edges(tails, heads, weights, **how))
    for row, weight in changes:
        weights[row % len(rows)] = weight
        second = graph.with_weights(weights)
        graph.update_weights(weights, [row % len(rows)])
        assert_array_equal(second.table(), graph.table())
    expected = Graph.from_edges(tails, heads, weights, **how).table()
    assert_array_equal(graph.table(), expected)
    reached = graph.search(0)
    for target in reached.vertices:
        route = graph.route(0, target)
        steps = zip(route.vertices, route.vertices[1:], route.edges, strict=False)
        for tail, head, row in steps:
            assert (tail, head) in [(tails[row], heads[row]), (heads[row], tails[row])][
                : 2 - directed
            ]
        flows = graph.flows([0], [target], [[2]]).edges
        lengths = weights[route.edges].sum(), weights[reached.edges_to(target)].sum()
        assert (*lengths, flows @ weights / 2) == (expected[0, target],) * 3


def test_parallel_rows_stay_apart_and_survive_saving(tmp_path):
    Graph.from_edges([1, 0, 0], [2, 1, 1], [1, 5, 3], directed=False).save(tmp_path / "saved")
    graph = Graph.open(tmp_path / "saved")
    assert [it.edges.tolist() for it in graph.k_routes(2, 0, 5)] == [[0, 2], [0, 1]]
    assert graph.betweenness(edges=True, normalized=False).tolist() == [2, 0, 2]
    distance, _, arcs = graph.route(0, 2)
    with pytest.raises(ValueError, match="only `edges`"):
        graph.update_weights([1, 5, 9], arcs=arcs)
    graph.update_weights([1, 5, 9], [2])
    assert (distance, graph.route(0, 2).distance) == (4, 6)


def test_an_error_names_the_row_and_leaves_the_weights():
    with pytest.raises(ValueError, match=r"weights\[0\] is NaN"):
        Graph.from_edges([2, 0, 1], [0, 1, 2], [np.nan, 1, 1])
    graph = Graph.from_edges([2, 0, 1], [0, 1, 2], [-1.0, 1, 1])
    for call in (lambda: graph.k_routes(0, 2, 2), lambda: next(graph.routes(0, 2)), graph.flows):
        with pytest.raises(ValueError, match=r"weights\[0\] is -1"):
            call()
    graph.update_weights([1, 1, 1], [0])
    with pytest.raises(ValueError, match=r"weights\[1\] is NaN"):
        graph.update_weights([1, np.nan, 7], [1, 2])
    graph.update_weights([2, 1, 1], [0])
    assert graph.distances(0).tolist() == [0, 1, 2]


@pytest.mark.parametrize("ids", [[0, 42_000], np.repeat([0, 1, 5000], 1000)])
def test_ids_that_leave_most_vertices_unused_get_a_warning(ids):
    with pytest.warns(UserWarning, match=f"makes {max(ids) + 1} vertices.*from_pandas"):
        Graph.from_edges(ids, ids[::-1])
    assert Graph.from_edges(ids, ids[::-1], num_vertices=50_000).num_vertices == 50_000
    assert Graph.from_edges(range(0, 6000, 3), range(3, 6003, 3)).num_vertices == 6001


@pytest.mark.parametrize("kind", [list, lambda it: np.array(it, object), pd.Series])
@pytest.mark.parametrize("ends", [([0, "a"], ["a", "0"]), ([0, 0], ["a", "0"])])
def test_integers_among_strings_get_a_warning(kind, ends):
    with pytest.warns(UserWarning, match="mix numbers with strings"):
        assert Graph.from_edges(*map(kind, ends)).names == ("0", "a")


@pytest.mark.parametrize(
    "column",
    [
        ["a", None],
        ["a", float("nan")],
        [0, None],
        [0, np.nan],
        pd.Series(["a", None]),
        pd.Series(["a", None], dtype="string"),
        pd.Series([0, None], dtype="Int64"),
        np.ma.masked_array([0, 1], [False, True]),
        np.ma.masked_array(["a", "b"], [False, True]),
    ],
)
def test_a_missing_end_is_refused(column):
    with pytest.raises(ValueError, match=r"targets\[1\] is (missing|masked)"):
        Graph.from_edges([0, 1], column)


def test_no_mask_is_dropped():
    masked, graph = np.ma.masked_array([1, 1], [False, True]), Graph.from_edges([0, 1], [1, 0])
    for call in (
        lambda: Graph.from_edges([0, 1], [1, 0], masked),
        lambda: Graph.from_edges([0, 1], [1, 0], [1, None]),
        lambda: Graph.from_csr([0, 1, 2], [1, 0], masked),
        lambda: graph.update_weights(masked),
        lambda: graph.distances(masked),
        lambda: graph.pairs(0, masked),
        lambda: graph.flows([0, 1], [1, 0], masked, paired=True),
    ):
        with pytest.raises(ValueError, match=r"\[1\] is (missing|masked)"):
            call()
