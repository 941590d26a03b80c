"""Lines that stand above what they come from."""

import pytest

import grader
from tests.structures import TWO_SPANS, variant_of

BEAM = variant_of(TWO_SPANS)
# The 18 is added on its last line, where it should be taken away.
SET_UP = """\
M_AB = 0.25EIθB - 53.33
M_BA = 0.5EIθB + 53.33
M_BC = 0.4444EIθB - 18
M_CB = 0.2222EIθB + 18
M_BA + M_BC = 0
0.9444EIθB + 71.33 = 0
"""
ROTATION = "θB = -75.53/EI\n"
MOMENTS = "M_AB = -72.21\nM_BA = 15.57\nM_BC = -51.57\nM_CB = 1.217\n"
PORTAL = {
    "joints": {"A": [0, 0], "B": [0, 5], "C": [12, 5], "D": [12, 0]},
    "supports": {"A": "pin", "D": "fixed"},
    "members": {"AB": {"EI": 3}, "BC": {}, "CD": {"EI": 2}},
    "loads": [{"joint": "B", "force": 55, "direction": "right"}],
}


@pytest.mark.parametrize(
    "working",
    [
        MOMENTS + SET_UP + ROTATION,
        MOMENTS + ROTATION + SET_UP,
        "Answers:\n" + MOMENTS + "Working:\n" + SET_UP + ROTATION + MOMENTS,
    ],
)
def test_results_stated_above_their_working_are_carried_from_its_slip(working):
    usual, report = grader.check(BEAM, SET_UP + ROTATION + MOMENTS), grader.check(BEAM, working)
    assert [line.text for line in report.lines if line.verdict == "wrong"] == ["0.9444EIθB + 71.33 = 0"]
    assert report.score == usual.score == 0.85


def test_an_equation_added_at_the_foot_is_a_source_of_the_lines_above():
    forgotten = "M_BA = 0.5EIθB + 53.33\n"
    report = grader.check(BEAM, SET_UP.replace(forgotten, "") + ROTATION + MOMENTS + forgotten)
    assert [(line.line, line.mistake) for line in report.lines if line.verdict == "wrong"] == [(5, "algebra")]


def test_a_result_on_top_that_its_working_does_not_give_is_still_wrong():
    report = grader.check(BEAM, MOMENTS.replace("15.57", "25.57") + SET_UP + ROTATION)
    assert [line.line for line in report.lines if line.verdict == "wrong"] == [2, 10]


def test_guesses_on_top_are_not_judged_beside_the_last_three():
    guesses = "M_BA = 34.63\nM_BA = 11\nM_BA = 12\n"
    report = grader.check(BEAM, guesses + MOMENTS + SET_UP + ROTATION + "M_BA = 40\nM_BA = 50")
    assert [line.verdict for line in report.lines[:3]] == ["note"] * 3


def test_values_above_the_definitions_of_their_symbols_are_marked():
    working = "y = 140.62\nx = 100.45\n2.13x - 0.36z + 0.017y = 0\nz = EIΔ\ny = EIθC\nx = EIθB"
    report = grader.check(variant_of(PORTAL), working)
    assert report.first_error
    assert not report.correct
