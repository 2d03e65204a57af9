import pickle
import sys

import numpy as np
import pytest
import scipy.sparse
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from sssp import Graph

CSR = [0, 2, 3, 3], [1, 2, 2], [4, 9, 3]
changes = st.lists(st.tuples(st.integers(0, 2), st.sampled_from([0, 1, 7, None])), max_size=4)


@given(changes, st.sampled_from("i4 u4 i8 u8 f4 f8".split()), st.booleans(), st.booleans())
def test_an_updated_graph_answers_as_a_new_one(changes, dtype, copy, pickled):
    weights = np.array(CSR[2], dtype)
    closed = np.inf if weights.dtype.kind == "f" else np.iinfo(dtype).max
    graph = Graph.from_csr(*CSR[:2], weights, copy=copy, closed_at_max=True)
    graph = pickle.loads(pickle.dumps(graph)) if pickled else graph
    for arc, weight in changes:
        weights[arc] = closed if weight is None else weight
        second = graph.with_weights(weights)
        graph.update_weights(weights, [arc])
        floats = np.where(weights == closed, np.inf, weights.astype(float))
        expected = Graph.from_csr(*CSR[:2], floats).tree(0).parents
        assert_array_equal(graph.tree(0).parents, expected)
        assert_array_equal(second.tree(0).parents, expected)
        assert_array_equal(graph.csr()[2], weights)


@pytest.mark.parametrize("pickled", [False, True])
def test_a_graph_that_is_prepared_for_its_topology_takes_new_weights(pickled):
    graph = Graph.from_csr(*CSR).prepare(topology=True)
    graph = pickle.loads(pickle.dumps(graph)) if pickled else graph
    second = graph.with_weights([1, 9, 1])
    graph.update_weights([4, 9, 30], [2])
    assert [it.distances(0)[2] for it in (graph, second)] == [9, 2]
    assert [array.tolist() for array in graph.csr()] == [*CSR[:2], [4, 9, 30]]


def test_an_update_keeps_no_reference_to_the_weights():
    weights = np.array(CSR[2])
    references = sys.getrefcount(weights)
    graph = Graph.from_csr(*CSR[:2], weights)
    graph.update_weights(weights)
    second = graph.with_weights(weights)
    weights[:] = 0
    assert graph.distances(0)[2] == second.distances(0)[2] == 7
    assert sys.getrefcount(weights) == references


@pytest.mark.parametrize(
    ("weights", "arcs", "words"),
    [
        ([1.0, np.nan, 1.0], [1], r"weights\[1\] is NaN"),
        ([1, 1, 2**53 + 1], None, r"weights\[2\] is 9007199254740993"),
        ([1, 1], None, "2 weights for 3 edges"),
        ([1, 1, 1], [0, -1], r"edges\[1\] is -1"),
    ],
)
def test_a_refused_update_names_its_cause_and_changes_nothing(weights, arcs, words):
    graph = Graph.from_csr(*CSR[:2], np.array(CSR[2], float), copy=True)
    with pytest.raises(ValueError, match=words):
        graph.update_weights(weights, arcs)
    assert graph.distances(0).tolist() == [0, 4, 7]


def test_weights_are_refused_if_they_could_go_to_the_wrong_arcs():
    columns = Graph(scipy.sparse.csr_array(CSR[::-1], shape=(3, 3)).tocsc())
    derived = columns.reverse(), columns.prepare().reverse(), pickle.loads(pickle.dumps(columns))
    for graph in columns, *derived, Graph.from_csr(*CSR, directed=False):
        with pytest.raises(ValueError, match="not in the order"):
            graph.update_weights(np.ones(graph.num_arcs))
    assert Graph.from_csr(*columns.csr()).with_weights([4, 5, 3]).distances(0)[2] == 5
    with pytest.raises(ValueError, match="prepared"):
        Graph.from_csr(*CSR).prepare().update_weights(CSR[2])
    with pytest.raises(ValueError, match="prepared"):
        Graph.from_csr(*CSR[:2], np.array(CSR[2], np.int32)).prepare().csr()
    with pytest.raises(TypeError, match="int16"):
        Graph.from_csr(*CSR[:2], np.array(CSR[2], np.int16), closed_at_max=True)


def test_a_pickle_of_release_1_1_opens():
    graph = Graph.__new__(Graph)
    graph.__setstate__(Graph.from_csr(*CSR).__getstate__()[:3])
    assert graph.with_weights([4, 5, 3]).distances(0)[2] == 5


def test_an_update_during_a_call_is_refused():
    graph = Graph.from_csr(*CSR, copy=True)
    with pytest.raises(RuntimeError, match="borrowed"):
        graph.distances(0, progress=lambda *_: graph.update_weights([1, 1, 1]))
    assert graph.distances(0)[2] == 7


def test_a_search_stops_at_the_nearest_target_by_its_potentials():
    graph = Graph.from_csr([0, 2, 3, 3, 3], [1, 2, 3], [1, 2, -1])
    found = graph.search(0, [2, 3], nearest_targets=1, potentials=[0, -1, 0, 0])
    assert found.vertices.tolist() == found.order.tolist() == [0, 1, 3]
    assert found.distances.tolist() == [0, 1, 0] and found.arcs_to(3) == [0, 2]
    with pytest.raises(ValueError, match="2 was not reached"):
        found.arcs_to(2)
    with pytest.raises(ValueError, match=r"weights\[2\] is -1"):
        graph.search(0, potentials=[0, 0, 0, 0])
    with pytest.raises(ValueError, match=r"potentials\[1\] is 0.5"):
        graph.search(0, potentials=[0, 0.5, 0, 0])
    with pytest.raises(ValueError, match="3 potentials"):
        graph.search(0, potentials=[0, 0, 0])
