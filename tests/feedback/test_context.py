"""Lines whose meaning comes from the words and the lines around them."""

import pytest

import grader
from tests.drawing.samples import library_problem
from tests.feedback.marked import marked
from tests.structures import TWO_SPANS, variant_of


def from_library(name, **values):
    return library_problem(name).variant(**values)


def marks(variant, text):
    return [line.mistake or line.verdict for line in grader.check(variant, text).lines]


BEAM = variant_of(TWO_SPANS)
CANTILEVER = from_library("cantilever-slope", a=2.5, b=1.5, w=12, P=10)
SIMPLE = from_library("simple-span-tangents", a=3, b=6, P=90)


@pytest.mark.parametrize(
    "text",
    [
        "The anticlockwise moment M_AB = 62.7 kNm",
        "M_AB = 62.7 kNm, which is anticlockwise",
        "M_AB = 62.7 kNm acting in an anticlockwise direction",
        "M_AB = 62.7 kNm\n(anticlockwise)",
        "M_AB = 62.7 kNm\nIt acts anticlockwise.",
        "Hogging moments: M_AB = 62.7, M_BA = 34.6",
        "θB = 37.41/EI so B rotates anticlockwise",
    ],
)
def test_a_sentence_may_give_the_direction(text):
    assert set(marks(BEAM, text)) - {"note"} == {"correct"}


@pytest.mark.parametrize(
    "text",
    [
        "M_BA = 34.6\nAnticlockwise moments are at the left ends",
        "M_BA = 34.6 so C rotates anticlockwise",
        "Not anticlockwise: M_BA = 34.6",
        "Anticlockwise is negative, M_BA = 34.6",
    ],
)
def test_a_direction_said_of_something_else_changes_nothing(text):
    assert set(marks(BEAM, text)) - {"note"} == {"correct"}


@pytest.mark.parametrize(
    "aside",
    [
        "M_AB(max) = 32.0",
        "Midspan moment in AB: M_AB = 31.3",
        "M_AB = wL²/8 = 80 (free moment)",
        "M_AB(3.2) = 25.3",
        "Free moments\nM_AB = 80\nM_BC = 36",
        "M_AB(max) = 32\nM_AB(mid) = 31.3\nM_AB(2) = 4.3",
    ],
)
def test_a_moment_within_the_span_does_not_replace_the_end_moment(aside):
    report = grader.check(BEAM, f"M_AB = -62.7\nM_BA = 34.6\nM_BC = -34.6\nM_CB = 9.69\n{aside}")
    assert (report.correct, report.first_error) == (True, None)


def test_a_heading_does_not_excuse_lines_of_a_later_step():
    marked(TWO_SPANS, "Load at the centre <- note\nFEM_BC = -18\nM_AB = 62.7 <- sign-convention")


@pytest.mark.parametrize(
    "shares",
    [
        "Span AB: B_y = 36.5",
        "B_y = 36.49\nB_y = 10.77",
        "Simply supported: B_y = 48",
        "B_y = 48 (due to load)",
    ],
)
def test_a_share_of_a_reaction_is_a_note_once_the_total_is_given(shares):
    assert marks(BEAM, f"{shares}\nB_y = 47.26") == ["note"] * len(shares.splitlines()) + ["correct"]


def test_a_share_that_is_the_last_word_is_still_wrong():
    assert marks(BEAM, "Span AB: B_y = 36.5") == ["reaction-side-missing"]


def test_a_plain_m_under_the_heading_is_a_fixed_end_moment():
    marked(
        TWO_SPANS,
        """
        Step 1: Fixed end moments <- note
        Span AB <- note
        M_AB = -53.33
        M_BA = -M_AB = 53.33
        Span BC <- note
        M_BC = 18 <- fem-sign
        M_AB = 0.25EIθB - 53.33
        M_BC = 0.444EIθB + 18 <- carried
        """,
    )


def test_the_moments_at_fixed_ends_are_not_fixed_end_moments():
    marked(TWO_SPANS, "Fixed end moments <- note\nM_AB = -62.7\nM_CB = 9.69")


def test_a_first_fixed_end_moment_is_right_before_the_rest_are_typed():
    report = marked(TWO_SPANS, "Fixed-end moments <- note\nM_AB = -53.3")
    assert report.lines[1].step == "fem"
    assert "M_AB" in report.missing


@pytest.mark.parametrize("label", ["at B)", "B)", "joint B)", "Knoten 2)"])
def test_a_bracket_that_was_never_opened_ends_a_label(label):
    start = f"x = EIθB <- note\n{label} 0.944x"
    marked(TWO_SPANS, f"{start} + 35.33 = 0")
    assert grader.check(variant_of(TWO_SPANS), f"x = EIθB\n{label} 0.944x - 35.33 = 0").first_error.line == 2


def test_a_stray_bracket_inside_a_sum_drops_none_of_its_terms():
    marked(TWO_SPANS, "x = EIθB <- note\n0.5x) + M_BC + 53.33 = 0 <- unreadable")


