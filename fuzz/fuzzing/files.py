"""Targets for ``read``. An input is `N_CHOICES` bytes that choose the options, then the file."""

import bz2
import gzip
import io
import lzma
import tarfile
import zipfile
from contextlib import contextmanager

import fasttree as ft
from fasttree._formats import FORMATS
from fasttree._formats.files import source
from fasttree._formats.markup import chunks

from fuzzing.checks import WRITABLE, attempt, check_graph, check_round_trip
from fuzzing.choices import Choices

N_CHOICES = 16
TEXT_FORMATS = [
    name for name in FORMATS if name not in ("npz", "parquet", "dot", "newick", "excel", "mat")
]
# Parts the arrays of an .npz file.
SEPARATOR = b"\n--\n"
# The default allows graphs that take the checks a minute.
_MAX_NODES = 3000


class _File(io.BytesIO):
    """Gives at most `step` bytes at a time, as a pipe may."""

    def __init__(self, content, name=None, step=2**30):
        super().__init__(content)
        self.name, self._step = name, step

    def read(self, size):
        return super().read(min(size, self._step))


@contextmanager
def _small_chunks(step):
    """Let a small file come in many chunks. Large buffers are also slow under the sanitizer."""
    usual = source.HEAD_SIZE, chunks._CHUNK_SIZE
    source.HEAD_SIZE, chunks._CHUNK_SIZE = (32, step + 8) if step else (usual[0], 2**14)
    try:
        yield
    finally:
        source.HEAD_SIZE, chunks._CHUNK_SIZE = usual


def _split(data):
    return Choices(data[:N_CHOICES]), data[N_CHOICES:]


def _read(choose, content, format=None, name=None, **fixed):
    written_as = choose.pick(None, *WRITABLE)
    options = {
        "weight": choose.pick(None, True, None, True, "weight", "w", 2, 0),
        "combine": choose.pick(None, "min", "max", "sum"),
        "encoding": choose.rarely(None, "utf-8", "latin-1", "utf-16", "shift_jis", "utf-7"),
        "max_line_length": choose.rarely(2**24, 1, 7, 30, 100),
        "max_nesting": choose.rarely(1000, 1, 3),
    }
    step = choose.rarely(None, 1, 5, 40)
    particular = {
        "columns": choose.rarely(None, (1, 0), (0, 2), ("source", "target"), ("w", 1)),
        "header": choose.rarely(None, True, False),
        "delimiter": choose.rarely(None, *" ,\t;|#1"),
        "network": choose.rarely(None, 0, 1, "g"),
        "two_mode": choose.rarely(False, True),
        "zero_is_edge": choose.rarely(None, True, False),
    }
    options |= {key: particular[key] for key in (FORMATS[format].options if format else ())}
    file = _File(content, name, step or 2**30)
    with _small_chunks(step):
        graph = attempt(ft.read, file, format=format, max_nodes=_MAX_NODES, **options | fixed)
    if graph is not None:
        check_graph(graph)
        if written_as:
            check_round_trip(graph, written_as)


def one_format(format, data):
    _read(*_split(data), format)


def detection(data):
    choose, content = _split(data)
    names = (f"a{x.suffixes[0]}" for x in FORMATS.values() if x.suffixes)
    _read(choose, content, name=choose.rarely(None, *names))


def zipped(members, method=zipfile.ZIP_STORED):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, method)
    return file.getvalue()


def tarred(members, compression=""):
    file = io.BytesIO()
    with tarfile.open(fileobj=file, mode=f"w:{compression}") as archive:
        for name, content in members.items():
            entry = tarfile.TarInfo(name)
            entry.size = len(content)
            archive.addfile(entry, io.BytesIO(content))
    return file.getvalue()


PACKERS = (
    lambda content: gzip.compress(content, mtime=0),
    lambda content: bz2.compress(content, 1),
    lambda content: lzma.compress(content, preset=0),
    lambda content: zipped({"a.csv": content}, zipfile.ZIP_DEFLATED),
    lambda content: zipped({"a.txt": content}, zipfile.ZIP_BZIP2),
    lambda content: tarred({"README": b"x", "a/" * 60 + "out.a": content}),
    lambda content: tarred({"a.txt.gz": gzip.compress(content, mtime=0)}, "bz2"),
)


def compression(data):
    """Damaged archives, and sound ones around damaged content."""
    choose, content = _split(data)
    _read(choose, choose.rarely(bytes, *PACKERS)(content))


def archive(data):
    """Sound archives of any files, each given as ``name=content``."""
    choose, content = _split(data)
    parts = (part.partition(b"=") for part in content.split(SEPARATOR))
    members = {name[:99].decode("latin-1").replace("\0", "") or "a": x for name, _, x in parts}
    network = choose.rarely(None, 0, 1, "g", "g.txt", "g.txt/0")
    _read(choose, choose.pick(zipped, tarred)(members), network=network)


def npz(data):
    """The archive is made here, since its checksums would stop every change to an array."""
    choose, content = _split(data)
    parts = (part.partition(b"=") for part in content.split(SEPARATOR))
    members = {f"{name[:99].decode('latin-1')}.npy": array for name, _, array in parts}
    _read(choose, zipped({k.replace("\0", ""): v for k, v in members.items()}), "npz")


def node_data(data):
    choose, content = _split(data)
    network = choose.pick(b"a b\nb c\n", b"1 2\n2 3\n", b'*Vertices 3\n1 "a"\n*Edges\n1 2\n', b"")
    name = choose.pick(None, "x.csv", "x.clu", "x.vec", "x.tsv")
    _read(choose, network, node_data=_File(content, name), weight=None)
