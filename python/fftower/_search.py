"""Searching through the parameters of a tower text."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Any, TypedDict

from . import _native, _shards
from ._checks import members, natural, natural_or_none, text
from ._values import frozen
from .errors import ArgumentError, LimitError

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from ._tower import Tower


class Hit(TypedDict):
    """A choice that has met the conditions, as a line of `fftower search --json` has it."""

    params: dict[str, Any]
    """The value of each varied `param`: an integer, or an expression that `load` takes back."""
    value: int | Fraction | bool
    """The value of the ranking, or True without one."""


class Hits(list[Hit]):
    """The hits of a search, the best first."""

    tried: int
    """The number of choices that were tried."""
    matched: int
    """The number that met the conditions, kept or not."""
    skipped: dict[str, int]
    """The number that gave no curve, or no verdict, for each reason."""


class IncompleteSearch(LimitError):
    """A search in which some curves were past a limit. One of them might have been the best."""

    hits: Hits
    """What was found among the others."""


@dataclass(frozen=True)
class SearchPlan:
    """A search as text. The native module reads its attributes."""

    name: str
    text: str
    settings: list[tuple[str, str]]
    vary: list[tuple[str, str]]
    conditions: list[str]
    maximize: str | None
    minimize: str | None
    top: int | None
    sample: int | None
    seed: int

    def prepare(self) -> _native.Job:
        return _native.Job.search(self)


def search(
    tower: Tower,
    vary: Mapping[str, Any],
    *,
    where: str | Sequence[str] = (),
    maximize: str | None = None,
    minimize: str | None = None,
    top: int | None = None,
    sample: int | None = None,
    seed: int = 0,
    executor: Executor | None = None,
    shards: int | None = None,
) -> Hits:
    """Tries each choice of some parameters, as `fftower search` does.

    `vary` gives each its values: an expression such as "K" or "1..n", a range, or a list. The
    choices that meet `where` are ranked by `maximize` or `minimize`, and the `top` ones are kept:
    by default 10 with a ranking, and else all. `sample` tries only so many random choices.

    An `executor` gets the work in so many `shards`. The result is the same without one.

    >>> t = ft.loads("field K = GF(5)\\nparam b = 1\\ncurve F = K(x, y) where y^2 = x^3 + b*x")
    >>> t.search({"b": "K"}, where="genus(F) == 1", maximize="count_places(F)", top=1)
    [{'params': {'b': 3}, 'value': 10}]
    """
    if not isinstance(vary, Mapping) or not vary:
        raise ArgumentError('`vary` must give some parameters their values, as in {"b": "K"}')
    if maximize is not None and minimize is not None:
        raise ArgumentError("a search has `maximize` or `minimize`, and not both")

    conditions = [where] if isinstance(where, str) else members("where", where or [])
    plan = SearchPlan(
        name=tower._texts[-1].name,
        text=tower.text,
        settings=_as_text(tower, {k: v for k, v in tower._settings.items() if k not in vary}),
        vary=_as_text(tower, vary),
        conditions=[text("where", condition) for condition in conditions],
        maximize=None if maximize is None else text("maximize", maximize),
        minimize=None if minimize is None else text("minimize", minimize),
        top=natural_or_none("top", top),
        sample=natural_or_none("sample", sample),
        seed=natural("seed", seed),
    )
    return _hits(_shards.run(plan, executor, shards))


def _as_text(tower: Tower, values: Mapping[str, Any]) -> list[tuple[str, str]]:
    return [(text("vary", name), tower._expression_of(frozen(own))) for name, own in values.items()]


def _hits(outcome: _native.Outcome) -> Hits:
    hits = Hits(map(json.loads, outcome.json_lines.splitlines()))
    for hit in hits:
        # JSON has a fraction as text.
        value: Any = hit["value"]
        hit["value"] = Fraction(value) if isinstance(value, str) else value

    hits.tried = outcome.tried
    hits.matched = outcome.matched
    hits.skipped = dict(outcome.skipped)

    if outcome.is_incomplete:
        error = IncompleteSearch(
            f"some curves were past a limit, so the list may lack them ({outcome.text}); "
            "`fftower.limits` raises it, and this error's `hits` has the others"
        )
        error.hits = hits
        raise error
    return hits
