from typing_extensions import disjoint_base

from fasttree._kernels.spanning.builder import Builder
from fasttree._kernels.spanning.reduced import Reduced
from fasttree._util.arrays import Int32Array

@disjoint_base
class HubsInBulk(Reduced):
    def __init__(
        self,
        indptr: Int32Array,
        indices: Int32Array,
        reduction: object,
        inner: Builder,
        usual: Int32Array,
        is_deep: bool,
    ) -> None: ...
