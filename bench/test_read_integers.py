"""``read`` of a huge file of tab-separated integers, plain and gzipped."""

import gzip
import shutil
import zlib

import fasttree as ft

from harness import Peer, Target, figure, peak_bytes, same_rows, verdict


def race_read(race, target, huge, path, peer):
    race(
        target,
        huge.name,
        lambda _: ft.read(path, workers=2),
        lambda graph, _: same_rows(graph, huge.expected),
        arguments=range(3),
        against=[peer],
    )


def test_plain(huge, race):
    peer = Peer(
        "Polars `read_csv`, then SciPy",
        huge.read_with_polars,
        lambda matrix, _: same_rows(matrix, huge.expected),
    )
    race_read(race, Target("`read`, huge, `workers=2`", overall=4), huge, huge.path, peer)


def test_gzipped(huge, race):
    path = huge.folder / "edges.txt.gz"
    with huge.path.open("rb") as plain, gzip.open(path, "wb", compresslevel=1) as packed:
        shutil.copyfileobj(plain, packed)

    def unpack(_):
        """The output is dropped a piece at a time, which is faster than keeping it."""
        stream = zlib.decompressobj(wbits=31)
        with path.open("rb") as file:
            return sum(len(stream.decompress(x)) for x in iter(lambda: file.read(2**17), b""))

    peer = Peer("`zlib` alone", unpack, lambda size, _: size == huge.path.stat().st_size)
    target = Target("`read`, huge, gzipped, `workers=2`", overall=1 / 1.4)
    race_read(race, target, huge, path, peer)


def test_peak_memory(huge, report):
    size, graph = peak_bytes(ft.read, huge.path)
    assert same_rows(graph, huge.expected)
    ratio = size / (graph.indptr.nbytes + graph.indices.nbytes)
    row = {"Network": huge.name, "Peak": f"{figure(ratio)}x", "3x": verdict(ratio <= 3)}
    report.add_row("`read`: peak memory over the CSR", row)
