from typing_extensions import disjoint_base

from fasttree._kernels.spanning.builder import Builder
from fasttree._util.arrays import Int32Array

@disjoint_base
class Reduced(Builder):
    def __init__(
        self, indptr: Int32Array, indices: Int32Array, reduction: object, inner: Builder
    ) -> None: ...
