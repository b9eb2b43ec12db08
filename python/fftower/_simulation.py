"""Counting how often a decoder finds the message."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from . import _native, _shards
from ._checks import is_sage, members, natural
from ._coding import Choice
from ._documents import Picture, Printed
from .errors import ArgumentError

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from ._code import Code


class Simulation(Printed, list[dict[str, Any]]):
    """The rows of `fftower simulate --json`. It prints as that command's table.

    A row has `errors`, or `snr` and `decoder`. It also has `trials`, `successes`, their `rate`, and
    the 95% `interval` of that.
    """

    def __init__(self, outcome: _native.Outcome) -> None:
        super().__init__(map(json.loads, outcome.json_lines.splitlines()))
        self._text = outcome.text
        self._plot = outcome.plot

    def plot(self) -> Picture:
        """The failure rates, against the number of errors or against Eb/N0."""
        return Picture(self._plot)


@dataclass(frozen=True)
class _ErrorsPlan:
    code: Code
    decoder: Choice
    errors: list[int]
    trials: int
    seed: int

    def prepare(self) -> _native.Job:
        handle = self.code._handle
        return _native.Job.with_errors(handle, self.decoder, self.errors, self.trials, self.seed)


@dataclass(frozen=True)
class _GaussianPlan:
    code: Code
    decoders: list[Choice]
    decibels: list[float]
    trials: int
    seed: int

    def prepare(self) -> _native.Job:
        handle = self.code._handle
        return _native.Job.gaussian(handle, self.decoders, self.decibels, self.trials, self.seed)


def simulate(
    C: Code,
    errors: int | Iterable[int] | None = None,
    *,
    snr: float | Iterable[float] | None = None,
    channel: str | None = None,
    trials: int = 1000,
    seed: int = 0,
    decoder: str | Sequence[str] = "auto",
    s: int | None = None,
    l: int | None = None,
    radius: int | None = None,
    order: int | Sequence[int] | None = None,
    executor: Executor | None = None,
    shards: int | None = None,
) -> Simulation:
    """Sends random messages through a channel and a decoder, as `fftower simulate` does.

    Each word gets so many `errors`, by default those around the decoder's radius. With `snr`, which
    is Eb/N0 in dB, the `channel` is "awgn" instead. There `decoder` and `order` may be lists, and
    all the decoders meet the same noise. The other keywords are those of `decode`.

    An `executor` gets the work in so many `shards`. The result is the same without one.

    >>> C = ft.evaluation(2 * ft.Curve(ft.GF(7), "x").infinity())
    >>> [row["successes"] for row in C.simulate(errors=[2, 3], trials=20)]
    [20, 0]
    """
    if channel not in (None, "errors" if snr is None else "awgn"):
        raise ArgumentError('`channel` is "errors", or "awgn" with an `snr` such as range(2, 6)')
    if snr is not None and errors is not None:
        raise ArgumentError("a simulation has `errors` or `snr`, and not both")

    decoders = _decoders(_listed("decoder", decoder), s, l, radius, _listed("order", order))
    trials = natural("trials", trials)
    seed = natural("seed", seed)

    plan: _shards.Plan
    if snr is not None:
        plan = _GaussianPlan(C, decoders, _decibels(snr), trials, seed)
    elif len(decoders) == 1:
        counts = [] if errors is None else _listed("errors", errors)
        plan = _ErrorsPlan(C, decoders[0], [natural("errors", n) for n in counts], trials, seed)
    else:
        raise ArgumentError("several decoders need an `snr`; with `errors`, simulate each in turn")
    return Simulation(_shards.run(plan, executor, shards))


def _decoders(names: list[Any], s: Any, l: Any, radius: Any, orders: list[Any]) -> list[Choice]:
    """A keyword goes to the decoders that take it. If none does, all get it, and may refuse it."""
    listing = [name for name in names if name not in ("unique", "osd")] or names
    ordered = [name for name in names if name == "osd"] or names

    choices = []
    for name in names:
        for order in orders if name in ordered else [None]:
            choice = Choice.checked(name, s, l, radius, order, "auto")
            if name not in listing:
                choice = replace(choice, s=None, l=None, radius=None)
            choices.append(choice)
    return choices


def _decibels(snr: Any) -> list[float]:
    ratios = _listed("snr", snr)
    try:
        return [float(ratio) for ratio in ratios]
    except (TypeError, ValueError, OverflowError):
        raise ArgumentError("`snr` must be a number of decibels, or a list of them") from None


def _listed(name: str, value: Any) -> list[Any]:
    """The members of a list, or a single value as one."""
    if isinstance(value, str) or not isinstance(value, Iterable) or is_sage(value):
        return [value]
    if listed := members(name, value):
        return listed
    raise ArgumentError(f"`{name}` is empty")
