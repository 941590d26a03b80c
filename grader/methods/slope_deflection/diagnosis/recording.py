"""Enters a line in the student's version of the method."""

import numpy as np

from grader.feedback.judging.findings import Finding, Verdict
from grader.feedback.quantity import Quantity, Rank
from grader.feedback.reading.claims import Claim
from grader.feedback.relation import Relation
from grader.feedback.steps import Step
from grader.mechanics.linear import Form
from grader.mechanics.method import Balance
from grader.mechanics.round_off import ROUND_OFF
from grader.methods.slope_deflection.attempt import Attempt, StatedFem
from grader.methods.slope_deflection.mistakes.slip import NO_SLIP, Slip
from grader.methods.slope_deflection.routes import FemKind, balance_relation, fem_kinds

# A constant has the rounding of the scale factor as well as its own.
_CONSTANT_SLACK = 1.5


def record(finding: Finding, own: Attempt, claims: list[Claim]) -> None:
    relation, slip = finding.relation, next(iter(finding.diagnosis.slips), None)
    is_assumed = finding.diagnosis.is_assumed or not finding.claim
    if is_assumed and isinstance(slip, Slip) and own.assumed is NO_SLIP:
        own.assumed = slip
    if finding.step is Step.FEM and relation.subject:
        _record_fem(finding, own, claims)
    elif finding.step is Step.KINEMATICS and relation.terms:
        _record_kinematics(finding, own)
    elif finding.step is Step.MEMBER and relation.subject.is_end_moment:
        is_general = not finding.is_by_solving and not any(
            s.step is Step.DISPLACEMENT and s.relation.constant for s in finding.sources
        )
        if is_general or finding.verdict is Verdict.WRONG:
            own.members[relation.subject.place] = own.with_fems(relation)
            own.has_wrong_equation |= finding.verdict is not Verdict.CORRECT
    elif finding.step is Step.EQUILIBRIUM and relation.terms:
        _record_equation(finding, own)
    own.changed()


def _record_fem(finding: Finding, own: Attempt, claims: list[Claim]) -> None:
    key, name = own.key, finding.relation.subject
    assert name.end is not None
    value, kinds = own.fem_value(finding.relation), fem_kinds(key.method, name.end)
    is_wrong = finding.verdict is not Verdict.CORRECT
    kind = min(kinds, key=lambda kind: abs(kinds[kind] - value))
    if is_wrong:
        # A student who never gives the pin's own moment is taking the pinned-end route.
        gives_far = any(claim.first.subject == f"FEM_{name.end.opposite}" for claim in claims)
        is_pinned = key.method.opposite_pin(name.end) and ("'" in name or not gives_far)
        slip = next(iter(finding.diagnosis.slips), None)
        kind = FemKind(
            is_pinned or name.end in key.method.known_moments,
            settlement=isinstance(slip, Slip) and bool(slip.chords),
        )
        kind = kind if kind in kinds else kind._replace(settlement=False)
    error = value - kinds[kind]
    if kind.pinned and name.end not in key.method.known_moments:
        error += (own.fem(name.end.opposite) - key.method.fem[name.end.opposite]) / 2
    own.fems[name] = StatedFem(value, kind, error, is_wrong)


def _record_kinematics(finding: Finding, own: Attempt) -> None:
    relation, is_true = finding.relation, finding.verdict is Verdict.CORRECT
    chord, method = chord_of(relation, own), own.key.method
    if chord and is_true:
        own.chords.pop(chord.place, None)
    elif chord:
        own.chords[chord.place] = own.solved(Relation(relation.terms, relation.constant, chord))
        own.has_wrong_equation = True
    elif relation.is_value and not is_true and (true := imposed(relation.subject, own)):
        own.imposed[relation.subject] = method.constant(relation.value)
        own.has_wrong_equation = True
        is_settlement = relation.subject.stem != "theta" and len(own.key.structure.settlements) == 1
        for span in own.key.structure.spans if is_settlement else ():
            form = method.chord[span.name]
            own.chords[span.name] = form + method.constant(form[-1] * (relation.value / true - 1))


def chord_of(relation: Relation, own: Attempt) -> Quantity | None:
    """The chord rotation that the line gives. In ψ_AB = ψ_CD, the one that ψ is not."""
    structure, usual = own.key.structure, own.key.variant.quantities.plain_name("psi")
    names = [
        name for name in relation.terms if name.rank is Rank.CHORD and not structure.is_overhang(name.place)
    ]
    return min(names, key=lambda name: (name == usual, name != relation.subject), default=None)


