"""So that guessing reveals nothing, only the last few different values of a quantity are judged."""

from collections import Counter
from collections.abc import Iterable, Sequence

from grader.feedback.judging.findings import Finding, Verdict
from grader.feedback.judging.key import Key
from grader.feedback.judging.truth import Truth
from grader.feedback.quantity import CONSTANT, Quantity
from grader.feedback.reading.claims import Claim
from grader.feedback.reading.meanings import identity
from grader.feedback.relation import Relation
from grader.feedback.steps import Step
from grader.mechanics.round_off import ROUND_OFF

MAX_VALUES = 3
MAX_WRONG = 30
_MOST_TRIES = 6
_LEADING = 0.8  # of all the terms of an equation
# Values this many tolerances apart are the same value, rounded differently.
_SAME = 0.25


def padded_value(line: Relation, identities: Sequence[Relation]) -> Relation | None:
    """What is left of M_AB + 9999(M_BA + M_BC) = 1, if that is the value of one quantity."""
    rest = line
    for law in identities if len(line.terms) > 1 else ():
        if law.terms.keys() <= rest.terms.keys():
            rest = _without(rest, law)
    return rest if len(rest.terms) == 1 < len(line.terms) else None


def lone_value(line: Relation, truth: Truth) -> Relation | None:
    """The line as the value of one quantity, if all its others are movements that cannot happen."""
    if len(line.terms) > 1:
        held = [name for name in line.terms if name.is_movement and truth.values(name) == [0.0]]
        line = line.substituted(dict.fromkeys(held, 0.0)) if len(held) == len(line.terms) - 1 else line
    return line if len(line.terms) == 1 else None


def is_probing(findings: Iterable[Finding], truth: Truth) -> bool:
    """Whether many false equations are about the same thing, as M_AB + 0.001M_CB = 40, 41, 42 are.

    Wrong ones are, if they hold the same names or the same term outweighs the rest. The others are only
    if they differ in nothing but their constant, since a long elimination has many in the same names.
    """
    false = [
        each for each in findings if len(each.relation.terms) > 1 and each.verdict is not Verdict.CORRECT
    ]
    if len(false) <= _MOST_TRIES:
        return False
    wrong: Counter[frozenset[Quantity]] = Counter()
    constants: dict[frozenset[tuple[Quantity, str]], set[str]] = {}
    for finding in false:
        line = finding.relation
        largest = max(line.terms.values(), key=abs)
        direction = frozenset((name, f"{size / largest:.1f}") for name, size in line.terms.items())
        constants.setdefault(direction, set()).add(f"{line.constant / largest:.3g}")
        if finding.verdict is Verdict.WRONG:
            sizes = {name: abs(size * truth.values(name)[0]) for name, size in line.terms.items()}
            leading = [name for name, size in sizes.items() if size > _LEADING * sum(sizes.values())]
            wrong.update([frozenset(line.terms), *(frozenset([name]) for name in leading)])
    return max([*wrong.values(), *map(len, constants.values())], default=0) > _MOST_TRIES


def _without(line: Relation, law: Relation) -> Relation:
    """The line less the multiple of the law that cancels most of it."""
    ratios = [line.terms[name] / size for name, size in law.terms.items()]
    ratio = _commonest(ratios)
    left = {
        name: size - ratio * law.terms.get(name, 0.0)
        for name, size in line.terms.items()
        if abs(size - ratio * law.terms.get(name, 0.0)) > ROUND_OFF * abs(size)
    }
    constant = line.constant - ratio * law.constant
    if inside := left.keys() & law.terms.keys():
        # Any equation that is a little off is the law and a little more, so only a plain one counts.
        is_plain = all(name.is_end_moment and abs(left[name]) >= 1 for name in inside) and not line.subject
        if not (is_plain and len(left) == 1 and abs(constant) > line.rounding.get(CONSTANT, 0.0)):
            return line
    doubt = abs(line.constant) * max(line.rounding.get(n, 0.0) / abs(line.terms[n]) for n in law.terms)
    return Relation(
        left, constant, rounding={**line.rounding, CONSTANT: line.rounding.get(CONSTANT, 0.0) + doubt}
    )


def _commonest(ratios: list[float]) -> float:
    """The smallest, of those that are as common as any."""
    if len(set(ratios)) == 1:
        return ratios[0]
    return min(
        ratios, key=lambda ratio: (-sum(abs(other / ratio - 1) <= ROUND_OFF for other in ratios), abs(ratio))
    )


def superseded(values: dict[Claim, Relation], key: Key) -> set[Claim]:
    """`values` holds what each line that fixes one quantity says of it."""
    names = {claim: identity(next(iter(line.terms)), key.variant) for claim, line in values.items()}
    counts = Counter(names.values())
    seen: dict[tuple[Quantity, bool], list[float]] = {}
    dropped = set()
    # As written, whatever the order of judging, or each order would try three more guesses.
    many = [claim for claim in values if counts[names[claim]] > MAX_VALUES]
    latest_first = sorted(many, key=lambda claim: claim.entry)[::-1]
    for claim in sorted(latest_first, key=lambda claim: claim.standing):
        relation = values[claim]
        name, value = names[claim], relation.value
        # M_CB = 0 at a pin is that joint's equation, and a later value does not replace it.
        is_law = claim.step in (Step.EQUILIBRIUM, Step.MEMBER) and claim.first.is_value and not value
        judged = seen.setdefault((name, is_law), [])
        room = relation.value_rounding + _SAME * key.tolerance * abs(value)
        if any(abs(value - other) <= room for other in judged):
            continue
        if len(judged) < MAX_VALUES:
            judged.append(value)
        else:
            dropped.add(claim)
    return dropped
