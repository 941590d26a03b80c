"""What a hint says of the student's own member or joint. Its only numbers are the multiples of EI."""

import math

from grader.feedback.judging.findings import Place
from grader.feedback.mistake import called, listed, sentence
from grader.feedback.steps import Step
from grader.mechanics.loads import DistributedLoad, MemberLoad, PointLoad, fixed_end_moments
from grader.mechanics.structure import Member
from grader.problem import Variant

# A slip that spans more members than this, as a sway left out does, is not about any one of them.
_MOST_MEMBERS = 2
_OF_A_SWAY = {
    "x": (
        "For each sway, cut through the columns: each carries a shear (M_top + M_bottom)/h, plus its "
        "share of its own load, and these balance the sideways load above the cut."
    ),
    "y": (
        "Where a joint can move up or down, cut its members: each carries a shear (M_near + M_far)/L, plus "
        "its share of its own load, and these balance the load on the joint."
    ),
}


def particulars(step: Step, place: Place, variant: Variant) -> str:
    structure = variant.structure
    if step is Step.EQUILIBRIUM:
        return _joint(place.joints[0], variant) if len(place.joints) == 1 else _sway(variant)
    if step not in _OF_A_MEMBER or len(place.members) > _MOST_MEMBERS:
        return ""
    members = [structure.member_of[name] for name in place.members]
    return " ".join(_OF_A_MEMBER[step](member, variant) for member in members if member in structure.spans)


def stiffness_factor(member: Member, variant: Variant, pinned: bool = False) -> str:
    """A sentence on what stands before the bracket of this member's equation."""
    name, times = called(member, variant.structure), 3 if pinned else 2
    if not (multiple := _multiple(member, variant)):
        return f"The factor in front is {times}EI/L, with the I and the L of {name} itself."
    return sentence(f"{name} has {multiple}, so its factor in front is {times}({multiple})/L, with its own L")


def _sway(variant: Variant) -> str:
    axes = {axis for _, axis in variant.analysis.method.modes}
    return " ".join(_OF_A_SWAY[axis] for axis in sorted(axes))


def _multiple(member: Member, variant: Variant) -> str:
    """As "2EI". It is empty for a plain EI, and for a member whose I is given as a number."""
    multiple = member.rigidity / variant.stiffness.base
    if math.isclose(multiple, 1) or member.name in variant.stiffness.own_inertias:
        return ""
    return f"{multiple:.4g}EI"


def _loads(member: Member, variant: Variant) -> str:
    name = called(member, variant.structure)
    loads = [load for load in member.loads if any(fixed_end_moments(load, member.length, member.axis))]
    if not loads:
        return sentence(f"no load acts across {name}, so its loads give it no fixed-end moments")
    said = [f"Take {name} alone."]
    said += [_formula(load, member) for load in loads]
    if not (member.is_level or member.is_upright):
        said.append("It slopes, so take the part of each load that is at right angles to it.")
    return " ".join(said)


def _formula(load: MemberLoad, member: Member) -> str:
    first, last = member.start.name, member.end.name
    if isinstance(load, DistributedLoad):
        return _distributed(load, member)
    if math.isclose(2 * load.extent[0], member.length):
        size = "PL/8" if isinstance(load, PointLoad) else "M/4"
        return f"Its {load.name} is at the middle, and gives {size} at each end."
    where = f"Its {load.name} is a from {first} and b from {last}"
    if isinstance(load, PointLoad):
        return f"{where}, and gives Pab²/L² at {first} and Pa²b/L² at {last}."
    return f"{where}, and gives Mb(2a − b)/L² at {first} and Ma(2b − a)/L² at {last}, in its own sense."


def _distributed(load: DistributedLoad, member: Member) -> str:
    first, last = member.start.name, member.end.name
    if not math.isclose(load.stop - load.start, member.length):
        return (
            "Its distributed load covers only part of it. Take each strip of that load as a point load, "
            f"with a measured from {first}, and add up Pab²/L² for {first} and Pa²b/L² for {last}."
        )
    if load.first == load.last:
        return "Its uniform load gives wL²/12 at each end."
    heavy, light = (first, last) if abs(load.first) > abs(load.last) else (last, first)
    triangle = f"wL²/20 at {heavy} and wL²/30 at {light}"
    if load.first and load.last:
        return f"Split its load into a uniform part, for wL²/12 at each end, and a triangle, for {triangle}."
    return f"Its triangular load gives {triangle}."


def _chord(member: Member, variant: Variant) -> str:
    first, last = member.start.name, member.end.name
    return (
        f"For {called(member, variant.structure)}, ψ_{member.name} is how far {last} moves across it, "
        f"relative to {first}, over its own length."
    )


def _equations(member: Member, variant: Variant) -> str:
    multiple = _multiple(member, variant)
    factor = f"2({multiple})/L" if multiple else "2EI/L"
    equations = [
        f"M_{end} = ({factor})(2θ_{end.near} + θ_{end.far} − 3ψ_{member.name}) + FEM_{end}"
        for end in member.ends
    ]
    return f"For {called(member, variant.structure)}, {listed(equations)}."


def _joint(joint: str, variant: Variant) -> str:
    structure = variant.structure
    moments = " + ".join(f"M_{end}" for end in structure.ends_at[joint])
    if structure.couple_at(joint):
        return f"At {joint}, {moments} must equal the couple that is applied there, with its sign."
    return f"No couple is applied at {joint}, so {moments} = 0."


_OF_A_MEMBER = {Step.FEM: _loads, Step.KINEMATICS: _chord, Step.MEMBER: _equations}