def imposed(name: Quantity, own: Attempt) -> float:
    """How far a support is made to turn or settle, if the name is that."""
    joint, form = own.key.structure.joints.get(name.place), own.key.variant.quantities.movement(name)
    if not (joint and joint.support and name.stem in ("theta", "dx", "dy")) or form is None:
        return 0.0
    return 0.0 if form[:-1].any() else float(form[-1])


def _record_equation(finding: Finding, own: Attempt) -> None:
    relation = own.with_fems(finding.relation)
    own.equations.append(relation)
    if finding.diagnosis.inferred or not own.key.size:
        return
    slip = next(iter(finding.diagnosis.slips), None)
    slot = next(iter(slip.balances)) if isinstance(slip, Slip) and slip.balances else slot_of(relation, own)
    if finding.verdict is Verdict.WRONG or is_balance(relation, own.key.method.balances[slot], own):
        own.slots[slot] = relation


def slot_of(relation: Relation, own: Attempt) -> int:
    """The balance that the equation is most like."""
    key = own.key
    balances = [balance_relation(balance) for balance in key.method.balances]
    if is_in_moments(relation):
        names = set(relation.terms)
        overlaps = [len(names & set(each.terms)) / len(names | set(each.terms)) for each in balances]
        if max(overlaps) < 1 and is_storey_shear(relation, own):
            overlaps = [
                size * bool(each.mode) for size, each in zip(overlaps, key.method.balances, strict=True)
            ]
        return overlaps.index(max(overlaps))
    row = own.row(relation)[:-1] / key.column_sizes
    rows = np.array([own.row(balance)[:-1] for balance in balances]) / key.column_sizes
    return int(np.argmax(np.abs(rows @ row) / (np.linalg.norm(rows, axis=1) + 1e-300)))


def is_in_moments(relation: Relation) -> bool:
    return all(name.is_end_moment for name in relation.terms)


def is_storey_shear(relation: Relation, own: Attempt) -> bool:
    """Whether its moments are those of the sway equations, combined or shortened by symmetry."""
    key, method = own.key, own.key.method
    if not method.modes:
        return False
    units = np.eye(len(method.ends))
    known = [units[key.end_index[end]] for end in [*method.pins, *method.known_moments]]
    for end, others in key.mirrors.items() if key.symmetries else ():
        known += [units[key.end_index[end]] - sign * units[key.end_index[other]] for other, sign in others]
    sizes = {name.place: size for name, size in relation.terms.items()}
    written = np.array([sizes.get(end, 0.0) for end in method.ends])

    def is_made_of(rows: list[Form]) -> bool:
        table = np.array([np.zeros_like(written), *rows]).T
        left = written - table @ np.linalg.lstsq(table, written, rcond=None)[0]
        return bool(np.abs(left).max() <= key.slack * np.abs(written).max())

    return not is_made_of(known) and is_made_of([*known, *method.balance_forms[-len(method.modes) :, :-1]])


def is_balance(relation: Relation, balance: Balance, own: Attempt, *, constants: bool = True) -> bool:
    """Whether it is this balance, but for a factor. A sway equation may leave out a pin's zero."""
    whole, pins = balance_relation(balance), own.key.method.pins
    names = [*relation.terms, *whole.terms] if balance.mode else []
    known = {name: pins[name.place] for name in names if name.is_end_moment and name.place in pins}
    row, other = (own.row(each.substituted(known)) for each in (relation, whole))
    return is_multiple(row, other, own.key.column_sizes, own.key.slack, constants=constants)


def is_multiple(row: Form, other: Form, sizes: Form, slack: float, *, constants: bool = True) -> bool:
    """Whether two rows are one equation, but for a factor and rounding."""
    first, second = row[:-1] / sizes, other[:-1] / sizes
    if not (first.any() and second.any()):
        return False
    factor = float(first @ second / (second @ second))
    if np.abs(first - factor * second).max() > slack * np.abs(first).max():
        return False
    return (
        not constants
        or abs(row[-1] - factor * other[-1]) <= _CONSTANT_SLACK * slack * abs(row[-1]) + ROUND_OFF
    )
