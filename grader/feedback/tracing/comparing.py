"""Compares a line, term by term, with what its sources give."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum

from grader.feedback.quantity import CONSTANT, Quantity
from grader.feedback.tracing.premises import Premise
from grader.feedback.tracing.tally import Tally
from grader.mechanics.round_off import ROUND_OFF

# A coefficient sets the scale of a line only if its rounding is less than this share of it.
_MOST_DOUBT = 0.2
_MAX_PIVOTS = 3


class Fit(IntEnum):
    ROUNDED = 0  # the same, but for what the rounding of the written numbers can cause
    NEAR = 1  # the same within the tolerance
    OFF = 2


@dataclass(slots=True)
class Derivation:
    """How a line comes from `main`, once the `used` lines are put into that."""

    fit: Fit
    main: Premise | None  # none where several equations are solved together
    used: tuple[Premise, ...] = ()
    off: tuple[Quantity, ...] = ()  # the terms that differ
    agreeing: int = 0  # the other terms, not counting one that only sets the scale
    is_natural: bool = True  # the line is not multiplied through by some number
    # How far each of the line's numbers really is rounded.
    rounding: Mapping[Quantity, float] = field(default_factory=dict)
    gap: float = 0.0  # how far the constant is from what it should be
    # What each number that was put in should add to the constant.
    numbers: Mapping[Quantity, float] = field(default_factory=dict)
    bulk: float = 0.0  # of the constant

    @property
    def premises(self) -> tuple[Premise, ...]:
        return (self.main, *self.used) if self.main else self.used


def compare(
    line: Tally, expected: Tally, scales: Sequence[float], slack: float, *, is_free: bool
) -> Derivation | None:
    """Try the natural `scales` first, or the wrong term is blamed; then, if it `is_free`, any other."""
    best = None
    for scale in scales:
        found = _at_scale(line, expected, scale, 0.0, slack)
        if found.fit is Fit.ROUNDED:
            return found
        if best is None or _is_better(found, best):
            best = found
    for doubt, scale in _pivots(line, expected) if is_free else ():
        found = _at_scale(line, expected, scale, doubt, slack)
        found.agreeing, found.is_natural = found.agreeing - 1, False
        if found.fit is Fit.ROUNDED:
            return found
        if best is None or _is_better(found, best):
            best = found
    return best


def _is_better(found: Derivation, best: Derivation) -> bool:
    return (found.fit, len(found.off)) < (best.fit, len(best.off))


def _pivots(line: Tally, expected: Tally) -> list[tuple[float, float]]:
    """The scales that the best-known coefficients give, each with its relative doubt."""
    pivots = []
    for name, size in line.sizes.items():
        if size and expected.is_firm(name):
            wanted = expected.sizes[name]
            doubt = line.rounding.get(name, 0.0) / abs(size) + expected.rounding.get(name, 0.0) / abs(wanted)
            if doubt < _MOST_DOUBT:
                pivots.append((doubt, size / wanted))
    return sorted(pivots)[:_MAX_PIVOTS]


def _at_scale(line: Tally, expected: Tally, scale: float, doubt: float, slack: float) -> Derivation:
    is_near, off, agreeing, rounding = False, [], 0, {}
    times = abs(scale)
    for name in line.sizes | expected.sizes:
        written, wanted = line.sizes.get(name, 0.0), scale * expected.sizes.get(name, 0.0)
        gap, own = abs(written - wanted), line.rounding.get(name, 0.0)
        carried = times * expected.rounding.get(name, 0.0) + doubt * abs(wanted)
        rounding[name] = gap + carried if gap + carried < own else own
        # Most terms agree with room to spare, and then their bulk cannot matter.
        if 2 * gap > own + carried:
            bulk = max(times * expected.bulk.get(name, 0.0), line.bulk.get(name, 0.0))
            fit = _fit_of_term(written, wanted, own, carried, bulk, slack)
            if fit is Fit.OFF:
                off.append(name)
                continue
            is_near = is_near or fit is Fit.NEAR
        if written:
            agreeing += 1
    fit = Fit.OFF if off else Fit.NEAR if is_near else Fit.ROUNDED
    gap = line.sizes[CONSTANT] - scale * expected.sizes[CONSTANT]
    numbers = expected.numbers and {name: scale * share for name, share in expected.numbers.items()}
    bulk = times * expected.bulk[CONSTANT]
    return Derivation(fit, None, (), tuple(off), agreeing, True, rounding, gap, numbers, bulk)


def _fit_of_term(written: float, wanted: float, own: float, carried: float, bulk: float, slack: float) -> Fit:
    """`own` is the rounding of the written number, and `carried` is that of its sources."""
    gap = abs(written - wanted)
    # No one number rounds to both 20 and 21, so where two roundings only touch, the edge is outside.
    is_touching = own and abs(own - carried) < ROUND_OFF * own
    allowed = own + carried + ROUND_OFF * (-bulk if is_touching else bulk)
    if gap <= allowed:
        return Fit.ROUNDED
    if gap > carried + slack * max(abs(wanted), bulk / 2) * (1 + ROUND_OFF):
        return Fit.OFF
    # A calculator's display is often cut short, not rounded.
    is_cut_short = abs(written) < abs(wanted) and gap <= allowed + min(own, slack * abs(wanted) / 2)
    return Fit.ROUNDED if is_cut_short else Fit.NEAR
