import inspect
import warnings

import numpy as np
import pytest
import scipy.sparse
import scipy.sparse.csgraph as theirs
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

from sssp import csgraph as ours

NAMES = ["dijkstra", "bellman_ford", "johnson", "shortest_path"]
FORMS = {
    **{form: lambda it, form=form: it.asformat(form) for form in "csr csc coo lil dok".split()},
    "bsr": lambda it: it.tobsr(),
    "dia": lambda it: it.todia(),
    "matrix": scipy.sparse.csr_matrix,
    "dense": lambda it: it.toarray(),
    "masked": lambda it: np.ma.masked_array(it.toarray(), it.toarray() == 3),
}
TYPES = "f8 f4 i8 i4 i2 i1".split()


@st.composite
def questions(draw, weights, types):
    """A matrix, with unsorted rows, loops and entries stored twice, and what to ask of it."""
    vertices = draw(st.integers(1, 9))
    vertex = st.integers(0, vertices - 1)
    rows = [draw(st.lists(st.tuples(vertex, weights), max_size=4)) for _ in range(vertices)]
    arcs = [arc for row in rows for arc in row]
    data = np.array([weight for _, weight in arcs], float).astype(draw(st.sampled_from(types)))
    targets = np.array([target for target, _ in arcs], np.int32)
    offsets = np.cumsum([0, *map(len, rows)], dtype=np.int32)
    matrix = scipy.sparse.csr_array((data, targets, offsets), (vertices, vertices))
    source = st.integers(-vertices, vertices - 1)
    options = {
        "directed": draw(st.booleans()),
        "indices": draw(st.none() | source | st.lists(source, max_size=4)),
        "return_predecessors": draw(st.booleans()),
        "unweighted": draw(st.sampled_from([False, False, True])),
    }
    return FORMS[draw(st.sampled_from(["csr"] * 4 + list(FORMS)))](matrix), options


def answer(module, name, matrix, options):
    try:
        result = getattr(module, name)(matrix.copy(), **options)
    except theirs.NegativeCycleError:
        return ()
    return result if options["return_predecessors"] else (result,)


def check_parents(matrix, options, distances, parents):
    """Each parent offers its child's distance, and following parents ends at a source."""
    vertices = matrix.shape[0]
    csr = theirs._validation.validate_graph(matrix.copy(), True, dense_output=False)
    tails = np.repeat(np.arange(vertices), np.diff(csr.indptr))
    weights = np.ones(len(tails)) if options["unweighted"] else csr.data
    arcs = list(zip(tails, csr.indices, weights, strict=True))
    arcs += [] if options["directed"] else [(head, tail, weight) for tail, head, weight in arcs]
    for row, before in zip(*(it.reshape(-1, vertices) for it in (distances, parents)), strict=True):
        tight = {(tail, head) for tail, head, weight in arcs if row[tail] + weight == row[head]}
        for vertex in np.flatnonzero(before >= 0):
            assert (before[vertex], vertex) in tight
            for _ in range(vertices):
                vertex = before[vertex] if before[vertex] >= 0 else vertex
            assert before[vertex] == -9999 and row[vertex] == 0


def compare(name, matrix, options):
    got, expected = (answer(module, name, matrix, options) for module in (ours, theirs))
    assert [(it.shape, it.dtype) for it in got] == [(it.shape, it.dtype) for it in expected]
    if got:
        assert_array_equal(got[0], expected[0])
    for ids, expected_ids in zip(got[1:], expected[1:], strict=True):
        assert_array_equal(ids == -9999, expected_ids == -9999)
    if len(got) > 1:
        check_parents(matrix, options, *got[:2])


@settings(max_examples=400)
@given(
    questions(st.floats(0, 20) | st.integers(0, 3), [*TYPES, "u1", "u4", "u8", "?"])
    | questions(st.sampled_from([0, 1, 2.5, np.inf, np.nan]), ["f8"]),
    st.sampled_from([np.inf, 0, 2, 7.5]),
    st.booleans(),
)
def test_dijkstra_answers_as_scipy_does(question, limit, min_only):
    matrix, options = question
    compare("dijkstra", matrix, options | {"limit": limit, "min_only": min_only})


@pytest.mark.filterwarnings("ignore:Graph has negative weights")
@settings(max_examples=400)
@given(questions(st.integers(-2, 9), TYPES), st.sampled_from(["bellman_ford", "johnson"]))
def test_negative_weights_are_answered_as_scipy_does(question, name):
    compare(name, *question)


