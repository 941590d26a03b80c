"""Finds the equations in a line of tokens, and sets aside the prose, labels and tags around them."""

from dataclasses import dataclass, field
from itertools import takewhile

from grader.notation.naming.names import kind_of
from grader.notation.parsing.grammar import spell
from grader.notation.tokens.lexer import OPERAND_ENDS, Token
from grader.notation.tokens.punctuation import BOUNDS
from grader.notation.tokens.tags import reference_length, tag_length
from grader.notation.tree import Name, Role

_EQUALS = Token("EQUALS", "=")
_PARTING = frozenset(("BREAK", "COLON", "WORD", "LABEL", "SENSE"))
_OPERATORS = ("SIGN", "TIMES", "OVER", "POWER")
_LONGEST_HEAD = 16  # in tokens
_WIDE = 2  # more spaces than this are a tab, or set out columns


@dataclass(slots=True)
class Clause:
    """The tokens of one chain, a = b = c."""

    tokens: list[Token] = field(default_factory=list)
    sense: str = ""  # a direction word after the value
    tag: list[Token] = field(default_factory=list)  # a last (2), which could also be a factor
    fault: str = ""
    is_equation: bool = False
    follows_words: bool = False
    is_described: bool = False  # its last part is words: Δ = sway of the beam
    is_guessed: bool = False  # what was set aside beside it may be mathematics
    is_sentence: bool = False  # words, then a colon or “is”, then a value
    start: int = 0  # among the line's tokens
    stop: int = 0
    before: str = ""  # the words on either side
    after: str = ""

    def equals_signs(self) -> list[int]:
        return [index for index, token in enumerate(self.tokens) if token.kind == "EQUALS"]


def find_clauses(tokens: list[Token], kinds: list[str]) -> list[Clause]:
    """`kinds` are those of the tokens."""
    if kinds.count("EQUALS") == 1 and _PARTING.isdisjoint(kinds) and "REMARK" not in kinds:
        # Most lines are one equation and nothing else, so there is nothing to split.
        clause = Clause(list(tokens), is_equation=True, stop=len(tokens))
        _trim(clause)
        return [clause] if clause.tokens else []
    clauses = _split(tokens)
    if clauses[1:]:
        clauses = _with_worded_parts(clauses, tokens)
    for clause in clauses:
        _trim(clause)
    return [clause for clause in clauses if clause.tokens]


def _split(tokens: list[Token]) -> list[Clause]:
    clause = Clause()
    clauses = [clause]
    for index, token in enumerate(tokens):
        if token.kind == "LABEL" and clause.tokens and clause.tokens[-1].kind == "EQUALS":
            # In θ = ΣA/EI = 140/EI the sum is a part of the chain, though one that has no value.
            token = Token("NAME", token.text, Name(token.text, Role.LETTER), token.gap)
        kind = token.kind
        if kind not in _PARTING:
            if token.gap and clause.is_equation and _starts_another(clause, tokens, index):
                clause = Clause(start=index)
                clauses.append(clause)
            if kind != "REMARK":
                clause.tokens.append(token)
                clause.is_equation = clause.is_equation or kind == "EQUALS"
        elif kind in ("COLON", "WORD") and _stands_for_equals(clause, tokens, index):
            clause.tokens.append(_EQUALS)
            clause.is_equation = True
        else:
            _close(clause, tokens, index)
            # ΣM_B = M_BA + M_BC = 0: the label is a first part with no value.
            clause = Clause([token] if kind == "LABEL" else [], follows_words=kind == "WORD", start=index + 1)
            clauses.append(clause)
        clause.stop = index + 1
    return clauses


