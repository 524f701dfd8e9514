from fasttree._kernels.spanning.builder import Builder

class Hubs(Builder):
    def __init__(self, search: Builder) -> None: ...
