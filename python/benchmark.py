"""Times whole Python calls against SciPy's, with igraph, NetworKit and rustworkx if installed.

Usage: benchmark.py [--repeats N] [FILE]...

Each FILE is a DIMACS .gr or a SNAP edge list, plain or gzipped; an edge list gets random weights
from 1 to 255. For each, it also times borrowing, and making a graph from names.
With no FILE, it times a graph of 100 vertices and Isomap's all-pairs step.
The other libraries are timed on graphs of their own, which are made before the clock starts.
"""

import argparse
import importlib.util
import os
import statistics
import time
import timeit
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse
import scipy.sparse.csgraph
import scipy.spatial

import sssp

# From a list of sources to their rows, in which no path is anything over 1e300.
Solver = Callable[[list[int]], Any]


def with_igraph(matrix: Any) -> Solver:
    import igraph

    coo = matrix.tocoo()
    graph = igraph.Graph(matrix.shape[0], np.c_[coo.row, coo.col].tolist(), directed=True)
    weights = coo.data.tolist()
    return lambda sources: graph.distances(sources, weights=weights, algorithm="dijkstra")


def with_networkit(matrix: Any) -> Solver:
    import networkit

    coo = matrix.tocoo()
    graph = networkit.Graph(matrix.shape[0], weighted=True, directed=True)
    graph.addEdges((coo.data, (coo.row.astype(np.uint64), coo.col.astype(np.uint64))))
    return lambda sources: networkit.distance.SPSP(graph, sources).run().getDistances(True)


def with_rustworkx(matrix: Any) -> Solver:
    import rustworkx

    coo, graph = matrix.tocoo(), rustworkx.PyDiGraph()
    graph.add_nodes_from(range(matrix.shape[0]))
    graph.add_edges_from(list(zip(coo.row.tolist(), coo.col.tolist(), coo.data, strict=True)))
    lengths = rustworkx.digraph_dijkstra_shortest_path_lengths
    return lambda sources: [lengths(graph, source, float) for source in sources]


PEERS = {"igraph": with_igraph, "networkit": with_networkit, "rustworkx": with_rustworkx}


def as_row(row: Any, source: int, vertices: int) -> Any:
    if hasattr(row, "items"):
        reached = {**dict(row.items()), source: 0}
        row = [reached.get(vertex, np.inf) for vertex in range(vertices)]
    return np.where(np.asarray(row) > 1e300, np.inf, row)


def race(title: str, solvers: dict[str, Solver], lists: list[list[int]]) -> None:
    """Prints the median time of each solver over the lists of sources, taking them in turn.

    The other libraries take long, and get only the first third of the lists.
    """
    times: dict[str, list[float]] = {name: [] for name in solvers}
    for index, sources in enumerate(lists):
        expected = None
        for name, solve in solvers.items():
            if name in PEERS and 3 * index >= len(lists):
                continue
            start = time.perf_counter()
            rows = solve(sources)
            times[name].append(time.perf_counter() - start)
            if expected is None:
                expected = rows[-1].copy()
            elif not np.array_equal(as_row(rows[-1], sources[-1], len(expected)), expected):
                raise SystemExit(f"{title}: {name} disagrees with SciPy")
            del rows
    gain = statistics.median(times["SciPy"]) / statistics.median(times["sssp"])
    print(f"{title}: {gain:.1f}x. {medians(times)}", flush=True)


def medians(times: dict[str, list[float]]) -> str:
    cells = (f"{name} {1000 * statistics.median(it):.4g}" for name, it in times.items())
    return f"Milliseconds: {', '.join(cells)}"


def solvers_for(matrix: Any, peers: list[str], directed: bool = True) -> dict[str, Solver]:
    solvers: dict[str, Solver] = {
        "SciPy": lambda sources: scipy.sparse.csgraph.dijkstra(matrix, directed, sources),
        "sssp": lambda sources: sssp.csgraph.dijkstra(matrix, directed, sources),
    }
    both = matrix if directed else matrix.maximum(matrix.T)
    return solvers | {name: PEERS[name](both) for name in peers}


