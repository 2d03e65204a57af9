import errno
import pickle
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse.csgraph
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_array_equal

import sssp
from sssp import Graph

CSR = [0, 2, 3, 3], [1, 2, 2], [4, 9, 3]
edge_lists = st.lists(
    st.tuples(st.integers(0, 7), st.integers(0, 7), st.integers(0, 9)), min_size=1
)


def all_pairs(edges, directed):
    dense = np.full((8, 8), np.inf)
    for tail, head, weight in edges:
        dense[tail, head] = min(dense[tail, head], weight)
    matrix = scipy.sparse.csgraph.csgraph_from_dense(dense, null_value=np.inf)
    return scipy.sparse.csgraph.dijkstra(matrix, directed)


@given(
    edge_lists, st.booleans(), st.sampled_from("i2 i4 u4 i8 u8 f4 f8".split()), st.integers(0, 4)
)
def test_every_query_agrees_with_scipy(edges, directed, dtype, form):
    tails, heads, weights = np.array(edges).T
    graph = Graph.from_edges(tails, heads, weights.astype(dtype), num_vertices=8, directed=directed)
    if form:
        graph = graph.prepare(routes=form > 1, topology=form > 3)
    if form > 2:
        graph = pickle.loads(pickle.dumps(graph))
    expected = all_pairs(edges, directed)

    def check(got, wanted):
        assert_array_equal(np.where(got == graph.unreachable, np.inf, got), wanted)

    assert (graph.table().dtype.kind == "f") == (dtype[0] == "f")
    check(graph.table(), expected)
    check(graph.reverse().table(), expected.T)
    check(np.array(list(graph.rows([3, 1], [0, 5, 5]))), expected[np.ix_([3, 1], [0, 5, 5])])
    check(graph.pairs(np.arange(8)[:, None], np.arange(8)), expected)
    check(graph.distances([0, 1]), expected[:2].min(axis=0))
    check(graph.distances(0, cutoff=4.5), np.where(expected[0] <= 4.5, expected[0], np.inf))
    near = np.flatnonzero(expected[0] <= 6)
    assert_array_equal(graph.nearby(0, 6), (near, expected[0, near]))
    for row, (vertices, distances) in zip(expected, graph.nearby_each(range(8), 6), strict=True):
        assert_array_equal((vertices, distances), (np.flatnonzero(row <= 6), row[row <= 6]))
    tree = graph.tree(0)
    for target, route in enumerate(graph.route_each(0, range(8))):
        assert_array_equal(route.arcs, graph.route(0, target).arcs)
        check(np.array(route.distance, graph.dtype), expected[0, target])
        for path in (tree.path(target), route.vertices.tolist()):
            assert path[:1] + path[-1:] == ([0, target] if expected[0, target] < np.inf else [])
            assert not path or expected[path[:-1], path[1:]].sum() == expected[0, target]


def test_integers_stay_exact():
    graph = Graph.from_edges([0, 1], [1, 2], [2**60, 1])
    assert graph.distances(0).tolist() == [0, 2**60, 2**60 + 1]
    assert graph.nearby(0, np.int64(2**60 + 1)).vertices.tolist() == [0, 1, 2]
    assert graph.distances(0, cutoff=np.inf)[2] == graph.route(0, 2).distance == 2**60 + 1


@pytest.mark.parametrize("dtype", ["i1", "u2", ">i4", "u4", "i8", "u8"])
def test_arrays_of_any_integer_type_and_layout_are_taken(dtype):
    strided = [np.repeat(it, 2).astype(dtype)[::2] for it in CSR]
    unaligned = [np.frombuffer(b"." + it.tobytes(), dtype, offset=1) for it in strided]
    for arrays in (strided, unaligned, [it.copy() for it in strided]):
        assert Graph.from_csr(*arrays).distances(0).tolist() == [0, 4, 7]
        assert Graph.from_csr(*arrays, directed=False).distances(2).tolist() == [7, 3, 0]
    assert Graph.from_csr(*CSR).route(0, 2).arcs.tolist() == [0, 2]


def test_the_zeros_that_fill_a_block_are_no_arcs():
    matrix = scipy.sparse.bsr_array(np.array([[0, 5], [0, 0]]), blocksize=(2, 2))
    assert Graph(matrix).num_arcs == 1 and matrix.nnz == 4


