from typing_extensions import disjoint_base

from fasttree._util.arguments import RngLike
from fasttree._util.arrays import Int32Array

@disjoint_base
class Builder:
    @property
    def indptr(self) -> Int32Array: ...
    @property
    def indices(self) -> Int32Array: ...
    def tree(self, root: int, rng: RngLike) -> tuple[Int32Array, Int32Array | int]: ...

@disjoint_base
class Fixed(Builder):
    def __init__(self, indptr: Int32Array, indices: Int32Array, parent: Int32Array) -> None: ...