def read(path: Path, rng: np.random.Generator) -> Any:
    if ".gr" in path.suffixes:
        tails, heads, weights = np.loadtxt(path, int, ["c", "p"], usecols=(1, 2, 3), unpack=True)
    else:
        tails, heads = np.loadtxt(path, int, unpack=True)
        weights = rng.integers(1, 256, len(tails))
    names, ends = np.unique(np.r_[tails, heads], return_inverse=True)
    arcs, first = np.unique(ends[: len(tails)] * len(names) + ends[len(tails) :], return_index=True)
    cells = (arcs // len(names)).astype(np.int32), (arcs % len(names)).astype(np.int32)
    return scipy.sparse.csr_array((weights[first].astype(float), cells), (len(names),) * 2)


def time_names(title: str, matrix: Any, repeats: int, rng: np.random.Generator) -> None:
    """Prints the median time to make a graph from shuffled rows whose ends are strings."""
    import pandas

    coo, order = matrix.tocoo(), rng.permutation(matrix.nnz)
    makers: dict[str, Callable[[Any], object]] = {
        "from_pandas": lambda it: sssp.from_pandas(it, "u", "v", "w"),
        "from_edges": lambda it: sssp.Graph.from_edges(it.u, it.v, it.w),
    }
    times: dict[str, list[float]] = {name: [] for name in makers}
    for name, make in list(makers.items()) * repeats:
        # New strings each time, since Python keeps the hash of one that it has seen.
        tails, heads = ([f"node{it}" for it in ends[order]] for ends in (coo.row, coo.col))
        frame = pandas.DataFrame({"u": tails, "v": heads, "w": coo.data[order]})
        start = time.perf_counter()
        make(frame)
        times[name].append(time.perf_counter() - start)
    print(f"{title}: {medians(times)}", flush=True)


def time_borrowing(title: str, matrix: Any) -> None:
    """Prints the median time of a route of no arcs, which is all overhead."""
    own, borrowed = sssp.Graph(matrix, copy=True), sssp.Graph(matrix)
    calls: dict[str, Callable[[], object]] = {
        "own arrays": lambda: own.route(0, 0),
        "borrowed": lambda: borrowed.route(0, 0),
        "copied": lambda: borrowed.route(0, 0, progress=lambda done, total: None),
    }
    times = {name: timeit.repeat(call, number=1, repeat=200) for name, call in calls.items()}
    print(f"{title}: {medians(times)}", flush=True)


def swiss_roll(points: int, neighbours: int, rng: np.random.Generator) -> Any:
    """The graph of nearest neighbours that Isomap searches, on its usual example."""
    angle = 1.5 * np.pi * (1 + 2 * rng.random(points))
    cloud = np.c_[angle * np.cos(angle), 21 * rng.random(points), angle * np.sin(angle)]
    lengths, nearest = scipy.spatial.KDTree(cloud).query(cloud, range(2, neighbours + 2))
    offsets = np.arange(points + 1, dtype=np.int32) * neighbours
    arrays = np.ravel(lengths), np.ravel(nearest).astype(np.int32), offsets
    return scipy.sparse.csr_array(arrays, (points, points))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE")
    parser.add_argument("--repeats", type=int, default=3, help="runs of each long call")
    parser.add_argument("--peers", nargs="*", choices=PEERS, help="the default is all installed")
    args, rng = parser.parse_args(), np.random.default_rng(1)
    peers = (
        [it for it in PEERS if importlib.util.find_spec(it)] if args.peers is None else args.peers
    )
    # NetworKit's idle threads would spin on the cores that the next contender needs.
    os.environ["OMP_WAIT_POLICY"] = "passive"
    for path in args.files:
        matrix = read(path, rng)
        # A source outside the largest component may reach nothing, and would time no search.
        labels = scipy.sparse.csgraph.connected_components(matrix, connection="strong")[1]
        core = np.flatnonzero(labels == np.bincount(labels).argmax())
        solvers = solvers_for(matrix, peers)
        for count, repeats in ((1, 5 * args.repeats), (64, args.repeats)):
            lists = [rng.choice(core, count, replace=False).tolist() for _ in range(repeats)]
            race(f"{path.name}, {count} sources", solvers, lists)
        time_borrowing(f"{path.name}, a route of no arcs", matrix)
        if importlib.util.find_spec("pandas"):
            time_names(f"{path.name}, from names", matrix, args.repeats, rng)
    if not args.files:
        solvers = solvers_for(swiss_roll(100, 6, rng), peers)
        race("100 vertices, 1 source", solvers, [[it] for it in range(100)] * args.repeats)
        race("100 vertices, all pairs", solvers, [list(range(100))] * 30 * args.repeats)
        solvers = solvers_for(swiss_roll(3000, 10, rng), peers, directed=False)
        race("Isomap, 3000 points", solvers, [list(range(3000))] * args.repeats)


if __name__ == "__main__":
    main()
