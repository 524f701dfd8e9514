"""``bfs`` on threads gives the tree of one thread, which test_spanning.py holds to Algorithm 2."""

import threading

import numpy as np
import pytest
from hypothesis import given
from scipy.sparse import csgraph

import fasttree as ft
from fasttree._kernels.spanning import parallel_search
from fasttree._spanning import breadth_first
from fasttree._util import workers as threads

from strategies import SHAPES, SPECIAL, build, graphs, path, seeds, shuffled, star

every_count = pytest.mark.parametrize("workers", [1, 2, 3, 8])


@pytest.fixture
def phases(monkeypatch):
    """Lower the thresholds, and list how many threads each phase asks for."""
    asked = []

    def in_parallel(work, tasks, workers):
        asked.append(workers)
        return threads.in_parallel(work, tasks, workers)

    monkeypatch.setattr("fasttree._spanning._THREADED_NODES", 1)
    monkeypatch.setattr(breadth_first, "_NODES_PER_WORKER", 1)
    monkeypatch.setattr(breadth_first, "_LEAST_VOLUME", 1)
    monkeypatch.setattr(parallel_search, "in_parallel", in_parallel)
    return asked


@pytest.fixture(scope="module")
def random_graph():
    return ft.generators.erdos_renyi(3000, 12, rng=0)


@pytest.fixture
def backwards(monkeypatch):
    """Run a phase's parts last to first, which is far quicker than threads for many small steps."""
    monkeypatch.setattr(
        parallel_search, "in_parallel", lambda work, tasks, _: [work(p) for p in reversed(tasks)]
    )


def check_same(graph, workers, least_volume, seed):
    expected = ft.spanning_tree(graph, rng=seed, workers=1)
    parent, order = parallel_search.parallel_bfs(
        graph.indptr, graph.indices, -1, seed, workers, least_volume
    )
    assert np.array_equal(parent, expected.parent)
    assert np.array_equal(order, expected.order)


@every_count
def test_equals_scipy(workers, phases, random_graph):
    order, parent = csgraph.breadth_first_order(random_graph.to_scipy(), 5)
    tree = ft.spanning_tree(random_graph, root=5, workers=workers)
    assert np.array_equal(tree.order, order)
    assert np.array_equal(tree.parent, np.maximum(parent, -1))
    assert set(phases) == {workers} - {1}


@every_count
def test_small_graphs(workers, backwards):
    @given(graphs(), seeds)
    def check(graph, seed):
        # The hub's row is too long for the textbook loop, which would do all the work.
        n = graph.n_nodes + 20
        spokes = [(n - 1, v) for v in range(max(n - 24, 0), n - 1)]
        check_same(build(n, graph.edges().tolist() + spokes), workers, 1, seed)

    check()


@every_count
@pytest.mark.parametrize("name", SPECIAL)
def test_special_graphs(name, workers, backwards):
    check_same(SPECIAL[name], workers, 1, 0)


@every_count
@pytest.mark.parametrize("shape", SHAPES)
def test_shapes(shape, workers, backwards):
    rng = np.random.default_rng(workers)
    for n, least_volume in (700, 1), (2048, 100), (5001, 1500):
        edges = shape(n, rng)
        for graph in (build(n, edges), shuffled(n, edges, rng)):
            check_same(graph, workers, least_volume, n)


@pytest.mark.parametrize("workers", [2, 3, 8])
@pytest.mark.parametrize("shape", SHAPES)
def test_shapes_on_threads(shape, workers):
    rng = np.random.default_rng(workers)
    check_same(shuffled(3001, shape(3001, rng), rng), workers, 800, 0)


@every_count
def test_dense_parts_between_long_paths_in_several_components(workers):
    rng, size = np.random.default_rng(0), 500
    edges = []
    for block in range(6):
        edges += (rng.integers(size // 2, size=(8 * size, 2)) + block * size).tolist()
        # Every third path is a dead end.
        stop = (block + 1) * size - (block % 3 == 2)
        edges += [(v, v + 1) for v in range(block * size + size // 2 - 1, stop)]
    check_same(shuffled(6 * size + 9, edges, rng), workers, 400, 0)


@every_count
def test_rows_too_long_for_a_batch(workers):
    hubs = [(hub, v) for hub in range(5) for v in range(5 + 400 * hub, 2000 + 400 * hub)]
    for graph in star(3000), build(9000, hubs + [(v, v + 1) for v in range(3500, 8999)]):
        for seed in range(3):
            check_same(graph, workers, 1000, seed)


def test_a_small_or_thin_graph_starts_no_thread(monkeypatch, random_graph):
    thin = path(10**6)
    monkeypatch.setattr(threading.Thread, "start", lambda _: pytest.fail("a thread was started"))
    for graph in random_graph, thin:
        assert ft.spanning_tree(graph, rng=0, workers=8).n_nodes == graph.n_nodes


def test_workers_limits_the_conversion(monkeypatch):
    limits = []

    def as_graph(edges):
        limits.append(threads.as_workers(None))
        return ft.as_graph(edges)

    monkeypatch.setattr("fasttree._spanning.as_graph", as_graph)
    ft.spanning_tree([(0, 1)], workers=5)
    assert limits == [5]


@pytest.mark.parametrize(("workers", "error"), [(0, ValueError), (1.5, TypeError)])
def test_bad_workers(workers, error):
    with pytest.raises(error, match="workers"):
        ft.spanning_tree(path(3), workers=workers)


@pytest.mark.parametrize("error", [KeyboardInterrupt, MemoryError])
def test_an_error_in_any_phase_ends_the_call(error, phases, monkeypatch, random_graph):
    before = threading.active_count()
    ft.spanning_tree(random_graph, root=0, workers=3)
    assert phases
    for failing in range(len(phases)):
        turns = iter(range(len(phases)))

        def in_parallel(work, tasks, workers, failing=failing, turns=turns):
            fails = next(turns) == failing

            def run(part):
                if fails and part == 1:
                    raise error
                work(part)

            return threads.in_parallel(run, tasks, workers)

        monkeypatch.setattr(parallel_search, "in_parallel", in_parallel)
        with pytest.raises(error):
            ft.spanning_tree(random_graph, root=0, workers=3)
        assert threading.active_count() == before


def test_no_room_for_a_thread_is_a_memory_error(phases, monkeypatch, random_graph):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    with pytest.raises(MemoryError, match="workers=1"):
        ft.spanning_tree(random_graph, root=0, workers=2)


def test_compare_times_each_tree_on_one_thread(phases, monkeypatch, random_graph):
    monkeypatch.setenv("OMP_NUM_THREADS", "4")
    # The one search that is not timed.
    ft.spanning_tree(random_graph, rng=0, workers=2)
    untimed = phases.copy()
    phases.clear()
    ft.compare(random_graph, methods=["bfs"], trials=2, rng=0, workers=2)
    assert phases == untimed != []
