from collections.abc import Sequence

from fasttree._util.arrays import Array

def join(columns: Sequence[tuple[Array, bytes | None, Array | None]], delimiter: int) -> bytes: ...
