from fasttree._kernels.spanning.builder import Builder
from fasttree._util.arrays import Int32Array

class RandomBfs(Builder):
    def __init__(self, indptr: Int32Array, indices: Int32Array) -> None: ...

class Stack(Builder):
    def __init__(self, indptr: Int32Array, indices: Int32Array) -> None: ...

class Dfs(Builder):
    def __init__(self, indptr: Int32Array, indices: Int32Array) -> None: ...
