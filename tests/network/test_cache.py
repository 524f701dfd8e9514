"""What a graph or a tree computes once, and keeps without a lock."""

import copy
import os
import signal
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from capped import in_child

import fasttree as ft
from fasttree._network import graph as graph_module
from fasttree._util.cache import cached, cached_array


def triangle_and_edge():
    return ft.Graph.from_edges([("a", "b"), ("b", "c"), ("c", "a"), ("d", "e")])


def test_components_are_found_once_for_each_copy(monkeypatch):
    calls, label = [], graph_module.label_components
    monkeypatch.setattr(graph_module, "label_components", lambda *a: calls.append(a) or label(*a))
    graph = triangle_and_edge()
    for call in (ft.Graph.components, ft.Graph.largest_component, ft.distances, ft.compare):
        call(graph)
    assert len(calls) == 1
    copy.copy(graph).components()
    assert len(calls) == 2


def test_each_call_of_components_gives_an_array_of_its_own():
    graph = triangle_and_edge()
    graph.components()[:] = 7
    assert graph.components().tolist() == [0, 0, 0, 1, 1]
    assert ft.distances(graph).pairs == 4


def test_a_copy_shares_the_arrays_and_no_computed_value():
    graph = triangle_and_edge()
    tree = ft.spanning_tree(graph, root=0)
    assert (graph.index("c"), graph.components().max(), tree.distance(1, 2)) == (2, 1, 2)
    for x in (graph, tree):
        twin = copy.copy(x)
        assert vars(x)
        assert not vars(twin)
        assert "_lookup" in vars(x._nodes).keys() - vars(twin._nodes).keys()
        assert np.shares_memory(twin.labels, x.labels)


@pytest.mark.parametrize("cache", [cached, cached_array])
def test_threads_compute_side_by_side_and_get_one_value(cache):
    both_inside = threading.Barrier(2, timeout=60)

    class Owner:
        @cache
        def value(self):
            return np.array([both_inside.wait()])

    owner = Owner()
    with ThreadPoolExecutor(2) as pool:
        first, second = pool.map(lambda _: owner.value.tolist(), range(2))
    assert first == second == owner.value.tolist()


def fork_while_a_thread_indexes_labels():
    """Return the exit status of a child that looks labels up, in that graph and in a new one."""
    warnings.simplefilter("ignore", DeprecationWarning)
    indexing, forked = threading.Event(), threading.Event()

    class SlowLabel:
        def __hash__(self):
            if threading.current_thread().name == "indexer":
                indexing.set()
                forked.wait()
            return 0

    graph = ft.Graph.from_edges([(0, 1)], labels=[SlowLabel(), "b"])
    thread = threading.Thread(target=graph.index, args=["b"], name="indexer")
    thread.start()
    assert indexing.wait(60)
    if not (child := os.fork()):
        signal.alarm(20)  # Ends a child that hangs.
        os._exit((triangle_and_edge().index("c"), graph.index("b")) != (2, 1))
    forked.set()
    thread.join()
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
@pytest.mark.spawns
def test_a_child_forked_while_a_thread_indexes_labels_does_not_hang():
    assert in_child(fork_while_a_thread_indexes_labels) == 0
