from fasttree._util.arrays import Array, FloatArray, Int32Array

def separated_pairs(
    parent: Int32Array, order: Int32Array, opens: Array | None = None
) -> tuple[FloatArray, Int32Array, Int32Array]: ...
