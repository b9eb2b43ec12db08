"""The command `fftower`.

It loads the native module without the package. The package imports NumPy, which takes a while,
and whose threads would receive the signals that the command waits for.
"""

import signal
import sys
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec


def main() -> None:
    """Runs the command line, and ends the process."""
    package = find_spec("fftower")
    folders = package.submodule_search_locations if package else None
    native = PathFinder.find_spec("fftower._native", folders)
    if native is None or native.loader is None:
        sys.exit("error: the package fftower has no native module; install it again")

    # Python's own handler would only note Ctrl-C, for Python code that never runs again.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    module = module_from_spec(native)
    native.loader.exec_module(module)
    module.command(["fftower", *sys.argv[1:]])
