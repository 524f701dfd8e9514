import _thread
import copy
import operator
from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import fasttree as ft
from fasttree._kernels.graph import csr
from fasttree._kernels.graph.components import label_components
from fasttree._kernels.graph.edges import count_lower_entries, find_rows
from fasttree._network import graph as graph_module
from fasttree._util import limits

import reference
from strategies import SHAPES, SPECIAL, graphs, path, seeds

from_edges, from_csr = ft.Graph.from_edges, ft.Graph.from_csr
pair_lists = st.lists(st.tuples(st.integers(0, 11), st.integers(0, 11)), max_size=50)


@pytest.fixture(autouse=True, params=["direct", "general"])
def way_of_building(request, monkeypatch):
    if request.param == "general":
        monkeypatch.setattr(graph_module, "build_small", lambda *_: None)


@given(pair_lists)
def test_from_edges_equals_the_plain_version(pairs):
    graph, rows = from_edges(pairs, n_nodes=12), reference.adjacency(12, pairs)
    assert reference.rows(graph) == rows
    assert list(map(tuple, graph.edges().tolist())) == reference.edge_list(rows)
    assert graph.degree.tolist() == list(map(len, rows))
    assert (graph.n_nodes, graph.n_edges) == (12, len(reference.edge_list(rows)))
    assert graph.indptr.dtype == graph.indices.dtype == np.int32


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("n", [300, 9000])
def test_from_edges_equals_scipy(shape, n):
    rng = np.random.default_rng(0)
    edges = rng.permutation(rng.permutation(n)[np.array(shape(n, rng))])
    u, v = edges[edges[:, 0] != edges[:, 1]].T
    matrix = sparse.csr_array((np.ones(2 * len(u)), (np.r_[u, v], np.r_[v, u])), (n, n))
    graph = from_edges(edges, n_nodes=n)
    assert np.array_equal(graph.indptr, matrix.indptr)
    assert np.array_equal(graph.indices, matrix.indices)


@pytest.mark.parametrize("dtype", ["i1", "u2", "i4", ">i4", "u4", "i8", "u8", "f4", "f8", "O"])
@pytest.mark.parametrize("relabel", [False, True])
def test_any_layout_of_whole_numbers_is_read_and_left_alone(dtype, relabel):
    edges = np.array([[2, 1], [0, 1], [3, 2]], dtype)
    edges.setflags(write=False)
    for view in (edges, edges[::-1, ::-1], np.asfortranarray(edges), edges.repeat(2, 0)[::2]):
        assert from_edges(view, relabel=relabel).edges().tolist() == [[0, 1], [1, 2], [2, 3]]


@pytest.mark.parametrize("edges", [[], np.empty((0, 2)), np.array([]), iter([])])
@pytest.mark.parametrize("relabel", [False, True])
def test_no_edges(edges, relabel):
    graph = from_edges(edges, relabel=relabel)
    assert (graph.n_nodes, graph.edges().shape, graph.labels.shape) == (0, (0, 2), (0,))


