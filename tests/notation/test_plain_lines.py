"""A line that skips the tidying must be one that tidying leaves alone."""

import random

from grader.notation.text.layouts import laid_out
from grader.notation.text.markup import without_markup
from grader.notation.working import sources
from tests.structures import TWO_SPANS, variant_of

NAMES = [
    "M_AB",
    "FEM_BC",
    "theta_B",
    "V_BA",
    "BMD_AB",
    "M_A",
    "R_B",
    "m_X",
    "kN_A",
    "is_B",
    "EI",
    "Delta",
    "θB",
    "Δ",
]
OPERANDS = [
    *NAMES,
    "0",
    "2",
    "10",
    "4.5",
    "1.25",
    "0.5EIθB",
    "3Δ",
    "EIθC",
    "8^2",
    "10^3",
    "2)",
    "M_BA)",
    "EI))",
]
JOINS = [" = ", " = -", " + ", " - ", "*", "/", "*(", "/("]


def test_tidying_changes_no_plain_line():
    vocabulary, chance = variant_of(TWO_SPANS).vocabulary, random.Random(1)
    plain = 0
    for _ in range(20_000):
        terms = [chance.choice(JOINS) + chance.choice(OPERANDS) for _ in range(chance.randint(1, 5))]
        line = chance.choice(NAMES) + "".join(terms)
        if sources.PLAIN.fullmatch(line):
            plain += 1
            assert sources._tidied(line, vocabulary) == sources._typed(line, vocabulary)
            assert laid_out(without_markup(line, False), ()) == (line, ())
    assert plain > 5_000
