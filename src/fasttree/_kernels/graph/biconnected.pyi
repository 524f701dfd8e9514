from fasttree._util.arrays import Int32Array

def find_blocks(
    indptr: Int32Array, indices: Int32Array
) -> tuple[Int32Array, Int32Array, Int32Array]: ...