def test_nothing_asked_gives_an_empty_answer():
    graph = Graph.from_csr(*CSR)
    assert graph.table([0], []).shape == (1, 0) and graph.table([]).shape == (0, 3)
    assert graph.pairs([], []).shape == (0,) and not list(graph.rows([]))
    assert graph.route_each([], []) == graph.nearby_each([], 1) == []
    assert Graph.from_edges([], []).num_vertices == 0


@pytest.mark.parametrize("prepared", [False, True])
def test_routes_in_a_batch_are_those_that_come_alone(prepared):
    side, rng = 60, np.random.default_rng(2)
    cells = np.arange(side * side).reshape(side, side)
    tails = np.r_[cells[1:].ravel(), cells[:, 1:].ravel()]
    heads = np.r_[cells[:-1].ravel(), cells[:, :-1].ravel()]
    graphs = [
        Graph.from_edges(tails, heads, tails % 3 + 1, directed=False, threads=threads)
        for threads in (3, 1)
    ]
    many, one = (it.prepare(routes=True) for it in graphs) if prepared else graphs
    sources, targets = rng.integers(side * side, size=(2, 200))
    alone = [one.route(*ends).edges.tolist() for ends in zip(sources, targets, strict=True)]
    assert [it.edges.tolist() for it in many.route_each(sources, targets)] == alone


def test_rows_come_in_order_across_blocks(large):
    graph = Graph(large, copy=True)
    assert [row.argmin() for row in graph.rows(range(200), cutoff=0.5)] == list(range(200))


def test_names_survive_saving_and_pickling(tmp_path):
    names = ["source", 'St "A", north', "#7", "007", "Žižkov", "7"]
    graph = Graph.from_edges(names[:-1], np.array(names[1:], object)).prepare()
    graph.save(tmp_path / "saved")
    for it in (graph, Graph.open(tmp_path / "saved"), pickle.loads(pickle.dumps(graph))):
        assert it.names == tuple(names) and it.index("007") == 3
        assert it.route("source", "7").distance == 5


def test_a_vertex_with_no_name_is_called_by_its_position():
    graph = Graph.from_csr(*CSR)
    assert [graph.index(name) for name in graph.names] == [0, 1, 2]


def test_a_file_is_read_with_its_options(tmp_path):
    (tmp_path / "roads.csv").write_text("from,to,km,minutes\n10,30,1.5,7\n30,20,2,8\n")
    graph = Graph.open(tmp_path / "roads.csv", weight_column="minutes", undirected=True)
    assert graph.names == (10, 20, 30) and graph.distances("20").tolist() == [15, 0, 8]
    with pytest.raises(TypeError, match="no option `colour`"):
        Graph.open(tmp_path / "roads.csv", colour=1)


def test_a_name_that_is_taken_for_a_position_gets_a_warning(tmp_path):
    (tmp_path / "a.gr").write_text("p sp 4 3\na 1 2 1\na 2 3 10\na 3 4 100\n")
    listed = Graph.from_edges(["1", "2", "3"], ["2", "3", "4"], [1, 10, 100])
    for graph in listed, Graph.open(tmp_path / "a.gr"):
        first, second = graph.names[:2]
        with pytest.warns(UserWarning, match=r"is from `names`.*graph.index") as caught:
            assert graph.route(first, second).distance == 10
            graph.table([0, second])
        assert [it.filename for it in caught] == [__file__] * 3
        assert graph.route(str(first), graph.index(second)).distance == 1
        assert type(pickle.loads(pickle.dumps(first))) is int


def test_a_file_error_has_its_number(tmp_path):
    graph, loop, fixed = Graph.from_csr(*CSR), tmp_path / "loop", tmp_path / "fixed"
    loop.symlink_to(loop), fixed.touch(0o444)
    for call, path, number in [
        (Graph.open, tmp_path / "absent", errno.ENOENT),
        (Graph.open, tmp_path, errno.EISDIR),
        (graph.save, tmp_path / "absent/graph", errno.ENOENT),
        (graph.save, tmp_path, errno.EISDIR),
        (graph.save, loop, errno.ELOOP),
        (graph.save, fixed, errno.EACCES),
    ]:
        with pytest.raises(type(OSError(number, "")), match=path.name) as caught:
            call(path)
        assert caught.value.errno == number


