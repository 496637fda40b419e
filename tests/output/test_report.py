"""The report's printed equations, evaluated as a reader would and compared with the solver."""

import html
import math
import re
from functools import cache
from xml.etree import ElementTree

import numpy as np
import pytest
from helpers import ANGLE, ROOT, STEEL, L, problem, simple

import unsymbend as ub

BEAMS = ["angle", "continuous_zed", "composite", "heat", "hinged_steps", "purlin"]


@cache
def solved(name):
    solution = ub.run(ROOT / "examples" / f"{name}.toml")
    return solution, ub.report(solution)


def python(node):
    """A MathML element as a Python expression, with symbols looked up in `s`."""
    parts = list(node)
    if node.tag == "mn":
        return node.text
    if node.tag in ("mi", "msub") or "".join(node.itertext()) in ("v″", "w″"):
        return f"s[{''.join(node.itertext())!r}]"
    if node.tag == "mfrac":
        return f"(({python(parts[0])}) / ({python(parts[1])}))"
    if node.tag == "msup":
        function = "macaulay" if "⟨" in "".join(parts[0].itertext()) else "pow"
        return f"{function}({python(parts[0])}, {python(parts[1])})"
    if node.tag == "msqrt":
        return f"sqrt({python(parts[0])})"
    text = ""
    for part in (part for part in parts if part.tag != "mspace"):
        if part.tag == "mo":
            text += part.text.translate(str.maketrans("−×⟨⟩", "-*()"))
        else:
            text += "*" * (text[-1:] not in "+-*(=") + python(part)
    return f"({text})" if node.tag == "mrow" else text


def equations(page, *names):
    """The name, the tag and a function that evaluates every side, for each equation called one of `names`."""
    functions = {"sqrt": math.sqrt, "macaulay": lambda base, n: base**n if base >= 0 else 0}
    found = []
    for name, tag, body in re.findall(
        r'(?s)class="equation" data-name="(.*?)" data-for="(.*?)">(.*?)</div>', page
    ):
        if html.unescape(name) in names:
            row = ElementTree.Element("math")
            row.extend(
                part for chunk in re.findall("<math.*?</math>", body) for part in ElementTree.XML(chunk)
            )
            code = "[" + ", ".join(python(row).split("=")[1:]) + "]"
            found.append((html.unescape(name), tag, lambda code=code, **s: eval(code, functions | {"s": s})))
    assert found
    return found


def symbols(section):
    p = section.properties
    known = {key: getattr(p, key) for key in ("A", "yc", "zc", "Iy", "Iz", "Iyz")}
    return known | {"D": p.Iy * p.Iz - p.Iyz**2, "E": section.materials[0].E, "R": (p.I1 - p.I2) / 2}


def printed(expected, size):
    """Each coefficient has seven digits, and terms some tens of times their sum may cancel."""
    return pytest.approx(expected, abs=3e-5 * abs(size))


@pytest.mark.parametrize("name", BEAMS)
def test_moments_and_deflections(name):
    solution, page = solved(name)
    result = solution.result
    for key, _, sides in equations(page, "M_y", "M_z"):
        curve = getattr(result, key.replace("_", ""))
        for x in np.linspace(0.01, 0.99, 23) * result.beam.length:
            assert sides(x=x) == printed([curve(x)], result.My.peak.value)
    pieces = equations(page, "v", "w")
    assert float(pieces[-1][1].split()[1]) == result.beam.length
    for key, tag, sides in pieces:
        start, end = map(float, tag.split())
        for x in np.linspace(start, end, 4):
            assert sides(s=x - start) == printed([getattr(result, key)(x)], result.deflection.max.value)


@pytest.mark.parametrize("name", BEAMS)
def test_curvatures(name):
    solution, page = solved(name)
    result = solution.result
    thermal = (
        {key.replace("_", ""): f()[0] for key, _, f in equations(page, "M_yT", "M_zT")}
        if name == "heat"
        else {}
    )
    for key, tag, sides in equations(page, "v''", "w''"):
        x = result.stress.peak.x if tag == "at" else float(tag) + 50
        for value in sides(My=result.My(x), Mz=result.Mz(x), **symbols(result.section_at(x)), **thermal):
            assert value == printed(getattr(result, f"curvature_{key[0]}")(x), result.curvature_w.peak.value)


@pytest.mark.parametrize("name", [*BEAMS, "section_stress"])
def test_stress(name):
    solution, page = solved(name)
    field = solution.field or solution.result.stress.at(solution.result.stress.peak.x)
    known = symbols(field.section) | {"N": field.N, "My": field.My, "Mz": field.Mz}
    for key, material, sides in equations(page, "σ", "σ_max", "σ_min"):
        points = [p for p in field.vertices if p.material == material]
        for p in points if key == "σ" else [getattr(field.by_material[material], key[2:])]:
            for value in sides(y=p.y, z=p.z, **known):
                assert value == printed(p.value, field.max.value)


