from fasttree._util.arrays import Int32Array

def list_edges(indptr: Int32Array, indices: Int32Array) -> Int32Array: ...
def count_lower_entries(indptr: Int32Array, indices: Int32Array) -> Int32Array: ...
def find_rows(
    indptr: Int32Array,
    indices: Int32Array,
    skipped: Int32Array,
    source: Int32Array,
    target: Int32Array,
    rows: Int32Array,
) -> None: ...
