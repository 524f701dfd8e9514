"""Inputs of the kinds that the fuzzer has found faults with."""

import io
import zipfile

import numpy as np
import pytest
from scipy import sparse

import fasttree as ft


@pytest.mark.parametrize("format", ["edgelist", "csv", "pajek", "gml", "newick", "parquet"])
def test_a_lone_surrogate_is_refused_by_name(format):
    tree = ft.Tree.from_parent([-1, 0], labels=["a", "b\ud800"])
    with pytest.raises(ValueError, match="a lone surrogate"):
        ft.write(tree, io.BytesIO(), format=format)


def test_a_lone_surrogate_goes_to_pandas():
    graph = ft.Graph.from_edges([("a", "\ud800")], weights=[2])
    assert graph.to_pandas().to_numpy().tolist() == [["a", "\ud800", 2.0]]


def test_the_label_none_is_refused_for_networkx():
    with pytest.raises(ValueError, match="NetworkX has no node None"):
        ft.Tree.from_parent([-1, 0], labels=["a", None]).to_networkx()


def test_a_pickle_needs_a_dict_and_names_that_are_text():
    restore, (kind, version, state) = ft.Tree.from_parent([-1]).__reduce__()
    for damaged in (np.float16(1), np.zeros(2), {**state, "node_data": {1: np.zeros(1)}}):
        with pytest.raises(ValueError, match="damaged pickle of a Tree"):
            restore(kind, version, damaged)


@pytest.mark.parametrize("weight", [None, True])
@pytest.mark.parametrize("layout", ["csr", "csc", "bsr"])
@pytest.mark.parametrize(
    ("name", "values"),
    [("indptr", [0, 2**30, 0]), ("indptr", [0, 1, -1]), ("indices", [1, -1]), ("data", None)],
)
def test_a_damaged_sparse_matrix_is_refused(layout, name, values, weight):
    matrix = sparse.csr_array([[0, 1], [1, 0]])
    matrix = matrix.tobsr((1, 1)) if layout == "bsr" else matrix.asformat(layout)
    setattr(matrix, name, matrix.data[:1] if values is None else np.array(values, np.int32))
    with pytest.raises(ValueError, match=r"is damaged|indptr must not decrease|out of range"):
        ft.as_graph(matrix, weight=weight)


def npz_with_data_header(header):
    file = io.BytesIO()
    np.savez(file, format="coo", shape=[2, 2], row=[0], col=[1])
    with zipfile.ZipFile(file, "a") as archive:
        start = b"\x93NUMPY\x01\x00" + len(header).to_bytes(2, "little")
        archive.writestr("data.npy", start + header.encode() + b"\x07")
    return io.BytesIO(file.getvalue())


def test_an_npz_header_from_python_2_is_read_without_a_warning():
    file = npz_with_data_header("{'descr': '|i1', 'fortran_order': False, 'shape': (1L,), }")
    assert ft.read(file, weight=True).weights.tolist() == [7]


@pytest.mark.parametrize("kind", ["'a1'", r"'\d'", "1if 1else 2", "'<m8[0s]'", "-" * 9000 + "1"])
def test_an_npz_header_is_not_given_to_pythons_parser(kind):
    file = npz_with_data_header(f"{{'descr': {kind}, 'fortran_order': False, 'shape': (1,)}}")
    with pytest.raises(ft.FormatError, match="its header has no descr"):
        ft.read(file)


@pytest.mark.parametrize("name", ["unicode_escape", "punycode", "idna", "undefined"])
def test_a_codec_that_is_not_for_files_is_refused(name):
    with pytest.raises(ValueError, match="not a known text encoding"):
        ft.read(io.BytesIO(b"a\\q b"), encoding=name)
    with pytest.raises(ft.FormatError, match="is unknown"):
        ft.read(io.BytesIO(f'<?xml version="1.0" encoding="{name}"?><graphml a="\\q"/>'.encode()))


def test_numpys_scalars_among_objects_are_judged_without_warnings():
    def graph(value, **options):
        return ft.Graph.from_edges(np.array([[value, 0]], object), **options)

    assert graph(np.float16(1)).edges().tolist() == [[0, 1]]
    assert graph(np.float64("inf"), relabel=True).labels.tolist() == [np.inf, 0]
    assert graph(np.timedelta64(1, "s")).labels.tolist() == [np.timedelta64(1, "s"), 0]
    with pytest.raises(ValueError, match="a negative position"):
        graph(np.int8(-128))
    for value in (np.float16("inf"), 10**5000):
        with pytest.raises(ValueError, match="must hold whole numbers"):
            graph(value)
    with pytest.raises(TypeError, match="must be real numbers"):
        ft.Graph.from_edges([(0, 1)], weights=np.zeros(1, "i4,i4"))


SIGNALLING_NAN = np.array([0x7F800001], np.uint32).view(np.float32)
LONGEST = np.array([np.finfo(np.longdouble).max])


@pytest.mark.parametrize(
    ("values", "cause"), [(SIGNALLING_NAN, "NaN"), (LONGEST, "fit in float64")]
)
def test_floats_that_numpy_warns_of_are_refused(values, cause):
    if values is LONGEST and np.finfo(np.longdouble).maxexp == np.finfo(float).maxexp:
        pytest.skip("long double is double here")
    matrix, file = sparse.coo_array((values, ([0], [1])), (3, 3)), io.BytesIO()
    sparse.save_npz(file, matrix)
    with pytest.raises(ValueError, match=cause):
        ft.Graph.from_edges([(0, 1)], weights=values)
    with pytest.raises(ValueError, match=cause):
        ft.as_graph(matrix, weight=True)
    with pytest.raises(ft.FormatError, match=cause):
        ft.read(io.BytesIO(file.getvalue()), weight=True)
    with pytest.raises(ValueError, match="must hold whole numbers"):
        ft.Tree.from_parent(values)


@pytest.mark.parametrize(
    "format", ["edgelist", "csv", "pajek", "graphml", "gml", "newick", "parquet", "npz"]
)
@pytest.mark.filterwarnings("ignore:.*became text")
def test_an_integer_too_long_to_print_is_refused_by_name(format):
    tree = ft.Tree.from_parent([-1, 0], labels=[1, 10**5000])
    with pytest.raises(ValueError, match="a label or node data holds an integer of more digits"):
        ft.write(tree, io.BytesIO(), format=format)


def test_an_integer_too_long_to_print_is_drawn():
    ax = ft.plot(ft.Tree.from_parent([-1, 0], labels=["a", 10**5000]), n_labels=2)
    assert "<int too long to show>" in [text.get_text() for text in ax.texts]


@pytest.mark.parametrize("format", ["edgelist", "csv", "tsv"])
@pytest.mark.parametrize(
    "labels",
    [
        ["BZh91AY&SY", "a"],
        ["PK\3\4", "a"],
        ["<graphml>", "a"],
        ["MatrixMarket", "matrix"],
        ["sep=", "\n\nb"],
        ["a\n#b", "c"],
        ['|"a', " b"],
    ],
)
def test_labels_that_look_like_syntax_are_read_back(labels, format):
    file = io.BytesIO()
    ft.write(ft.Graph.from_edges([labels], weights=[2]), file, format=format)
    graph = ft.read(io.BytesIO(file.getvalue()), weight=True)
    assert (graph.labels.tolist(), graph.weights.tolist()) == (labels, [2])


def test_a_quoted_cell_may_hold_a_line_like_a_comment():
    graph = ft.read(io.StringIO('"a b\n#c d";e\n# an odd "\nf;g\n'))
    assert graph.labels.tolist() == ["a b\n#c d", "e", "f", "g"]
