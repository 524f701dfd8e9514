from fasttree._util.arrays import Array, FloatArray, Int32Array

def copy_rows(
    source: Array,
    target: Array,
    first: int,
    n: int,
    secret: int,
    indices: Int32Array,
    ends: Int32Array,
) -> tuple[int, int] | None: ...
def weigh(
    source: Array, target: Array, weights: FloatArray, first: int, end: int, secret: int
) -> tuple[int, int] | None: ...
def copy_upper(
    source: Array,
    target: Array,
    weights: FloatArray,
    rows: Int32Array,
    columns: Int32Array,
    values: FloatArray,
) -> None: ...
