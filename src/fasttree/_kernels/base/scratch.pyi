from typing_extensions import disjoint_base

@disjoint_base
class Scratch:
    def __new__(cls, n_bytes: int) -> Scratch: ...
