"""What ``distributed.spanning_tree`` takes and refuses."""

import subprocess
import sys

import dask.array as da
import dask.dataframe as dd
import numpy as np
import pandas as pd
import pytest

import fasttree as ft
from fasttree._util.limits import check_size

from clusters import is_same_tree, local_client, on_one_machine

EDGES = np.array([[5, 7], [7, 9], [9, 5], [7, 5], [3, 3], [20, 21], [9, 100]])
TABLE = pd.DataFrame(EDGES, columns=["source", "target"])


@pytest.fixture(scope="module")
def client():
    with local_client(1, processes=False) as client:
        yield client


def spread(table):
    return dd.from_pandas(table, npartitions=2)


def unknown_chunks():
    array = da.from_array(np.concatenate([-EDGES, EDGES]), chunks=(5, 2))
    return array[array[:, 0] > 0]


FORMS = {
    "uint8": lambda: spread(TABLE.astype("uint8")),
    "mixed": lambda: spread(TABLE.astype({"source": "uint64", "target": "int16"})),
    "nullable": lambda: spread(TABLE.astype({"source": "UInt64", "target": "int64[pyarrow]"})),
    "categories": lambda: spread(TABLE.astype("category")),
    "whole floats": lambda: spread(TABLE.astype(float)),
    "named": lambda: spread(pd.DataFrame({"note": "a", "To": EDGES[:, 1], "From": EDGES[:, 0]})),
    "unnamed": lambda: spread(pd.DataFrame(EDGES)),
    "split columns": lambda: da.from_array(EDGES.astype(np.uint32), chunks=(4, 1)),
    "empty chunks of unknown size": unknown_chunks,
}


@pytest.mark.parametrize("form", FORMS)
def test_forms(client, form):
    tree = ft.distributed.spanning_tree(FORMS[form](), rng=3, client=client)
    assert is_same_tree(tree, on_one_machine(EDGES, rng=3))


def test_extreme_ids_stay_exact(client):
    low, high = -(2**63), 2**63 - 1
    table = pd.DataFrame({"a": [high, high - 1], "b": [low, low]})
    edges = spread(table.astype({"a": "UInt64", "b": "Int64"}))
    tree = ft.distributed.spanning_tree(edges, root_label=np.uint64(high), client=client)
    assert (tree.labels.tolist(), tree.parent.tolist()) == ([low, high - 1, high], [2, 0, -1])


def test_no_edges(client):
    for edges in (spread(TABLE[:0]), da.zeros((0, 2), dtype=int)):
        tree = ft.distributed.spanning_tree(edges, client=client)
        assert (tree.n_nodes, tree.labels.dtype) == (0, np.int64)


def test_guessed_ends_warn(client):
    edges = spread(pd.DataFrame(EDGES, columns=["x", "y"]).assign(z=1))
    with pytest.warns(UserWarning, match=r"\['x', 'y'\] were taken.*edges\[\["):
        tree = ft.distributed.spanning_tree(edges, rng=0, client=client)
    assert is_same_tree(tree, on_one_machine(EDGES, rng=0))


@pytest.mark.parametrize(
    ("values", "dtype", "error", "message"),
    [
        ([1, None], "Int64", ValueError, "in partition 1, column 'b' has a missing value in row 0"),
        ([1, None], float, ValueError, "column 'b' has a missing value"),
        ([1, 1.5], float, ValueError, "column 'b' must hold whole numbers .* not 1.5"),
        ([1, 2**63], "uint64", ValueError, r"under 2\^63"),
        (["1", "1"], str, TypeError, "column 'b' must hold integers"),
        ([True, True], bool, TypeError, "column 'b' must hold integers"),
    ],
)
def test_bad_ids(client, values, dtype, error, message):
    edges = spread(pd.DataFrame({"a": [1, 2], "b": pd.Series(values, dtype=dtype)}))
    with pytest.raises(error, match=message):
        ft.distributed.spanning_tree(edges, client=client)


@pytest.mark.parametrize(
    ("edges", "options", "error", "message"),
    [
        (TABLE, {}, TypeError, "must be a Dask DataFrame or array"),
        (spread(TABLE[["source"]]), {}, ValueError, "needs two columns"),
        (da.from_array(EDGES.T), {}, ValueError, r"not \(2, 7\); pass edges.T"),
        (da.from_array(np.array([[1, np.nan]])), {}, ValueError, "missing value"),
        (da.from_array(EDGES), {"root_label": 6}, KeyError, "no node has the label 6"),
        (da.from_array(EDGES), {"root_label": 2**70}, KeyError, "no node has the label"),
        (da.from_array(EDGES), {"root_label": "5"}, TypeError, "root_label must be an integer"),
        (da.from_array(EDGES), {"rng": -1}, ValueError, "rng must be"),
        (da.from_array(EDGES), {"client": "here"}, TypeError, "client must be"),
    ],
)
def test_bad_arguments(client, edges, options, error, message):
    with pytest.raises(error, match=message):
        ft.distributed.spanning_tree(edges, **{"client": client} | options)


def test_current_client_is_used(client, monkeypatch):
    monkeypatch.setattr("distributed.LocalCluster", None)
    with client.as_current():
        tree = ft.distributed.spanning_tree(da.from_array(EDGES), rng=0)
    assert is_same_tree(tree, on_one_machine(EDGES, rng=0))


def test_missing_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(ImportError, match=r"fasttree\[dask\]"):
        ft.distributed.spanning_tree(None)


def test_import_loads_no_dask():
    code = "import sys, fasttree; fasttree.distributed; print({'dask', 'pandas'} & {*sys.modules})"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_edge_limit_names_the_way_out():
    with pytest.raises(ValueError, match=r"2m < 2\^31.*fasttree\.distributed\.spanning_tree"):
        check_size(10, 2**30)


@pytest.mark.parametrize(
    "index",
    [
        lambda edges: edges.groupby(["source", "target"]).sum(),
        lambda edges: edges.groupby(["source", "target"]).size(),
        lambda edges: edges.set_index("source"),
    ],
)
def test_ends_in_the_index(client, index):
    with client.as_current():
        edges = index(spread(TABLE.assign(x=1, y=2)))
    tree = ft.distributed.spanning_tree(edges, rng=0, client=client)
    assert is_same_tree(tree, on_one_machine(EDGES, rng=0))


def test_the_advice_for_an_index_of_unknown_names_works(client):
    edges = spread(TABLE.set_axis(["a", "b"], axis=1).assign(x=1)).set_index("a")
    with pytest.warns(ft.InputWarning, match=r"edges.reset_index\(\)\[\[source, target\]\]"):
        ft.distributed.spanning_tree(edges, client=client)
    tree = ft.distributed.spanning_tree(edges.reset_index()[["a", "b"]], rng=0, client=client)
    assert is_same_tree(tree, on_one_machine(EDGES, rng=0))


def test_a_shuffle_does_not_go_through_one_machines_disk(client, monkeypatch):
    def refuse(*args, **kwargs):
        raise OSError("workers share no folder")

    # Dask's shuffle for one machine keeps its rows in these files. The workers here are threads.
    monkeypatch.setattr("partd.File.__init__", refuse)
    tree = ft.distributed.spanning_tree(spread(TABLE).shuffle("source"), rng=0, client=client)
    assert is_same_tree(tree, on_one_machine(EDGES, rng=0))
