"""Tower texts, and the objects that they declare."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias, TypeVar

from . import _checks, _native, _search
from ._certificate import Certificate, Theorem, claim_texts
from ._curve import Curve
from ._documents import Picture
from ._field import Element, Field
from ._files import FileName, path_of, read_text
from ._function import Function
from ._limits import limits
from ._object import Object
from ._recipe import Recipe, Remembered
from ._values import from_native, frozen, frozen_by_name, to_native_by_name
from ._workspace import Workspace, joined, workspaces_of
from .errors import ArgumentError, Error, LimitError, Rejected, UnknownName

if TYPE_CHECKING:
    from ._code import Code

_T = TypeVar("_T")
_Job: TypeAlias = Callable[[_native.Interpreter], tuple[_T, _native.Interpreter]]


def load(path: FileName, /, **params: Any) -> Tower:
    """Reads a tower file. The keywords override its `param` lines. See `Tower`."""
    return Tower(read_text(path, limits()["file"]), params, name=str(path_of(path)))


def loads(text: str, /, **params: Any) -> Tower:
    """Reads the text of a tower file. The keywords override its `param` lines. See `Tower`."""
    return Tower(text, params)


class _Text(NamedTuple):
    name: str
    content: str


class Tower(Remembered):
    """The declarations of a tower text. `t["F"]` is the object of that name.

    A value in `params` is a number, a field element, a list, or an expression such as "a + 1".
    Errors call the text `name`.

    The curves are built at once, and a code or a `let` when it is first used. So is a curve that is
    past a limit, or that the present values of a `param` do not define, since a search may vary
    them. `print` and `assert` lines wait for `run`.

    >>> t = ft.loads('''
    ...     param q = 2
    ...     field K = GF(q^2)
    ...     curve F = K(x, y) where y^q + y = x^(q + 1)
    ... ''', q=4)
    >>> t["F"].genus(), t.eval("gaps(infinity(F))")
    (6, [1, 2, 3, 6, 7, 11])
    """

    output = ""
    """What the text has printed, if `extended` has run it."""

    search = _search.search

    def __init__(
        self, text: str = "", params: Mapping[str, Any] | None = None, *, name: str = "text"
    ) -> None:
        if not isinstance(params, Mapping | None):
            raise ArgumentError("`params` must be a dictionary")

        own = _Text(_checks.text("name", name), _checks.text("text", text))
        given = {
            _checks.text("params", key): frozen(value) for key, value in (params or {}).items()
        }

        self._recipe = Recipe(_tower, own, given)
        self._texts = [own]
        self._earlier: tuple[Tower, ...] = ()
        self._settings = given
        self._workspace = Workspace()
        self._interpreter = self._new_interpreter()
        # By the number of their line among the `curve` lines. Holding them keeps their names.
        self._curves: dict[int, Curve] = {}
        # `K(x, y) where …` gives its line no name, and x is meant on the plane curve above it.
        self._homes: dict[Curve, Curve] = {}

        self._work(lambda interpreter: interpreter.load(*own))
        for value in given.values():
            # This refuses an element of another field, and a value on a curve.
            self._expression_of(value)
        self._build_curves()

    def eval(self, expression: str, /, **values: Any) -> Any:
        """The value of an expression of the language. The keywords give more names a value."""
        text = _checks.text("expression", expression)
        kept = frozen_by_name(values)
        native = to_native_by_name(kept)

        result = self._work(lambda interpreter: interpreter.evaluate(text, native), kept)
        return self._adopt(result, Recipe(_evaluate, self, text, kept))

    def __getitem__(self, name: str) -> Any:
        """The value of a name. For names such as `F[0]` and `F[1]`, `t["F"]` is a dictionary."""
        if _checks.text("name", name) in self:
            return self.eval(name)
        if family := self._family(name):
            return family

        try:
            return self.eval(name)
        except ArgumentError as error:
            raise UnknownName(error.message) from None

    def __contains__(self, name: object) -> bool:
        return name in self._interpreter.names()

    def __iter__(self) -> Iterator[str]:
        return iter(self._interpreter.names())

    def keys(self) -> list[str]:
        """The names that are declared, in alphabetical order."""
        return list(self)

    @property
    def text(self) -> str:
        """The text, with those that `extended` has added."""
        return "\n".join(own.content for own in self._texts)

    @property
    def params(self) -> dict[str, Any]:
        """The value of each `param`."""
        return {name: self[name] for name in self._interpreter.parameters()}

    @property
    def curve(self) -> Curve:
        """The last curve that is declared."""
        handle = self._work(_native.Interpreter.last_curve)
        return self._adopt(handle, Recipe(getattr, self, "curve"))

    @property
    def code(self) -> Code:
        """The last code that is declared."""
        handle = self._work(_native.Interpreter.last_code)
        return self._adopt(handle, Recipe(getattr, self, "code"))

    def run(self) -> str:
        """Runs the whole text afresh, as `fftower run` does, and gives what it prints."""
        interpreter = self._new_interpreter()

        printed = []
        for own in self._texts:
            lines, interpreter = interpreter.run(*own)
            printed += lines
        return "".join(f"{line}\n" for line in printed)

    def extended(self, text: str, *, name: str = "text") -> Tower:
        """This tower with more lines, which are all run at once. This one stays as it is."""
        own = _Text(_checks.text("name", name), _checks.text("text", text))

        tower = object.__new__(Tower)
        tower.__dict__.update(self.__dict__, _token=None)
        # Pickling takes the earlier ones in order, and so does not recurse through them.
        tower._earlier = (*self._earlier, self)
        tower._recipe = Recipe(_extended, tower._earlier, own)
        tower._texts = [*self._texts, own]

        lines = tower._work(lambda interpreter: interpreter.run(*own))
        tower.output = "".join(f"{line}\n" for line in lines)
        return tower

    def prove(self, *claims: str, **values: Any) -> Certificate:
        """One certificate for some claims, such as "genus(F)". The keywords add names.

        With no claim, it certifies the `assert` lines that it can, and warns of the others.
        """
        if not claims:
            return self._prove_assertions()

        texts = claim_texts(claims)
        kept = frozen_by_name(values)
        native = to_native_by_name(kept)
        return Certificate(self._work(lambda interpreter: interpreter.certify(texts, native), kept))

    def draw(self) -> Picture:
        """The picture of all its curves, and the extensions between them."""
        return Picture._of(self._work(_native.Interpreter.draw))

    def __repr__(self) -> str:
        return f"<tower {self._texts[-1].name}: {', '.join(self)}>"

    def _ipython_key_completions_(self) -> list[str]:
        return self.keys()

    def _new_interpreter(self) -> _native.Interpreter:
        return _native.Interpreter(to_native_by_name(self._settings))

    def _work(self, job: _Job[_T], values: Mapping[str, Any] | None = None) -> _T:
        """Does a job that may use some values, and keeps the declarations that it has built."""
        others = workspaces_of((values or {}).values())
        with self._workspace.lock:
            interpreter = self._interpreter.with_graph_of(self._workspace.interpreter)
            result, self._interpreter = job(joined(interpreter, others))
            self._workspace.take_graph_of(self._interpreter)
            self._name_curves()
        return result

    def _adopt(self, result: Any, recipe: Recipe) -> Any:
        return self._at_home(from_native(result, self._workspace, recipe))

    def _at_home(self, value: Any) -> Any:
        """Ties a user's function to this tower, and moves a function off a nameless line."""
        if type(value) is list:
            return [self._at_home(member) for member in value]
        if isinstance(value, UserFunction):
            value._tower = self
        if isinstance(value, Function) and value.curve in self._homes:
            return self._homes[value.curve].lift(value)
        return value

    def _build_curves(self) -> None:
        try:
            self._work(_native.Interpreter.build_curves)
        except Error as error:
            is_slip = isinstance(error, ArgumentError)
            is_family = bool(self._interpreter.parameters())
            if is_slip or not (is_family or isinstance(error, LimitError)):
                raise

    def _name_curves(self) -> None:
        """Gives an object, and its name, to each declared curve that has been built."""
        for line, name, handle in self._interpreter.built_curves():
            if line in self._curves:
                continue

            curve = Curve._adopt(handle, self._workspace, Recipe(_declared_curve, self, line))
            curve.name = curve.name or name
            self._curves = {**self._curves, line: curve}

            below = curve.parent
            if below and not below.parent and not self._interpreter.name_of(below._handle):
                self._homes = {below: curve} | self._homes

    def _family(self, base: str) -> dict[Any, Any]:
        """The values of the names that are `base` with subscripts, by those."""
        found = {}
        for name in self:
            if name.startswith(f"{base}["):
                found[tuple(map(int, re.findall(r"\[(\d+)\]", name[len(base) :])))] = name
        return {key if len(key) > 1 else key[0]: self.eval(found[key]) for key in sorted(found)}

    def _expression_of(self, value: Any) -> str:
        """A frozen value as the expression that goes to a search. A text is one already."""
        if isinstance(value, str):
            return value
        if isinstance(value, bool):
            return "true" if value else "false"
        if isinstance(value, int | Fraction):
            # Python refuses to print a long integer by itself.
            return f"({Decimal(value.numerator)}/{Decimal(value.denominator)})"
        if isinstance(value, range):
            return f"{self._expression_of(value.start)}..{self._expression_of(value.stop - 1)}"
        if isinstance(value, tuple):
            return f"[{', '.join(map(self._expression_of, value))}]"
        if isinstance(value, Field):
            return self._name_of_field(value)
        if isinstance(value, Element):
            return f"element({self._name_of_field(value.field)}, {value.symbol()})"
        raise ArgumentError("a parameter takes numbers, field elements, or an expression as text")

    def _name_of_field(self, field: Field) -> str:
        """A name that means this field wherever the text uses it."""
        without_comments = re.sub("#.*", "", self.text)
        declared = re.findall(r"\b(field|let|param|curve|code)\s+(\w+)", without_comments)
        names = [name for _, name in declared]

        for keyword, name in declared:
            is_only_a_field = keyword == "field" and names.count(name) == 1
            if is_only_a_field and name in self and self[name] == field:
                return name
        raise ArgumentError(f"the tower has no field {field} with a name of its own")

    def _verify(self, certificate: Certificate) -> Theorem:
        as_json = certificate.to_json()
        wordings, reason = self._work(lambda interpreter: interpreter.verify_against(as_json))
        if reason is not None:
            name = self._texts[-1].name
            raise Rejected(f"the certificate is valid, but it does not speak of {name}: {reason}")
        return Theorem(certificate.claims, *wordings)

    def _prove_assertions(self) -> Certificate:
        interpreter = self._new_interpreter()
        as_json = interpreter.certify_assertions(self._texts[-1].name, self.text)
        if as_json is None:
            raise Error("the text has no `assert` that can be certified; name a claim")
        return Certificate(as_json)


class UserFunction(Remembered, Object):
    """A function that a `let` line has defined.

    >>> ft.loads("let square(n) = n^2")["square"](7)
    49
    """

    _tower: Tower | None = None

    def __call__(self, *arguments: Any) -> Any:
        if self._tower is None:
            raise ArgumentError(f"{self} can be called only as it comes from its tower by name")

        values = {f"argument{i}": value for i, value in enumerate(arguments)}
        return self._tower.eval(f"function({', '.join(values)})", function=self, **values)

    def _repr_latex_(self) -> None:
        return None


def _tower(text: _Text, params: dict[str, Any]) -> Tower:
    return Tower(text.content, params, name=text.name)


def _extended(earlier: tuple[Tower, ...], text: _Text) -> Tower:
    return earlier[-1].extended(text.content, name=text.name)


def _evaluate(tower: Tower, text: str, values: dict[str, Any]) -> Any:
    return tower.eval(text, **values)


def _declared_curve(tower: Tower, line: int) -> Curve:
    handle = tower._work(lambda interpreter: interpreter.declared_curve(line))
    return tower._adopt(handle, Recipe(_declared_curve, tower, line))
