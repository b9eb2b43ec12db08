"""What several test files use."""

import os
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

import fftower as ft

ROOT = Path(__file__).parents[2]
COMMAND = Path(sysconfig.get_path("scripts")) / "fftower"

HERMITIAN = """
param m = 15
field K = GF(16)
curve F0 = K(x)
curve F = F0(y) where y^4 + y = x^5
let G = m*infinity(F)
code C = evaluation(G)
"""


@pytest.fixture
def hermitian():
    return ft.loads(HERMITIAN)


def command(*arguments, text="", status=0):
    """What the installed command prints."""
    words = [COMMAND, *map(str, arguments)]
    done = subprocess.run(words, input=text, capture_output=True, text=True, check=False)
    assert done.returncode == status, done.stderr
    return done.stdout


def python(program, content=b"", **environment):
    """What a program writes to standard output, in a process of its own."""
    words = [sys.executable, "-c", program]
    return subprocess.check_output(words, input=content, env=os.environ | environment, timeout=120)
