from typing_extensions import disjoint_base

from fasttree._kernels.spanning.builder import Builder

@disjoint_base
class Hubs(Builder):
    def __init__(self, search: Builder) -> None: ...
