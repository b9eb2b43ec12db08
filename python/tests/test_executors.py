"""Searches and simulations give one result, wherever they run."""

import json
import multiprocessing
import os
import signal
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from fractions import Fraction

import pytest
from conftest import HERMITIAN, ROOT, command
from distributed import Client, LocalCluster

import fftower as ft

FAMILY = ROOT / "examples/search-genus-2.tower"
QUESTION = {
    "vary": dict.fromkeys("bcde", "K"),
    "where": "genus(F) == 2",
    "maximize": "count_places(F)",
    "top": 7,
}


def lines_of(text):
    return [json.loads(line) for line in text.splitlines()]


def whole(hits):
    return hits, hits.tried, hits.matched, hits.skipped


@pytest.fixture(scope="module")
def single_run():
    return whole(ft.load(FAMILY).search(**QUESTION))


def test_a_search_is_the_commands(single_run):
    flags = [word for name in "bcde" for word in ("--vary", f"{name} in K")]
    flags += ["--where", "genus(F) == 2", "--maximize", "count_places(F)", "--top", 7]
    assert single_run[:2] == (lines_of(command("search", FAMILY, "--json", *flags)), 256)

    best = single_run[0][0]
    assert ft.load(FAMILY, **best["params"])["F"].count_places() == best["value"] == 10


def test_a_search_takes_pythons_values():
    t = ft.loads(
        "field K = GF(4)\nparam b = 0\nparam n = 0\ncurve F = K(x, y) where b*y = b*x", n=9
    )
    hits = t.search({"b": ft.GF(4), "n": range(2, 6, 2)}, maximize="1/n", top=1)

    assert hits == [{"params": {"b": 1, "n": 2}, "value": Fraction(1, 2)}]
    assert (hits.tried, sum(hits.skipped.values())) == (8, 2)


def test_elements_stay_elements_beside_a_parameter_called_a():
    t = ft.loads("field K = GF(7)\nparam a = 1\nparam b = 1", a=10**5000)
    for values in ["K", t["K"], list(t["K"])]:
        assert len(t.search({"b": values}, where="b^3 == 1")) == 3
    assert ft.loads(t.text, b=t["K"](3)).eval("1/b") == 5


def test_a_search_past_a_limit_says_so():
    t = ft.loads("param n = 2\nfield K = GF(5)\ncurve F = K(x, y) where y = x^n")
    with ft.limits(exponent=3), pytest.raises(ft.IncompleteSearch) as caught:
        t.search({"n": range(2, 6)})
    assert len(caught.value.hits) == 2


def test_a_simulation_is_the_commands(hermitian, tmp_path):
    def simulated(*flags):
        return command("simulate", "-", "--trials", 30, "--seed", 4, *flags, text=HERMITIAN)

    rows = hermitian["C"].simulate(range(27, 30), decoder="power", l=2, trials=30, seed=4)
    flags = ["--errors", "27..29", "--decoder", "power", "-l", 2]
    assert rows == lines_of(simulated(*flags, "--json"))
    assert f"{rows}\n" == simulated(*flags, "--plot", tmp_path / "plot.svg")
    assert rows.plot().svg == (tmp_path / "plot.svg").read_text()

    options = {"decoder": ["unique", "osd"], "order": [0, 1], "trials": 30, "seed": 4}
    flags = ["--snr", "5,6.5", "--decoder", "unique,osd", "--order", "0,1", "--json"]
    assert hermitian["C"].simulate(snr=[5, 6.5], **options) == lines_of(simulated(*flags))


@pytest.mark.parametrize("method", [None, "fork", "spawn"])
def test_pools_give_the_single_run(single_run, method):
    line = ft.Curve(ft.GF(16), "x")
    code = ft.evaluation(5 * line.infinity(), places=line.places()[15:1:-1]).dual()

    context = multiprocessing.get_context(method)
    with ProcessPoolExecutor(2, context) if method else ThreadPoolExecutor(2) as executor:
        assert whole(ft.load(FAMILY).search(**QUESTION, executor=executor)) == single_run
        for options in [{"errors": [3, 4]}, {"snr": 4, "decoder": "osd"}]:
            shared = code.simulate(**options, trials=50, executor=executor, shards=5)
            assert shared == code.simulate(**options, trials=50)


def test_errors_warnings_and_limits_cross_to_the_workers():
    t = ft.loads("param n = 1\nfield K = GF(5)\ncurve F = K(x)\nlet f = x^n\nlet g = f(2)")

    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as executor:
        with pytest.raises(ft.Error, match="unknown name") as caught:
            t.search({"n": "1..9"}, where="m > 1", executor=executor)
        assert caught.value.column == 1

        with pytest.warns(ft.TowerWarning) as warnings:
            t.search({"n": "1..9"}, maximize="degree(g)", executor=executor)
        assert [warning.message.line for warning in warnings] == [5]

        with ft.limits(exponent=3), pytest.raises(ft.IncompleteSearch):
            t.search({"n": "1..9"}, maximize="degree(f)", executor=executor)
        assert executor.submit(ft.limits).result() == ft.limits()


def die_once(mark, work, *arguments):
    """Kills the worker that gets the third part, the first time that one does."""
    if arguments[1] == 3 and not mark.exists():
        mark.write_text(str(os.getpid()))
        os.kill(os.getpid(), signal.SIGKILL)
    return work(*arguments)


class Deadly:
    """An executor that loses one worker in the middle of a run."""

    def __init__(self, executor, mark):
        self.executor = executor
        self.mark = mark

    def submit(self, work, *arguments):
        return self.executor.submit(die_once, self.mark, work, *arguments)


def test_a_broken_pool_is_survived(single_run, tmp_path):
    with ProcessPoolExecutor(2) as pool, pytest.warns(ft.TowerWarning, match="run here"):
        hits = ft.load(FAMILY).search(**QUESTION, executor=Deadly(pool, tmp_path / "dead"))
    assert whole(hits) == single_run


def test_dask_survives_the_loss_of_one_of_two_workers(single_run, hermitian, tmp_path):
    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": str(tmp_path)}
    options["scheduler_kwargs"] = {"dashboard_address": "127.0.0.1:0", "dashboard": False}
    cluster = LocalCluster(n_workers=2, threads_per_worker=1, processes=True, **options)

    with cluster, Client(cluster) as client:
        workers = set(client.run(os.getpid).values())
        executor = Deadly(client.get_executor(), tmp_path / "dead")

        assert whole(ft.load(FAMILY).search(**QUESTION, executor=executor)) == single_run
        assert len(workers) == 2 and int(executor.mark.read_text()) in workers

        shared = hermitian["C"].simulate(trials=10, executor=client, shards=4)
        assert shared == hermitian["C"].simulate(trials=10)
