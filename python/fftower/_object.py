"""What all the mathematical objects share."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar, Self

from . import _native
from ._recipe import Recipe, Remembered
from .errors import ArgumentError

if TYPE_CHECKING:
    from ._curve import Curve
    from ._workspace import Workspace

# A longer formula is shown as text, since a browser takes minutes to set it.
_LONGEST_FORMULA = 10_000


class Object:
    """A value of the tower language. It never changes, and prints as it does there."""

    _classes: ClassVar[dict[str, type[Object]]] = {}
    _handle: _native.Handle

    # This makes a NumPy integer leave `n * P` to the object.
    __array_ufunc__ = None

    def __init_subclass__(cls) -> None:
        Object._classes.setdefault(cls.__name__, cls)

    def __new__(cls, *arguments: Any, **options: Any) -> Self:
        raise ArgumentError(f"{cls.__name__} has no constructor; see help(fftower.{cls.__name__})")

    @classmethod
    def _wrap(cls, handle: _native.Handle) -> Self:
        made = object.__new__(cls)
        made._handle = handle
        return made

    @classmethod
    def _adopt(cls, handle: _native.Handle, workspace: Workspace, recipe: Recipe) -> Self:
        """The object for the result of a recipe."""
        made = cls._wrap(handle)
        if isinstance(made, Remembered):
            made._recipe = recipe
        return made

    def _for_user(self) -> Any:
        """What stands for the value in Python, if that is a list or an array."""
        return self

    def __repr__(self) -> str:
        return self._handle.text()

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, memo: object) -> Self:
        return self

    def latex(self) -> str:
        """The object as a LaTeX formula, without dollar signs."""
        return rf"\texttt{{{self}}}"

    def to_sage(self) -> Any:
        """The same object in SageMath. See `fftower.to_sage`."""
        from ._sage import to_sage

        return to_sage(self)

    def _repr_latex_(self) -> str | None:
        formula = self.latex()
        return rf"$\displaystyle {formula}$" if len(formula) <= _LONGEST_FORMULA else None

    # There is no `_sage_`: SageMath would use it to make `2 * x` an object of its own.
    def _latex_(self) -> str:
        return self.latex()


class OnCurve(Object):
    """An object that belongs to a curve."""

    _curve: Curve

    @classmethod
    def _on(cls, curve: Curve, handle: _native.Handle) -> Self:
        made = cls._wrap(handle)
        made._curve = curve
        return made

    @classmethod
    def _adopt(cls, handle: _native.Handle, workspace: Workspace, recipe: Recipe) -> Self:
        from ._curve import Curve

        made = super()._adopt(handle, workspace, recipe)
        made._curve = Curve._adopt(handle, workspace, recipe.attribute("_curve"))
        return made

    @property
    def curve(self) -> Curve:
        """The curve that it belongs to."""
        return self._curve
