"""Optional packages, and the error that names the extra which installs one."""

from __future__ import annotations

import importlib
from typing import Any

# Where the name that is imported is not the one that users know.
_TITLES = {"distributed": "Dask", "pyarrow": "PyArrow"}


def missing(package: str, purpose: str, extra: str) -> ModuleNotFoundError:
    message = f"{purpose} needs {_TITLES.get(package, package)}: pip install 'fasttree[{extra}]'"
    return ModuleNotFoundError(message, name=package)


def require(package: str, purpose: str, extra: str | None = None) -> Any:
    """Import and return a package. By default the extra has the package's name."""
    try:
        return importlib.import_module(package)
    except ImportError as error:
        # A package that is there but broken has a better message of its own.
        if error.name not in (None, package):
            raise
        raise missing(package, purpose, extra or package) from error


def check_installed(package: str, purpose: str, extra: str) -> None:
    """The same without the import, for a package that is needed later or in a child process."""
    from importlib.util import find_spec

    if find_spec(package) is None:
        raise missing(package, purpose, extra)
