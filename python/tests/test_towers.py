"""Tower texts, certificates, errors and warnings."""

import json
import pickle

import pytest
from conftest import HERMITIAN, ROOT, command

import fftower as ft


def test_keywords_set_parameters():
    t = ft.load(ROOT / "examples/garcia-stichtenoth.tower", q=2, n=3)
    assert t.params["n"] == 3
    assert [curve.genus() for curve in t["F"].values()] == [0, 1, 3, 9]
    assert t["F[3]"] is t["F"][3] is t.curve
    assert t.eval("genus(E) + n", E=t["F"][2]) == 6


def test_a_parameter_takes_elements_and_expressions():
    text = "field K = GF(4)\nparam b = 0"
    a = ft.GF(4).generator
    assert ft.loads(text, b=a + 1)["b"] == ft.loads(text, b="a + 1")["b"] == a + 1
    assert isinstance(ft.loads(text, b=a**3)["b"], ft.Element)

    with pytest.raises(ft.Error):
        ft.loads(text, b=ft.GF(8).generator)


def test_a_long_chain_of_texts_is_pickled():
    tower = ft.Tower()
    for n in range(400):
        tower = tower.extended(f"let n = {n}")
    assert pickle.loads(pickle.dumps(tower)) is tower


def test_run_prints_what_the_command_prints():
    path = ROOT / "examples/roundtrip.tower"
    assert ft.load(path).run() == command("run", path)


def test_a_file_may_be_utf_16(tmp_path):
    (tmp_path / "t.tower").write_text(HERMITIAN.replace("\n", "\r\n"), encoding="utf-16")
    assert ft.load(tmp_path / "t.tower")["F"].genus() == 6


def test_an_unused_code_costs_nothing():
    t = ft.loads("field K = GF(2^40)\ncurve F = K(x)\ncode C = evaluation(infinity(F))")
    assert t["F"].genus() == 0
    with pytest.raises(ft.LimitError, match=r"fftower\.limits\(\w+=N\)"):
        t["C"]


def test_an_error_points_at_its_line(tmp_path):
    path = tmp_path / "slip.tower"
    path.write_text("field K = GF(5)\ncurve F = K(x, y) where y^2 = x^3 + b\n")
    with pytest.raises(ft.Error) as caught:
        ft.load(path)

    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.line, error.column) == (2, 37)
    assert "unknown name `b`" in error.message
    assert "slip.tower:2:37" in str(error) and "y^2 = x^3 + b" in str(error)


def test_a_warning_points_at_both_lines():
    with pytest.warns(ft.TowerWarning, match="read as a product") as caught:
        ft.loads("field K = GF(5)\ncurve F = K(x)\nlet f = x + 1\nlet g = f(2)")["g"]
    assert (caught[0].message.line, caught[0].filename) == (4, __file__)

    with pytest.warns(ft.TowerWarning, match="multiple of 1"):
        assert ft.GF(4)(3) == 1


REFUSALS = """
ft.GF(6); ft.GF(-1); ft.GF(2**64); ft.GF("4"); ft.GF(4, "a", [1, 0, 1]); ft.GF(4, "");
ft.GF(4, "a", 3); K(0.5); K(x); K.element(16); K.element(-1); 1 / K(0);
K.generator + ft.GF(8).generator; x ^ 2; x / (y - y); x**x; x(2); x + P; P * P; P + 1; 2**70 * P;
F.genus.__func__(P); ft.genus(None); ft.Curve(4); ft.Curve(K, "a"); ft.Curve(K, "x, y");
ft.Curve(K, "1"); ft.Curve(K, "x, x", "x"); F.extend("y", lambda y: y);
F.extend("z", lambda z: z**2 - x**2); F.extend("z", lambda z: x);
F.extend("z", lambda z: z**3 == x); F.extend("z", lambda z: None); F.extend("z", "z^3 = q");
F.extend("z", lambda z: z.poles()); F.extend("z", hash); F.variable("q"); F.place(); F.place(q=1);
F.places(0); F.places(-1); F.count_places(10**30); F.fixed(); F.fixed({y: x}); F.fixed(3);
F.automorphism(lambda x, y: x); F.automorphism({}); F.draw(splitting=y); F.draw(3);
F.export("maple"); F.draw().save("picture.png"); F.draw().save("/no/such/folder/f.svg");
ft.Place(); ft.Code(1); (P - P).gaps(); F.places(3)[0].point; x.expand(P, 2)[5];
ft.sum([[[]]] * 2 + [x]); ft.min([]); C.encode([1]); C.encode([16] * 10); C.encode([-1] * 10);
C.encode([2**70] * 10); C.encode([0.5] * 10); C.encode(3); C.encode(None); C.encode("0123456789");
C.encode([[0] * 10, [0]]); C.encode([x] * 10); C.encode([0] * 10, encoder="best");
C.encode(list(ft.GF(11))[:10]); C.unencode([1] + [0] * 63); C.decode([0] * 63);
C.decode([0] * 64, radius=60); C.decode([0] * 64, s=-1); C.decode([16] * 64);
C.decode([0] * 64, erasures=[0, 1] * 32); C.simulate(snr=10**400);
C.decode([0] * 64, erasures=[64]); C.decode([0] * 64, erasures=[-1]);
C.decode([0] * 64, decoder=1); C.decode([0] * 64, erasures=[[1], [2]]);
C.decode([0] * 64, reliabilities=[1]); ft.encode(F, [1]);
C.decode([0] * 64, reliabilities=[-1] * 64); C.decode([0] * 64, reliabilities="x"); C.place(64);
C.decode([0] * 64).candidates(1); ft.add_errors([0], 1); C.add_errors([0] * 64, 65);
C.simulate(errors=65); C.simulate(trials=0); C.simulate(snr="loud"); C.simulate(executor=3);
C.simulate(errors=[]); C.simulate(snr=float("nan")); ft.simulate(F); C.subfield_subcode(2).curve;
t["nothing"]; t[3]; t.eval("1 +"); t.eval("\\ud800"); t.search({}); t.search({"b": "K"});
t.prove(); t.search({"m": 3}); t.search({"m": "1..2"}, where="m"); t.prove("class_number(F)");
ft.prove(F); ft.load("/no/such/file"); ft.load(3); ft.load("/dev/zero"); ft.loads(b"");
ft.loads("", n=1); ft.loads("param n = 1", n=x); ft.loads("assert 1 == 2").run();
ft.loads("").curve; ft.loads("").draw(); ft.verify("{}"); ft.verify(3); ft.limits(size=1);
ft.limits(points=-1); ft.set_progress(3); ft.from_sage(3); ft.Tower("", 3); F.places()["0"];
x.expand(P, 2)["t"]; F.places() + 1
"""


