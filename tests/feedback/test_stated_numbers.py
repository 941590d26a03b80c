"""The short way to read a name and a number must give the reading that multiplying out would."""

from itertools import product

import pytest

from grader.feedback.reading.claims import claims_of
from grader.feedback.reading.expanding import expansions, stated_number
from grader.feedback.reading.letters import Letters
from grader.feedback.reading.working import read_working
from grader.methods.registry import method_of
from tests.structures import TWO_SPANS, variant_of

NAMES = ["M_AB", "FEM_BC", "theta_B", "V_BA", "B_y", "psi_AB"]
NUMBERS = ["0", "-0", "7", "-62.7", "+34.60", "1200", "0.0031", "-4.5e-3"]


def parts(relation):
    return [getattr(relation, name) for name in relation.__slots__]


@pytest.mark.parametrize("more", [{}, {"convention": "counterclockwise"}, {"E": "200 GPa", "I": "8e7 mm^4"}])
def test_a_stated_number_is_read_as_it_would_be_multiplied_out(more):
    variant = variant_of(TWO_SPANS | more)
    lines = [f"{name} = {number}" for name, number in product(NAMES, NUMBERS)]
    claims = claims_of(read_working(variant, "\n".join(lines), method_of(variant).dialect).entries)
    assert len(claims) == len(lines)
    for claim in claims:
        sides = claim.equation.sides
        assert parts(stated_number(sides, variant)) == parts(
            next(expansions(sides, Letters(variant), {}, {}))
        )
