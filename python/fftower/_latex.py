"""Pieces of LaTeX that MathJax and KaTeX both set."""

from collections.abc import Iterable, Sequence

from . import _native

# A longer sum or list shows its first members and its last.
MOST_SHOWN = 12


def formula(expression: str, names: Iterable[str] = ()) -> str:
    """An expression of the language, in a formula that has these names."""
    latex = _native.formula(expression, list(names))
    # A notebook breaks no lines, and knows fewer commands than TeX does.
    plain = latex.replace(r"\allowbreak", "").replace(r"\textup", r"\mathrm")
    return " ".join(plain.split())


def with_conditions(text: str) -> str:
    """A value whose text may end with the equations of its residue field."""
    return r" \quad\text{where}\quad ".join(map(formula, text.split(" where ")))


def finite_field(order: int) -> str:
    return rf"\mathbb{{F}}_{{{order}}}"


def shown_indices(count: int) -> Sequence[int | None]:
    """Which of so many members to show. None stands for those that are left out."""
    if count <= MOST_SHOWN:
        return range(count)
    return [*range(MOST_SHOWN - 2), None, count - 1]
