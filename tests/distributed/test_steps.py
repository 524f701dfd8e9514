"""The whole algorithm on many graphs, with each task run on the spot in place of a cluster."""

import contextlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fasttree as ft
from fasttree.distributed import _search, _shards, _tasks
from fasttree.distributed._forest import grow_forest
from fasttree.distributed._partitions import as_partition

import strategies
from clusters import is_same_tree, on_one_machine


def freeze(value):
    if isinstance(value, np.ndarray):
        value.setflags(write=False)
    elif isinstance(value, tuple):
        for item in value:
            freeze(item)
    return value


class Immediate:
    """Results are read-only, so a task that changes its input fails."""

    def __init__(self):
        self.rounds = []

    def as_current(self):
        return contextlib.nullcontext()

    def compute(self, partitions):
        return list(map(freeze, partitions))

    def submit(self, function, *arguments, pure):
        return freeze(function(*arguments))

    def map(self, function, *columns, pure, priority):
        results = list(map(freeze, map(function, *columns)))
        self.rounds.append((function.__name__, results))
        return results

    def gather(self, results):
        return results

    def reports(self, *names):
        return [results for name, results in self.rounds if name in names]


def grow(edges, cuts, root_label=None, rng=0):
    client = Immediate()
    partitions = [as_partition(*rows.T) for rows in np.split(edges, cuts)]
    return grow_forest(client, lambda: partitions, root_label, rng), client


@given(
    strategies.graphs(max_nodes=150),
    st.integers(0, 2**32),
    st.sampled_from([0, 32, 10**6]),
    st.booleans(),
    st.booleans(),
)
def test_same_tree_as_one_machine(graph, seed, push_cost, is_sparse, has_root):
    random, n = np.random.default_rng(seed), graph.n_nodes
    loops = np.repeat(np.arange(n), 2).reshape(-1, 2)
    edges = np.concatenate([graph.edges(), graph.edges()[::2, ::-1], graph.edges()[::3], loops])
    ids = random.integers(-(2**63), 2**63, n) if is_sparse else np.arange(n) - 5
    edges = ids[random.permutation(edges)]
    cuts = np.sort(random.integers(len(edges) + 1, size=random.integers(12)))
    root_label = int(random.choice(ids)) if has_root and n else None
    with pytest.MonkeyPatch.context() as patch:
        # Small enough that these graphs take every path that a huge one does.
        patch.setattr(_search, "PUSH_COST", push_cost)
        patch.setattr(_search, "MIN_PUSHED", 0)
        patch.setattr(_search, "PIECE_BYTES", 64)
        patch.setattr(_tasks, "PIECE_BYTES", 64)
        patch.setattr(_shards, "FAN_OUT", 3)
        patch.setattr(_shards, "MAX_ARCS", 500)
        tree, _ = grow(edges, cuts, root_label, seed)
    assert is_same_tree(tree, on_one_machine(edges, root_label=root_label, rng=seed))


@pytest.mark.parametrize("edges", [[(1, 2), (2, 3)], [(1, 2), (3, 4), (5, 5)]])
@pytest.mark.parametrize("root_label", [None, 2])
def test_generator_advances_as_on_one_machine(edges, root_label):
    ours, theirs = np.random.default_rng(1), np.random.default_rng(1)
    grow(np.array(edges), [1], root_label, ours)
    on_one_machine(edges, root_label=root_label, rng=theirs)
    assert ours.random() == theirs.random()


def test_rounds_follow_the_depth_and_not_the_components():
    nodes = np.random.default_rng(0).permutation(6000).reshape(-1, 6)
    edges = np.stack([nodes[:, :-1].ravel(), nodes[:, 1:].ravel()], axis=1)
    tree, client = grow(edges, 4)
    assert len(tree.roots) == 1000
    assert len(client.reports("_push", "_pull")) == tree.depth.max() == 5
    assert len(client.reports("_find_links")) <= 3


def test_traffic_follows_the_frontier_on_a_deep_graph():
    edges = np.random.default_rng(0).permutation(501)[strategies.path(501).edges()]
    _, client = grow(edges, 10, int(edges[0, 0]))
    assert len(client.reports("_find_links")) <= 2
    assert not client.reports("_pull")
    assert [len(reports) for reports in client.reports("_push")] == [1] * 500
    assert max(len(report) for (report,) in client.reports("_push")) == 2


def test_client_gets_no_more_than_the_nodes_in_a_round(monkeypatch):
    monkeypatch.setattr(_search, "MIN_PUSHED", 0)
    graph = ft.generators.erdos_renyi(2000, 100, rng=0)
    _, client = grow(graph.edges(), np.arange(1, 40) * (graph.n_edges // 40))
    for reports in client.reports("_push", "_pull", "_find_links"):
        assert sum(map(len, reports)) <= 2 * graph.n_nodes
    sizes = [len(indices) for _, indices, _ in client.reports("_to_shard")[0]]
    assert sum(sizes) == 2 * graph.n_edges
    assert max(sizes) < 1.5 * np.mean(sizes)


def test_partition_that_changes_is_refused():
    with pytest.raises(ValueError, match="changed when Dask computed it again"):
        _shards._to_arcs(as_partition(np.array([1]), np.array([9])), np.array([1, 2]))
