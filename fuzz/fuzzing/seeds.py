"""Small valid inputs, from which the fuzzer starts."""

import io
import random
import zipfile

import numpy as np
from scipy import sparse
from scipy.io import savemat

import fasttree as ft

from fuzzing.checks import WRITABLE, strictly
from fuzzing.files import N_CHOICES, PACKERS, SEPARATOR, TEXT_FORMATS

# What no writer of ours would write.
_TEXTS = {
    "edgelist": [
        "# Nodes: 3 Edges: 2\n1 2 0.5\r\n2 3 1e3\r\n",
        "% bip unweighted\n% 2 2 2\n1 1\n2 1\n",
        '# 1 "Bled" 4.5\n# 2 "Ptuj" 2\n1 2\n',
        "a b {'weight': 2}\nb c {'w': 1, 'weight': 3.5}\n",
        "My network\n\nfrom|to|w\n007|7|1\n9223372036854775807|-1|2\n",
    ],
    "csv": [
        'sep=;\nsource;target;weight\n"a\n""b";é;1,5\n',
        "source,target (escaped),w\na,'=1,2\n",
        '"","from","to"\n"1",3,4\n"2",4,5\n',
        ",a,b\na,0,1\nb,1,0\n",
    ],
    "matrix": [
        '"","a","b c","X1"\n"a",0,1,NA\n"b c",1,,2.5\n"1",0,inf,0\n',
        "# bare\n0 1 0 0\n1 0 1 1\n0 1 0 0\n0 1 0 0\n",
        "sep=;\nTitle;;;\n;u;v;All\n7;1;0,5;1,5\n8;TRUE;-;1\nAll;2;0,5;2,5\n",
        "a\tb\tc\na\t0\nb\t2\t0\nc\t0\t3\t0\n",
        "1.5 0 2\n0 3\n4\n",
        ",,\n1,,\n0,1,\n",
    ],
    "tsv": ["source\ttarget\tw\nSt Ives\tAyr\t2\n\n#x\tAyr\t3\n"],
    "adjlist": ["#run\n# GMT Mon Jan 1\n#\n1 2 3\n2 3\n4\n", "a: b, c\nb: c\n", "a -> b c\n"],
    "sif": ["a pp b c\nd\n", "a b\tpd\tc\n"],
    "lgl": ["# a\nb 2.5\nc\n# d\n"],
    "metis": ["% c\n4 2\n2\n1 3\n2\n\n", "3 2 111 2\n1 2 3 2 7\n1 4 5 1 7 3 8\n1 6 7 2 8\n"],
    "dimacs": [
        "c x\np edge 3 2\nn 1 5\ne 1 2\ne 2 3 4\n",
        "p min 3 1\na 1 2 0 4 9\n",
        "p tw 3 2\n1 2\n2 3\n",
    ],
    "mtx": [
        "%%MatrixMarket matrix coordinate complex hermitian\n%c\n3 3 2\n2 1 1 0\n3 1 0 2\n",
        "%%MatrixMarket matrix coordinate integer general\n2 3 2\n1 3 -1\n2 1 0\n",
        "%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n0\n2.5\n",
        "%%MatrixMarket matrix array real general\n2 2\n0\n1\n1\n0\n",
    ],
    "pajek": [
        '*Network g\n*Vertices 3\n1 "a&#34;" 0.1 0.2 ic Red\n2 b\n*Arcs :1 "r"\n1 2 2 c Red\n'
        "*Edgeslist\n1 2 3\n*Partition p\n*Vertices 3\n1\n2\n1\n*Vector v\n*Vertices 3\n.5\n1\n2\n"
        "*Network h\n*Vertices 2\n*Matrix\n0 1\n1 0\n",
        '%c\n*Vertices 3 1\n1 "a" 4\n2 "b" 5\n3 "c" 6\n*Matrix\n1 2\n',
    ],
    "gml": [
        'Creator "x"\n#c\ngraph [ name "g" directed 1 edge [ source 1 target 2 value 2.5 ]\n'
        'node [ id 1 label "a&amp;&#233;" x -INF graphics [ w 1 ] ] node [ id 2 x "b" ] ] graph [ ]'
    ],
    "graphml": [
        '<?xml version="1.0" encoding="UTF-8"?><!DOCTYPE graphml><graphml xmlns:y="y">'
        '<key id="w" for="edge" attr.name="weight" attr.type="double"><default>2</default></key>'
        '<key id="k" for="node" attr.name="k" attr.type="int"><default>1</default></key>'
        '<key id="b" for="all" attr.type="boolean"/><graph id="g"><node id="a"><data key="k">3'
        '</data><data key="b">true</data><graph><node id="b"><data key="y"><y:NodeLabel>B'
        '</y:NodeLabel></data></node></graph></node><edge source="a" target="b"><data key="w">1'
        '</data></edge><edge source="a" target="c"/><hyperedge/></graph><graph/></graphml>'
    ],
    "json": [
        '{"nodes":[{"name":"a","g":1},{"name":"b"}],"links":[{"source":0,"target":1,"value":2}]}',
        '{"graphs":[{"id":"g","nodes":{"a":{},"b":{"data":{"k":[1]}}},"edges":[["a","c",1e3]]}]}',
        '{"nodes":[{"id":[0,1]},{"id":2}],"adjacency":[[{"id":2,"weight":1}],[]],"graph":[]}',
        '{"nodes":["a","b"],"matrix":[[0,1.5],[null,0]]}',
        '{"source":"a","target":"\\u00e9","w":1}\n{"source":"a","target":7,"w":true}\n',
        '{"columns":["source","target"],"index":[0,1],"data":[[1,2],[2,3]]}',
        '{"source":{"0":1},"target":{"0":2}}',
        '{"a":{"b":{"weight":2}},"b":{}}',
        '{"a":["b","c"],"b":[]}',
        "[[0,1,1],[1,0,0],[1,0,0]]",
    ],
    "cyjs": ['[{"data":{"id":"a"}},{"group":"edges","data":{"source":"a","target":"b","w":1}}]'],
    "gexf": [
        '<gexf><graph mode="dynamic"><attributes class="node"><attribute id="0" title="k" '
        'type="integer"><default>1</default></attribute></attributes><attributes class="edge">'
        '<attribute id="0" title="w" type="float"/></attributes><nodes><node id="1" label="a" '
        'start="1"><attvalues><attvalue for="0" value="3"/></attvalues></node><node id="2"/>'
        '</nodes><edges><edge source="1" target="2" weight="2"><attvalues><attvalue for="0" '
        'value="1.5"/></attvalues></edge></edges></graph></gexf>'
    ],
}
_NODE_DATA = [
    "name,age,town\na,1,Ayr\nb,NA,\nz,3,Oban\n",
    'sep=;\nTitle\n\nid;x\n1;"1,5"\n2;2e3\n',
    "x y\na 1 2\nb 3 4\n",
    "*Vertices 3\n1\n2\n1\n",
    "*Vector v\n*Vertices 3\n.5\n1\n2\n*Partition p\n1\n1\n2\n",
    "1\n2\n3\n",
]