@pytest.mark.parametrize("directed", [True, False])
def test_a_large_graph_gets_scipys_answer_bit_for_bit(large, directed, monkeypatch):
    # With no ties the parents are the same too. The rows are made to take several blocks.
    monkeypatch.setattr("sssp._run._BLOCK_ENTRIES", 3 * large.shape[0])
    options = {"directed": directed, "return_predecessors": True}
    got, expected = (it.dijkstra(large, indices=range(7), **options) for it in (ours, theirs))
    assert_array_equal(got, expected)


@pytest.mark.parametrize("name", NAMES)
def test_signatures_are_scipys(name):
    mine, scipys = (
        [
            (it.name, it.default)
            for it in inspect.signature(getattr(module, name)).parameters.values()
        ]
        for module in (ours, theirs)
    )
    assert mine == scipys


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize(
    "matrix, indices",
    [
        (np.ones((2, 3)), None),
        (np.ones(3), None),
        (scipy.sparse.csr_array((2, 3)), None),
        (np.ones((2, 2)), 2),
        (np.ones((2, 2)), [-3]),
    ],
)
def test_what_scipy_refuses_is_refused(name, matrix, indices):
    for module in (theirs, ours):
        with pytest.raises(ValueError):
            getattr(module, name)(matrix, indices=indices)


def test_a_bad_limit_or_method_is_named():
    with pytest.raises(ValueError, match="limit must be >= 0"):
        ours.dijkstra(np.ones((2, 2)), limit=-1)
    with pytest.raises(ValueError, match="unrecognized method 'X'"):
        ours.shortest_path(np.ones((2, 2)), "X")


def test_a_cycle_out_of_reach_fails_only_johnson():
    matrix = np.array([[0, 0, 0], [0, 0, 1], [0, -2, 0]])
    assert_array_equal(ours.bellman_ford(matrix, indices=0), [0, np.inf, np.inf])
    for function in (ours.johnson, ours.shortest_path):
        with pytest.raises(theirs.NegativeCycleError):
            function(matrix, indices=0)


def test_dijkstra_warns_of_a_negative_weight_and_is_right():
    matrix = np.array([[0, 1, 2, 0], [0, 0, 0, 9], [0, -2, 0, 0], [0, 0, 0, 0]])
    with pytest.warns(UserWarning, match="Graph has negative weights"):
        distances, parents = ours.dijkstra(matrix, indices=0, limit=5, return_predecessors=True)
    assert_array_equal(distances, [0, 0, 2, np.inf])
    assert_array_equal(parents, [-9999, 2, 0, -9999])


def test_a_masked_array_may_have_no_mask():
    assert_array_equal(ours.shortest_path(np.ma.masked_array([[0, 0], [2, 0]])), [[0, 0], [2, 0]])


@pytest.mark.parametrize("dtype", "i4 u4 i8 u8 f4 f8".split())
def test_an_arc_from_the_source_wins_a_tie(dtype):
    matrix = scipy.sparse.csr_array(np.array([[0, 1, 1, 0], [0] * 4, [0] * 4, [1, 2, 3, 0]], dtype))
    for module in (ours, theirs):
        parents = module.dijkstra(matrix, indices=3, return_predecessors=True)[1]
        assert_array_equal(parents, [3, 3, 0, -9999])


def test_an_empty_graph_has_an_empty_answer():
    assert ours.shortest_path(scipy.sparse.csr_array((0, 0))).shape == (0, 0)


def test_the_input_is_not_changed():
    matrix = scipy.sparse.csr_array(([2, np.nan, 1], [1, 0, 1], [0, 3, 3]), (2, 2))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert_array_equal(ours.shortest_path(matrix, overwrite=True, indices=0), [0, 1])
    assert_array_equal(matrix.data, [2, np.nan, 1])


def test_integers_that_are_stored_twice_are_summed_in_a_copy():
    matrix = scipy.sparse.csr_array(([2, 7, 1], [1, 0, 1], [0, 3, 3]), (2, 2))
    assert_array_equal(ours.dijkstra(matrix, indices=0), [0, 3])
    assert_array_equal((matrix.data, matrix.indices), [[2, 7, 1], [1, 0, 1]])


def test_other_names_are_scipys():
    assert ours.connected_components is theirs.connected_components
    assert not hasattr(ours, "no_such_name")


def test_a_star_import_gives_all_of_scipys_names():
    names = {}
    exec("from sssp.csgraph import *", names)
    assert set(theirs.__all__) <= set(names) and names["yen"] is ours.yen
