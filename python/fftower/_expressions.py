"""Python's values as expressions, for a `param`. Only text can go to the workers of a search."""

from fractions import Fraction
from typing import Any

from ._field import Element, Field
from .errors import ArgumentError


def expression_of(value: Any) -> str:
    """The expression for a frozen value. A text is an expression already."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, int | Fraction):
        return str(value)
    if isinstance(value, range):
        return f"({value.start})..({value.stop - 1})"
    if isinstance(value, Element) and value in value.field:
        # A term with the generator keeps 0 and 1 from being read as numbers.
        return f"{value} + 0*{value.field.name}"
    if isinstance(value, Field):
        return expression_of(tuple(value))
    if isinstance(value, tuple):
        return f"[{', '.join(map(expression_of, value))}]"
    raise ArgumentError(
        "a parameter takes a number, a field element, a list of those, or an expression as text"
    )


def holds_element(value: Any) -> bool:
    if isinstance(value, tuple):
        return any(map(holds_element, value))
    return isinstance(value, Element | Field)
