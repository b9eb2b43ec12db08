"""The cell magic `%%tower`. Importing fftower in IPython registers it."""

import sys
from typing import Any

from . import _native
from ._field import Field
from ._tower import Tower
from .errors import ArgumentError, Error

_DEFAULT_NAME = "tower"


class _TowerCells:
    """The cells of one notebook, each of which goes on from the one before."""

    def __init__(self, shell: Any) -> None:
        self._shell = shell
        self._tower = Tower()
        self._name = _DEFAULT_NAME

    def tower(self, line: str, cell: str) -> None:
        """Runs the cell as lines of a tower file, and makes what it declares Python variables.

        Names such as `F[0]` and `F[1]` become a dictionary `F`. The variable `tower` has all the
        cells so far. `%%tower NAME` starts a new tower, and calls it NAME.
        """
        name = line.strip()
        if name and not name.isidentifier():
            raise ArgumentError("write `%%tower`, or `%%tower NAME` to start a new tower")

        earlier = Tower() if name else self._tower
        try:
            # The empty line stands for that of the magic, so that the numbers are the cell's.
            tower = earlier.extended(f"\n{cell}", name="cell")
        except Error as error:
            # The error shows its line in the cell. The frames of Python would only hide that.
            vars(error)["_render_traceback_"] = [f"error: {error}"].copy
            raise

        self._tower = tower
        self._name = name or self._name
        sys.stdout.write(tower.output)
        self._shell.push(_declared_in(cell, tower) | {self._name: tower})


def _declared_in(cell: str, tower: Tower) -> dict[str, Any]:
    """The values of the names that a cell declares. Python may have changed the others."""
    bases = {name.partition("[")[0] for name in tower}
    values = {base: tower[base] for base in _native.declared_names(cell) if base in bases}

    # The generator of a field has no line of its own.
    fields = [value for value in values.values() if isinstance(value, Field)]
    return {field.name: tower[field.name] for field in fields if field.name in tower} | values


def load_ipython_extension(shell: Any) -> None:
    """Registers `%%tower`. `%load_ext fftower` calls this."""
    if shell.find_cell_magic("tower") is None:
        shell.register_magic_function(_TowerCells(shell).tower, "cell", "tower")


def register_if_in_ipython() -> None:
    """Does that if IPython is running. It never imports IPython."""
    get_shell = getattr(sys.modules.get("IPython"), "get_ipython", None)
    if get_shell and (shell := get_shell()):
        load_ipython_extension(shell)
