"""The slope-deflection method."""

from grader.feedback.interface import Method
from grader.methods.slope_deflection.choices import opening_moments_clamped, other_sways, results_first
from grader.methods.slope_deflection.hints import HOW_TO, TO_SHOW
from grader.methods.slope_deflection.particulars import particulars
from grader.methods.slope_deflection.solution import sections
from grader.methods.slope_deflection.stages import stages
from grader.methods.slope_deflection.theory import SlopeDeflectionTheory
from grader.methods.slope_deflection.vetting import effects
from grader.methods.slope_deflection.vocabulary import DIALECT

METHOD = Method(
    dialect=DIALECT,
    theory=SlopeDeflectionTheory,
    choices=(opening_moments_clamped, results_first, other_sways),
    how_to=HOW_TO,
    to_show=TO_SHOW,
    stages=stages,
    sections=sections,
    effects=effects,
    particulars=particulars,
)
