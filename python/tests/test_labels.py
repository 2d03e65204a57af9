"""Graphs from pandas and NetworkX, whose vertices and edges go by their labels."""

import copy
import math
import pickle
import subprocess
import sys
from pathlib import Path

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import sssp

# Each of these could be taken for a position, or for another of them.
LABELS = [2, 0, "0", 1, (0, 1), "a\0b", "a\0c", 2**63 + 1, 2.5]
ends = st.sampled_from(LABELS)
edge_lists = st.lists(st.tuples(ends, ends, st.integers(1, 4)), min_size=1, max_size=14)
CLASSES = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]


def of_frame(theirs):
    """Its graph, and the edge of `theirs` that each row stands for."""
    edges = list(theirs.edges)
    columns = {"from": [it[0] for it in edges], "to": [it[1] for it in edges]}
    index = [f"row {it}" for it in range(len(edges))][::-1]
    frame = pd.DataFrame(columns, index, dtype=object)
    frame["km"] = [theirs.edges[it]["weight"] for it in edges]
    ours = sssp.from_pandas(frame, "from", "to", "km", theirs.is_directed())
    return ours, dict(zip(index, edges, strict=True)).get


def both(edges, kind, as_frame):
    theirs = kind()
    theirs.add_weighted_edges_from(edges)
    ours, edge = of_frame(theirs) if as_frame else (sssp.from_networkx(theirs), lambda it: it)
    return ours, theirs, lambda it: theirs.edges[edge(it)]


def check_searches(ours, theirs, data):
    lengths = dict(nx.all_pairs_dijkstra_path_length(theirs))
    table, nearby = ours.table(), ours.nearby_each(list(theirs), 3)
    for source, row in zip(ours.names, ours.rows(), strict=True):
        expected = {it: lengths[source].get(it, math.inf) for it in theirs}
        tree, reached = ours.tree(source), ours.search(source)
        for found in (ours.distances(source), tree.distances, row):
            assert dict(found.items()) == expected
        assert dict(reached.distances.items()) == lengths[source]
        assert ours.pairs(source, list(theirs)).tolist() == list(expected.values())
        near = {it: length for it, length in expected.items() if length <= 3}
        for found in (ours.nearby(source, 3), nearby[source]):
            assert dict(found.items()) == near
            assert [it for _, it in found.items()] == sorted(near.values())
        for target, route in zip(theirs, ours.route_each(source, list(theirs)), strict=True):
            cell = table.at[source, target] if hasattr(table, "at") else table[source][target]
            assert (
                route == ours.route(source, target) and route.distance == cell == expected[target]
            )
            if cell == math.inf:
                assert route.vertices == tree.path(target) == [] and tree.parents[target] is None
                continue
            for path in (route.vertices, tree.path(target), reached.path(target)):
                assert (path[0], path[-1]) == (source, target)
                assert nx.path_weight(theirs, path, "weight") == cell
            for edges in (route.edges, reached.edges_to(target)):
                assert sum(data(it)["weight"] for it in edges) == cell
            assert tree.sources[target] == source
            assert tree.parents[target] == tree.path(target)[-2:][0]
            assert reached.edges[target] == (reached.edges_to(target) or [None])[-1]


@given(edge_lists, st.sampled_from(CLASSES), st.booleans(), st.integers(0, 3))
def test_every_search_agrees_with_networkx(edges, kind, as_frame, form):
    ours, theirs, data = both(edges, kind, as_frame)
    ours = ours.prepare(routes=True) if form == 1 else ours
    ours = pickle.loads(pickle.dumps(ours)) if form == 2 else ours
    if form == 3:
        ours = ours.reverse()
        turned = theirs.reverse(copy=False) if theirs.is_directed() else theirs
        return check_searches(ours, turned, data)
    check_searches(ours, theirs, data)


@given(edge_lists, st.sampled_from(CLASSES), st.booleans(), st.booleans(), st.randoms())
def test_new_weights_and_flows_speak_of_the_same_edges(edges, kind, as_frame, prepared, random):
    ours, theirs, data = both(edges, kind, as_frame)
    ours = ours.prepare(topology=True) if prepared else ours
    old, before = ours.with_weights({}), ours.pairs(edges[0][0], list(theirs))
    for _ in range(2):
        new = {it: random.randint(1, 9) for it in ours.edges if random.random() < 0.5}
        ours.update_weights(pd.Series(new, dtype=int)[::-1] if as_frame else new)
        for edge, weight in new.items():
            data(edge)["weight"] = weight
    check_searches(ours, theirs, data)
    assert old.pairs(edges[0][0], list(theirs)).tolist() == before.tolist()
    source, target = random.choice(list(theirs)), random.choice(list(theirs))
    flows = ours.flows(amounts={(source, target): 3}, split=True)
    loaded = sum(flow * data(edge)["weight"] for edge, flow in flows.edges.items())
    distance = ours.route(source, target).distance
    assert loaded == pytest.approx(0 if flows.unrouted else 3 * distance)
    assert flows.unrouted == (3 if distance == math.inf else 0)


