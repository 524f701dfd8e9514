"""File formats, to and from plain arrays. A format is one module and one row of `FORMATS`.

Its module has ``read(source: Source, options: ReadOptions) -> EdgeList``, and if it can be written,
``write(edges: EdgeList, out: BinaryIO, options: WriteOptions) -> None``. It is imported on first
use.
"""

from __future__ import annotations

import importlib
import os
import re
from functools import cache
from typing import Any, NamedTuple


class Format(NamedTuple):
    """`signature` is a pattern to search for in a file's first bytes, with LF for line ends.

    `options` are those of ``read``'s format-specific options that the reader obeys. With
    `is_hint`, the module's ``recognises(head)`` must bear out the signature. `family` is the folder
    that holds the module.
    """

    suffixes: tuple[str, ...]
    signature: bytes | None = None
    options: tuple[str, ...] = ()
    writable: bool = False
    is_hint: bool = False
    family: str = ""


# What may stand before an XML document's root, and before GML's graph.
_XML = rb"(?s)\A(?:\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^>\[]*+(?:\[.*?\]\s*)?>)*+"
_GML = rb'(?i)\A(?:\s|#.*|(?!graph\b)[a-z]\w*+\s++(?:"[^"]*+"|[^\s"\[]++|\[[^\[\]]*+\]))*+'

# An edge list's labels may be any text, and those that we write have tabs between them.
# Comments and JavaScript come here too, to be refused and not read as an edge list.
_JSON = (
    rb"\A(?:\s*+(?:[#%]|// |```).*)*+\s*+(?![^\t\n]+\t\S)(?:(?:var|let|const) \w+ ?= ?)?"
    rb"""(?:\{\s*+(?://.*\s*+)*+(?:"[^"\n]*"|'?(?:nodes|links|edges|elements)'?)\s*:|\[\s*[\[{])"""
)

_OF_TABLES = ("columns", "header", "delimiter", "zero_is_edge")
_OF_SHEETS = (*_OF_TABLES, "network", "two_mode")
_OF_JSON = ("columns", "header", "network", "zero_is_edge")

# The first signature that matches wins.
FORMATS = {
    "npz": Format(
        (".npz",), rb"(?s)\APK\x03\x04.{20,26}\w+\.npy", options=("zero_is_edge",), writable=True
    ),
    # The only other zips that are not unpacked are documents.
    "excel": Format(
        (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"),
        rb"(?s)\A(?:PK\x03\x04(?!.{20,99}\.npy)|\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1)",
        options=_OF_SHEETS,
        family="sheets",
    ),
    "mat": Format(
        (".mat",), rb"(?s)\AMATLAB \d\.\d MAT-file.{90,105}\0", options=_OF_SHEETS, family="sheets"
    ),
    "parquet": Format(
        (".parquet", ".pq"),
        rb"\APAR1[\x15\x19]",
        options=("columns", "zero_is_edge"),
        writable=True,
    ),
    "mtx": Format(
        (".mtx", ".mm"),
        rb"(?i)\A(?:\s*+[%#].*\n)*?\s*+%*[ \t]*MatrixMarket[ \t]+(matrix|vector)\s",
        options=("zero_is_edge",),
        writable=True,
        family="text",
    ),
    "dimacs": Format(
        (".dimacs", ".col", ".clq", ".gr"),
        rb"(?i)\A(?:\s*+[c%#].*\n)*+\s*+p[ \t]+"
        rb"(edges?|col|clq|sp|max|min|asn|mat|tww?|tdp?|vc|ds|cep|ocr|w?cnf|hs)([ \t]+\d+){2}",
        family="text",
    ),
    "metis": Format(
        (".graph", ".metis"), rb"\A(?:\s*+%.*\n)*+\s*+\d+[ \t]+\d", is_hint=True, family="text"
    ),
    "edgelist": Format(
        (".txt", ".dat", ".edges", ".edgelist", ".el", ".ncol"),
        options=_OF_TABLES,
        writable=True,
        family="delimited",
    ),
    "csv": Format((".csv",), options=_OF_TABLES, writable=True, family="delimited"),
    "tsv": Format(
        (".tsv", ".tab"),
        options=_OF_TABLES,
        writable=True,
        family="delimited",
    ),
    "matrix": Format(
        (), options=("header", "delimiter", "two_mode", "zero_is_edge"), family="delimited"
    ),
    # NetworkX opens its adjacency lists, and no edge list, with the command and the time.
    "adjlist": Format(
        (".adjlist",), rb"\A#.*\n# GMT \w{3} \w{3} ", options=("delimiter",), family="delimited"
    ),
    "sif": Format((".sif",), options=("delimiter",), family="delimited"),
    "lgl": Format((".lgl",), family="text"),
    "gexf": Format(
        (".gexf",),
        _XML + rb"<(?:\w+:)?gexf[\s>]",
        options=("network",),
        writable=True,
        family="markup",
    ),
    # Any other XML comes here too, to be refused by name and not read as an edge list.
    "graphml": Format(
        (".graphml",),
        _XML + rb"<(?:\w+:)?graphml[\s>]|\A\s*<(?:\?xml|!DOCTYPE)\s",
        options=("network",),
        writable=True,
        family="markup",
    ),
    "gml": Format(
        (".gml",),
        _GML + rb"graph\s*\[(?![^\s\]]+\])",
        options=("network",),
        writable=True,
        family="markup",
    ),
    "json": Format(
        (".json",),
        _JSON,
        options=_OF_JSON,
        writable=True,
    ),
    "cyjs": Format((".cyjs",), options=_OF_JSON, writable=True, family="json"),
    "dot": Format((".dot", ".gv"), writable=True, family="markup"),
    "newick": Format((".nwk", ".newick", ".tre"), writable=True),
    "pajek": Format(
        (".net", ".paj", ".pajek"),
        rb"(?im)^[ \t]*\*[ \t]*vertices[ \t]+\d",
        options=("network",),
        writable=True,
        family="text",
    ),
}
DEFAULT = "edgelist"
_BY_SUFFIX = {suffix: name for name, row in FORMATS.items() for suffix in row.suffixes}
# Tells a network from the settings and descriptions that are also kept in JSON.
NETWORK_IN_JSON = re.compile(
    rb'(?i)"(nodes|vertices|links|edges|elements)"\s*:\s*[\[{]|"target"\s*:'
)


def load(name: str) -> Any:
    family = FORMATS[name].family
    path = f"{__name__}.{family}.{name}" if family else f"{__name__}.{name}"
    return importlib.import_module(path)


def suffix_of(file_name: str) -> str:
    return os.path.splitext(file_name)[1].lower()


def by_suffix(file_name: str) -> str | None:
    return _BY_SUFFIX.get(suffix_of(file_name))


def by_content(head: bytes) -> str | None:
    for name, row in FORMATS.items():
        matches = row.signature and _signature(name).search(head)
        if matches and (not row.is_hint or load(name).recognises(head)):
            return name
    return None


@cache
def _signature(name: str) -> re.Pattern[bytes]:
    return re.compile(FORMATS[name].signature or b"")
