from fasttree._kernels.spanning.contraction import Contraction
from fasttree._kernels.spanning.counting import CountingBuilder

class WilsonInBulk(CountingBuilder):
    def __init__(self, contraction: Contraction) -> None: ...
