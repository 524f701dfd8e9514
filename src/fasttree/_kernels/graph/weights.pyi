from fasttree._util.arrays import FloatArray, Int32Array

def merge(
    rows: Int32Array, weights: FloatArray, first: int, merged: FloatArray, combine: str | None
) -> bool: ...
def count_dropped(rows: Int32Array, weights: FloatArray, merged: FloatArray) -> int: ...
def is_edge_order(source: Int32Array, target: Int32Array) -> bool: ...
def place_transposed(
    source: Int32Array,
    target: Int32Array,
    weights: FloatArray,
    cursors: Int32Array,
    merged: FloatArray,
) -> bool: ...