def test_an_answer_may_be_given_in_words():
    text = "Slope at A = 450/EI clockwise\nThe slope at C is 360/EI\nDeflection at B: 1080/EI downward"
    report = grader.check(SIMPLE, text)
    assert report.correct
    assert [line.text for line in report.lines] == text.splitlines()


@pytest.mark.parametrize(
    "text",
    [
        "Slope at C = θ_C/A = 111.25/EI clockwise\nDeflection at C = t_C/A = 318.8/EI downward",
        "θC = area of the diagram\n= -111.25/EI\nDeflection at C = moment of it about C\n= 318.8/EI ↓",
        "Slope at free end = 111.25/EI clockwise\nDeflection at the tip = Ax̄/EI = 318.8/EI downward",
        "Slope at C = area of M/EI diagram between A and C = 111.25/EI cw\nyC = Ax/EI = 318.8/EI ↓",
    ],
)
def test_an_answer_in_words_may_name_its_place_and_show_its_working(text):
    report = grader.check(CANTILEVER, text)
    assert (report.correct, report.first_error) == (True, None)


def test_the_moment_at_a_wall_answers_the_end_moment():
    propped = from_library("propped-cantilever", L=7, a=3, w=16, P=80)
    for moment in ("M_A = -205.75", "Moment at the wall = 205.75 kNm (hogging)"):
        assert grader.check(propped, f"{moment}\nA_y = 131.11\nB_y = 60.89").correct


def test_a_side_of_a_support_does_not_continue_the_line_above():
    assert marks(BEAM, "A_y = 43.5\nB_y (left) = 80 - 43.5 = 36.5") == ["correct", "note"]


def test_a_slip_within_a_chain_is_named_when_later_numbers_come_from_it():
    pinned = from_library("pinned-end-beam", L1=7, L2=4, a=5, P=90, w=12)
    lines = "M_BA = 0.5714EIθB + 91.84\nM_BC = EIθB + 0.5EIθC - 16\nM_CB = 0.5EIθB + EIθC - 16 = 0\n"
    assert marks(pinned, lines) == ["correct"] * 3
    assert marks(pinned, lines + "EIθB = -63.45, EIθC = 47.72")[2:] == ["fem-sign", "carried", "carried"]
    marked(
        TWO_SPANS,
        """
        M_BA = 0.5EIθB + 53.33
        M_BC = 0.4444EIθB - 18
        M_BA + M_BC = 0.9444EIθB + 71.33 = 0 <- algebra
        EIθB = -75.53 <- carried
        """,
    )


def test_answers_with_arrows_are_right_in_the_other_convention_too():
    marked(
        TWO_SPANS,
        """
        FEM_AB = 53.33 <- sign-convention
        FEM_BA = -53.33 <- carried
        FEM_BC = 18 <- carried
        EIθB = 37.41 <- carried
        M_AB = 62.7 ↺
        M_BA = 34.6 ↻
        """,
    )


def test_one_wrong_area_is_charged_once():
    overhang = from_library("conjugate-overhang", L=15, c=5, w=1)
    assert marks(overhang, "V'_C = -104.17/EI\nM'_C = -468.8/EI") == ["parabola-area", "carried"]


@pytest.mark.parametrize(("value", "code"), [(312.3, "parabola-centroid"), (279.7, "area-wrong-end")])
def test_a_slip_in_a_diagram_drawn_by_parts_is_named(value, code):
    assert marks(CANTILEVER, f"t_C/A = -{value}/EI") == [code]


def test_words_are_a_note_beside_the_answer_by_its_name():
    assert marks(SIMPLE, "Deflection at B = 5/EI\nΔ_B = -1080/EI") == ["note", "correct"]


def test_another_books_symbol_earns_credit_but_loses_none():
    assert marks(SIMPLE, "v_B = -1080/EI") == ["correct"]
    assert marks(SIMPLE, "v_B = 60") == ["note"]


def test_a_student_may_measure_deflections_downward():
    declared = "Take downward deflections as positive\n"
    assert marks(SIMPLE, declared + "Δ_B = 1080/EI\ndy_B = -1080/EI") == ["note", "correct", "correct"]
    assert marks(SIMPLE, declared + "Δ_B = -1080/EI") == ["note", "slope-sign"]


def test_a_conjugate_moment_needs_no_prime():
    assert marks(from_library("conjugate-hinged-beam", a=3, b=4, c=2, P=20), "M_B = 90/EI") == ["correct"]


def test_an_arrow_is_about_the_beam_however_the_hinge_is_measured():
    hinged = from_library("hinged-beam", L1=6, L2=5, w=14, P=50)
    assert marks(hinged, "ψAB = Δ_B/6\nψBC = -Δ_B/5\nΔ_B = 1244/EI ↓") == ["correct"] * 3


def test_relative_stiffnesses_need_no_declaration():
    marked(
        TWO_SPANS,
        """
        M_AB = -53.33 + 9θB
        M_BA = 53.33 + 18θB
        M_BC = 18 + 16θB <- fem-sign
        θB = -2.098 <- carried
        """,
    )


