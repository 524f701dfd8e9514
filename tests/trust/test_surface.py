"""The public names, which users' programs rely on. surface.txt may grow, and no line may change.

``python tests/trust/test_surface.py`` writes that file anew.
"""

import argparse
import importlib
import inspect
from pathlib import Path

import fasttree as ft
from fasttree._cli import COMMANDS
from fasttree._drawing.layouts import LAYOUTS
from fasttree._formats import FORMATS
from fasttree._spanning import METHODS
from fasttree._spanning.minimum import WEIGHTED_METHODS

PINNED = Path(__file__).with_name("surface.txt")


def describe(name, value):
    if inspect.ismodule(value):
        for member in value.__all__:
            yield from describe(f"{name}.{member}", getattr(value, member))
    elif isinstance(value, type) and issubclass(value, Warning):
        yield f"{name} is a {value.__base__.__name__}"
    elif isinstance(value, type) and issubclass(value, tuple):
        yield f"{name} is a tuple of {', '.join(value._fields)}"
    elif isinstance(value, type) and issubclass(value, Exception):
        yield f"{name} is a {value.__base__.__name__} with {', '.join(vars(value('cause')))}"
    elif isinstance(value, type):
        for member in dir(value):
            if not member.startswith("_"):
                yield from describe(f"{name}.{member}", getattr(value, member))
    elif callable(value):
        bare = [p.replace(annotation=p.empty) for p in inspect.signature(value).parameters.values()]
        yield f"{name}{inspect.Signature(bare)}"
        yield from earlier_signatures(name, bare)
    else:
        yield name


def earlier_signatures(name, parameters):
    """The pinned signatures that differ from this one only by lacking optional keywords."""
    for line in PINNED.read_text().splitlines():
        if line.startswith(f"{name}("):
            kept = [
                p
                for p in parameters
                if p.kind != p.KEYWORD_ONLY or p.default is p.empty or f" {p.name}=" in line
            ]
            if kept != parameters and line == f"{name}{inspect.Signature(kept)}":
                yield line


def results():
    ring = ft.Graph.from_edges([(v, (v + 1) % 5) for v in range(5)])
    table = ft.compare(ring, "bfs", rng=0)
    yield from describe("compare()", type(table))
    for name, keys in {
        "distances()": ft.distances(ring)._fields,
        "fit_power_law()": ft.fit_power_law([1, 1, 1, 2, 2, 3, 5, 9, 20, 40])._fields,
        "compare().rows": table.rows[0],
        "compare(centrality=True).rows": ft.compare(ring, "bfs", centrality=True).rows[0],
        "compare_many().rows": ft.compare_many([ring], "bfs").rows[0],
    }.items():
        yield f"{name}: {', '.join(keys)}"


def choices():
    yield from (f"spanning_tree method {name}" for name in METHODS)
    yield from (f"minimum_spanning_tree method {name}" for name in WEIGHTED_METHODS)
    yield from (f"layout method {name}" for name in LAYOUTS)
    for name, row in FORMATS.items():
        yield from (f"format {name} {suffix}" for suffix in row.suffixes)


def flags():
    for name in COMMANDS:
        parser = argparse.ArgumentParser(add_help=False)
        importlib.import_module(f"fasttree._cli.{name}").add_arguments(parser)
        for action in parser._actions:
            words = ["fasttree", name, "/".join(action.option_strings) or action.metavar]
            if action.option_strings and action.nargs != 0:
                words += ["[VALUE]" if action.nargs == "?" else "VALUE", f"= {action.default!r}"]
            yield " ".join(words)


def surface():
    return sorted([*describe("ft", ft), *results(), *choices(), *flags()])


def test_the_surface_is_as_pinned():
    assert surface() == PINNED.read_text().splitlines()


def test_all_lists_every_public_name():
    assert sorted(ft.__all__) == [name for name in dir(ft) if not name.startswith("_")]


if __name__ == "__main__":
    PINNED.write_text("\n".join(surface()) + "\n")