@pytest.mark.parametrize("expression", [own.strip() for own in REFUSALS.split(";")])
def test_every_failure_is_an_error(hermitian, expression):
    names = {name: hermitian[name] for name in hermitian}
    names |= {"ft": ft, "t": hermitian, "P": hermitian["F"].infinity()}

    with pytest.raises(ft.Error) as caught:
        eval(expression, names)
    assert not isinstance(caught.value, ft.InternalError)


def test_limits_hold_for_curves_that_exist(hermitian):
    with ft.limits(exponent=100), pytest.raises(ft.LimitError):
        hermitian["x"] ** 101
    assert (hermitian["x"] ** 101).degree() == 101


def test_a_certificate_is_the_commands(hermitian, tmp_path):
    claims = ["genus(F)", "dim(G)", "dimension(C)"]
    certificate = hermitian.prove(*claims)
    assert certificate.to_json() == command("prove", "-", *claims, text=HERMITIAN)
    assert [claim["value"] for claim in certificate.verify(hermitian).claims] == [6, 10, 10]

    certificate.save(tmp_path / "c.json")
    assert command("verify", tmp_path / "c.json") == f"Verified. {ft.verify(tmp_path / 'c.json')}\n"
    assert {pickle.loads(pickle.dumps(certificate))} == {ft.Certificate.load(tmp_path / "c.json")}


def test_a_false_or_foreign_certificate_is_rejected(hermitian):
    certificate = hermitian.prove("dim(G)")
    with pytest.raises(ft.Rejected, match="does not speak of"):
        certificate.verify(against=ft.loads(HERMITIAN, m=16))

    with pytest.warns(ft.TowerWarning, match="only its curve was compared"):
        hermitian.prove("dim(2*G)").verify(against=hermitian)

    content = json.loads(certificate.to_json())
    content["claim"]["value"] += 1
    with pytest.raises(ft.Rejected):
        ft.verify(json.dumps(content))


def test_objects_of_python_are_certified():
    line = ft.Curve(ft.GF(16), "x")
    F = line.extend("y", lambda y: y**4 + y - line.x**5)
    C = ft.evaluation(15 * F.infinity())

    theorem = ft.prove("designed_distance(C)", "valuation(y, P)", C=C, P=F.infinity()).verify()
    assert [claim["value"] for claim in theorem.claims] == [49, -5]


def test_assertions_are_certified_and_the_others_named():
    t = ft.loads(HERMITIAN + "assert genus(F) == 6\nassert class_number(F) > 1")
    with pytest.warns(ft.TowerWarning, match="not certified"):
        assert t.prove().claims == [{"query": "genus(F)", "value": 6}]


def test_stored_certificates_open():
    paths = sorted((ROOT / "tests/data").glob("format-*/*.json"))
    small = [path for path in paths if path.stat().st_size < 5000]

    assert {ft.Certificate.load(path).format for path in small} == {1, 2}
    for path in small:
        assert ft.verify(path).claims


def test_reports_pictures_and_exports_are_the_commands(hermitian):
    def printed(*arguments):
        return command(arguments[0], "-", *arguments[1:], text=HERMITIAN)

    C, F = hermitian.code, hermitian.curve
    assert C.info() == json.loads(printed("info", "--json"))
    assert f"{C.info()}\n" == printed("info")
    assert hermitian.draw().svg == F.draw().svg == printed("draw")
    assert F.draw(splitting=F.x).tikz == printed("draw", "--splitting", "x", "--format", "tikz")
    assert C.export("magma") == printed("export", "--to", "magma")
