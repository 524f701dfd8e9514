"""Graphs and trees in other threads and processes."""

import multiprocessing
import pickle
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pytest

import fasttree as ft
from fasttree._spanning import METHODS

N = 20_000
_EDGES = ft.generators.barabasi_albert(N, 6, rng=0).edges()
GRAPH = ft.Graph.from_edges(
    _EDGES, labels=np.arange(N) * 7, weights=np.arange(len(_EDGES), dtype=float)
).with_node_data(place=np.ones((N, 2)))
TREE = ft.minimum_spanning_tree(GRAPH)
both = pytest.mark.parametrize("x", [GRAPH, TREE], ids=["graph", "tree"])


def arrays(x):
    structure = [x.parent, x.order] if isinstance(x, ft.Tree) else [x.indptr, x.indices]
    return [*structure, x.labels, x.weights, x.node_data["place"]]


@both
def test_protocol_5_copies_no_array_either_way(x):
    buffers = []
    tracemalloc.start()
    data = pickle.dumps(x, 5, buffer_callback=buffers.append)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert len(data) < 1000
    assert peak < N
    for array in arrays(x):
        assert any(np.shares_memory(array, np.asarray(buffer)) for buffer in buffers)
    for kind in (bytes, bytearray):
        received = [kind(buffer) for buffer in buffers]
        for array, old in zip(arrays(pickle.loads(data, buffers=received)), arrays(x), strict=True):
            assert any(np.shares_memory(array, np.frombuffer(b, np.uint8)) for b in received)
            assert np.array_equal(array, old)
            assert not array.flags.writeable


@both
def test_joblib_memory_maps_are_used_in_place(x, tmp_path):
    joblib = pytest.importorskip("joblib")
    joblib.dump(x, tmp_path / "x")
    loaded = joblib.load(tmp_path / "x", mmap_mode="r")
    for shown in arrays(loaded):
        # What users get hides the stored array behind a seal.
        array = shown
        while isinstance(array, np.ndarray):
            array = array.base
        array = array.obj if isinstance(array, memoryview) else array._array
        while not isinstance(array, np.memmap):
            array = array.base
            assert array is not None
    for method in METHODS:
        ours, theirs = (ft.spanning_tree(y, method, rng=0) for y in (x, loaded))
        assert np.array_equal(ours.parent, theirs.parent)
    assert ft.distances(loaded, samples=9, rng=0) == ft.distances(x, samples=9, rng=0)
    assert (
        ft.stretch(GRAPH, ft.minimum_spanning_tree(loaded)).max() == ft.stretch(GRAPH, TREE).max()
    )


def check_workers(mapped):
    grow = partial(ft.spanning_tree, method="prim", root=3, rng=1)
    for x, tree in zip([GRAPH, TREE], mapped(grow, [GRAPH, TREE]), strict=True):
        assert np.array_equal(tree.parent, grow(x).parent)
        assert np.array_equal(tree.labels, x.labels)


@pytest.mark.spawns
def test_joblib_workers():
    joblib = pytest.importorskip("joblib")
    from joblib.externals.loky import get_reusable_executor

    try:
        run = joblib.Parallel(2, max_nbytes=1000, mmap_mode="r")
        check_workers(lambda call, xs: run(map(joblib.delayed(call), xs)))
    finally:
        get_reusable_executor(reuse=True).shutdown()


@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
@pytest.mark.parametrize("start", multiprocessing.get_all_start_methods()[:2])
@pytest.mark.spawns
def test_multiprocessing(start):
    with multiprocessing.get_context(start).Pool(1) as pool:
        check_workers(pool.map)


def test_threads_share_one_graph_and_one_tree():
    def work(graph, tree, method):
        grown = ft.spanning_tree(graph, method, rng=0)
        return grown.parent.tobytes(), graph.index(70), tree.distance(0, grown.order).tobytes()

    # The copies have computed nothing yet, so the threads race to do it.
    shared = partial(work, *pickle.loads(pickle.dumps((GRAPH, TREE))))
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(shared, METHODS)) == [work(GRAPH, TREE, name) for name in METHODS]
