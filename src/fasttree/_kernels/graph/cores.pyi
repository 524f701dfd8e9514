from fasttree._util.arrays import Int32Array

def peel(indptr: Int32Array, indices: Int32Array) -> tuple[Int32Array, Int32Array]: ...
def subgraph(
    indptr: Int32Array, indices: Int32Array, nodes: Int32Array
) -> tuple[Int32Array, Int32Array]: ...
def ordered_core(
    indptr: Int32Array,
    indices: Int32Array,
    core_degree: Int32Array,
    number: Int32Array,
    order: Int32Array,
) -> tuple[Int32Array, Int32Array]: ...
