"""One pass over a working, under one meaning.

A line that is true is correct. One that is false but follows from earlier lines is carried, or correct
if they all are, since it is then off only by rounding. Any other is wrong.
"""

from collections.abc import Sequence
from itertools import islice

from grader.feedback.judging.blame import Blame
from grader.feedback.judging.findings import Finding, Verdict
from grader.feedback.judging.following import Follower
from grader.feedback.judging.guesses import (
    MAX_VALUES,
    MAX_WRONG,
    is_probing,
    lone_value,
    padded_value,
    superseded,
)
from grader.feedback.judging.own_symbols import OwnNumbers
from grader.feedback.judging.theory import Case, Theory
from grader.feedback.judging.truth import Truth
from grader.feedback.mistake import Diagnosis
from grader.feedback.quantity import CONSTANT, Quantity, Rank
from grader.feedback.reading.claims import Claim, Entry, Standing
from grader.feedback.reading.working import Working
from grader.feedback.relation import Relation
from grader.feedback.steps import SETTING_UP, Step
from grader.feedback.tracing.comparing import Derivation, Fit
from grader.feedback.tracing.premises import Premises
from grader.feedback.tracing.tracer import Tracer
from grader.notation.effort import check_time
from grader.notation.errors import NotationError

_MAX_TRACED_READINGS = 6
_SUPERSEDED = f"Not checked: only the last {MAX_VALUES} different values of a quantity are."
_UNFIXED = "Not checked: nothing here says what its unknowns stand for."
_OWN_TERMS = "Not checked: it may be meant in your own symbols or signs."


