"""Every printed substitution is read back from the HTML and evaluated, as a checker with a calculator would."""

import html
import math
import re
from decimal import Decimal

import pytest

import compliance
from compliance.formula import Working, given, let, sqrt, where
from compliance_reports import formulas
from compliance_reports.document import render
from support import MODELS, ROOT, bars, document, girder, member, rectangle, row, run, stirrups

FUNCTIONS = {"max": max, "min": min, "sqrt": math.sqrt, "ln": math.log, "exp": math.exp, "abs": abs}
UNITS = {
    "kN": 1e3,
    "kNm": 1e6,
    "GPa": 1e3,
    "‰": 1e-3,
    "%": 1e-2,
    "m": 1e3,
    "cm": 10,
    "cm²": 100,
    "°": math.pi / 180,
    "1/km": 1e-6,
    "mm²/m": 1e-3,
}
RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789")


def calculate(printed):
    text = re.sub("[⁰¹²³⁴-⁹]+", lambda match: f"**{match[0].translate(RAISED)}", printed)
    text = re.sub(r'<span class="frac">(.*?)<span>(.*?)</span></span>', r"((\1)/(\2))", text)
    text = re.sub(r"\|(.*?)\|", r"abs(\1)", text)
    for old, new in {"<sup>": "**(", "</sup>": ")", "−": "-", "·": "*", "√": "sqrt", ";": ",", "\u00a0": " "}.items():
        text = text.replace(old, new)
    return eval(html.unescape(text), FUNCTIONS.copy())


def assert_adds_up(line):
    """To one unit in the fourth digit, or in the last printed place if that is coarser than 0.001."""
    *parts, result = line.split(" =\u00a0")
    number, _, unit = re.fullmatch("<b>(.*)</b>", result)[1].partition("\u00a0")
    printed = calculate(number)
    fourth_digit = 10 ** (Decimal(printed).adjusted() - 3) if printed else 0
    tolerance = max(
        fourth_digit,
        {"kN": 0.01, "kNm": 0.01, "MPa": 0.001, "mm": 0.01, "mm²": 0.1, "‰": 0.001, "1/km": 1e-4}.get(unit, 1e-9),
    )
    assert calculate(parts[-1]) / UNITS.get(unit, 1) == pytest.approx(printed, abs=tolerance), line


VARIED = [
    girder(exposure="XD1", stirrups=None, bars=[bars(4, 12, from_bottom=40)]),
    girder(loads=[{"case": "finishes", "uniform": "30 kN/m"}], concrete="C70/85"),
    girder(spans=None, loads=None, forces=[row("g", N=200, V=700, M=-300), row("p", N=-90, M=-40)]),
    document(member(row("g", N=-1500, V=80, M=20), row("p", N=30, M=-70), stirrups=stirrups(12, 60))),
    document(
        member(row("g", M=3), section=rectangle(1000, 100), concrete="C60/75"), codes={"ec2": {"concrete_law": "block"}}
    ),
    document(member(row("g", M=90)), codes={"ec2": {"steel_branch": "inclined"}}),
]


@pytest.mark.thorough(every=3)
@pytest.mark.parametrize("model", [*MODELS.glob("*.toml"), *(ROOT / "examples").glob("*.toml"), *VARIED])
def test_every_substitution_gives_its_result(model):
    page = render(run(model) if isinstance(model, dict) else compliance.check(compliance.load(model)))
    lines = [line for line in re.findall('<p class="step">(.*?</b>)', page) if line.count(" =\u00a0") == 3]
    assert len(lines) > 10
    for line in lines:
        assert_adds_up(line)


a, b, c = given("a", 5), given("b", -3), given("c", 2e6, "kNm")


@pytest.mark.parametrize(
    ("expression", "printed"),
    [
        ((a + a) / 2, '<span class="frac">5 + 5<span>2</span></span>'),
        (b**2, "(−3)²"),
        (-(b**2), "−(−3)²"),
        (a - (a - b), "5 − (5 − (−3))"),
        (-(a + b) * b, "−(5 + (−3)) · (−3)"),
        (a / c, "5 / (2·10⁶)"),
        (a / b * a, "(5 / (−3)) · 5"),
        (c**2, "(2·10⁶)²"),
        ((a**2) ** 3, "(5²)³"),
        (a / (a / (a * b)), '<span class="frac">5<span>5 / (5 · (−3))</span></span>'),
        (sqrt(a - b), "√(5 − (−3))"),
    ],
)
def test_brackets(expression, printed):
    step = Working((0,)).add(let("x", expression))
    assert formulas.substituted(step).replace("\u00a0", " ") == printed
    assert_adds_up(formulas.line(step))


def test_digits_grow_where_numbers_cancel():
    step = Working((0,)).add(let("x", given("a", 1000.0123) - given("b", 1000.0)))
    assert formulas.substituted(step) == "1000.0123 − 1000"


def test_only_the_branch_taken_is_printed():
    x = given("x", [1, 9])
    step = Working((1,)).add(let("y", where(x < 5, 2 * x, x - 1)))
    assert (formulas.symbolic(step.formula), formulas.symbolic(step.conditions[0])) == ("x − 1", "x ≥ 5")
