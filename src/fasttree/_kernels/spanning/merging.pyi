from typing_extensions import disjoint_base

from fasttree._kernels.spanning.builder import Builder

@disjoint_base
class MergingBuilder(Builder): ...
