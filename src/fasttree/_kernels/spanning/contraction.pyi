from typing_extensions import disjoint_base

from fasttree._util.arrays import Int32Array

@disjoint_base
class Contraction:
    def __init__(self, indptr: Int32Array, indices: Int32Array) -> None: ...
    @property
    def indptr(self) -> Int32Array: ...
    @property
    def indices(self) -> Int32Array: ...
