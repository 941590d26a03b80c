"""Reads one plain line as chains, given only the names that the rest of the working gives it."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

from grader.notation.caching import remembered
from grader.notation.effort import check_time
from grader.notation.errors import MAX_LINE_LENGTH, LimitError, NotationError
from grader.notation.naming.names import Vocabulary
from grader.notation.naming.unusual import squeezed
from grader.notation.parsing.clauses import Clause, find_clauses
from grader.notation.parsing.grammar import parse, spell
from grader.notation.parsing.outlines import Outline, is_in_doubt, outline_of
from grader.notation.parsing.prose import attach_words
from grader.notation.text.striking import disowns, disowns_above
from grader.notation.tokens.function_calls import without_calls
from grader.notation.tokens.lexer import Token
from grader.notation.tokens.numbers import Comma
from grader.notation.tokens.punctuation import BOUNDS, is_unpunctuated, punctuated
from grader.notation.tokens.runs import WorkingLexer
from grader.notation.tree import Name, Node, Role

OwnNames = tuple[tuple[str, Name], ...]
Spellings = tuple[tuple[str, str], ...]

STRUCK_OUT = "This is struck out, so it is not checked."
ONLY_WORDS = "This line has no equation, so there is nothing in it to check."
_NO_VALUE = "A question, a magnitude or a bound claims no value, so it is not checked."
_DESCRIBED = "One side of this is in words, so it is not checked."
_ONLY_A_LABEL = "This names a sum without giving its terms, so it is not checked."
_GENERAL = "This names no joint of the structure, so it is taken as the general formula and is not checked."
NOTHING_ABOVE = "This starts with an equals sign, but there is no equation just above for it to continue."
_MAX_PARTS = 20
_MAY_CALL = re.compile(r"[^-+*/=\s]\(")


@dataclass(eq=False, slots=True)  # never changed, but a frozen one takes five times as long to make
class Chain:
    """One statement of a line. With no parts it has a `fault`, or a `remark` on why it claims nothing."""

    parts: tuple[Node, ...] = ()
    sense: str = ""
    with_tag: Node | None = None
    fault: str = ""
    remark: str = ""
    before: str = ""
    after: str = ""
    is_guessed: bool = False
    is_sequel: bool = False  # it starts with an equals sign
    is_worded: bool = False
    is_sentence: bool = False


class Line:
    def __init__(self, text: str, vocabulary: Vocabulary, comma: Comma, own: OwnNames) -> None:
        self.text, self._vocabulary, self._own = text, vocabulary, dict(own)
        lexed = WorkingLexer(vocabulary, comma, self._own).tokens(text[: 4 * MAX_LINE_LENGTH])
        self._tokens = without_calls(lexed) if _MAY_CALL.search(text) else lexed
        self.kinds = [token.kind for token in self._tokens]
        if not is_unpunctuated(self.kinds):
            self._tokens = punctuated(self._tokens)
            self.kinds = [token.kind for token in self._tokens]
        clauses = find_clauses(self._tokens, self.kinds)
        self._equations = [clause for clause in clauses if clause.is_equation]
        has_words = "WORD" in self.kinds or "REMARK" in self.kinds
        if has_words or "BREAK" in self.kinds:
            attach_words(self._tokens, clauses)
        remark = self._equations[-1].after if self._equations else ""
        self.is_struck = bool(remark) and disowns(remark)
        self.strikes_above = has_words and not self._equations and disowns_above(text)
        self.chains = [] if self.is_struck else [_chain(clause) for clause in self._equations]
        if len(clauses) == 1 and not (has_words or self._equations) and _lacks_equals(clauses[0].tokens):
            self.chains = [Chain(fault=f"There is no = after “{clauses[0].tokens[0].text}”.")]
        self.is_in_doubt = any(is_in_doubt(token, vocabulary) for token in lexed if token.kind == "NAME")

    @cached_property
    def note(self) -> Chain:
        """What stands for the line if it claims nothing."""
        if self.is_struck:
            return Chain(remark=STRUCK_OUT)
        if reason := next((chain.remark for chain in self.chains if chain.remark), ""):
            return Chain(remark=reason)
        if any(chain.is_sequel for chain in self.chains):
            return Chain(remark=NOTHING_ABOVE)
        if any(token.kind == "FAULT" and token.text in "<>≠≤≥" for token in self._tokens[1:]):
            return Chain(remark=_NO_VALUE)
        if "EQUALS" not in self.kinds:
            return Chain(remark=ONLY_WORDS, before=spell(self._tokens))
        return Chain(
            remark=_ONLY_A_LABEL if "LABEL" in self.kinds else _DESCRIBED, before=spell(self._tokens)
        )

    @cached_property
    def outlines(self) -> list[Outline]:
        clauses = [clause for clause in self._equations if not self.is_struck and not clause.is_sentence]
        return [outline_of(_sides(clause.tokens), self._vocabulary) for clause in clauses]

    def spellings(self, written: Spellings) -> Spellings:
        """Each name that was settled by its use, or put together from the `written` pieces."""
        if not written and not self._own:
            return ()
        typed = dict(written)
        return tuple(
            [(typed.get(word, word), name) for word, name, is_own in self._names if is_own or word in typed]
        )

    @cached_property
    def _names(self) -> list[tuple[str, str, bool]]:
        """Each spelling of a quantity or of the stiffness, its name, and whether the working settled it."""
        names = {token.text: token.value for token in self._tokens if token.kind == "NAME"}
        return [
            (word, name.name, squeezed(word) in self._own)
            for word, name in names.items()
            if name.role is not Role.LETTER
        ]


@remembered
def read_line(text: str, vocabulary: Vocabulary, comma: Comma, own: OwnNames) -> Line:
    check_time()
    return Line(text, vocabulary, comma, own)


@remembered
def carried_on(text: str, above: Chain, sequel: Chain) -> Chain:
    """The chain above with the parts of a line that starts with an equals sign."""
    parts = (*above.parts[:_MAX_PARTS], *sequel.parts) if sequel.parts else ()
    fault = sequel.fault if sequel.parts or above.parts else ""
    return replace(sequel, parts=parts, fault=fault, before=above.before, is_worded=above.is_worded)


def _lacks_equals(tokens: list[Token]) -> bool:
    if not tokens[0].is_quantity:
        return False
    return [token.kind for token in tokens[1:] if token.kind not in ("SIGN", "UNIT")] == ["NUMBER"]


def _sides(tokens: list[Token]) -> list[list[Token]]:
    side: list[Token] = []
    sides = [side]
    for token in tokens:
        if token.kind == "EQUALS":
            side = []
            sides.append(side)
        else:
            side.append(token)
    return sides


def _chain(clause: Clause) -> Chain:
    first, *middle, last = _sides(clause.tokens)
    try:
        if clause.fault:
            raise NotationError(clause.fault)
        if not last:
            raise NotationError(f"Nothing follows “{spell(clause.tokens[-3:])}”.")
        claim = parse(last)
        head = (parse(first),) if first else ()
    except NotationError as error:
        return _unread(clause, error, is_sequel=not first)
    # The last part is the claim, so a middle part that cannot be read costs nothing.
    parts = (*head, *filter(None, map(_parse_if_possible, middle)), claim)
    return Chain(
        parts,
        clause.sense,
        _parse_if_possible(last + clause.tag) if clause.tag else None,
        before=clause.before,
        after=clause.after,
        is_guessed=clause.is_guessed,
        is_sequel=not first,
        is_worded=clause.tokens[0].is_worded,
        is_sentence=clause.is_sentence,
    )


def _unread(clause: Clause, error: NotationError, is_sequel: bool) -> Chain:
    if any(token.kind == "FAULT" and token.text in BOUNDS for token in clause.tokens):
        return Chain(remark=_NO_VALUE)
    if clause.is_sentence:
        return Chain()
    if _is_general_formula(clause.tokens):
        return Chain(remark=_GENERAL)
    is_claim = any(token.is_quantity or token.kind == "MISNAMED" for token in clause.tokens)
    if is_sequel or is_claim or isinstance(error, LimitError):
        return Chain(fault=str(error), is_sequel=is_sequel)
    return Chain(remark=f"This names no quantity of the structure, and is not checked. {error}")


def _is_general_formula(tokens: list[Token]) -> bool:
    """One name that the structure lacks is a slip of the finger. All of them are a book's own letters."""
    misnamed = {token.text for token in tokens if token.kind == "MISNAMED"}
    return len(misnamed) > 1 and not any(token.is_quantity and "_" in token.value.name for token in tokens)


def _parse_if_possible(tokens: list[Token]) -> Node | None:
    try:
        return parse(tokens) if tokens else None
    except NotationError:
        return None
