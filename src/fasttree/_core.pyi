from typing_extensions import disjoint_base

from fasttree._kernels.spanning.builder import Builder
from fasttree._util.arguments import RngLike
from fasttree._util.arrays import ForestArrays, Int32Array

@disjoint_base
class Bfs(Builder):
    def tree(self, root: int, rng: RngLike) -> ForestArrays: ...
    def __init__(self, indptr: Int32Array, indices: Int32Array) -> None: ...

class Prim(Builder):
    def __init__(self, indptr: Int32Array, indices: Int32Array) -> None: ...

@disjoint_base
class PrimByNode(Builder):
    def __init__(self, indptr: Int32Array, indices: Int32Array) -> None: ...

@disjoint_base
class Kruskal(Builder):
    def __init__(self, indptr: Int32Array, indices: Int32Array) -> None: ...

@disjoint_base
class RepeatedKruskal(Kruskal): ...

class OrderedKruskal(Builder):
    def __init__(self, indptr: Int32Array, indices: Int32Array) -> None: ...