@pytest.mark.parametrize(
    ("edges", "arguments", "error", "message"),
    [
        ([(0, 3)], {"n_nodes": 3}, ValueError, r"edges\[0\] = \(0, 3\) is out of range"),
        ([(0, 1), (1, -1)], {}, ValueError, r"edges\[1\].*negative"),
        (np.int32([[0, -1]]), {}, ValueError, "negative"),
        ([(0, 2**32 + 1)], {"n_nodes": 2}, ValueError, "out of range"),
        ([(0, 2**31)], {}, ValueError, "2\\^31.*relabel=True"),
        ([(0, 10**9)], {}, ValueError, "nearly all unused"),
        ([(0, 2**64)], {}, ValueError, "whole numbers"),
        ([(0, 1.5)], {}, ValueError, "whole numbers.*1.5"),
        (np.array([[0, np.nan]]), {}, ValueError, "whole numbers.*nan"),
        (np.array([[True, False]]), {}, TypeError, "integers"),
        (np.ma.array([[0, 1]], mask=[[0, 1]]), {}, ValueError, "missing"),
        ([(0, 1), (2,)], {}, ValueError, r"edges\[1\] must be a pair"),
        (["ab"], {}, ValueError, "must be a pair"),
        ([0, 1], {}, ValueError, "must be a pair"),
        ([("a", None)], {}, ValueError, "missing end"),
        ([("a", ["b"])], {}, TypeError, "hashable"),
        (np.zeros((2, 5), int), {}, ValueError, r"edges\.T"),
        (np.zeros((5, 3), int), {}, ValueError, "weights="),
        (7, {}, TypeError, "edges must be"),
        ([], {"n_nodes": -1}, ValueError, "n_nodes"),
        ([], {"n_nodes": 2.0}, TypeError, "n_nodes"),
        ([], {"n_nodes": 2**31}, ValueError, "limit"),
        ([("a", "b")], {"n_nodes": 3}, ValueError, "labels="),
        ([("a", "b")], {"labels": ["a"]}, ValueError, "not in labels.*'b'"),
        ([(0, 1)], {"labels": ["a"], "n_nodes": 2}, ValueError, "1 entries for 2"),
        ([(0, 1)], {"labels": {"a", "b"}}, TypeError, "sequence"),
        ([(0, 1)], {"labels": "ab"}, TypeError, "sequence"),
        ([(0, 1)], {"weights": [1, 2]}, ValueError, "one per edge"),
        ([(0, 1)], {"weights": [np.nan]}, ValueError, r"weights\[0\] is NaN"),
        ([(0, 1)], {"weights": ["1"]}, TypeError, "real numbers"),
        ([(0, 1)], {"weights": np.complex64([1j])}, TypeError, "real numbers"),
        ([(0, 1)], {"weights": np.array(["NaT"], "m8[s]")}, TypeError, "real numbers"),
        ([(0, 1)], {"weights": [10**400]}, ValueError, "weights.*too large"),
        ([(0, 1)] * 2, {"weights": [np.inf, -np.inf], "combine": "sum"}, ValueError, "NaN"),
        ([(0, 1)], {"combine": "mean"}, ValueError, "combine"),
    ],
)
def test_bad_edges(edges, arguments, error, message):
    with pytest.raises(error, match=message):
        from_edges(edges, **arguments)


def test_a_size_past_memory_is_refused_at_once(monkeypatch):
    monkeypatch.setattr(limits, "memory_limit", lambda: 2**30)
    with pytest.raises(ValueError, match=r"memory limit of 1\.0 GiB"):
        from_edges([], n_nodes=10**8)


def test_unused_positions_warn_at_the_callers_line():
    with pytest.warns(UserWarning, match="2 of the positions 0..3 are unused") as caught:
        assert from_edges([(1, 3)]).n_nodes == 4
    assert caught[0].filename == __file__
    assert from_edges([(0, 0), (1, 2)]).degree.tolist() == [0, 1, 1]


@pytest.mark.parametrize(
    ("offset", "step"),
    [(0, 1), (-5, 2), (7, 10**12), (2**63 - 12, 1), (-(2**63), 2**60), (2**70, 1)],
)
@given(pairs=pair_lists)
def test_integer_labels_ascend(offset, step, pairs):
    pairs = [(offset + step * u, offset + step * v) for u, v in pairs]
    graph = from_edges(pairs, relabel=True)
    assert graph.labels.tolist() == sorted({v for pair in pairs for v in pair})
    expected = reference.edge_set((u, v) for u, v in pairs if u != v)
    assert reference.edge_set(graph.labels[graph.edges()].tolist()) == expected


@pytest.mark.parametrize("names", [["z", "007", "7"], [(1, 2), (0, 0), ()], ["1", 1, 0.5]])
def test_other_labels_keep_their_first_appearance(names):
    graph = from_edges([(names[0], names[1]), (names[2], names[0])])
    assert graph.labels.tolist() == names
    assert [graph.index(name) for name in names] == [0, 1, 2]
    assert graph.index(names[::-1]).tolist() == [2, 1, 0]


def test_declared_labels_set_the_order_and_keep_isolated_nodes():
    assert from_edges([("a", "b")], labels=["c", "b", "a"]).edges().tolist() == [[1, 2]]
    assert from_edges([(5, 9)], labels=[9, 7, 5], relabel=True).edges().tolist() == [[0, 2]]


