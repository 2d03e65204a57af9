"""Living in an interpreter: borrowed memory, threads, signals and processes."""

import gc
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import tracemalloc
import warnings
import weakref
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
import scipy.sparse
from numpy.testing import assert_array_equal

from sssp import Graph, csgraph

# Far more work than a test could wait for, in a small answer.
endless = Graph.betweenness


def peak_bytes(call):
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_arrays_are_not_copied(large):
    limit = large.indices.nbytes // 2
    assert peak_bytes(lambda: Graph(large).distances(0)) < limit
    assert peak_bytes(lambda: csgraph.dijkstra(large, indices=0)) < limit
    assert peak_bytes(lambda: Graph(large, copy=True)) > limit


def test_a_map_is_copied_only_if_another_process_could_write_to_it(large, tmp_path):
    np.save(tmp_path / "offsets", large.indptr), np.save(tmp_path / "targets", large.indices)
    files = [tmp_path / "offsets.npy", tmp_path / "targets.npy"]
    read_only, shared = (
        Graph.from_csr(*(np.load(it, mmap_mode=mode) for it in files)) for mode in ("r", "r+")
    )
    assert peak_bytes(lambda: read_only.distances(0)) < large.indices.nbytes // 2
    assert peak_bytes(lambda: shared.distances(0)) > large.indices.nbytes


def test_arrays_live_as_long_as_the_graph():
    targets = np.array([1])
    graph, watch = Graph.from_csr([0, 1, 1], targets), weakref.ref(targets)
    del targets
    gc.collect()
    assert watch() is not None and graph.distances(0).tolist() == [0, 1]
    del graph
    assert watch() is None


def test_a_write_between_calls_is_seen_unless_the_graph_has_a_copy(large):
    graph, copy = Graph(large), Graph(large, copy=True)
    before = graph.distances(0)
    large.data *= 2
    assert_array_equal(graph.distances(0), 2 * before)
    large.indices[7] = 2**31 - 1
    with pytest.raises(ValueError, match=r"have been changed: targets\[7\]"):
        graph.distances(0)
    assert_array_equal(copy.distances(0), before)


@pytest.mark.parametrize("dtype", ["u1", "i2", "f8", ">f8"])
@pytest.mark.parametrize("whole", [True, False])
def test_sorting_a_matrix_in_place_changes_no_distance(dtype, whole):
    matrix = scipy.sparse.csr_array(([50, 1], [2, 1], [0, 2, 2, 2]), (3, 3))
    matrix.data = matrix.data.astype(dtype)
    arrays = matrix.indptr, matrix.indices, matrix.data
    graph = Graph(matrix) if whole else Graph.from_csr(*arrays)
    matrix.indices[:], matrix.data[:] = [1, 2], [1, 50]
    assert graph.distances(0).tolist() == [0, 1, 50]


@pytest.mark.parametrize("kind", [list, np.int16, np.int32])
def test_weights_are_borrowed_beside_any_targets(kind):
    targets, weights = kind([2, 1]), np.array([50.0, 1])
    graph = Graph.from_csr([0, 2, 2, 2], targets, weights)
    weights *= 2
    if kind is not list:
        targets[:], weights[:] = [1, 2], [2, 100]
    assert graph.distances(0).tolist() == [0, 2, 100]


def test_a_matrix_that_has_new_arrays_gets_a_warning(large):
    graph, copy = Graph(large), Graph(large, copy=True)
    large.check_format()
    before = graph.distances(0)
    large.data = 2 * large.data
    with pytest.warns(UserWarning, match="new arrays"):
        assert_array_equal(graph.distances(0), before)
    assert_array_equal(copy.distances(0), before)


class Meddler:
    """An argument that breaks a matrix whenever it is converted."""

    def __init__(self, matrix, value):
        self.matrix, self.value = matrix, value

    def get(self, *_):
        self.matrix.indices[:] = 2**31 - 1
        return self.value

    __bool__ = __float__ = __fspath__ = __index__ = __int__ = get


