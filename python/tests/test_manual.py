"""The docstrings, the README, the manual and the notebook say what the package does."""

import doctest
import inspect
import pkgutil
import re
import runpy
from importlib import import_module

import nbformat
import pytest
from conftest import HERMITIAN, ROOT
from IPython.core.interactiveshell import InteractiveShell
from nbclient import NotebookClient

import fftower as ft

MODULES = [own.name for own in pkgutil.walk_packages(ft.__path__, "fftower.")]


@pytest.mark.parametrize("name", ["fftower", *MODULES])
def test_the_examples_in_the_docstrings(name):
    assert doctest.testmod(import_module(name), extraglobs={"ft": ft}).failed == 0


def test_everything_public_has_a_docstring():
    for name in ft.__all__:
        value = getattr(ft, name)
        assert value.__doc__, name
        for member, own in vars(value).items() if inspect.isclass(value) else []:
            if not member.startswith("_") and (callable(own) or isinstance(own, property)):
                assert inspect.getdoc(getattr(value, member)), f"{name}.{member}"


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_on_a_page(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = (ROOT / page).read_text()
    for name, content in re.findall(r"(?ms)^```tower (\S+)\n(.*?)^```", text):
        (tmp_path / name).write_text(content)

    names = {}
    blocks = re.findall(r"(?ms)^```(python|pycon)\n(.*?)^```", text)
    assert blocks
    for language, block in blocks:
        if language == "python":
            (tmp_path / "block.py").write_text(block)
            names = runpy.run_path("block.py", names)
        else:
            test = doctest.DocTestParser().get_doctest(block, names, page, page, 0)
            runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
            assert runner.run(test, clear_globs=False).failed == 0
            names = test.globs


def test_the_notebook_runs_from_an_equation_to_a_plot():
    notebook = nbformat.read(ROOT / "examples/notebook.ipynb", as_version=4)
    NotebookClient(notebook, timeout=600).execute()

    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    shown = {kind: text for own in outputs for kind, text in own.get("data", {}).items()}
    assert r"\mathbb{F}" in shown["text/latex"]
    assert "Verified" in shown["text/markdown"]
    assert "frame error rate" in shown["image/svg+xml"]


def test_tower_cells(capsys):
    shell = InteractiveShell()
    shell.run_line_magic("load_ext", "fftower")
    names = shell.user_ns

    shell.run_cell_magic("tower", "", HERMITIAN + "print genus(F)")
    assert capsys.readouterr().out == "6\n"
    assert names["y"] ** 4 + names["y"] == names["x"] ** 5 and names["a"] in names["K"]

    names["m"] = "mine"
    shell.run_cell_magic("tower", "", "for i in 1..2 { let D_i = i*G }")
    assert names["D"][2] == 2 * names["G"] and names["m"] == "mine"
    assert names["tower"].eval("degree(D[2])") == 30

    with pytest.raises(ft.Error) as caught:
        shell.run_cell_magic("tower", "", "let G = 0\nlet H = nothing")
    assert caught.value.line == 3 and names["tower"]["G"] == names["G"] != 0

    shell.run_cell_magic("tower", "fresh", "let n = 1")
    assert list(names["fresh"]) == ["n"]


def test_formulas(hermitian):
    def latex(expression):
        return hermitian.eval(expression).latex()

    assert latex("F") == r"\mathbb{F}_{16}(x, y) \colon\quad y^{4} + y + x^{5} = 0"
    assert latex("(y + a)/(x^2 + 1)") == r"\frac{y + a}{x^{2} + 1}"
    assert latex("G - place(F, 0, 1)") == r"- P_{(0, 1)} + 15\,P_{(\infty, \infty)}"
    assert latex("C") == r"[64, 10, \geq 49] \text{ evaluation code over } \mathbb{F}_{16}"
    assert latex("sum(places(F))").count("P_") == 11
