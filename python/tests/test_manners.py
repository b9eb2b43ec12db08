"""The lock, Ctrl-C, progress, and the command."""

import signal
import subprocess
import sys
import threading

import pytest
from conftest import COMMAND, ENDLESS, ROOT, command, python

import fftower as ft


@pytest.fixture
def endless():
    yield ft.loads(ENDLESS)
    ft.set_progress(None)


def test_ctrl_c_stops_the_work_and_harms_nothing(endless):
    ft.set_progress(lambda *_: signal.raise_signal(signal.SIGINT))
    for work in ["weight_distribution(C)", "factor(2^1009 - 1)"]:
        with pytest.raises(KeyboardInterrupt):
            endless.eval(work)

    ft.set_progress(None)
    assert endless["C"].dual().dimension() == 55


def test_other_threads_run_and_use_the_same_curve(endless):
    C, F = endless["C"], endless["F"]
    is_working = threading.Event()
    ft.set_progress(lambda *_: is_working.set())

    def interrupt_after_a_call():
        is_working.wait()
        answers.append(F.count_places())
        signal.raise_signal(signal.SIGINT)

    answers = []
    threading.Thread(target=interrupt_after_a_call).start()
    with pytest.raises(KeyboardInterrupt):
        C.weight_distribution()
    assert answers == [65]


def test_progress_reaches_a_listener(endless):
    def listen(name, done, whole):
        if whole:
            raise StopIteration(name, done < whole)

    ft.set_progress(listen)
    with pytest.raises(StopIteration) as caught:
        endless["C"].simulate(trials=10**9)
    assert caught.value.args == ("simulating", True)


def test_the_bar_is_shown_and_taken_away(endless, capsys):
    ft.set_progress(True)
    with ft.limits(seconds=1), pytest.raises(ft.LimitError, match="seconds"):
        endless["C"].simulate(trials=10**9)

    *_, last_line, blank, rest = capsys.readouterr().err.split("\r")
    assert (blank, rest) == (" " * len(last_line), "")
    assert last_line.startswith(("simulating [", "working"))


def test_the_package_works_after_fork():
    program = f"""
import multiprocessing, fftower as ft
C = ft.loads({ENDLESS!r})["C"]
def work(_): return C.simulate(20, trials=20)[0]["successes"] + int(C.encode([1] + [0] * 8)[0])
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
    (tmp_path / "h.tower").write_text(ENDLESS)
    words = [COMMAND, "encode", "h.tower", "-v", "-o", "words.txt"]
    pipes = {"stdin": subprocess.PIPE, "stderr": subprocess.PIPE}

    with subprocess.Popen(words, cwd=tmp_path, **pipes) as process:
        assert process.stderr.readline().startswith(b"kernel")
        process.send_signal(signal.SIGINT)
        assert process.wait(60) == -signal.SIGINT
    assert [path.name for path in tmp_path.iterdir()] == ["h.tower"]
