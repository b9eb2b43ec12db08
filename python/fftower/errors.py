"""The exceptions and the warnings. Every failure is an `Error`."""

import re
import sys
import warnings
from pathlib import Path
from types import FrameType
from typing import Any

_PACKAGE = str(Path(__file__).parent)

# The library's messages name the flags of the command. These are their spellings in Python.
_SPELLINGS = [
    (r"`--limit (\w+)=N`", r"`fftower.limits(\1=N)`"),
    (r"--sample N", "`sample=N`"),
    (r"--(where|vary|set)\b", r"\1"),
]


def _in_python(text: str) -> str:
    for flag, spelling in _SPELLINGS:
        text = re.sub(flag, spelling, text)
    return text


class _Remark(Exception):
    """A message, which may point at a place in a tower text."""

    message: str
    """The message, without the line."""
    line: int | None
    """The line of the tower text or the expression, from 1."""
    column: int | None
    """The column, from 1."""

    def __init__(
        self, message: str, position: tuple[int, int] | None = None, excerpt: str = ""
    ) -> None:
        self.message = _in_python(message)
        self.line, self.column = position or (None, None)
        self._position = position
        self._excerpt = _in_python(excerpt)
        Exception.__init__(self, self.message + self._excerpt)

    def __str__(self) -> str:
        return self.message + self._excerpt

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.message, self._position, self._excerpt), self.__dict__


class Error(_Remark):
    """Something that fftower refuses, or cannot compute.

    One that comes from a tower text shows the line, and has `line` and `column`.

    >>> try:
    ...     ft.loads("field K = GF(5)\\ncurve F = K(x, y) where y^2 = x^2")
    ... except ft.Error as error:
    ...     print(error.line, error.message)
    2 the equation is reducible over the curve below, so it defines no field
    """


class ArgumentError(Error, TypeError, ValueError):
    """An argument or a text that makes no sense where it stands."""


class UnknownName(Error, KeyError):
    """A name that a tower does not declare."""


class NoSuchEntry(Error, IndexError):
    """An index beyond the end of a list of places."""


class DivisionByZero(Error, ZeroDivisionError):
    """A division by the number, the element or the function 0."""


class LimitError(Error):
    """Work that is past a limit. `fftower.limits` raises those."""


class NotInCode(Error):
    """A word that was to be unencoded, and is no codeword."""


class FalseAssertion(Error, AssertionError):
    """An `assert` line of a tower text that does not hold."""


class Rejected(Error):
    """A certificate that does not prove its claims, or speaks of something else."""


class FileError(Error, OSError):
    """A file that could not be read or written."""


class InternalError(Error):
    """A fault in fftower itself. Other objects are not harmed by it."""


class TowerWarning(_Remark, UserWarning):
    """Input with two readings, or work that went on in another way than it was asked to."""


def warn(warning: TowerWarning) -> None:
    """Issues a warning at the user's line that has called into the package."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE):
        frame = frame.f_back
        level += 1
    warnings.warn(warning, stacklevel=level)