def test_stiffnesses_out_of_proportion_are_still_wrong():
    assert "stiffness" in marks(BEAM, "M_BA = 53.33 + 0.5θB\nM_BC = -18 + 0.5θB")


def test_a_shear_may_go_by_the_students_arrow_unless_it_is_asked():
    assert marks(BEAM, "V_BA = 36.5\nB_y = 47.26") == ["correct", "correct"]
    assert marks(BEAM, "V_BA = 36.5\nB_y = -25.7") == ["correct", "force-sign"]
    assert marks(variant_of(TWO_SPANS | {"ask": ["V_BA"]}), "V_BA = 36.5") == ["force-sign"]


def test_a_wrong_reaction_is_the_first_error_of_a_moment_area_working():
    text = "R_A = 30\nR_C = 60\nt_C/A = 2025/EI\nθA = -225/EI"
    assert marks(SIMPLE, text) == ["wrong", "carried", "carried", "carried"]


def test_the_tangents_height_is_not_the_deflection():
    error = grader.check(SIMPLE, "θA = -450/EI\nΔ_B = 1350/EI ↓").first_error
    assert (error.mistake, "t_B/A is left out" in error.message) == ("deviation-as-deflection", True)


@pytest.mark.parametrize("joint", ["M_BA = 34.6 = -M_BC", "M_BA = 34.6\nM_BC = -M_BA"])
def test_an_answer_may_take_its_number_from_its_neighbour(joint):
    assert grader.check(BEAM, f"M_AB = -62.7\n{joint}\nM_CB = 9.69").correct


def test_a_joint_equation_before_the_numbers_gives_no_answer():
    assert grader.check(BEAM, "M_BC = -M_BA\nM_AB = -62.7\nM_BA = 34.6\nM_CB = 9.69").missing == ["M_BC"]


def test_the_steps_of_a_moment_distribution_are_notes():
    marked(TWO_SPANS, "Carry over: M_AB = -9.35 <- note\nFinal: M_AB = -62.7")


def test_a_check_that_fails_is_not_the_mistake():
    found = marks(BEAM, "M_AB = -62.7\nM_BA = 34.6\nM_BC = -29.6\nM_CB = 9.69\nCheck: M_BA + M_BC = 5")
    assert found == ["correct", "correct", "wrong", "correct", "carried"]


def test_a_miscopied_support_rotation_is_carried():
    turning = from_library("rotating-support", L1=8, L2=6, w=16, r=0.002, K=30000)
    text = "θA = -0.002\nM_AB = -30 + 7500θB\nM_BA = -15 + 15000θB\nθB = 0.0018\nM_AB = -16.5"
    assert marks(turning, text) == ["wrong"] + ["carried"] * 4


def test_a_miscopied_settlement_is_carried():
    sinking = from_library("settling-support", L1=8, L2=4, w=32, d=8, J=200)
    text = "Δ = 8 mm = 0.08 m\nψ_AB = 0.01\nψ_BC = -0.02\nM_BC = 40000θB + 1200"
    assert marks(sinking, text) == ["units"] + ["carried"] * 3


def test_a_change_of_slope_may_be_a_bare_area_if_the_slope_is_right():
    gantry = from_library("sign-gantry", h=5, L=3.5, w=1.5, P=8)
    assert marks(gantry, "θ_C/B = 59.72/EI\nθC = 152.7/EI clockwise") == ["note", "correct"]
    assert marks(gantry, "θ_C/B = 59.72/EI")[0] == "slope-sign"


def test_numbers_put_into_a_wrong_formula_for_a_reaction_earn_nothing():
    propped = from_library("propped-cantilever", L=7, a=3, w=16, P=80)
    report = grader.check(propped, "M_AB = -205.75\nB_y = 131.11\nA_y = -M_AB/7\nA_y = 29.39")
    assert [line.verdict for line in report.lines][2:] == ["wrong", "carried"]
    assert report.score == pytest.approx(1 / 3)


def test_a_wrong_value_of_ei_is_blamed_once_and_only_if_it_is_used():
    sinking = from_library("settling-support", L1=8, L2=4, w=32, d=8, J=200)
    used = "EI = 4000 kNm²\nM_AB = 1000θB - 173.67\nM_BC = 4000θB + 12"
    assert marks(sinking, used) == ["stiffness", "carried", "carried"]
    assert marks(sinking, "EI = 4000\nM_BC = 40000θB + 120") == ["note", "correct"]
    assert marks(sinking, "EI = 4e13\nM_BC = 40000θB - 120") == ["note", "psi-sign"]


def test_a_wrong_ei_is_found_though_the_equations_are_true_in_inches():
    girder = from_library("settlement-alone", L1=25, L2=15, L3=20, d=0.25, J=1200)
    text = "EI = 29000*1200/12 = 2,900,000 k-ft^2\nM_AB = 232000θB - 580\nθB = -0.000463\nM_AB = -687.4 k-ft"
    assert marks(girder, text) == ["stiffness", "carried", "correct", "carried"]
