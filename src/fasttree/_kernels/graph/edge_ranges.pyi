from fasttree._util.arrays import Int32Array

def count(indptr: Int32Array, indices: Int32Array, start: int, stop: int) -> int: ...
def fill(
    indptr: Int32Array,
    indices: Int32Array,
    start: int,
    stop: int,
    source: Int32Array,
    target: Int32Array,
) -> None: ...
