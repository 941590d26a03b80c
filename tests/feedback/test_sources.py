"""Each line's sources, the term that went wrong on the way, and what rounding excuses."""

import pytest

import grader
from grader.methods import preview
from tests.feedback.marked import marked
from tests.structures import TWO_SPANS, variant_of

BEAM = variant_of(TWO_SPANS)
START = "M_BA = 0.5EIθB + 53.33\nM_BC = 0.4444EIθB - 18\nM_BA + M_BC = 0"


def test_an_equation_in_moments_is_not_said_to_lack_a_rotation():
    tee = {
        **TWO_SPANS,
        "joints": TWO_SPANS["joints"] | {"D": [8, -4]},
        "supports": {"A": "fixed", "C": "fixed", "D": "fixed"},
        "members": ["AB", "BC", "BD"],
    }
    error = grader.check(variant_of(tee), START.replace("M_BA + M", "M_BD = EIθB\nM_BA + M")).first_error
    assert error.mistake == "joint-member-missing"
    assert "θ_B" not in error.message


def test_each_line_names_the_lines_that_it_follows_from():
    report = marked(TWO_SPANS, f"{START}\n0.9444EIθB + 35.33 = 0\nEIθB = -37.41\nM_BA = 34.62")
    assert [line.sources for line in report.lines] == [[], [], [], [1, 2, 3], [4], [1, 5]]


@pytest.mark.parametrize(
    ("lines", "term", "message"),
    [
        (
            "0.0556EIθB + 35.33 = 0",
            "theta_B",
            "Line 4 should come from lines 1, 2 and 3. Its θ_B term does not; the rest does.",
        ),
        (
            "0.9444EIθB + 71.33 = 0",
            "constant",
            "Line 4 should come from lines 1, 2 and 3. Its constant does not; the rest does.",
        ),
        (
            "EIθB = -37.41\nM_BA = 0.5(-73.41) + 53.33 = 16.6",
            "theta_B",
            "Line 5 should come from lines 1 and 4. The number put in for θ_B does not; the rest does.",
        ),
    ],
)
def test_a_slip_is_named_by_its_sources_and_its_term(lines, term, message):
    error = grader.check(BEAM, f"{START}\n{lines}").first_error
    assert (error.term, error.message, error.inferred) == (term, message, False)


def test_the_catalogue_does_not_claim_a_slip_whose_source_stands_above():
    marked(TWO_SPANS, "M_BC = 0.4444EIθB + 18 <- fem-sign")
    marked(TWO_SPANS, "FEM_BC = -18\nM_BC = 0.4444EIθB + 18 <- algebra")


def test_a_number_of_two_figures_stands_for_any_that_rounds_to_it():
    marked(TWO_SPANS, "M_CB = 0.22EIθB + 18\nM_BC = 0.44EIθB - 18")
    assert grader.check(BEAM, "M_CB = 0.2EIθB + 18").first_error
    assert grader.check(BEAM, "M_CB = 0.21EIθB + 18").first_error


def test_rounding_excuses_what_it_causes_and_no_more():
    rounded = "M_CB = 0.22EIθB + 18\n0.94EIθB = -35\nEIθB = -37.23"
    marked(TWO_SPANS, f"{rounded}\nM_CB = 9.81")
    assert grader.check(BEAM, f"{rounded}\nM_CB = 10.1").first_error.line == 4


def test_a_number_copied_from_a_wrong_line_is_carried():
    working = "V_AB = 40 <- shear-moments-missing\nV_BA = 40 - 80 = -40 <- carried"
    assert marked(TWO_SPANS, working).lines[1].sources == [1]


def test_the_preview_is_the_same_for_a_right_number_and_a_wrong_one():
    right, wrong = (
        preview(BEAM, f"FAB = {fem}\nMAB = FAB + EIθB/4\nM_AB = {end}")
        for fem, end in ((-53.3, -62.7), (11, 22))
    )
    assert [(line.kind, line.message) for line in right.lines] == [
        (line.kind, line.message) for line in wrong.lines
    ]
    assert right.legend == wrong.legend == ["FAB is read as the fixed-end moment at A of AB."]
    assert (right.found[0], wrong.found[0], wrong.found[1]) == (
        ("M_AB", "-62.7", 3),
        ("M_AB", "22", 3),
        ("M_BA", "", None),
    )


def test_an_unchanged_line_is_read_again_when_what_it_leans_on_changes():
    variant = variant_of(TWO_SPANS)
    verdicts = [
        grader.check(variant, f"k = EI/{length}\nM_AB = 2kθB - 53.33").lines[1].verdict
        for length in (8, 6, 8)
    ]
    assert verdicts == ["correct", "carried", "correct"]
    assert grader.check(variant, "M_AB = 2kθB - 53.33").lines[0].verdict == "note"
