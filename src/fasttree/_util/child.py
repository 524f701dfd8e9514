"""Work that needs a process of its own, which ends with its parent.

The child runs this file and then a script, and imports neither fasttree nor the caller's main
module. So it works from a notebook, a daemonic worker and a script without a main guard.
"""

from __future__ import annotations

import atexit
import os
import runpy
import signal
import subprocess
import sys
from pathlib import Path

_CHECK_SECONDS = 0.2


def ask_child(script: Path, question: bytes) -> subprocess.CompletedProcess[bytes]:
    """`script` defines ``answer(question: BinaryIO) -> bytes``, whose result is the output."""
    # The child finds libraries wherever this process would; -P keeps our own modules off its path.
    return subprocess.run(
        [sys.executable, "-P", __file__, str(script), str(os.getpid())],
        input=question,
        capture_output=True,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(map(str, sys.path))},
    )


def last_words(child: subprocess.CompletedProcess[bytes]) -> str:
    """Why a child failed."""
    lines = child.stderr.decode(errors="replace").strip().splitlines()
    return lines[-1] if lines else f"exit status {child.returncode}"


def _end_with(parent: int) -> None:
    """End once `parent` has died. No thread can watch while a library holds the GIL."""

    def check(*_: object) -> None:
        if os.getppid() != parent:
            os._exit(1)

    if sys.platform != "win32":
        signal.signal(signal.SIGALRM, check)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGALRM])
        signal.setitimer(signal.ITIMER_REAL, _CHECK_SECONDS, _CHECK_SECONDS)
        # Python drops its handlers as it exits, and an alarm would then kill it.
        atexit.register(signal.setitimer, signal.ITIMER_REAL, 0)


if __name__ == "__main__":
    _end_with(int(sys.argv[2]))
    answer = runpy.run_path(sys.argv[1])["answer"](sys.stdin.buffer)
    # Buffered even under PYTHONUNBUFFERED, where a signal could cut a write short.
    with open(sys.stdout.fileno(), "wb", closefd=False) as out:
        out.write(answer)
