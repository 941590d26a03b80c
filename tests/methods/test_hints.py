"""Hints are about the member at fault, and the table of fixed-end moments agrees with the solver."""

from pathlib import Path

import pytest

import grader
from grader.methods import guided_form, worked_solution
from grader.methods.slope_deflection.fem_table import LETTERS, fem_table
from grader.notation.formula import read_formula
from tests.structures import TWO_SPANS, variant_of

LIBRARY = Path(__file__).parents[2] / "problems"
SPAN = "joints: {{A: [0, 0], B: [7.5, 0]}}\nsupports: {{A: fixed, B: {far}}}\nmembers: {{AB: {{EI: 2}}}}\n"
LOADS = {
    "uniform": "distributed: 8",
    "middle": "point: 30, at: 3.75",
    "point": "point: 30, at: 2",
    "half": "distributed: 8, to: 3.75",
    "falling": "distributed: [8, 0]",
    "rising": "distributed: [0, 8]",
    "couple": "couple: 40, at: 2",
}


def span(load, far="fixed", more=""):
    return grader.loads(SPAN.format(far=far) + f"loads: [{{member: AB, {LOADS[load]}}}]\n{more}").variant()


@pytest.mark.parametrize("convention", ["clockwise", "counterclockwise"])
def test_every_formula_of_the_table_is_what_the_solver_gives(convention):
    rows = fem_table(convention == "clockwise")
    assert {row.sketch for row in rows} == set(LOADS)
    for row in rows:
        fixed, propped = (span(row.sketch, far, f"convention: {convention}") for far in ("fixed", "pin"))
        letters = {"w": 8, "P": 30, "M": 40, "L": 7.5, "a": 2, "b": 5.5}
        table = [read_formula(formula, LETTERS).value(letters, fixed.units) for formula in row[2:]]
        solved = [
            grader.solve(one).values[name]
            for one, name in ((fixed, "M_AB"), (fixed, "M_BA"), (propped, "M_AB"))
        ]
        assert table == pytest.approx(solved), row.load


@pytest.mark.parametrize(
    ("load", "said"),
    [
        ("uniform", "Take span AB alone. Its uniform load gives wL²/12"),
        ("middle", "at the middle, and gives PL/8"),
        ("point", "a from A and b from B, and gives Pab²/L² at A and Pa²b/L² at B"),
        ("half", "covers only part"),
        ("rising", "wL²/20 at B and wL²/30 at A"),
        ("couple", "Mb(2a − b)/L² at A"),
    ],
)
def test_the_last_hint_gives_the_formula_for_this_load_and_no_other(load, said):
    how = grader.check(span(load), "FEM_AB = 1234").first_error.hints[2]
    assert said in how
    assert ("wL²/12" in how) == (load == "uniform")


def test_a_forgotten_multiple_of_ei_is_told_this_members_own_factor():
    error = grader.check(span("uniform", "pin"), "M_AB = 2EI/7.5 (θB) - 37.5").first_error
    assert error.mistake == "stiffness"
    assert "Span AB has 2EI, so its factor in front is 2(2EI)/L" in error.message


def test_the_guided_form_has_a_box_for_each_theorem_in_the_worked_solution():
    variants = [grader.load(path).variant(1) for path in sorted(LIBRARY.glob("*.yaml"))]
    geometric = [one for one in variants if one.method in ("moment-area", "conjugate-beam")]
    assert len(geometric) > 10
    for variant in geometric:
        heads = {line.partition(" = ")[0] for line in worked_solution(variant).working.splitlines()}
        theorems = {head for head in heads if head[:2] in ("t_", "V'", "M'") or head[:2] + head[3:4] == "θ_/"}
        labels = {field.label for section in guided_form(variant, "").sections for field in section.fields}
        assert theorems
        assert theorems <= labels, variant.title


def last_hint(problem, working):
    return grader.check(variant_of(problem), working).first_error.hints[-1]


def test_a_slip_in_collecting_terms_is_taught_solving_and_not_equilibrium():
    working = "M_BA = 0.5EIθB + 53.33\nM_BC = 0.444EIθB - 18\nM_BA + M_BC = 0\n0.944EIθB + 71.33 = 0"
    assert "collect the terms" in last_hint(TWO_SPANS, working)


def test_only_a_structure_that_sways_is_taught_the_sway_equation():
    portal = {
        "joints": {"A": [0, 0], "B": [0, 5], "C": [8, 5], "D": [8, 0]},
        "supports": {"A": "fixed", "D": "fixed"},
        "members": ["AB", "BC", "CD"],
        "loads": [{"joint": "B", "force": 20, "direction": "right"}],
    }
    assert "columns" in last_hint(portal, "M_AB + M_BA + M_CD + M_DC = 100")
    assert "columns" not in last_hint(TWO_SPANS, "M_BA + M_BC = 30")