MEDDLING = {
    "nearest_targets": lambda m, g, at: g.search(0, [1, 2], nearest_targets=Meddler(m, 1)),
    "k": lambda m, g, at: g.k_routes(0, 1, Meddler(m, 1)),
    "routes": lambda m, g, at: g.prepare(routes=Meddler(m, True)),
    "path": lambda m, g, at: g.save(Meddler(m, str(at / "saved"))),
    "split": lambda m, g, at: g.flows([0], [1], split=Meddler(m, True)),
    "directed": lambda m, g, at: g.betweenness(directed=Meddler(m, True), cutoff=0),
    "limit": lambda m, g, at: csgraph.dijkstra(m, indices=0, limit=Meddler(m, 9.0)),
    "min_only": lambda m, g, at: csgraph.dijkstra(m, indices=0, min_only=Meddler(m, True)),
    "predecessors": lambda m, g, at: csgraph.johnson(m, True, 0, Meddler(m, True)),
    "source": lambda m, g, at: csgraph.yen(m, Meddler(m, 0), 1, 1),
}


@pytest.mark.parametrize("argument", MEDDLING)
def test_an_argument_is_converted_before_the_arrays_are_checked(large, argument, tmp_path):
    with pytest.raises(ValueError, match=r"targets\[0\] is 2147483647"):
        MEDDLING[argument](large, Graph(large), tmp_path)


def test_a_warning_is_shown_before_the_arrays_are_checked(large):
    large.data[0] = -1e-9
    with warnings.catch_warnings(), pytest.raises(ValueError, match="2147483647"):
        warnings.simplefilter("always")
        warnings.showwarning = Meddler(large, None).get
        csgraph.dijkstra(large, indices=0)


@pytest.mark.parametrize("dtype", ["f8", "i4"])
@pytest.mark.parametrize("array", ["indptr", "indices"])
def test_a_broken_matrix_is_refused(large, array, dtype):
    large.data = large.data.astype(dtype)
    getattr(large, array)[7] = 2**31 - 1
    with pytest.raises(ValueError, match="2147483647"):
        csgraph.dijkstra(large, indices=0)


def test_a_callback_that_writes_cannot_reach_the_search(large):
    graph = Graph(large)
    expected = graph.distances(0)
    got = graph.distances(0, progress=lambda *_: large.indices.fill(2**31 - 1))
    assert_array_equal(got, expected)


def test_a_signal_handler_that_writes_cannot_reach_the_search(large):
    graph, calls = Graph(large), []

    def handler(*_):
        large.indices.fill(2**31 - 1)
        calls.append(1)
        if len(calls) == 3:
            raise TimeoutError

    old = signal.signal(signal.SIGVTALRM, handler)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.3, 0.1)
    try:
        with pytest.raises(TimeoutError):
            endless(graph)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, old)


def test_a_thread_that_writes_cannot_reach_the_search(large):
    expected, good = csgraph.dijkstra(large, indices=[0, 1]), large.indices[:8].copy()
    stop = threading.Event()

    def scribble():
        while not stop.wait(0.001):
            large.indices[:8] = 2**31 - 1
            stop.wait(0.001)
            large.indices[:8] = good

    thread, answers = threading.Thread(target=scribble), 0
    thread.start()
    try:
        while answers < 10:
            with suppress(ValueError):
                assert_array_equal(csgraph.dijkstra(large, indices=[0, 1]), expected)
                answers += 1
    finally:
        stop.set()
        thread.join()


def test_another_thread_runs_during_a_search_and_ctrl_c_ends_it(large):
    graph, go = Graph(large, copy=True), threading.Event()
    thread = threading.Thread(
        target=lambda: (go.wait(), threading.Event().wait(0.2), os.kill(os.getpid(), signal.SIGINT))
    )
    old = signal.signal(signal.SIGINT, signal.default_int_handler)
    thread.start()
    with pytest.raises(KeyboardInterrupt) as caught:
        go.set()
        endless(graph)
    thread.join()
    signal.signal(signal.SIGINT, old)
    assert caught.traceback[-1].name == "load" and graph.distances(0)[0] == 0


