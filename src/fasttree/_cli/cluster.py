"""``--scheduler``, and the connection to the Dask cluster that it names."""

from __future__ import annotations

import argparse
import contextlib
from collections.abc import Iterator
from typing import Any

from fasttree._util.extras import require


def add_scheduler(parser: argparse._ActionsContainer) -> None:
    parser.add_argument(
        "--scheduler",
        metavar="ADDRESS",
        help="do the work on this Dask cluster, such as tcp://scheduler:8786",
    )


@contextlib.contextmanager
def connect(address: str) -> Iterator[Any]:
    """A ``distributed.Client``. Dask's ``distributed.comm.timeouts.connect`` limits the wait."""
    from concurrent.futures import CancelledError

    distributed = require("distributed", "--scheduler", extra="dask")
    if not address.strip():
        # Dask would take it for no address, and start a cluster of its own.
        raise ValueError("--scheduler needs an address, such as tcp://scheduler:8786")
    with _without_log():
        try:
            client = distributed.Client(address)
        except OSError:
            raise ConnectionError(f"--scheduler: no Dask scheduler answers at {address}") from None
        except (ValueError, TypeError, RuntimeError) as error:
            cause = " ".join(str(error).split())
            raise ValueError(f"--scheduler: cannot use the address {address!r}: {cause}") from None
        with client:
            try:
                yield client
            except distributed.KilledWorker:
                raise ChildProcessError(
                    "--scheduler: several workers died on one task; they may need more memory"
                ) from None
            except CancelledError:
                raise ConnectionError(
                    f"--scheduler: the scheduler at {address} stopped, or cancelled the work"
                ) from None


@contextlib.contextmanager
def _without_log() -> Iterator[None]:
    """Dask logs, with a traceback, the failures that it also raises."""
    import logging

    # Not the level of its top logger: those under it have levels of their own.
    before = logging.root.manager.disable
    logging.disable(logging.ERROR)
    try:
        yield
    finally:
        logging.disable(before)