def _with_choices(contents):
    """Each with plain options, and with two of the others."""
    rng = random.Random(0)
    for content in contents:
        yield bytes(N_CHOICES) + content
        for _ in range(2):
            yield bytes(rng.choices(range(8), k=4)).ljust(N_CHOICES, b"\0") + content


def _written(format):
    pairs = [(0, 1), (1, 2), (2, 0), (2, 3)]
    named = ft.Graph.from_edges(
        pairs, labels=["a", "b c", "#é", '"', "=1"], weights=[1, 0, -2, 0.5]
    )
    for graph in (ft.Graph.from_edges(pairs), named.with_node_data(k=range(5), t=list("vwxyz"))):
        file = io.BytesIO()
        strictly(ft.write, graph, file, format=format)
        yield file.getvalue()


def _files(format):
    yield from (text.encode() for text in _TEXTS.get(format, ()))
    if format in WRITABLE:
        yield from _written(format)


def one_format(format):
    return _with_choices(_files(format))


def detection():
    contents = [content for format in TEXT_FORMATS for content in _files(format)]
    contents += ["a b\nb é\n".encode(name) for name in ("utf-16", "utf-32", "utf-8-sig", "cp1252")]
    return _with_choices([*contents, b"graph { a -- b }", b'{"nodes": []}'])


def _archives():
    yield from _written("npz")
    matrix = sparse.coo_array(np.array([[0, 1, 0, 2], [1, 0, 0, 0], [0, 0, 0, -3], [0, 0, 3, 0]]))
    for layout in (
        matrix,
        matrix.tocsc(),
        matrix.todia(),
        matrix.tobsr((2, 2)),
        matrix.tocsr()[:2],
    ):
        file = io.BytesIO()
        sparse.save_npz(file, layout)
        yield file.getvalue()


def npz():
    def unpacked(content):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            names = archive.namelist()
            return SEPARATOR.join(f"{x[:-4]}=".encode() + archive.read(x) for x in names)

    return _with_choices(map(unpacked, _archives()))


def mat():
    def saved(compress, **variables):
        savemat(file := io.BytesIO(), variables, do_compression=compress)
        # The header holds the time.
        return b"MATLAB 5.0 MAT-file".ljust(116) + file.getvalue()[116:]

    path = np.eye(4, k=1)
    return _with_choices(
        [
            saved(False, A=sparse.csc_array(path), local_info=np.ones((4, 7), np.uint16)),
            saved(False, g=path, edges=np.array([[1, 2, 0.5], [2, 3, 1]]), title="text"),
            saved(False, Problem={"A": sparse.csc_array(path[:3] > 0), "id": 1}),
            saved(True, A=sparse.csc_array(path)),
        ]
    )


def parquet():
    return _with_choices(_written("parquet"))


def compression():
    packed = [pack(b"a,b,1\nb,c,2\n") for pack in PACKERS]
    return _with_choices([*packed, packed[0] * 2, *_archives()])


def archive():
    layouts = [
        [b"edges.csv=# source, target\n0,1\n", b"nodes.csv=# index, name\n0,a\n1,b\n2,c\n"],
        [b"g/out.g=% bip\n1 1\n", b"g/meta.g=name: g\n", b"g/README.g=The ties of a club.\n"],
        [b"g.txt=a b 1\n", b"h.gml=graph [ ]", b"about.txt=The ties of a club.\n", b"i.json={}"],
    ]
    return _with_choices(map(SEPARATOR.join, layouts))


def node_data():
    return _with_choices(text.encode() for text in _NODE_DATA)


def choices():
    """Bytes under 128 take no rare option, and so give valid arrays."""
    rng = random.Random(0)
    return [b"", *(bytes(rng.choices(range(top), k=200)) for top in [128, 256] * 12)]