@pytest.mark.parametrize("labels", [None, [0, 1, 2], [30, 10, 20]])
def test_index_inverts_labels(labels):
    graph = from_edges([(0, 1), (1, 2)], labels=labels)
    assert graph.index(graph.labels[[[2, 0], [1, 1]]]).tolist() == [[2, 0], [1, 1]]
    assert graph.index([]).tolist() == []
    for unknown in (3, -1, 2**32, 2**70, "0", 0.5, [graph.labels[0], 99]):
        with pytest.raises(KeyError, match="no node has the label"):
            graph.index(unknown)


@pytest.mark.parametrize("labels", [["a", "b", "a"], [4, 5, 4]])
def test_a_repeated_label_has_no_index(labels):
    graph = from_edges([(0, 1)], labels=labels)
    assert graph.index(labels[1]) == 1
    with pytest.raises(ValueError, match="several nodes"):
        graph.index(labels[0])


@pytest.mark.parametrize("merge", [min, max, sum])
@given(pairs=pair_lists, seed=seeds)
def test_parallel_weights_combine(merge, pairs, seed):
    weights = np.random.default_rng(seed).integers(-3, 4, len(pairs))
    graph = from_edges(pairs, n_nodes=12, weights=weights, combine=merge.__name__)
    assert graph.weights.tolist() == [
        merge(w for pair, w in zip(pairs, weights, strict=True) if sorted(pair) == edge)
        for edge in graph.edges().tolist()
    ]


def test_only_unequal_parallel_weights_warn():
    assert from_edges([(0, 1), (1, 0), (1, 1)], weights=[0, 0, 9]).weights.tolist() == [0]
    with pytest.warns(UserWarning, match="unequal weights"):
        assert from_edges([(0, 1), (1, 0)], weights=[5, 2]).weights.tolist() == [2]


@given(st.lists(st.lists(st.integers(0, 4), max_size=4), min_size=5, max_size=5))
def test_from_csr_makes_any_rows_canonical(rows):
    graph = from_csr(np.cumsum([0, *map(len, rows)]), [v for row in rows for v in row])
    pairs = [(u, v) for u, row in enumerate(rows) for v in row]
    assert reference.rows(graph) == reference.adjacency(5, pairs)


@given(graphs(max_nodes=12), seeds)
def test_from_csr_notices_one_wrong_entry(graph, seed):
    rng, n = np.random.default_rng(seed), graph.n_nodes
    sources = np.repeat(np.arange(n), graph.degree).tolist()
    for i in range(len(sources)):
        indices = graph.indices.copy()
        indices[i] = rng.integers(n)
        expected = reference.adjacency(n, zip(sources, indices.tolist(), strict=True))
        assert reference.rows(from_csr(graph.indptr, indices)) == expected


@pytest.mark.parametrize(
    ("indptr", "indices", "message"),
    [
        ([], [], "start with 0"),
        ([1, 1], [0], "start with 0"),
        ([0, 2, 1, 2], [1, 2], "must not decrease"),
        ([0, 1, 3], [1, 0], "must end with"),
        ([0, 1, 1], [1, 0], "must end with"),
        ([0, 1, 2], np.int32([2, 0]), r"indices\[0\] = 2 is out of range"),
        ([0, 1, 2], np.int32([1, -1]), r"indices\[1\] = -1"),
        ([0, 1, 2], [2**32 + 1, 0], "out of range"),
        ([0, 1, 2], [0.5, 0], "whole numbers"),
        ([0, 1, 2], [[1, 0]], "1-D"),
        ([0, 1, 2], [[1], [0, 1]], "ragged"),
    ],
)
def test_bad_csr(indptr, indices, message):
    with pytest.raises(ValueError, match=message):
        from_csr(indptr, indices)


def test_arrays_are_shared_only_on_request(tmp_path):
    indptr, indices = np.int32([0, 1, 2]), np.int32([1, 0])
    assert not np.shares_memory(from_csr(indptr, indices).indices, indices)
    assert np.shares_memory(from_csr(indptr, indices, copy=False).indices, indices)
    assert indices.flags.writeable
    np.save(tmp_path / "indices.npy", indices)
    mapped = np.load(tmp_path / "indices.npy", mmap_mode="r")
    graph = from_csr(indptr, mapped, copy=False)
    assert np.shares_memory(graph.indices, mapped)
    assert ft.spanning_tree(graph, root=1).parent.tolist() == [1, -1]


