"""`Curve(…)`: a line, or the curve of some equations.

Equations are written out as a tower text, so that they are read just as a file's are.
"""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from . import _native
from ._checks import is_sage, members, text, variable_name
from ._curve import Curve, check_equation, line
from ._field import Field
from ._function import Function
from ._recipe import Recipe
from ._tower import Tower
from ._values import frozen
from ._workspace import Workspace
from .errors import ArgumentError

Equations: TypeAlias = str | Callable[..., Function | Sequence[Function]] | Any


def declare(field: Any, variables: str | Sequence[str], equations: Equations | None) -> Curve:
    given = frozen(field)
    if is_sage(field) and isinstance(given, Curve):
        return given
    if not isinstance(given, Field):
        raise ArgumentError("a curve starts from a field, such as GF(16)")

    listed = variables.split(",") if isinstance(variables, str) else variables
    names = [variable_name(str(n) if is_sage(n) else n) for n in members("variables", listed)]
    if equations is not None and len(names) > 1:
        return _cut_out(given, names, equations)
    if equations is None and len(names) == 1:
        return line(given, names[0])
    raise ArgumentError("a line has one variable and no equation; any other curve has both")


def _cut_out(field: Field, names: list[str], equations: Equations) -> Curve:
    if isinstance(equations, str):
        written = text("equations", equations)
    elif isinstance(equations, list | tuple) and all(isinstance(own, str) for own in equations):
        written = text("equations", ", ".join(equations))
    else:
        written = ", ".join(f"{own} = 0" for own in _polynomials(field, names, equations))

    taken = [*names, field.name]
    field_name = _free_name("K", taken)
    curve_name = _free_name("F", taken)
    declaration = (
        f"field {field_name} = {_declaration_of(field)}\n"
        f"curve {curve_name} = {field_name}({', '.join(names)}) where {written}\n"
    )
    return Curve._declared(declaration, lambda: Tower(declaration, name="curve")[curve_name])


def _polynomials(field: Field, names: list[str], equations: Equations) -> list[Any]:
    handles = _native.unknowns(field._handle, names)
    workspace = Workspace()
    unknowns = [Function._adopt(own, workspace, Recipe(_refuse_pickle)) for own in handles]

    if callable(equations) and not is_sage(equations):
        found = equations(*unknowns)
    else:
        from ._sage import polynomials_in

        found = polynomials_in(equations, field, dict(zip(names, unknowns, strict=True)))

    listed = found if isinstance(found, list | tuple) else [found]
    return [0 * unknowns[0] + check_equation(own) for own in listed]


def _declaration_of(field: Field) -> str:
    terms = [f"{c}*{field.name}^{i}" for i, c in enumerate(field.modulus) if c]
    return f"GF({field.order()}, {field.name}, {' + '.join(terms)})"


def _free_name(name: str, taken: list[str]) -> str:
    while name in taken:
        name += name[0]
    return name


def _refuse_pickle() -> None:
    raise ArgumentError("an unknown of an equation cannot be stored")
