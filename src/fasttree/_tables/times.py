"""Times as labels. Python's own end at the microsecond, and would merge ids that differ in less."""

from __future__ import annotations

from datetime import datetime
from typing import Any

import numpy as np

from fasttree._util.arrays import Array


def restore_nanoseconds(times: list[Any], nanoseconds: Array) -> None:
    """Replace each of `times` that was rounded by pandas' type, or without pandas by NumPy's.

    A time of day becomes the time since midnight.
    """
    if not len(rounded := np.flatnonzero(nanoseconds % 1000)):
        return
    try:
        import pandas as pd
    except ImportError:
        pd = None
    for row, count in zip(rounded.tolist(), nanoseconds[rounded].tolist(), strict=True):
        if not isinstance(times[row], datetime):
            times[row] = pd.Timedelta(count) if pd else np.timedelta64(count, "ns")
        elif pd:
            times[row] = pd.Timestamp(count, tz=times[row].tzinfo)
        else:
            times[row] = np.datetime64(count, "ns")
