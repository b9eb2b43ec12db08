"""`python -m fftower` is the command `fftower`."""

import os
import subprocess
import sys

if __name__ == "__main__":
    # The command needs a process in which NumPy has started no threads.
    program = "import _fftower_command; _fftower_command.main()"
    command = [sys.executable, "-c", program, *sys.argv[1:]]
    if os.name == "posix":
        os.execv(sys.executable, command)
    sys.exit(subprocess.call(command))
