"""Times checking a whole working beside sympy, diagnosis from answers alone, and the slowest fuzzed line.

    python -m benchmarks.checker

Exits 1 if a target is missed.
"""

import gc
import re
import sys
from collections.abc import Callable
from functools import partial
from statistics import median

import sympy
from hypothesis import HealthCheck, given, settings
from sympy.core.cache import clear_cache

import grader
from benchmarks.fuzzing import VARIANTS, workings
from benchmarks.solver import PORTAL
from benchmarks.timing import compared, percentile, timed
from grader.bundled import bundled
from grader.methods import preview, slips_of, write_working
from grader.notation.working.statements import forget_lines

# FEM_BC has the wrong sign, and the rest follows from it. The solver adds the results.
WORKING = """\
FEM_BC = 20*8^2/12 = 106.7
FEM_CB = 106.7
psi_AB = psi_CD = Delta/5
M_AB = 2*EI/5*(theta_B - 3*Delta/5)
M_BA = 2*EI/5*(2*theta_B - 3*Delta/5)
M_BC = 4*EI/8*(2*theta_B + theta_C) + 106.7
M_CB = 4*EI/8*(2*theta_C + theta_B) + 106.7
M_CD = 2*EI/5*(2*theta_C - 3*Delta/5)
M_DC = 2*EI/5*(theta_C - 3*Delta/5)
M_BA + M_BC = 0
M_CB + M_CD = 0
M_AB + M_BA + M_CD + M_DC = -150
"""
ROUNDS = 24  # our turns are short, so with few of them one slow spell of the machine would set the median


def against_sympy() -> bool:
    problem = grader.loads(PORTAL)
    make = partial(problem.variant, h=5, L=8, w=20, P=30)
    slip = next(slip for slip in slips_of(make()) if slip.cause == "FEM_BC has the wrong sign")
    results = write_working(make(), slip).splitlines()[-9:]
    working = WORKING + "\n".join(results)
    report = grader.check(make(), working)
    assert [line.mistake for line in report.lines if line.verdict == "wrong"] == ["fem-sign"]
    equations = re.findall(r"(?m)^M_\w+ = (.*theta.*)$", working)

    def peer() -> None:
        # The text is our own. Each submission is new to sympy, so nothing may come from its cache.
        clear_cache()
        for text in equations:
            sympy.simplify(sympy.parse_expr(text))

    def own_check() -> Callable[[], object]:
        forget_lines()  # as for sympy, nothing may come from an earlier run
        return partial(grader.check, make(), working)

    own, theirs = compared(own_check, peer, ROUNDS)
    print(
        f"A whole working of {len(report.lines)} lines: {own:.1f} ms. sympy on its {len(equations)} member "
        f"equations: {theirs:.0f} ms. {theirs / own:.1f} times as fast (target 15)"
    )
    return theirs / own >= 15


def from_answers() -> bool:
    times = []
    for path in sorted(bundled("problems").glob("*.yaml")):
        problem = grader.load(path)
        values = problem.variant().parameters
        for slip in slips_of(problem.with_values(values))[::6]:
            working = write_working(problem.with_values(values), slip, answers_only=True)
            times.append(timed(partial(grader.check, problem.with_values(values), working)))
    slow = percentile(times, 0.95)
    print(
        f"From answers alone, {len(times)} workings: median {median(times):.0f} ms, "
        f"95% within {slow:.0f} ms (target 100)"
    )
    return slow <= 100


def fuzzed() -> bool:
    lines: set[tuple[int, str]] = set()

    @settings(max_examples=1500, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
    @given(workings())
    def collect(case: tuple[int, str]) -> None:
        lines.update((case[0], line) for line in case[1].split("\n"))

    collect()
    gc.collect()
    gc.freeze()  # or the collector's walk over hypothesis's objects would be timed
    slowest = max(timed(partial(preview, VARIANTS[index], line)) for index, line in sorted(lines))
    print(f"The slowest of {len(lines)} fuzzed lines is read in {slowest:.0f} ms (target 100)")
    return slowest <= 100


if __name__ == "__main__":
    sys.exit(not all([against_sympy(), from_answers(), fuzzed()]))
