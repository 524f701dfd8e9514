"""The arguments that ``compare`` and ``compare_many`` share, checked."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal, NamedTuple, cast

from fasttree._spanning import METHODS, MethodName
from fasttree._util.arguments import RngLike, as_integer, check_choice, draw_seed, show
from fasttree._util.messages import named

DEFAULT_METHODS: tuple[MethodName, ...] = ("bfs", "compact", "prim", "kruskal")
DEFAULT_TRIALS = 25


class Settings(NamedTuple):
    methods: tuple[MethodName, ...]
    trials: int
    centrality: bool
    samples: int | Literal["auto"] | None
    seed: int
    workers: int = 1
    progress: bool = False


def as_settings(
    methods: object, trials: object, centrality: object, samples: object, rng: RngLike
) -> Settings:
    return Settings(
        methods=_as_methods(methods),
        trials=as_integer("trials", trials, 1),
        centrality=bool(centrality),
        samples=_as_samples(samples),
        seed=draw_seed(rng),
    )


def _as_methods(methods: object) -> tuple[MethodName, ...]:
    if not isinstance(methods, Iterable):
        raise TypeError(f"methods must be a name or a list of names, not {show(methods)}")
    names = [methods] if isinstance(methods, str) else list(methods)
    for name in names:
        check_choice("each of methods", name, METHODS)
    return cast("tuple[MethodName, ...]", tuple(dict.fromkeys(map(str, names))))


def _as_samples(samples: object) -> int | Literal["auto"] | None:
    if not isinstance(samples, str):
        return None if samples is None else as_integer("samples", samples, 1)
    if samples != "auto":
        raise ValueError(
            named("samples") + f" must be 'auto', None or an integer, not {show(samples)}"
        )
    return "auto"
