"""Pictures and reports."""

import json
from dataclasses import dataclass, field
from typing import Any

from . import _native
from ._files import FileName, path_of, write_text
from .errors import ArgumentError


@dataclass(frozen=True)
class Picture:
    """A diagram or a plot. A notebook shows it, and `save` writes it to a file."""

    svg: str = field(repr=False)
    """The image."""
    dot: str | None = field(default=None, repr=False)
    """A diagram as a graph for Graphviz."""
    tikz: str | None = field(default=None, repr=False)
    """A diagram as a `tikzpicture`."""

    @staticmethod
    def _of(drawing: _native.Drawing) -> "Picture":
        return Picture(drawing.svg, drawing.dot, drawing.tikz)

    def save(self, path: FileName) -> None:
        """Writes a file that ends in .svg, or for a diagram in .dot or .tex."""
        formats = {".svg": self.svg, ".dot": self.dot, ".tex": self.tikz}
        content = formats.get(path_of(path).suffix.lower())
        if content is None:
            endings = " or ".join(ending for ending, own in formats.items() if own)
            raise ArgumentError(f"the name of this picture's file must end in {endings}")
        write_text(path, content)

    def _repr_svg_(self) -> str:
        return self.svg


class Printed:
    """Data that print as the command prints them."""

    _text: str

    def __repr__(self) -> str:
        return self._text.rstrip("\n")

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(repr(self))


class Report(Printed, dict[str, Any]):
    """The main facts about a curve or a code, with the keys of `fftower info --json`.

    A part that is past a limit says `not_computed`, and gives the reason.
    """

    def __init__(self, text: str, as_json: str) -> None:
        super().__init__(json.loads(as_json))
        self._text = text
