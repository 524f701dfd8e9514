from fasttree._util.arrays import Int32Array

def preorder(
    parent: Int32Array, order: Int32Array, size: Int32Array, roots: Int32Array
) -> Int32Array: ...
def coarsen(
    parent: Int32Array, mass: Int32Array, limit: int
) -> tuple[Int32Array, Int32Array, Int32Array]: ...
