from typing_extensions import disjoint_base

from fasttree._kernels.spanning.builder import Builder
from fasttree._util.arrays import Array, Int32Array

@disjoint_base
class Series:
    def __init__(
        self,
        builder: Builder,
        seed: int,
        nodes: Int32Array,
        starts: Int32Array,
        component: Int32Array,
        fixed_roots: Int32Array | None,
    ) -> None: ...
    def fill(self, first: int, parents: Int32Array, roots: Int32Array | None) -> None: ...
    def count_arcs(self, first: int, end: int, counts: Array) -> None: ...