@pytest.mark.parametrize("name", ["angle", "composite", "continuous_zed", "section_stress"])
def test_principal_axes_and_parts(name):
    solution, page = solved(name)
    p, known = solution.section.properties, symbols(solution.section)
    expected = known | {"I_1": p.I1, "I_2": p.I2, "tan 2θ": math.tan(math.radians(2 * p.principal_angle))}
    for key, _, sides in equations(page, "D", "R", "I_1", "I_2", "tan 2θ"):
        assert all(value == printed(expected[key], expected[key]) for value in sides(**known))
    table = page.split("<h3>Second moments")[1].split("</tbody>")[0]
    cells = [re.findall("<td>(.*?)</td>", row) for row in table.split("<tr>")[2:-1]]
    sums = np.array(cells, dtype=float).sum(axis=0).reshape(3, 2).sum(axis=1)
    assert sums == pytest.approx([p.Iy, p.Iz, p.Iyz], abs=1e-4 * p.I1)


def test_the_order_and_the_one_plane_error():
    solution, page = solved("angle")
    firsts = [title.split()[0].strip(",") for title in re.findall("<h2>(.*?)</h2>", page)]
    assert firsts == [
        "Answers",
        "Inputs",
        "Section",
        "Reactions",
        "Moments",
        "Superposition",
        "Stress",
        "What",
    ]
    p = solution.section.properties
    assert f"{p.Iyz**2 / (p.Iy * p.Iz):.1%} too small" in page


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("combinations", "Envelope over"),
        ("trolley", "under the moving load"),
        ("twist", "Stress with warping"),
    ],
)
def test_further_parts(name, words):
    assert words in solved(name)[1].split("<h2>What Iy alone")[-1]


def test_long_tables_fold():
    turn = np.linspace(0, 2 * np.pi, 2000, endpoint=False)
    section = ub.Section(np.column_stack((40 * np.cos(turn), 80 * np.sin(turn))), STEEL).rotated(20)
    page = ub.report(
        ub.solve(ub.Beam(50 * L, section, [ub.Pin(i * L) for i in range(51)]), [ub.SelfWeight()])
    )
    unfolded = re.sub("(?s)<details.*?</details>", "", page)
    assert page.count("<tr>") > 2000 and unfolded.count("<tr>") < 120 and unfolded.count("<math") < 250


def test_users_text_stays_text():
    nasty = "</script><script>alert(1)</script><img src=x> {{ 7*7 }} $é$"
    section = {"shape": "circle", "d": 50, "material": nasty}
    loads, combinations = [{"qz": -1, "case": nasty}], {nasty: {"factors": {nasty: 1}}}
    solution = ub.run(
        problem(
            title=nasty,
            section=section,
            materials={nasty: {"E": 2e5}},
            loads=loads,
            combinations=combinations,
        )
    )
    for page in (ub.report(solution), solution._repr_html_()):
        assert "<script>alert" not in page and "<img src=x" not in page and html.escape(nasty) in page


def test_notebook_displays():
    for subject in (ANGLE, ub.bending_stress(ANGLE, My=1e6), ub.solve(simple(), [ub.SelfWeight()])):
        page = subject._repr_html_()
        assert "<img" in page and "<table" in page


def test_round_off_is_not_written_into_the_working():
    """A Z that is held straight has no stress gradient along y, and an equal angle has Iy = Iz."""
    [(_, _, sides)] = equations(solved("purlin")[1], "tan β")
    assert sides() == [0, 0]
    assert "infinite as Iy = Iz" in solved("bend_test")[1]
    assert "-0.0%" not in solved("heat")[1]


def test_the_bend_tests_working():
    solution, page = solved("bend_test")
    test, Wy = solution.to_dict()["three_point"], solution.section.properties.Wy
    readings = np.loadtxt(ROOT / "examples" / "readings.csv", delimiter=",", skiprows=1)
    k = 1 / np.polyfit(readings[:, 0], readings[:, 1], 1)[0]
    p = solution.section.properties
    known = {"k": k, "L": 400, "F": 400, "Wy": Wy, "Iz": p.Iz, "D": p.Iy * p.Iz - p.Iyz**2}
    for key, expected in (("E", test["E"]), ("σ", 400 * 400 / (4 * Wy))):
        [(_, _, sides)] = equations(page, key)
        assert sides(**known) == printed([expected] * 3, expected)
    assert "Turn the moment" not in page
