"""Flows, betweenness and the k shortest routes, against NetworkX and SciPy."""

import itertools
import pickle

import networkx as nx
import numpy as np
import pytest
import scipy.sparse
import scipy.sparse.csgraph
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from sssp import Graph, csgraph

DIAMOND = [0, 2, 3, 4, 4], [1, 2, 3, 3], [1, 1, 1, 1]
ZONES = """<NUMBER OF NODES> 4
<FIRST THRU NODE> 3
<NUMBER OF LINKS> 5
<END OF METADATA>
~ init_node term_node capacity length free_flow_time ;
1 3 1 1 1 ;
3 1 1 1 1 ;
3 2 1 1 1 ;
2 4 1 1 1 ;
3 4 1 1 5 ;
"""
weighted_edges = st.dictionaries(
    st.tuples(st.integers(0, 7), st.integers(0, 7)), st.integers(1, 4), min_size=1
)


def both(edges, directed):
    theirs = nx.DiGraph() if directed else nx.Graph()
    theirs.add_nodes_from(range(1 + max(map(max, edges))))
    theirs.add_weighted_edges_from((*ends, weight) for ends, weight in edges.items())
    columns = zip(*theirs.edges(data="weight"), strict=True)
    return Graph.from_edges(*columns, directed=directed), theirs


@given(weighted_edges, st.booleans(), st.booleans())
def test_betweenness_is_that_of_networkx(edges, directed, normalized):
    ours, theirs = both(edges, directed)
    ours = pickle.loads(pickle.dumps(ours.prepare(topology=True)))
    expected = nx.betweenness_centrality(theirs, normalized=normalized, weight="weight")
    assert_allclose(ours.betweenness(normalized=normalized), list(expected.values()))
    expected = nx.edge_betweenness_centrality(theirs, normalized=normalized, weight="weight")
    expected = [expected[it] for it in theirs.edges]
    assert_allclose(ours.betweenness(edges=True, normalized=normalized), expected)


@given(weighted_edges, st.booleans())
def test_routes_are_all_simple_paths_in_order(edges, directed):
    ours, theirs = both(edges, directed)
    target = ours.num_vertices - 1
    routes = list(ours.routes(0, target))
    paths = [it.vertices.tolist() for it in routes]
    assert sorted(paths) == sorted(nx.all_simple_paths(theirs, 0, target))
    assert [it.distance for it in routes] == sorted(
        nx.path_weight(theirs, it, "weight") for it in paths
    )
    assert [it.vertices.tolist() for it in ours.k_routes(0, target, 20)] == paths[:20]


@given(weighted_edges, st.booleans(), st.booleans())
def test_yen_gives_the_lightest_of_two_ways_once(edges, directed, unweighted):
    dense = np.full((8, 8), np.inf)
    for ends, weight in edges.items():
        dense[ends] = weight
    least = dense if directed else np.minimum(dense, dense.T)
    theirs = nx.DiGraph(np.where(least < np.inf, 1 if unweighted else least, 0))
    lengths = [nx.path_weight(theirs, it, "weight") for it in nx.all_simple_paths(theirs, 0, 7)]
    found = csgraph.yen(dense, 0, 7, 30, directed=directed, unweighted=unweighted)
    assert found.tolist() == sorted(lengths)[:30]


def test_yen_takes_negative_weights_and_no_negative_cycle():
    matrix = scipy.sparse.csr_array([[0, 4, 1, 0], [0, 0, -5, 1], [0, 0, 0, 2], [0, 0, 0, 0]])
    ours = csgraph.yen(matrix, 0, 3, 9, return_predecessors=True)
    theirs = scipy.sparse.csgraph.yen(matrix, 0, 3, 9, return_predecessors=True)
    assert ours[0].tolist() == [1, 3, 5] and ours[1].tolist() == theirs[1].tolist()
    with pytest.raises(csgraph.NegativeCycleError):
        csgraph.yen(matrix, 0, 3, 9, directed=False)


def test_routes_come_lazily_and_refuse_new_weights():
    edges = np.array(nx.convert_node_labels_to_integers(nx.grid_2d_graph(30, 30)).edges)
    graph = Graph.from_csr(*Graph.from_edges(*edges.T, np.ones(len(edges)), directed=False).csr())
    routes = graph.routes(0, 899)
    first = list(itertools.islice(routes, 100))
    assert len({it.arcs.tobytes() for it in first}) == 100 and first[-1].distance == 58
    graph.update_weights(graph.csr()[2] + 1)
    with pytest.raises(RuntimeError, match="weights changed"):
        list(routes)


def test_routes_come_up_to_one_that_is_too_long():
    routes = Graph.from_csr([0, 2, 2, 3], [1, 2, 1], [1, 2**62, 2**62]).routes(0, 1)
    assert next(routes).distance == 1
    with pytest.raises(OverflowError):
        next(routes)


def test_demand_is_a_matrix_or_a_list():
    graph = Graph.from_csr(*DIAMOND)
    arcs, vertices, unrouted = graph.flows(
        [0, 3], [3, 1], np.array([[8, 0], [1, 2]]).T.T, split=True
    )
    assert (arcs.tolist(), vertices.tolist(), unrouted) == ([4] * 4, [0, 4, 4, 0], 2)
    listed = graph.flows([0, 2, 0], [3, 3, 1], [1, 2, 4], paired=True, cutoff=1)
    assert (listed.arcs.tolist(), listed.unrouted) == ([4, 0, 0, 2], 1)
    assert graph.flows().arcs.sum() == 6 and not graph.flows([0], []).arcs.any()
    with pytest.raises(ValueError, match=r"shape \(2,\), and must have \(2, 2\)"):
        graph.flows([0, 1], [2, 3], [1, 1])
    with pytest.raises(ValueError, match=r"amounts\[1\] is NaN"):
        graph.flows([0], [2, 3], [[1, np.nan]])
    with pytest.raises(ValueError, match="no twin"):
        graph.betweenness(directed=False)


def test_no_flow_or_route_passes_through_a_zone(tmp_path):
    (tmp_path / "a.tntp").write_text(ZONES)
    graph = Graph.open(tmp_path / "a.tntp")
    flows = graph.flows(["1"], None, [[1, 2, 4, 8]])
    assert flows.vertices[:4].tolist() == [0, 0, 10, 0] and flows.unrouted == 0
    assert [it.distance for it in graph.k_routes("1", "4", 9)] == [6]
    assert [it.distance for it in graph.k_routes("1", "1", 9)] == [0]
