from fasttree._util.arrays import Array, Int32Array

def split(
    lines: bytes, delimiter: int, comments: bytes
) -> tuple[Array, Int32Array, Int32Array, Int32Array, int, int]: ...