@pytest.mark.parametrize("name", ["indptr", "indices", "degree", "labels", "weights"])
@pytest.mark.parametrize("relabel", [False, True])
def test_arrays_are_read_only(name, relabel):
    graph = from_edges([(0, 1), (1, 2)], weights=[1, 2], relabel=relabel)
    with pytest.raises(ValueError, match="WRITEABLE"):
        getattr(graph, name).setflags(write=True)
    with pytest.raises(AttributeError):
        setattr(graph, name, None)


def test_the_callers_arrays_are_copied_and_stay_writeable():
    labels, weights, age = np.array([5, 6]), np.array([1.0]), np.array([7, 8])
    graph = from_edges([(0, 1)], labels=labels, weights=weights).with_node_data(age=age)
    labels[0] = weights[0] = age[0] = 0
    assert (graph.labels[0], graph.weights[0], graph.node_data["age"][0]) == (5, 1, 7)


def test_node_data():
    bare = path(2)
    first = bare.with_node_data(kind=[1, "a"], place=[[0, 1], [2, 3]])
    second = copy.copy(first).with_node_data(kind=["b", "c"])
    assert not bare.node_data
    assert first.node_data["kind"].tolist() == [1, "a"]
    assert second.node_data["kind"].tolist() == ["b", "c"]
    assert second.node_data["place"].shape == (2, 2)
    assert not second.node_data["place"].flags.writeable
    with pytest.raises(TypeError):
        first.node_data["more"] = [1, 2]
    for bad in ([1], 1, "ab"):
        with pytest.raises(ValueError, match="'age' must have one row for each of 2"):
            bare.with_node_data(age=bad)


@given(graphs())
def test_components_and_the_largest(graph):
    component = reference.components(reference.rows(graph))
    assert graph.components().tolist() == component
    largest = max(sorted(set(component)), key=component.count)
    nodes = [v for v in range(graph.n_nodes) if component[v] == largest]
    edges = [edge for edge in graph.edges().tolist() if edge[0] in nodes]
    rich = from_edges(graph.edges(), n_nodes=graph.n_nodes, weights=graph.edges() @ [100, 1])
    part = rich.with_node_data(twice=2 * graph.labels).largest_component()
    assert part.labels.tolist() == nodes
    assert part.labels[part.edges()].tolist() == edges
    assert part.weights.tolist() == [100 * u + v for u, v in edges]
    assert part.node_data["twice"].tolist() == [2 * v for v in nodes]


def test_the_empty_graph_is_its_own_largest_component():
    assert SPECIAL["empty"].largest_component().n_nodes == 0


@pytest.mark.parametrize("dtype", ["i1", "f2", "f8"])
def test_labels_of_narrow_types_do_not_wrap(dtype):
    graph = from_edges(np.array([[120, -120], [0, 120]] * 50, dtype), relabel=True)
    assert (graph.labels.tolist(), graph.labels.dtype) == ([-120, 0, 120], np.int64)
    assert graph.edges().tolist() == [[0, 2], [1, 2]]


def test_long_kernels_stop_on_ctrl_c():
    n = 2100
    source, target = (ends.astype(np.int32) for ends in np.divmod(np.arange(2 * n * n), 2 * n))
    target //= 2
    arrays = csr.build(source, target, n)
    calls = [
        partial(csr.build, source, target, n),
        partial(label_components, *arrays),
        partial(find_rows, *arrays, count_lower_entries(*arrays), source, target, source.copy()),
    ]
    for call in calls:
        # No Python code runs between the two calls, so the kernel is the first to look.
        with pytest.raises(KeyboardInterrupt) as caught:
            list(map(operator.call, [_thread.interrupt_main, call]))
        assert "check_signals" in caught.traceback[-1].name


def test_wide_labels_keep_their_type_and_their_equals():
    graph = ft.Graph.from_edges([(2**70, "a"), ("a", 2.0**70), (float("inf"), "a")])
    assert [type(label) for label in graph.labels] == [int, str, float]
    assert graph.index([2.0**70, 2**70, float("inf")]).tolist() == [0, 0, 2]
