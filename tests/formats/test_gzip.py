import gzip
import io

import pytest

import fasttree as ft
from fasttree._formats.files import compression, gunzip

TEXT = b"".join(b"%d %d\n" % (i, i + 1) for i in range(3000))


@pytest.fixture(autouse=True, params=[(1, 2**18), (7, 100), (2**16, 100), (2**16, 2**18)])
def steps(request, monkeypatch):
    monkeypatch.setattr(gunzip, "_SIP", request.param[0])
    monkeypatch.setattr(compression, "READ_SIZE", request.param[1])


def test_members_are_joined_across_padding():
    members = [gzip.compress(part) for part in (TEXT[:1001], b"", TEXT[1001:])]
    graph = ft.read(io.BytesIO(members[0] + bytes(20) + members[1] + members[2] + bytes(9)))
    assert graph.edges().tolist() == [[i, i + 1] for i in range(3000)]


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda data: data[:-8] + bytes(4) + data[-4:], "damaged"),
        (lambda data: data[:-4] + bytes(4), "damaged"),
        (lambda data: data + b"junk", "damaged"),
        (lambda data: data[:-1], "cut off"),
    ],
)
def test_a_bad_end_is_reported_after_all_the_lines(spoil, cause):
    with pytest.raises(ft.FormatError, match=cause) as caught:
        ft.read(io.BytesIO(spoil(gzip.compress(TEXT))))
    assert caught.value.line == 3001