class Judge:
    """`lines` are the claims, and the entries that only define, in the order in which they are taken."""

    def __init__(
        self, theory: Theory, working: Working, lines: Sequence[Claim | Entry], asked: set[Quantity]
    ) -> None:
        self.theory, self.working, self._key = theory, working, theory.key
        self._given = theory.own_findings()
        self.findings = {origin: each for origin, each in self._given.items() if not each.claim}
        self.tracer = Tracer(Premises(theory), self._key.slack)
        self.misses = 0  # the false lines that follow from nothing
        # A second set of premises, which also holds the false lines that are waiting to be used.
        self._doubting: Tracer | None = None
        self._waiting: dict[Finding, tuple[list[Relation], Derivation | None]] = {}
        self._truth = Truth(theory, asked)
        self._follower = Follower(self._key, self._truth, self.findings)
        self._own = OwnNumbers(theory, working, self._truth, self.findings)
        self._blame = Blame(theory, working, self._truth, self._follower)
        claims = [line for line in lines if isinstance(line, Claim)]
        identities = theory.identities([claim.first for claim in claims])
        self._padded = {claim: value for claim in claims if (value := padded_value(claim.first, identities))}
        lone = {claim: self._padded.get(claim) or lone_value(claim.first, self._truth) for claim in claims}
        self._superseded = superseded({claim: value for claim, value in lone.items() if value}, self._key)
        for line in lines:
            if isinstance(line, Claim):
                check_time()
                self._take(line)
            else:
                self._take_entry(line)

    @property
    def is_flooded(self) -> bool:
        return self.misses > MAX_WRONG or is_probing(self.findings.values(), self._truth)

    def _take_entry(self, entry: Entry) -> None:
        self._own.judge(entry)
        if mistake := self.theory.misstatement(entry):
            finding = Finding(
                entry, Verdict.NOTE, mistake.step, diagnosis=Diagnosis((mistake,)), is_tainted=True
            )
            self.findings[entry], self._waiting[finding] = finding, ([], None)
            self._doubts().premises.assume(mistake, entry)

    def _take(self, claim: Claim) -> None:
        if claim in self._superseded or not self._truth.knows(claim.first):
            remark = _SUPERSEDED if claim in self._superseded else _UNFIXED
            self.findings[claim] = Finding(claim, Verdict.NOTE, claim.step, claim.first, remark=remark)
            return
        if given := self._given.get(claim):
            self.findings[claim] = given
            if given.relation.terms:
                self._record(given, None)
            return
        readings: list[Relation] = []
        for reading in claim.readings():
            if reading is claim.first or self._truth.knows(reading):
                if true := self._true_form(claim, reading):
                    # After a wrong EI, a line that follows from it can also be true in other units.
                    is_doubted = readings and self._doubting and self._doubting.premises.assumed
                    if not (is_doubted and self._follows_from_waiting(claim, readings[:1])):
                        self._take_true(claim, true)
                    return
                readings.append(reading)
        self._take_false(claim, readings)

    def _true_form(self, claim: Claim, reading: Relation, *, rounded: bool = False) -> Relation | None:
        if reading.misplaces_ei or self._is_false_padding(claim):
            return None
        return self._truth.true_form(reading, rounded=rounded)

    def _is_false_padding(self, claim: Claim) -> bool:
        return (
            claim in self._padded
            and not self._truth.true_form(self._padded[claim])
            and not claim.equation.others
        )

    def _take_true(self, claim: Claim, line: Relation) -> None:
        trace = self._follower.trace(claim, line, self.tracer, is_true=True)
        if not (trace.follows and trace.follows.main) and self._is_hidden_slip(claim, line, trace.nearest):
            self._convict(claim, [line], trace.nearest)
        else:
            self._accept(claim, line, Verdict.CORRECT, trace.follows)
            self.findings[claim].is_fitted = self._is_fitted(claim, line, trace.follows)

    def _is_fitted(self, claim: Claim, line: Relation, found: Derivation | None) -> bool:
        """Whoever knows the answers can write M_AB = 0.001θ_B − 46.9, which is true but is not work."""
        if len(line.terms) == 1 or claim.step is not Step.MEMBER:
            return False
        if found and found.main and found.main.step is Step.MEMBER:
            return any(source.is_fitted for source in self._follower.sources(found))
        return self.theory.is_fitted(Case(claim, line, False, self.tracer))

    def _is_hidden_slip(
        self, claim: Claim, line: Relation, nearest: Derivation | None, *, is_carried: bool = False
    ) -> bool:
        """Whether it is a slip that only happens to leave the line nearly true."""
        if len(line.terms) == 1 and (line.subject or not self._follower.is_sourced(nearest)):
            return False
        if (
            nearest
            and nearest.main
            and len(nearest.off) == 1
            and (is_carried or not self._follower.is_tainted(nearest))
        ):
            (term,) = nearest.off
            # A constant is measured against the other terms, as a value is against the largest of its kind.
            is_felt = abs(nearest.gap) > self._key.tolerance / 5 * self._truth.largest_term(line)
            is_clear = nearest.agreeing > 1 or nearest.is_natural
            # A term that is all but zero may be neglected in setting up, but not altered in copying.
            is_idle = term is not CONSTANT and self._truth.is_zero(
                term, exactly=self._follower.is_sourced(nearest) and term in line.terms
            )
            if is_clear and (is_felt if term is CONSTANT else not is_idle):
                return True
        return self.theory.hides_slip(Case(claim, line, False, self.tracer))

    def _take_false(self, claim: Claim, readings: list[Relation]) -> None:
        if self.misses >= MAX_WRONG + 1:
            verdict = Verdict.WRONG if claim.standing is Standing.FIRM else Verdict.NOTE
            self.findings[claim] = Finding(claim, verdict, claim.step, readings[0], is_tainted=True)
            return
        sound = [reading for reading in readings if not reading.misplaces_ei][:_MAX_TRACED_READINGS]
        nearest = None
        for reading in sound:
            trace = self._follower.trace(claim, reading, self.tracer)
            if trace.follows and self._follow(claim, reading, trace.follows, trace.nearest):
                return
            nearest = nearest or trace.nearest
        is_unmatched = not (nearest and nearest.main and len(nearest.off) == 1)
        for reading in sound if is_unmatched else ():
            if true := self._true_form(claim, reading, rounded=True):
                self._accept(claim, true, Verdict.CORRECT, None)
                return
        if not (self._follows_once_mended(claim) or self._follows_from_waiting(claim, sound)):
            self._convict(claim, sound or readings, nearest)

    def _follow(self, claim: Claim, line: Relation, found: Derivation, nearest: Derivation | None) -> bool:
        is_carried = self._follower.is_tainted(found)
        if not is_carried and self._is_false_padding(claim):
            return False
        if not found.main and len(line.terms) > 1:
            if not found.numbers and self._is_hidden_slip(claim, line, nearest, is_carried=is_carried):
                return False
            # Endless mixtures follow from two wrong results, and the true one among them would be a clue.
            self.misses += (
                is_carried and claim.step not in SETTING_UP and all(n.rank > Rank.CHORD for n in line.terms)
            )
        self._accept(claim, line, Verdict.CARRIED if is_carried else Verdict.CORRECT, found)
        return True

    def _follows_once_mended(self, claim: Claim) -> bool:
        """Whether the line is right but for wrong numbers that it copies from earlier lines."""
        for mending, origins in self._own.wrong.mendings(claim.equation.numbers, claim.equation.uses):
            try:
                pairs = list(
                    islice(zip(claim.equation.readings(), claim.equation.readings(mending), strict=False), 8)
                )
            except NotationError:
                continue
            for line, mended in ((claim.turned(first), claim.turned(second)) for first, second in pairs):
                if self._truth.knows(line) and self._truth.knows(mended) and self._truth.true_form(mended):
                    copied = [self.findings[origin] for origin in origins]
                    self._accept(claim, line, Verdict.CARRIED, None, copied)
                    return True
        return False

    def _follows_from_waiting(self, claim: Claim, readings: list[Relation]) -> bool:
        """A false line that was let pass is the mistake after all, once a wrong number is taken from it."""
        for reading in readings if self._doubting else ():
            assert self._doubting is not None
            found = self._follower.trace(claim, reading, self._doubting).follows
            waiting = [source for source in self._follower.sources(found) if source in self._waiting]
            if not (found and waiting):
                continue
            if claim.standing is not Standing.FIRM:
                self._let_wait(claim, [reading], found, _OWN_TERMS).sources = tuple(waiting)
                return True
            for source in waiting:
                self._stop_waiting(source)
            self._doubting = self._doubting if self._waiting else None
            self._accept(claim, reading, Verdict.CARRIED, found)
            return True
        return False

    def _stop_waiting(self, finding: Finding) -> None:
        if finding not in self._waiting:
            return  # it was settled with another waiting line, as that one's source or own number
        readings, found = self._waiting.pop(finding)
        claim = finding.claim
        if not claim:
            finding.verdict = Verdict.WRONG
            self.tracer.premises.assume(finding.diagnosis.slips[0], finding.origin)
            self.theory.record(finding)
            return
        if found and found.fit is not Fit.OFF:
            for source in finding.sources:
                self._stop_waiting(source)
            finding.verdict, finding.main = Verdict.CARRIED, self._follower.main_of(found)
            finding.sources = tuple(self._follower.sources(found))
        elif not self._blames_own_number(finding):
            self._blame.fill(finding, readings, found, self.tracer)
        self._record(finding, found, [self.tracer])

    def _convict(self, claim: Claim, readings: list[Relation], nearest: Derivation | None) -> None:
        self.misses += not claim.is_middle
        excuse = self.theory.excuse(Case(claim, readings[0], False, self.tracer))
        if excuse or claim.standing is Standing.ASIDE:
            remark = excuse or _OWN_TERMS
            self.findings[claim] = Finding(claim, Verdict.NOTE, claim.step, readings[0], remark=remark)
        elif claim.standing is Standing.WAITING:
            self._let_wait(claim, readings, nearest, _OWN_TERMS)
        else:
            finding = self._new(claim, readings[0], Verdict.WRONG)
            if not self._blames_own_number(finding):
                self._blame.fill(finding, readings, nearest, self.tracer, self._middle_of(claim))
            self._record(finding, nearest)

    def _middle_of(self, claim: Claim) -> Finding | None:
        """The part before it in its chain, whatever became of that."""
        latest = next(islice(reversed(self.findings.values()), 1, None), None)
        return latest if latest and latest.claim and latest.claim.chain == claim.chain else None

    def _blames_own_number(self, finding: Finding) -> bool:
        """Whether the line is right but for one of the student's own numbers, which then takes the blame."""
        assert finding.claim is not None
        blamed = self._own.blame(finding.claim, self.tracer) or self._own.blame_shear(finding.claim)
        if blamed:
            self._waiting.pop(blamed, None)
            case = Case(finding.claim, finding.relation, False, self.tracer, blames_symbol=True)
            blamed.diagnosis = self._blame.of_own_number(blamed, case)
            self.theory.record(blamed)
            finding.verdict, finding.sources = Verdict.CARRIED, (*finding.sources, blamed)
            finding.is_nearly_right = True
        return bool(blamed)

    def _let_wait(
        self, claim: Claim, readings: list[Relation], found: Derivation | None, remark: str
    ) -> Finding:
        finding = self._new(claim, readings[0], Verdict.NOTE)
        finding.remark, self._waiting[finding] = remark, (readings, found)
        main = found.main if found else None
        self._doubts().premises.add(readings[0], claim.step, claim, main, is_general=True)
        return finding

    def _doubts(self) -> Tracer:
        self._doubting = self._doubting or self.tracer.copy()
        return self._doubting

    def _accept(
        self,
        claim: Claim,
        line: Relation,
        verdict: Verdict,
        found: Derivation | None,
        copied: Sequence[Finding] = (),
    ) -> None:
        finding = self._new(claim, line.rounded(found.rounding) if found else line, verdict)
        finding.sources = tuple(dict.fromkeys([*self._follower.sources(found), *copied, *finding.sources]))
        finding.main = self._follower.main_of(found) or (
            copied[0] if copied and not claim.equation.is_calculation else None
        )
        finding.is_tainted = verdict is Verdict.CARRIED or any(each.is_tainted for each in finding.sources)
        finding.is_by_solving = bool(found and not found.main)
        if verdict is Verdict.CORRECT:
            self._own.confirm(claim)
        self._record(finding, found)

    def _new(self, claim: Claim, line: Relation, verdict: Verdict) -> Finding:
        uses = tuple(filter(None, map(self._own.finding_of, claim.equation.uses)))
        finding = Finding(claim, verdict, claim.step, line, uses, is_tainted=True)
        finding.is_formula = claim.equation.has_letters or self._has_no_numbers(line)
        self.findings[claim] = finding
        self._own.hear(claim, finding)
        return finding

    def _has_no_numbers(self, line: Relation) -> bool:
        """As M_BA + M_BC = 0 has none, or an equation whose fixed-end moment was never worked out."""
        if line.is_value:
            return not line.constant
        if not line.constant and (len(line.terms) == 1 or set(map(abs, line.terms.values())) <= {1}):
            return True
        fems = [name for name in line.terms if name.rank is Rank.FIXED_END_MOMENT and name != line.subject]
        return not all(map(self.tracer.premises.definitions.__contains__, fems))

    def _record(self, finding: Finding, found: Derivation | None, tracers: Sequence[Tracer] = ()) -> None:
        line, claim = finding.relation, finding.claim
        assert claim is not None
        main = found.main if found else None
        # Only a line that sets something up can be general.
        is_general = claim.step in SETTING_UP and not self._has_results(found)
        diagnosis = finding.diagnosis
        for tracer in tracers or filter(None, (self.tracer, self._doubting)):
            tracer.premises.add(line, claim.step, claim, main, is_general=is_general)
            if diagnosis.is_assumed and not tracer.premises.assumed:
                tracer.premises.assume(diagnosis.slips[0], claim)
        if line.is_value:
            is_right = finding.verdict is Verdict.CORRECT
            self._truth.hear(line, is_right=is_right)
            if not is_right:
                self._own.add_wrong_value(claim, line)
        self.theory.record(finding)

    @staticmethod
    def _has_results(found: Derivation | None) -> bool:
        if not found or found.fit is Fit.OFF:
            return False
        return found.main is None or Step.DISPLACEMENT in [premise.step for premise in found.used]
