"""The functions that find the weights of a code's words."""

from __future__ import annotations

from typing import TYPE_CHECKING

from .._workspace import call

if TYPE_CHECKING:
    from .._code import Code
    from .._words import Words


def minimum_distance(C: Code) -> int:
    """The least weight of a codeword other than 0."""
    return call("minimum_distance", C)


def minimum_word(C: Code) -> Words:
    """A codeword of the least weight other than 0."""
    return call("minimum_word", C)


def weight_distribution(C: Code) -> list[int]:
    """The numbers of the codewords of weight 0, 1, ..., n."""
    return call("weight_distribution", C)


def distance_bounds(C: Code, *, effort: int | None = None) -> list[int]:
    """A lower and an upper bound on the minimum distance, both proved."""
    return call("distance_bounds", C, effort=effort)


def quantum_parameters(C: Code, D: Code | None = None) -> list[int]:
    """The [n, k, d] of the stabiliser code of C, or of the CSS code of C <= D."""
    return call("quantum_parameters", C, D)
