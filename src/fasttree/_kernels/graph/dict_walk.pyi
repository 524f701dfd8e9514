from collections.abc import Iterable
from typing import Any

from fasttree._util.arrays import Int32Array

def list_pairs(
    nodes: list[Any], rows: Iterable[Any], is_numbered: bool, is_directed: bool, is_multi: bool
) -> Int32Array: ...