@given(edge_lists, st.sampled_from(CLASSES[:2]))
def test_betweenness_and_k_routes_are_those_of_networkx(edges, kind):
    ours, theirs, _ = both(edges, kind, False)
    assume(not theirs.has_edge(0, 1))  # NetworkX takes that edge for the node (0, 1), and drops it.
    assert dict(ours.betweenness()) == pytest.approx(
        nx.betweenness_centrality(theirs, weight="weight")
    )
    expected = nx.edge_betweenness_centrality(theirs, weight="weight")
    assert dict(ours.betweenness(edges=True)) == pytest.approx(expected)
    source, target = edges[0][0], edges[-1][1]
    routes = list(ours.routes(source, target))
    expected = set(map(tuple, nx.all_simple_paths(theirs, source, {target})))
    assert {tuple(it.vertices) for it in routes} == expected
    assert all(it.edges == list(nx.utils.pairwise(it.vertices)) for it in routes)
    assert ours.k_routes(source, target, 3) == routes[:3]


@pytest.fixture
def frame():
    columns = {"a": ["2", "1", "3", "1"], "b": ["3", "2", "4", "2"], "km": [10, 7, 100, 1]}
    return pd.DataFrame(columns, index=[3, 2, 1, 0])


@pytest.fixture
def graph(frame):
    return sssp.from_pandas(frame, "a", "b", "km")


def test_it_offers_all_that_a_graph_does(graph):
    plain = {it for it in dir(sssp.Graph.from_edges([0], [1])) if not it.startswith(("_", "from_"))}
    assert plain <= set(dir(graph))


@pytest.mark.parametrize(
    "types",
    ["int64 int64", "int64 uint64", "Int64 Int64", "category category", "object int64", "str str"],
)
def test_ids_of_any_type_stay_exact(types):
    ids = np.array([2**60 + 2, 2**60 + 1, 2**60])
    frame = pd.DataFrame({"u": ids[:2], "v": ids[1:]})
    frame = frame.astype(dict(zip("uv", types.split(), strict=True)))
    for form in (frame, frame.set_index(["u", "v"])):
        route = sssp.from_pandas(form, "u", "v").route(frame.u[0], frame.v[1])
        assert list(map(int, route.vertices)) == ids.tolist() and route.edges == list(form.index)


def test_times_are_labels_too():
    days = pd.date_range("2020-01-01", periods=3) + pd.Timedelta(1)
    graph = sssp.from_pandas(pd.DataFrame({"u": days[:2], "v": days[1:]}), "u", "v")
    assert graph.distances(days[:1].to_numpy())[days[2]] == 2 and graph.route(
        *days[:2]
    ).vertices == [*days[:2]]


def test_huge_integers_stay_exact_beside_infinity():
    theirs = nx.DiGraph([("a", "b", {"weight": 2**60}), ("b", "c", {"weight": 1})])
    for graph in sssp.from_networkx(theirs), of_frame(theirs)[0]:
        assert graph.distances("a")["c"] == graph.route("a", "c").distance == 2**60 + 1
        assert graph.distances("b")["a"] == graph.route("b", "a").distance == math.inf
        ahead = graph.reverse().distances("b")
        assert graph.search("a", "b", potentials=ahead).path("b") == ["a", "b"]
        graph.update_weights([2**60 + 1, math.inf])
        assert graph.pairs("a", ["b", "c"]).tolist() == [2**60 + 1, math.inf]


def test_a_graph_of_integers_takes_fractions_and_closed_edges(graph):
    graph.update_weights({0: math.inf, 3: 0.5})
    assert graph.route("1", "3") == (7.5, ["1", "2", "3"], [2, 3])
    assert graph.with_weights([1, 2, 3, 4]).distances("1")["4"] == 6


def test_an_undirected_edge_may_be_given_either_way_round():
    graph = sssp.from_networkx(nx.MultiGraph([("a", "b"), ("a", "b")]))
    graph.update_weights({("b", "a", 0): 5})
    assert graph.route("b", "a").edges == [("b", "a", 1)]
    assert graph.flows().edges["b", "a", 1] == graph.flows().edges["a", "b", 1] == 2


def test_a_refused_update_changes_nothing(graph):
    with pytest.raises(ValueError, match="the weight of the edge 1 is NaN"):
        graph.update_weights({3: 99, 1: np.nan})
    assert graph.with_weights({}).distances("1")["4"] == graph.distances("1")["4"] == 111