def _close(clause: Clause, tokens: list[Token], index: int) -> None:
    """Note what the words or the mark that end a clause say about it."""
    token, rest = tokens[index], tokens[index + 1 : index + 5]
    if token.kind == "SENSE":
        clause.sense = token.value
    if not clause.is_equation or token.kind not in ("WORD", "BREAK"):
        return
    last = clause.tokens[-1]
    is_call = bool(rest) and rest[0].text == "(" and not rest[0].gap
    if token.kind == "BREAK":
        is_finished = last.kind == "UNIT" and token.text == "-"
        clause.is_guessed = (
            last.kind in OPERAND_ENDS and not is_finished and _may_be_a_term(token, tokens[index + 1 :])
        )
    elif last.kind == "EQUALS" and not is_call:
        clause.is_described = True
    elif last.kind not in OPERAND_ENDS:
        clause.fault = f"“{token.text}” is not a number, a unit or a name in this problem."
    else:
        clause.is_guessed = (not token.gap and token.text.isascii()) or _goes_on(rest)


def _may_be_a_term(mark: Token, rest: list[Token]) -> bool:
    """One word after a sign or in a close bracket may be a remark, or a symbol that nothing defines."""
    kinds = [token.kind for token in rest[:2]]
    if mark.text in ("(", "["):
        stop = next((at for at, token in enumerate(rest) if token.text in (")", "]")), len(rest))
        is_close = not mark.gap and stop > 0 and (stop == 1 or rest[0].text[:1].isdigit())
        return is_close or _goes_on(rest[stop + 1 : stop + 5])
    if kinds[:1] != ["WORD"] or kinds[1:2] == ["WORD"]:
        return False
    is_even = bool(mark.gap) == bool(rest[0].gap)  # unlike -ve
    return mark.text in ("+", "-", "*", "/") and ((is_even and rest[0].text.isascii()) or _goes_on(rest[1:5]))


def _goes_on(rest: list[Token]) -> bool:
    """Whether more of an expression follows a word, and not a new statement."""
    kinds = [token.kind for token in rest]
    if not rest or "EQUALS" in kinds:
        return False
    if kinds[0] in _OPERATORS:
        return kinds[1:2] in (["NUMBER"], ["NAME"], ["OPEN"]) and kinds[2:3] != ["WORD"]
    return rest[0].is_quantity and "WORD" not in kinds


def _with_worded_parts(clauses: list[Clause], tokens: list[Token]) -> list[Clause]:
    """In θ_A = shear at A' = 140/EI, and in Total load = 120, one part of the chain is only words."""
    unfinished = None  # a chain whose last part so far has no value in it
    previous = Clause()  # the last clause that holds anything
    for clause in clauses:
        unfinished = unfinished if clause.follows_words else None
        if not clause.tokens:
            continue
        equals = clause.equals_signs()
        if equals and unfinished and not _has_value(clause.tokens[: equals[0]]):
            clause.tokens[: equals[0]] = unfinished.tokens[: unfinished.equals_signs()[-1]]
            clause.start, unfinished.tokens, unfinished.is_equation = unfinished.start, [], False
        elif equals and clause.follows_words and _ends_a_phrase(clause.tokens[: equals[0]]):
            clause.tokens[: equals[0]] = [_head(tokens, clause.start + equals[0], previous)]
        elif equals and clause.follows_words:
            _after_words(clause, previous, tokens)
        elif equals and clause.start > 1 and tokens[clause.start - 1].text == ".":
            clause.is_guessed |= (
                _starts_with_count(clause) and tokens[clause.start - 2].kind == "WORD"
            )  # Gl. 3
        elif not equals:
            _complete(clause, previous, tokens)
        if clause.is_equation:
            unfinished = None if _has_value(clause.tokens[clause.equals_signs()[-1] :]) else clause
        previous = clause if clause.tokens else previous
    return clauses


def _has_value(tokens: list[Token]) -> bool:
    return any(token.is_quantity or token.kind == "NUMBER" for token in tokens)


def _ends_a_phrase(first_part: list[Token]) -> bool:
    """Whether there is nothing between words and the equals sign but a count: Area 2 =, Moment at 3 m =."""
    kinds = [token.kind for token in first_part]
    return kinds in ([], ["NUMBER", "UNIT"]) or (kinds == ["NUMBER"] and first_part[0].text != "0")


