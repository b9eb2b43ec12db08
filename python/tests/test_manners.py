"""The lock, Ctrl-C, progress, and the command."""

import io
import signal
import subprocess
import sys
import threading

import pytest
from conftest import COMMAND, HERMITIAN, ROOT, command, python

import fftower as ft


@pytest.fixture(autouse=True)
def heeding_ctrl_c():
    """A shell starts its background jobs with Ctrl-C turned off."""
    earlier = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, earlier)


@pytest.fixture
def tower():
    """The limit ends a test whose work was not stopped."""
    with ft.limits(seconds=120):
        yield ft.loads(HERMITIAN)
    ft.set_progress(None)


def test_ctrl_c_stops_the_work_and_harms_nothing(tower):
    ft.set_progress(lambda *_: signal.raise_signal(signal.SIGINT))
    for work in ["weight_distribution(C)", "factor(2^1009 - 1)"]:
        with pytest.raises(KeyboardInterrupt):
            tower.eval(work)

    ft.set_progress(None)
    assert tower["C"].dual().dimension() == 54


def test_other_threads_run_and_use_the_same_curve(tower):
    C, F = tower["C"], tower["F"]
    is_working = threading.Event()
    ft.set_progress(lambda *_: is_working.set())

    def interrupt_after_a_call():
        is_working.wait(120)
        answers.append(F.count_places())
        signal.raise_signal(signal.SIGINT)

    answers = []
    threading.Thread(target=interrupt_after_a_call).start()
    with pytest.raises(KeyboardInterrupt):
        C.simulate(trials=10**9)
    assert answers == [65]


def test_progress_reaches_a_listener(tower):
    def listen(name, done, whole):
        if whole:
            raise StopIteration(name, done < whole)

    ft.set_progress(listen)
    with pytest.raises(StopIteration) as caught:
        tower["C"].simulate(trials=10**9)
    assert caught.value.args == ("simulating", True)


def test_the_bar_is_shown_and_taken_away(tower, monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

        def write(self, text):
            super().write(text)
            if "%" in text:
                raise KeyboardInterrupt

    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    with pytest.raises(KeyboardInterrupt):
        tower["C"].simulate(trials=10**9)

    *_, last_line, blank, rest = terminal.getvalue().split("\r")
    assert last_line.startswith("simulating [")
    assert (blank, rest) == (" " * len(last_line), "")


def test_the_limit_on_time_ends_a_call(tower):
    with ft.limits(seconds=1), pytest.raises(ft.LimitError, match="seconds"):
        tower["C"].simulate(trials=10**9)


def test_the_package_works_after_fork():
    program = f"""
import multiprocessing, fftower as ft
C = ft.loads({HERMITIAN!r})["C"]
def work(_): return C.simulate(20, trials=20)[0]["successes"] + int(C.encode([1] + [0] * 9)[0])
work(0)
print(multiprocessing.get_context("fork").Pool(1).map(work, [0]))
"""
    assert python(program) == b"[21]\n"


def test_the_command_has_its_statuses():
    assert command("eval", ROOT / "examples/klein.tower", "genus(F)") == "3\n"
    assert command("run", "-", text="assert 1 == 2", status=1) == ""
    assert command("--no-such-flag", status=2) == ""

    version = subprocess.check_output([sys.executable, "-m", "fftower", "--version"], text=True)
    assert version == f"fftower {ft.__version__}\n"


def test_ctrl_c_ends_the_command_and_leaves_no_draft(tmp_path):
    (tmp_path / "h.tower").write_text(HERMITIAN)
    words = [COMMAND, "encode", "h.tower", "-v", "-o", "words.txt"]
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}

    with subprocess.Popen(words, cwd=tmp_path, **pipes) as process:
        assert process.stderr.readline().startswith(b"kernel")
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == -signal.SIGINT
    assert [path.name for path in tmp_path.iterdir()] == ["h.tower"]
