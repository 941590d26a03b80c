"""Writes out a working as a student would, rightly or with one slip carried to the end."""

from collections.abc import Iterable, Iterator

import numpy as np

from grader.feedback.diagrams import sketch_of
from grader.feedback.judging.key import Key
from grader.feedback.quantity import quantity
from grader.mechanics.linear import Form
from grader.mechanics.round_off import FINE_ROUND_OFF, ROUND_OFF
from grader.methods.slope_deflection.attempt import Attempt
from grader.methods.slope_deflection.mistakes.catalogue import Catalogue
from grader.methods.slope_deflection.mistakes.slip import NO_SLIP, Slip
from grader.methods.slope_deflection.outcomes import Outcomes
from grader.methods.slope_deflection.stages import unknown_names
from grader.notation.naming.names import kind_of
from grader.notation.sketches import is_diagram, sketch_text
from grader.problem import Variant
from grader.problem.methods import MethodName

# A result this small beside the largest of its kind is zero.
_NOISE = 1e-10

# In tolerances. Past this the slip has left the equations all but singular.
_ABSURD = 5000


def slips_of(variant: Variant) -> list[Slip]:
    """The common slips that would change this variant's answers."""
    if variant.method is not MethodName.SLOPE_DEFLECTION:
        return []
    key = Key(variant)
    slips = [slip for slip in Catalogue(key).all if not slip.rare]
    effects = Outcomes(Attempt(key, {}), slips).effects()
    return [slip for slip, effect in zip(slips, effects, strict=True) if 2 < effect < _ABSURD]


def write_working(
    variant: Variant,
    slip: Slip | None = None,
    *,
    answers_only: bool = False,
    pinned: bool = False,
    figures: int = 4,
) -> str:
    """With `pinned`, each member beside a pin takes the 3EI/L equation, unless the slip needs the other."""
    answers_only = answers_only or variant.method is not MethodName.SLOPE_DEFLECTION
    writer = _Writer(variant, slip or NO_SLIP, pinned, figures)
    return "\n".join([*(() if answers_only else writer.steps()), *writer.answers()])


class _Writer:
    def __init__(self, variant: Variant, slip: Slip, pinned: bool, figures: int) -> None:
        self._variant, self._slip, self._figures = variant, slip, figures
        self._key = key = Key(variant)
        self._method, self._attempt = key.method, Attempt(key, {})
        self._outcome = Outcomes(self._attempt, [slip])
        self._names = unknown_names(variant)
        self._rigidity = "EI*" if variant.stiffness.is_letter else ""
        self._pinned = set(slip.pinned)
        for span in key.structure.spans if pinned and not (slip.balances or slip.held) else ():
            if not slip.edits.keys() & span.ends:
                self._pinned.update([end for end in span.ends if key.method.opposite_pin(end)][:1])
        self._ends = [e for span in key.structure.spans for e in span.ends if e[::-1] not in self._pinned]

    def steps(self) -> Iterator[str]:
        key, attempt, slip = self._key, self._attempt, self._slip
        equations = {end: attempt.equation(end, end in self._pinned, slip) for end in self._ends}
        for end in self._ends:
            fem = attempt.fem(end, slip) - (attempt.fem(end[::-1], slip) / 2 if end in self._pinned else 0)
            if key.structure.member_of[end].loads:
                yield self._value(f"FEM_{end}", fem if abs(fem) > ROUND_OFF else 0.0)
        for span in key.structure.spans:
            if attempt.chord(span.name, slip).any():
                yield self._relation(f"psi_{span.name}", attempt.chord(span.name, slip), "")
        for end, equation in equations.items():
            if self._method.equation(end, pinned=end in self._pinned).form()[:-1].any():
                yield self._relation(f"M_{end}", equation.form(), self._rigidity)
        skipped = {end[::-1] for end in self._pinned}
        used = [i for i, b in enumerate(self._method.balances) if b.mode or not skipped & b.weights.keys()]
        used = [index for index in used if index not in slip.held]
        yield from map(self._balance, used)
        for index in used:
            name = self._names[index]
            yield self._value(name, self._outcome.points[0, index]) + ("/EI" if self._rigidity else "")

    def answers(self) -> Iterator[str]:
        for name in self._variant.ask:
            if is_diagram(name):
                moments = dict(zip(self._method.ends, self._outcome.moments[0].tolist(), strict=False))
                sketch = sketch_of(name[:3], self._key.structure.member_of[name[4:]], moments)
                yield sketch_text(sketch, self._figures)
            else:
                over = "/EI" if self._rigidity and kind_of(name).is_movement else ""
                plain = self._variant.quantities.plain_name(name)
                yield self._value(name, float(self._outcome.values(quantity(plain))[0])) + over

    def _balance(self, index: int) -> str:
        balance = self._slip.balances.get(index, self._method.balances[index])
        known = {**self._method.known_moments, **self._slip.overhangs}
        known |= {end[::-1]: self._method.pins[end[::-1]] for end in self._pinned}
        weights = {end: weight for end, weight in balance.weights.items() if end not in known}
        load = balance.load - sum(
            weight * known[end] for end, weight in balance.weights.items() if end in known
        )
        scale = max(weights.values(), key=abs, default=1.0)
        terms = [(weight / scale, f"M_{end}") for end, weight in weights.items()]
        return f"{self._sum(terms)} = {self._number(load / scale * self._variant.sign('M_AB'))}"

    def _value(self, name: str, value: float) -> str:
        is_noise = abs(value) < _NOISE * self._key.scale(kind_of(name))
        return f"{name} = {self._number(0.0 if is_noise else value * self._variant.sign(name))}"

    def _relation(self, name: str, form: Form, factor: str) -> str:
        signs = np.array([*map(self._variant.sign, self._names), 1.0]) * self._variant.sign(name)
        labels = [*(factor + unknown for unknown in self._names), ""]
        return f"{name} = {self._sum(zip((form * signs).tolist(), labels, strict=True))}"

    def _sum(self, terms: Iterable[tuple[float, str]]) -> str:
        text = ""
        for size, label in terms:
            if abs(size) > FINE_ROUND_OFF:
                number = self._number(abs(size))
                term = label if number == "1" and label else f"{number}*{label}".rstrip("*")
                if text:
                    text += f" - {term}" if size < 0 else f" + {term}"
                else:
                    text = f"-{term}" if size < 0 else term
        return text or "0"

    def _number(self, value: float) -> str:
        return np.format_float_positional(float(f"{value + 0.0:.{self._figures}g}"), trim="-")
