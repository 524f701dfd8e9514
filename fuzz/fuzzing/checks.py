"""The outcomes that are allowed: a valid network, or an error that fasttree itself raises."""

import dis
import io
import traceback
import warnings
from pathlib import Path

import numpy as np

import fasttree as ft
from fasttree._formats import FORMATS
from fasttree._util.errors import NoWeightsError, NoWeightsInFileError, collect_warnings

WRITABLE = [name for name, row in FORMATS.items() if row.writable and name not in ("newick", "dot")]
_KEEP_POSITIONS = ("npz", "mtx", "pajek", "graphml", "gml", "gexf", "json", "cyjs")
_REFUSALS = (ft.FormatError, NoWeightsError, NoWeightsInFileError, TypeError, ValueError)


def strictly(function, *args, **kwargs):
    """Return the result and fasttree's warnings. Any other library's warning is an error."""
    with warnings.catch_warnings(action="error"), collect_warnings() as messages:
        return function(*args, **kwargs), messages


def attempt(function, *args, **kwargs):
    """Return the result, or None if fasttree refuses the input."""
    try:
        return strictly(function, *args, **kwargs)[0]
    except (TypeError, ValueError) as error:
        if not is_ours(error):
            raise
        return None


def is_ours(error):
    """Whether a ``raise`` in fasttree made it. NumPy's C code leaves no frame of its own."""
    last = error.__traceback__
    while last.tb_next:
        last = last.tb_next
    code = last.tb_frame.f_code
    if type(error) not in _REFUSALS:
        return False
    if "fasttree" not in Path(code.co_filename).parts[-4:]:
        return False
    if code.co_filename.endswith((".pyx", ".pxd")):
        return "Buffer" not in str(error) and "buffer" not in str(error)
    return dis.opname[code.co_code[last.tb_lasti]] == "RAISE_VARARGS"


def describe(error):
    """The same words for two inputs that meet the same fault."""
    frames = traceback.extract_tb(error.__traceback__)
    near = [x for x in frames if {"fasttree", "fuzzing"} & set(Path(x.filename).parts[-4:])]
    return f"{type(error).__name__}-{Path(near[-1].filename).stem}-{near[-1].lineno}"


def check_graph(graph):
    indptr, indices, n = graph.indptr.tolist(), graph.indices.tolist(), graph.n_nodes
    assert graph.indptr.dtype == graph.indices.dtype == np.int32
    assert (len(indptr), indptr[0], indptr[-1]) == (n + 1, 0, len(indices))
    assert indptr == sorted(indptr)
    arcs = list(zip(np.repeat(np.arange(n), np.diff(indptr)).tolist(), indices, strict=True))
    assert arcs == sorted({(v, u) for u, v in arcs if u != v})
    assert graph.edges().tolist() == [[u, v] for u, v in arcs if u < v]
    _check_attributes(graph)


def check_tree(tree):
    parent, seen = tree.parent.tolist(), {-1}
    assert sorted(tree.order.tolist()) == list(range(tree.n_nodes))
    assert len(parent) == tree.n_nodes
    for v in tree.order.tolist():
        assert parent[v] in seen
        seen.add(v)
    _check_attributes(tree)


def _check_attributes(x):
    assert x.labels.shape == (x.n_nodes,)
    assert x.labels.dtype in (np.int64, object)
    for name, values in x.node_data.items():
        assert isinstance(name, str)
        assert len(values) == x.n_nodes
    if x.weights is not None:
        assert (x.weights.shape, x.weights.dtype) == ((x.n_edges,), np.float64)
        assert not np.isnan(x.weights).any()


def check_round_trip(x, format):
    """What is written can be read, and it is the same network unless a warning said otherwise."""
    file = io.BytesIO()
    try:
        _, losses = strictly(ft.write, x, file, format=format)
    except (TypeError, ValueError) as error:
        if not is_ours(error):
            raise
        return
    weighted = x.weights is not None and x.n_edges > 0
    file.seek(0)
    back, _ = strictly(ft.read, file, format=format, weight=weighted)
    check_graph(back)
    if format in _KEEP_POSITIONS:
        assert back.n_nodes == x.n_nodes, format
        names = range(x.n_nodes)
        assert _edges(back, names) == _edges(x, names), format
    if not losses and format != "mtx":
        assert _edges(back, _texts(back)) == _edges(x, _texts(x)), format


def _texts(x):
    return list(map(str, x.labels.tolist()))


def _edges(x, names):
    weights = [None] * x.n_edges if x.weights is None else x.weights.tolist()
    rows = zip(x.edges().tolist(), weights, strict=True)
    return {frozenset((names[u], names[v])): weight for (u, v), weight in rows}
