from fasttree._util.arrays import Array, Int32Array

def count(source: Array, target: Array, n: int, shift: int, counts: Array) -> tuple[int, int]: ...
def scatter(
    source: Array,
    target: Array,
    n: int,
    shift: int,
    bits: int,
    cursors: Array,
    low: Int32Array,
    high: Array | None,
    secret: int,
) -> int: ...
def pack(
    low: Int32Array,
    high: Array | None,
    shift: int,
    bits: int,
    starts: Array,
    first: int,
    ends: Int32Array,
    capacity: int,
) -> int: ...
