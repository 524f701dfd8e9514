import numpy as np
from numpy.typing import NDArray
from typing_extensions import disjoint_base

from fasttree._util.arrays import FloatArray, Int32Array

@disjoint_base
class Tally:
    def __init__(self, *args: object, **kwargs: object) -> None: ...

@disjoint_base
class Histogram(Tally): ...

@disjoint_base
class Harmonic(Tally): ...

def pair_counts(parent: Int32Array, order: Int32Array) -> NDArray[np.int64]: ...
def harmonic_sums(parent: Int32Array, order: Int32Array) -> FloatArray: ...