def test_paths_start_at_a_zone_and_do_not_pass_through_one(tmp_path):
    head = "<NUMBER OF ZONES> 2\n<NUMBER OF NODES> 4\n<FIRST THRU NODE> 3\n<NUMBER OF LINKS> 4\n"
    head += "<END OF METADATA>\n~ init_node term_node capacity length free_flow_time ;\n"
    links = "1 3 1 1 1 ;\n3 2 1 1 1 ;\n2 4 1 1 1 ;\n3 4 1 5 5 ;\n"
    (tmp_path / "net.tntp").write_text(head + links)
    graph = Graph.open(tmp_path / "net.tntp")
    assert graph.table(["1", "2"], ["2", "4"]).tolist() == [[2, 6], [0, 1]]


def test_a_negative_cycle_is_handed_over():
    with pytest.raises(sssp.NegativeCycleError) as caught:
        Graph.from_edges([0, 1, 2], [1, 2, 1], [1, 1, -2]).distances(0)
    assert sorted(pickle.loads(pickle.dumps(caught.value)).cycle) == [1, 2]


@pytest.mark.parametrize(
    "error, message, call",
    [
        (ValueError, r"targets\[1\]", lambda: Graph.from_csr([0, 2], [0, 5])),
        (ValueError, "offsets", lambda: Graph.from_csr([0, 2, 1], [0])),
        (ValueError, "offsets", lambda: Graph.from_csr([], [])),
        (ValueError, "weights", lambda: Graph.from_csr([0, 1], [0], [1, 2])),
        (ValueError, "NaN", lambda: Graph.from_csr([0, 1], [0], [np.nan])),
        (TypeError, "must hold integers", lambda: Graph.from_csr([0.0, 1.0], [0])),
        (TypeError, "real numbers", lambda: Graph.from_csr([0, 1], [0], [1j])),
        (TypeError, "not a SciPy", lambda: Graph(np.ones((2, 2)))),
        (TypeError, "sssp.from_networkx", lambda: Graph(nx.DiGraph())),
        (TypeError, "sssp.from_pandas", lambda: Graph(pd.DataFrame())),
        (TypeError, "Graph.open", lambda: Graph("roads.gr")),
        (TypeError, "Graph.open", lambda: Graph(Path("roads.gr"))),
        (TypeError, "graph.index", lambda: Graph.from_edges(["a"], ["b"]).tree("a").path("b")),
        (TypeError, "graph.index", lambda: Graph.from_edges(["a"], ["b"]).search(0).edges_to("b")),
        (ValueError, "topology=True", lambda: Graph.from_csr(*CSR).prepare().with_weights(CSR[2])),
        (ValueError, "route_each", lambda: Graph.from_csr(*CSR).route([0, 1], 2)),
        (ValueError, "one length", lambda: Graph.from_edges(["a"], ["b", "c"])),
        (ValueError, "blank", lambda: Graph.from_edges(["a"], [" "])),
        (ValueError, "one length", lambda: Graph.from_edges([0], [1], [1, 2])),
        (ValueError, r"sources\[0\] is -1", lambda: Graph.from_edges([-1], [1])),
        (ValueError, "there may be", lambda: Graph.from_edges([2**40], [1])),
        (ValueError, "threads is 0", lambda: Graph.from_csr(*CSR, threads=0)),
        (ValueError, r"sources\[0\] is 3", lambda: Graph.from_csr(*CSR).distances(3)),
        (TypeError, "must hold integers", lambda: Graph.from_csr(*CSR).distances(0.5)),
        (ValueError, "name 'Oak'", lambda: Graph.from_csr(*CSR).route(0, "Oak")),
        (ValueError, "cutoff", lambda: Graph.from_csr(*CSR).distances(0, cutoff=-1)),
        (OverflowError, "fit", lambda: Graph.from_edges([0, 1], [1, 2], [2**62] * 2).distances(0)),
        (MemoryError, "allocate", lambda: Graph.from_csr(np.zeros(2**23, int), []).table()),
        (FileNotFoundError, "absent", lambda: Graph.open("absent.gr")),
        (OSError, "absent", lambda: Graph.from_csr(*CSR).save("absent/graph")),
    ],
)
def test_bad_input_names_its_fault(error, message, call):
    with pytest.raises(error, match=message):
        call()
