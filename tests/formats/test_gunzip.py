import gzip
import io
import random
import zlib

import pytest
from threaded import thread_everything

import fasttree as ft
from fasttree._formats.files import gunzip

STRATEGIES = zlib.Z_DEFAULT_STRATEGY, zlib.Z_FIXED, zlib.Z_HUFFMAN_ONLY, zlib.Z_RLE
FLUSHES = zlib.Z_BLOCK, zlib.Z_PARTIAL_FLUSH, zlib.Z_SYNC_FLUSH, zlib.Z_FULL_FLUSH


@pytest.fixture(autouse=True)
def small_buffers(monkeypatch):
    monkeypatch.setattr(gunzip, "_FEWEST_FOR_KERNEL", 1)
    monkeypatch.setattr(gunzip, "_AHEAD", 200)
    monkeypatch.setattr(gunzip, "_LARGEST_BLOCK", 40_000)


def some_bytes(rng, size):
    kind = rng.randrange(4)
    if kind == 0:
        return rng.randbytes(size)
    if kind == 1:
        return rng.randbytes(rng.randint(1, 20)) * (size // 4)
    if kind == 2:
        # Rare bytes get codes that are too long for the table.
        return bytes(min(int(rng.expovariate(0.5)), 255) for _ in range(size))
    return b"".join(b"%d %d\n" % (i, rng.randrange(999)) for i in range(size // 4))


def some_member(rng, size):
    level, memory = rng.choice([0, 1, 6, 6, 9]), rng.randint(1, 9)
    stream = zlib.compressobj(level, wbits=31, memLevel=memory, strategy=rng.choice(STRATEGIES))
    parts = [some_bytes(rng, rng.randrange(size)) for _ in range(3)]
    parts += rng.choices(parts, k=2)
    packed = b"".join(stream.compress(x) + stream.flush(rng.choice(FLUSHES)) for x in parts)
    return b"".join(parts), packed + stream.flush()


def unpack(packed, rng):
    step = rng.choice([50, 3000, 10**6])
    buffers = (packed[i : i + step] for i in range(0, len(packed), step))
    pieces = []
    try:
        for piece in gunzip.Gunzip(buffers, rng.choice([100, 10**5])):
            pieces += [piece]
    except (zlib.error, EOFError) as error:
        return b"".join(pieces), repr(error)
    return b"".join(pieces), None


def unpack_bytewise(packed):
    stream, content = zlib.decompressobj(31), b""
    try:
        for i in range(len(packed)):
            if stream.eof and packed[i]:
                stream = zlib.decompressobj(31)
            content += stream.decompress(packed[i : i + 1])
    except zlib.error as error:
        return content, repr(error)
    return content, None if stream.eof else repr(EOFError())


@pytest.mark.parametrize("seed", range(60))
def test_every_kind_of_block_is_unpacked(seed):
    rng = random.Random(seed)
    contents, members = zip(*(some_member(rng, 20_000) for _ in range(2)), strict=True)
    assert unpack(bytes(seed % 3).join(members), rng) == (b"".join(contents), None)


@pytest.mark.parametrize("seed", range(30))
def test_damage_gives_the_content_and_the_error_of_zlib(seed):
    rng = random.Random(seed)
    member = some_member(rng, 600)[1]
    for _ in range(10):
        packed, at = bytearray(member), rng.randrange(1, len(member))
        packed[at] ^= 1 << rng.randrange(8)
        for spoiled in bytes(packed), member[:at]:
            assert unpack(spoiled, rng) == unpack_bytewise(spoiled)


def test_the_kernel_leaves_zlib_only_the_end(monkeypatch):
    text = b"".join(b"%d %d\n" % (i, i * i) for i in range(50_000))
    stream = zlib.compressobj(wbits=31, memLevel=4)
    packed = stream.compress(text) + stream.flush()
    monkeypatch.setattr(gunzip.Gunzip, "_by_zlib", lambda *_: iter(()))
    content = unpack(packed, random.Random(0))[0]
    assert text.startswith(content)
    assert len(content) > 0.95 * len(text)


@pytest.mark.parametrize("workers", [1, 2, 3, 8])
def test_the_kernel_runs_beside_the_threads_that_parse(workers, monkeypatch):
    thread_everything(monkeypatch.setattr)
    text = b"".join(b"%d %d\r\n" % (i, i + 1) for i in range(150_000))
    packed = gzip.compress(text[:1_000_001], 1) + gzip.compress(text[1_000_001:], 1)
    graph = ft.read(io.BytesIO(packed), workers=workers)
    assert graph.edges().tolist() == [[i, i + 1] for i in range(150_000)]
    with pytest.raises(ft.FormatError, match="line 150001: the gzip data is cut off"):
        ft.read(io.BytesIO(packed[:-1]), workers=workers)
