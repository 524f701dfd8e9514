from fasttree._util.arrays import Int32Array

def build_small(
    edges: object, n_nodes: object, most_rows: int, most_pairs: int
) -> tuple[Int32Array, Int32Array] | None: ...