def test_demand_and_potentials_are_matched_by_label(graph):
    demand = pd.DataFrame({"4": [1, 2], "3": [4, 8]}, index=["2", "1"])
    expected = {3: 15, 2: 0, 1: 3, 0: 10}
    for flows in (
        graph.flows(amounts=demand),
        graph.flows(["1", "2"], ["3", "4"], demand),
        graph.flows(amounts=demand.stack()),
        graph.flows(["2", "1"], ["4", "3"], demand.to_numpy()),
        graph.flows(list("2211"), list("4343"), pd.Series([1, 4, 2, 8]), paired=True),
    ):
        assert flows.edges.to_dict() == expected and flows.vertices["2"] == 10
    ahead = graph.reverse().distances("3")[::-1]
    assert graph.search("1", "3", potentials=ahead).distances.to_dict() == {"1": 0, "2": 1, "3": 11}


def test_weights_are_read_as_networkx_reads_them():
    theirs = nx.MultiGraph([(1, 2, {"km": 5}), (1, 2, {"km": 3, "shut": True}), (2, 3, {})])
    theirs.add_node("alone")
    with pytest.warns(UserWarning, match=r"1 of the 3 edges, such as \(2, 3, 0\), lack"):
        assert sssp.from_networkx(theirs, "km").route(3, 1) == (
            4,
            [3, 2, 1],
            [(3, 2, 0), (2, 1, 1)],
        )
    with pytest.raises(ValueError, match="no edge has the attribute 'kms'; the first one has 'km'"):
        sssp.from_networkx(theirs, "kms")

    def open_km(u, v, parallel):
        return min((it.get("km", 1) for it in parallel.values() if "shut" not in it), default=None)

    for weight in (open_km, None):
        found = sssp.from_networkx(theirs, weight).distances(1)
        assert found == nx.shortest_path_length(theirs, 1, weight=weight) | {"alone": math.inf}
    assert sssp.from_networkx(nx.path_graph(3)).distances(0) == {0: 0, 1: 1, 2: 2}
    assert sssp.from_networkx(nx.Graph()).table() == {}


def test_labels_survive_saving(frame, tmp_path):
    theirs = nx.MultiGraph([((0, 1), "0"), ("0", 0), (0, 2.5), ("0", (0, 1))])
    indexed = frame.rename_axis("id").set_index("km", append=True)
    path = tmp_path / "saved"
    for graph in sssp.from_networkx(theirs), sssp.from_pandas(indexed, "a", "b", "km").reverse():
        graph.prepare(topology=True).save(path)
        opened, first, last = sssp.LabelledGraph.open(path), graph.edges[0], graph.names[-1]
        for it in graph, opened:
            it.update_weights({first: 0.25})
        assert opened.route_each(last, graph.names) == graph.route_each(last, graph.names)
        assert str(opened.betweenness(edges=True)) == str(graph.betweenness(edges=True))
    with pytest.warns(UserWarning, match="LabelledGraph.open"):
        sssp.Graph.open(path).save(path)
    with pytest.raises(ValueError, match="no labels"):
        sssp.LabelledGraph.open(path)
    with pytest.raises(TypeError, match="pickle the graph"):
        sssp.from_networkx(nx.Graph([(frozenset(), 1)])).save(path)


def test_the_stored_sample_opens():
    graph = sssp.LabelledGraph.open(Path(__file__).parents[2] / "tests/files/saved/1-labels.sssp")
    graph.update_weights({("b", 0): 2})
    assert graph.route(7, (1, "x")) == (2.5, [7, "7", (1, "x")], [("b", 0), ("a", 1)])