def _head(tokens: list[Token], stop: int, previous: Clause) -> Token:
    """The words that end at `stop`, as one name."""
    floor = max(previous.stop if previous.is_equation else 0, stop - _LONGEST_HEAD)
    start = stop
    while start > floor and _is_in_a_phrase(tokens[start - 1]):
        start -= 1
    words = spell(tokens[start:stop])
    return Token("NAME", words, Name(words, Role.LETTER), is_worded=True)


def _is_in_a_phrase(token: Token) -> bool:
    if token.kind == "BREAK":
        return token.text in ("-", "/") and not token.gap
    return token.kind not in ("COLON", "EQUALS")


def _starts_with_count(clause: Clause) -> bool:
    """Whether the clause starts with a number that may be the end of a label."""
    if len(clause.tokens) < 2:
        return False
    count, first = clause.tokens[:2]
    return (
        count.text.isdigit() and len(count.text) <= 2 and first.gap > 0 and first.kind in ("NAME", "NUMBER")
    )


def _after_words(clause: Clause, previous: Clause, tokens: list[Token]) -> None:
    """Words may have cut an equation short, or run on into it."""
    # In 3 + 2 foo - M_BA = 0, the word may be a factor, and all before it a part of the equation.
    is_next = previous.stop + 1 == clause.start and not previous.is_equation
    clause.is_guessed |= is_next and any(token.kind in _OPERATORS for token in previous.tokens)
    # M_AB = 5 (it was M_AB = 3)
    clause.is_guessed |= (
        previous.is_equation and clause.stop < len(tokens) and tokens[clause.stop].text == ")"
    )
    if not _starts_with_count(clause):
        return
    first = clause.tokens[1]
    if first.kind == "NUMBER":
        del clause.tokens[0]  # Paso 3 0.5EIθB = 4
    elif first.is_quantity and clause.start == 1 and not kind_of(first.value.name).is_movement:
        del clause.tokens[0]  # Paso 3 M_AB = 4, though the 3 could be a factor
        clause.is_guessed = True


def _complete(clause: Clause, previous: Clause, tokens: list[Token]) -> None:
    """Join a bare value to what it is the value of: M_AB = about 63, and Slope at A: 0.003."""
    is_last = clause.stop == len(tokens) or tokens[clause.stop].kind != "WORD"
    starts = [token.kind for token in clause.tokens if token.kind not in ("SIGN", "OPEN")][:1]
    if starts != ["NUMBER"] or clause.start < 2:
        return
    link = tokens[clause.start - 1]
    if previous.is_described and previous.stop + 1 == clause.start and is_last:
        clause.tokens[:0], clause.start = previous.tokens, previous.start
        clause.is_equation = clause.is_guessed = True
        previous.tokens, previous.is_equation = [], False
    elif link.text in (":", "is") and tokens[clause.start - 2].kind == "WORD":
        clause.tokens[:0] = [_head(tokens, clause.start - 1, previous), _EQUALS]
        clause.is_equation = clause.is_sentence = True


def _stands_for_equals(clause: Clause, tokens: list[Token], index: int) -> bool:
    """M_AB: -62.7, M_AB is -62.7, and M_AB = -62.7 or 62.7 ↺."""
    if tokens[index].text == "or" and clause.is_equation:
        kinds = [token.kind for token in tokens[index + 1 : index + 4] if token.kind != "UNIT"]
        return kinds[:2] == ["NUMBER", "SENSE"]
    if tokens[index].text not in (":", "is", "equals") or len(clause.tokens) != 1:
        return False
    rest = [token.kind for token in tokens[index + 1 :]]
    stop = next((at for at, kind in enumerate(rest) if kind in ("BREAK", "WORD", "COLON")), len(rest))
    return clause.tokens[0].is_quantity and "NUMBER" in rest[: min(stop, 2)] and "EQUALS" not in rest[:stop]


