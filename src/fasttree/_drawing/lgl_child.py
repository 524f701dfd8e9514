"""The script that `lgl` runs: a seed and components come in pickled, and doubles go out."""

import pickle
import random
import sys
from array import array
from typing import BinaryIO


def answer(question: BinaryIO) -> bytes:
    # igraph would import Matplotlib, which takes longer than most layouts.
    sys.modules["matplotlib"] = None  # type: ignore[assignment]
    import igraph

    seed, jobs = pickle.load(question)
    igraph.set_random_number_generator(random.Random(seed))
    values = array("d")
    for n, edges, root in jobs:
        points = igraph.Graph(n, edges).layout_lgl(root=root)
        values.extend(value for point in points for value in point)
    return values.tobytes()
