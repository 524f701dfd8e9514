"""The script that `lgl` runs: a seed and components come in pickled, and doubles go out."""

import atexit
import os
import pickle
import random
import signal
import sys
from array import array

_CHECK_SECONDS = 0.2


def end_with(parent: int) -> None:
    """End once `parent` has died. No thread can watch, as igraph holds the GIL; a signal can."""

    def check(*_: object) -> None:
        if os.getppid() != parent:
            os._exit(1)

    if sys.platform != "win32":
        signal.signal(signal.SIGALRM, check)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGALRM])
        signal.setitimer(signal.ITIMER_REAL, _CHECK_SECONDS, _CHECK_SECONDS)
        # Python drops its handlers as it exits, and an alarm would then kill it.
        atexit.register(signal.setitimer, signal.ITIMER_REAL, 0)


def main() -> None:
    end_with(int(sys.argv[1]))
    # igraph would import Matplotlib, which takes longer than most layouts.
    sys.modules["matplotlib"] = None  # type: ignore[assignment]
    import igraph

    seed, jobs = pickle.load(sys.stdin.buffer)
    igraph.set_random_number_generator(random.Random(seed))
    # Buffered even under PYTHONUNBUFFERED, where a signal could cut a write short.
    with open(sys.stdout.fileno(), "wb", closefd=False) as out:
        for n, edges, root in jobs:
            points = igraph.Graph(n, edges).layout_lgl(root=root)
            out.write(array("d", [value for point in points for value in point]))


if __name__ == "__main__":
    main()