def test_errors_speak_of_labels(frame, graph):
    def made(**columns):
        return sssp.from_pandas(frame.assign(**columns), "a", "b", "km")

    loop, nowhere = made(b=list("1242"), km=[0, 7, 1, 0]), dict.fromkeys("1234", 0)
    gaps = pd.DataFrame({"3": [1], "4": [None]}, ["1"], dtype="Int64")
    cases = {
        "no vertex 1, but one of the label '1'": lambda: graph.distances(1),
        r"no vertex \(5, 6\)": lambda: graph.distances((5, 6)),
        "no edge 'vertex 3'": lambda: graph.update_weights({"vertex 3": 1}),
        "booleans": lambda: graph.distances(frame.km > 5),
        "booleans are": lambda: sssp.from_networkx(nx.path_graph(2)).distances([False, True]),
        "edge 1 is 'from 9 to 17'": lambda: graph.update_weights({1: "from 9 to 17"}),
        "edge 1 is given twice": lambda: graph.update_weights(pd.Series([5, 6, 7], [1, 0, 1])),
        "one index": lambda: graph.flows(frame.a, frame.b, frame.km[::-1], paired=True),
        "from '2' to '3' is nan": lambda: graph.flows("2", None, gaps),
        "from '1' to '4' is nan": lambda: graph.flows(amounts=gaps),
        "names no column": lambda: sssp.from_pandas(frame, "a", "b", frame.km),
        "seconds": lambda: made(km=pd.to_timedelta(frame.km)),
        "to_directed": lambda: sssp.from_networkx(nx.path_graph(2), lambda u, v, _: v),
        "2 sources and 1 targets": lambda: graph.pairs(["1", "2"], ["3"]),
        "no column 'c'; it has 'a', 'b', 'km'": lambda: sssp.from_pandas(frame, "a", "c"),
        "row 2 has nothing in 'b'": lambda: made(b=["3", None, "4", "2"]),
        "row 1 has nothing in 'a'": lambda: made(a=[1, 2, np.nan, 4], b=[1.0] * 4),
        "edge 2 is NaN": lambda: made(km=[1, np.nan, 1, 1]),
        "edge 2 is '7'": lambda: made(km=[1, "7", 1, 1]),
        "edge 1 is missing": lambda: graph.update_weights({1: None}),
        "edge 3 is -1": lambda: made(km=[-1, 1, 1, 1]).flows(),
        "3 weights for 4 edges": lambda: graph.update_weights([1, 2, 3]),
        "vertex '3' does not fit": lambda: made(km=[2**62] * 4).distances("1"),
        "from '.' to '.' can go round a cycle of length 0 at vertex '.'": loop.betweenness,
        "amount from '1' to '3' is -2": lambda: graph.flows(amounts={("1", "3"): -2}),
        "beside both": lambda: graph.flows(amounts=np.ones((4, 4))),
        "potential of '4' is missing": lambda: graph.search(
            "1", potentials=dict.fromkeys("123", 0)
        ),
        "edge 2 is 7.*of '1' is 9.*of '2' is 0": lambda: graph.search(
            "1", potentials=nowhere | {"1": 9}
        ),
        "vertex '1' was not reached": lambda: graph.search("3").path("1"),
    }
    for words, call in cases.items():
        with pytest.raises((ValueError, TypeError, OverflowError), match=words):
            call()
    with pytest.raises(sssp.NegativeCycleError, match="through vertex '.'") as caught:
        made(b=list("1242"), km=[-9, 7, 1, 1]).distances("1")
    assert sorted(caught.value.cycle) == ["1", "2"]


def test_an_error_of_the_callers_is_not_reworded(graph):
    def progress(*_):
        raise ValueError("vertex 0")

    with pytest.raises(ValueError, match="^vertex 0$"):
        graph.distances("1", progress=progress)


def test_rows_of_one_label_get_a_warning_and_no_weight_by_it(frame):
    frame.index = [0, 1, 1, 2]
    with pytest.warns(UserWarning, match="reset_index"):
        graph = sssp.from_pandas(frame, "a", "b", "km")
    graph.update_weights(frame.km * 2)
    with pytest.raises(ValueError, match="several rows have the label 1"):
        graph.update_weights({1: 5})
    with pytest.raises(ValueError, match="several rows"):
        graph.update_weights(frame.km.iloc[[0, 2, 1, 3]])
    assert graph.distances("1")["4"] == 222


def test_a_column_of_numbers_beside_one_of_numerals_gets_a_warning():
    with pytest.warns(UserWarning, match="2 and '2' are two vertices"):
        graph = sssp.from_pandas(pd.DataFrame({"u": [1, 2], "v": ["2", "3"]}), "u", "v")
    assert graph.distances(1).to_dict() == {1: 0, 2: math.inf, "2": 1, "3": math.inf}


def test_answers_are_plain_dictionaries_or_series_of_their_own(graph):
    line = sssp.from_networkx(nx.path_graph([10, 20]))
    assert pd.DataFrame({"hops": line.distances(10)}).hops.to_dict() == {10: 0, 20: 1}
    assert line.table([10, 10], [20, 20]) == {10: {20: 1}}
    graph.distances("1").index.name = "mine"
    copy.copy(graph).update_weights({3: 99})
    assert graph.names.name is None and graph.with_weights({}).route("2", "3").distance == 10
    assert graph.route("2", "3").distance == 10


@pytest.mark.parametrize(
    "absent, script",
    [
        ("pandas", "import networkx; g = sssp.from_networkx(networkx.path_graph('ab'))"),
        ("networkx", "import pandas; g = sssp.from_pandas(pandas.DataFrame([['a', 'b']]), 0, 1)"),
    ],
)
def test_either_package_may_be_absent(absent, script):
    script = f"import sys; sys.modules['{absent}'] = None; import sssp; {script}"
    subprocess.run(
        [sys.executable, "-c", f"{script}; assert g.distances('a')['b'] == 1"], check=True
    )
