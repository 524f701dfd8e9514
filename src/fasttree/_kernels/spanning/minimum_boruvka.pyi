from typing_extensions import disjoint_base

from fasttree._kernels.spanning.builder import Builder
from fasttree._util.arrays import FloatArray, Int32Array

def boruvka(
    indptr: Int32Array, indices: Int32Array, weights: FloatArray, maximum: bool, root: int
) -> tuple[Int32Array, Int32Array, FloatArray]: ...

@disjoint_base
class RandomBoruvka(Builder):
    def __init__(self, indptr: Int32Array, indices: Int32Array) -> None: ...
