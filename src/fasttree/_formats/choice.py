"""Which network to read, of a file that may hold several."""

from __future__ import annotations

from collections.abc import Sequence

from fasttree._util.arguments import show
from fasttree._util.errors import FormatError, warn
from fasttree._util.messages import argument

# Messages list no more networks than this.
_LISTED = 10
# A path in an archive is given whole, so that it can be passed.
_LONGEST = 200


def listing(titles: Sequence[str]) -> str:
    """The first networks, each with its number."""
    names = [f"{i} {title[:_LONGEST]!r}" for i, title in enumerate(titles[:_LISTED])]
    return ", ".join(names) + (", ..." if len(titles) > _LISTED else "")


class Choice:
    """Picks one of a file's graphs, by ``network=``."""

    def __init__(self, network: int | str | None) -> None:
        self._network = network
        self._titles: list[str] = []
        self._found = False

    @property
    def count(self) -> int:
        return len(self._titles)

    def may_take_next(self) -> bool:
        wanted = self._network
        return not self._found and (isinstance(wanted, str) or wanted in (None, self.count))

    def take(self, titles: Sequence[str]) -> bool:
        """Count a graph whose titles are known, and tell whether it is the one."""
        wanted = self._network
        is_taken = self.may_take_next() and (not isinstance(wanted, str) or wanted in titles)
        self._found |= is_taken
        self._titles.append(titles[-1] if titles else "")
        return is_taken

    def finish(self) -> None:
        if not self.count:
            raise FormatError("there is no graph in the file")
        names = listing(self._titles)
        if not self._found:
            raise FormatError(f"there is no network {show(self._network)}; the file has {names}")
        if self.count > 1 and self._network is None:
            warn(
                f"the first of {self.count} networks was read; pick with "
                + argument("network")
                + f" from {names}"
            )
