from typing_extensions import disjoint_base

from fasttree._kernels.spanning.contraction import Contraction
from fasttree._kernels.spanning.counting import CountingBuilder

@disjoint_base
class WilsonInBulk(CountingBuilder):
    def __init__(self, contraction: Contraction) -> None: ...