def test_progress_is_told_on_the_calling_thread_and_may_stop_the_call(large):
    seen = []

    def progress(done, total):
        seen.append((threading.get_ident(), done <= total))
        if len(seen) == 3:
            raise LookupError

    with pytest.raises(LookupError):
        endless(Graph(large, copy=True, threads=2), progress=progress)
    assert seen == [(threading.get_ident(), True)] * 3


@pytest.mark.skipif(sys.platform != "linux", reason="it counts threads in /proc")
def test_threads_sets_the_size_of_the_pool():
    script = """
import os, numpy, sssp
before = len(os.listdir("/proc/self/task"))
for threads in (1, 5):
    sssp.Graph.from_edges(range(10**5), range(1, 10**5 + 1), threads=threads).table(range(32))
    print(len(os.listdir("/proc/self/task")) - before)
"""
    one, five = map(int, subprocess.check_output([sys.executable, "-c", script]).split())
    assert one == 0 and five in (4, 5)


@pytest.mark.skipif(sys.platform != "linux", reason="it reads the threads' times in /proc")
@pytest.mark.parametrize("batch", ["route_each", "nearby_each"])
def test_a_batch_runs_on_the_pool(large, batch):
    def ticks_of_other_threads():
        others = set(os.listdir("/proc/self/task")) - {str(threading.get_native_id())}
        times = [Path(f"/proc/self/task/{it}/stat").read_text().split()[13] for it in others]
        return sum(map(int, times))

    def progress(*_):
        if ticks_of_other_threads() > before + 20:
            raise TimeoutError

    # These searches are too small to share, so only whole ones keep another thread busy.
    graph = Graph(large[:4000, :4000] + large[4000:8000, :4000].T, copy=True, threads=2)
    sources = np.random.default_rng(3).integers(4000, size=1 << 20)
    second, before = sources[::-1] if batch == "route_each" else 0.5, ticks_of_other_threads()
    with pytest.raises(TimeoutError):
        while True:
            getattr(graph, batch)(sources, second, progress=progress)
            assert ticks_of_other_threads() > before


DAEMONS = {
    "in a long call": "graph.table([0] * 10**6, [0, 999], progress=lambda *_: begun.set())",
    "between short calls": "while True: graph.table([0], [999]); begun.set()",
    "between single searches": "while True: graph.distances(0); begun.set()",
    "between routes": "while True: graph.route_each(0, [9, 99]); begun.set()",
    "in a callback": "graph.table(range(999), progress=lambda *_: (begun.set(), time.sleep(0.05)))",
}


@pytest.mark.parametrize("place", DAEMONS)
def test_the_interpreter_may_exit_while_a_daemon_is(place):
    # The exit is slow, so that the daemon asks for the GIL before it is over.
    script = f"""
import sys, threading, time, sssp
class Slow:
    def __del__(self, sleep=time.sleep): sleep(0.3)
sys.modules["slow"] = Slow()
graph, begun = sssp.Graph.from_edges(range(999), range(1, 1000)), threading.Event()
def work():
    {DAEMONS[place]}
threading.Thread(target=work, daemon=True).start()
assert begun.wait(100)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_a_child_process_answers(large, method):
    graph = Graph(large, threads=2)
    expected = graph.table(range(4))
    with multiprocessing.get_context(method).Pool(1) as pool:
        assert_array_equal(pool.apply_async(graph.table, [range(4)]).get(120), expected)


def test_a_forked_child_uses_the_graph_that_it_inherits(large):
    graph = Graph(large, copy=True, threads=2)
    expected = graph.table(range(4))
    child = multiprocessing.get_context("fork").Process(
        target=lambda: assert_array_equal(graph.table(range(4)), expected), daemon=True
    )
    child.start()
    child.join(120)
    assert child.exitcode == 0