def _starts_another(clause: Clause, tokens: list[Token], index: int) -> bool:
    """Whether only a space parts two statements, as in M_AB = -62.7 M_BA = 34.6."""
    if clause.tokens[-1].kind not in OPERAND_ENDS:
        return False
    if tokens[index].gap > _WIDE and _is_next_cell(clause, tokens[index:]):
        return True
    return tokens[index].kind == "NAME" and _names_another(clause, tokens, index)


def _is_next_cell(clause: Clause, rest: list[Token]) -> bool:
    """After a tab, an equation that starts with a number, or that follows a bare 0, is a new one."""
    kinds = [token.kind for token in takewhile(lambda token: token.kind not in _PARTING, rest)]
    if "EQUALS" not in kinds[2:]:
        return False
    is_finished = [token.text for token in clause.tokens[-2:]] == ["=", "0"]
    return kinds[0] == "NUMBER" or (is_finished and kinds[0] in ("SIGN", "NAME", "OPEN"))


def _names_another(clause: Clause, tokens: list[Token], index: int) -> bool:
    at = index
    if tokens[at].value.role is Role.STIFFNESS and clause.tokens[-1].kind != "NAME":
        at += 2 if [token.kind for token in tokens[at + 1 : at + 2]] == ["TIMES"] else 1
    if [token.kind for token in tokens[at : at + 2]] != ["NAME", "EQUALS"]:
        return False
    if clause.tokens[-1].kind == "UNIT" or tokens[index].gap > _WIDE:
        return True
    last = max(position for position, token in enumerate(clause.tokens) if token.kind == "EQUALS")
    subject = next((token for token in clause.tokens[:last] if token.is_quantity), None)
    value = [token for token in clause.tokens[last + 1 :] if token.kind != "SIGN"]
    if not (subject and tokens[at].is_quantity):
        return not subject and len(value) == 1 and value[0].kind == "NUMBER"
    moves = kind_of(tokens[at].value.name).is_movement
    if moves != kind_of(subject.value.name).is_movement:
        return not moves
    if any(token.is_quantity and kind_of(token.value.name).is_movement == moves for token in value):
        return False
    # A small round number is a factor, as in M_AB = 0.5 M_BA = 12.
    numbers = [token.value.value for token in value if token.kind == "NUMBER"]
    has_name = any(token.kind == "NAME" for token in value)
    return has_name or not all(0 < number <= 4 and (number * 4).is_integer() for number in numbers)


def _trim(clause: Clause) -> None:
    tokens, length = clause.tokens, len(clause.tokens)
    if clause.is_described and tokens and tokens[-1].kind == "EQUALS":
        del tokens[-1]
    if tokens and tokens[0].kind == "LABEL":
        equals = clause.equals_signs()
        tokens[:] = tokens[equals[0] + 1 :] if equals[1:] else []
        if len(tokens) > 2 and tokens[0].text == "0" and tokens[1].kind != "EQUALS" and tokens[1].gap:
            del tokens[0]
    while len(tokens) > 1 and _is_a_bullet(tokens[0], tokens[1]):
        del tokens[0]
    if clause.is_equation and tokens and tokens[0].kind == "OPEN" and (size := reference_length(tokens)):
        del tokens[: size + (tokens[size].kind == "EQUALS")]
    if tokens and (size := tag_length(tokens)):
        clause.tag = tokens[-size:]
        del tokens[-size:]
    if len(tokens) < length:
        clause.is_equation = clause.is_equation and any(token.kind == "EQUALS" for token in tokens)


def _is_a_bullet(first: Token, second: Token) -> bool:
    """A mark that no expression starts with."""
    if first.kind == "FAULT":
        return (
            len(first.text) == 1
            and second.kind != "EQUALS"
            and (first.text not in BOUNDS or first.text == ">")
        )
    return first.kind == "TIMES" or first.text == "**"
