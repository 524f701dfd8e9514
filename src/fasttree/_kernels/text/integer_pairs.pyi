from fasttree._util.arrays import FloatArray, Int32Array

def parse(
    lines: bytes,
    delimiter: int,
    comments: bytes,
    tags: bytes,
    has_values: bool,
    is_exact: bool,
    max_extra: int,
    base: int,
) -> tuple[Int32Array, FloatArray | None, int, int, int] | None: ...
def count_lines(lines: bytes) -> int: ...
