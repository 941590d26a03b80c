"""Tells the marks that punctuate a line from those that belong to its mathematics."""

import re

from grader.notation.text.characters import OPEN
from grader.notation.tokens.lexer import OPERAND_ENDS, Token

# After one of these a sentence goes on, so a dash is a minus.
_CONNECTIVE = re.compile(r"so|hence|thus|therefore|then|and|or|gives?|giving|get|have|is|but|since|as", re.I)
_COMMENT = re.compile(r"#|%|//|←|<-+ ?")
_PLAIN_KINDS = frozenset(
    ("NAME", "NUMBER", "SIGN", "TIMES", "OVER", "POWER", "EQUALS", "UNIT", "OPEN", "CLOSE")
)
_JOINS = ("SIGN", "TIMES", "OVER")
_PARTING = ("WORD", "LABEL", "SENSE", "BREAK", "COLON")
BOUNDS = frozenset("?|<>≠±≤≥")  # marks that make an equation claim no value


def is_unpunctuated(kinds: list[str]) -> bool:
    """Whether tokens of these kinds can only be mathematics, as most lines are."""
    has_bracketed_equals = "OPEN" in kinds and "EQUALS" in kinds[kinds.index("OPEN") :]
    return _PLAIN_KINDS.issuperset(kinds) and not has_bracketed_equals and "CLOSE" not in kinds[:3]


def punctuated(tokens: list[Token]) -> list[Token]:
    """The tokens, with a break in place of each mark that only parts clauses, and words for all remarks."""
    marked = _with_asides(_with_stray_words(_with_comment(_with_label(tokens))))
    first = next((at for at, token in enumerate(marked) if token.kind == "EQUALS"), 0)
    if first and marked[first - 1].kind == "SENSE":  # B_y (left) = 55.1
        marked[first - 1] = marked[first - 1].as_kind("REMARK")
    for at in range(1, len(marked) - 1):
        if marked[at].kind in _JOINS and (_leads_to_words(marked, at) or _ends_a_label(marked, at)):
            marked[at] = marked[at].as_kind("BREAK")
    return marked


def _as_words(tokens: list[Token]) -> list[Token]:
    return [token if token.kind == "BREAK" else token.as_kind("WORD") for token in tokens]


def _with_label(tokens: list[Token]) -> list[Token]:
    """A bracket that was never opened, with no mathematics before it, ends a label: at B) 2.3x = 30."""
    for at, token in enumerate(tokens[:-2]):
        if token.kind == "CLOSE" and at and _starts_a_sum(tokens[at + 1], tokens[at + 2]):
            return [*_as_words(tokens[:at]), token.as_kind("BREAK"), *tokens[at + 1 :]]
        if token.is_quantity or token.kind not in ("WORD", "NAME", "NUMBER"):
            break
    return tokens


def _starts_a_sum(first: Token, second: Token) -> bool:
    """As −2x does, and as the + 5 that carries one on does not."""
    is_operand = first.kind in ("NAME", "NUMBER", "OPEN", "LABEL") or (
        first.kind == "SIGN" and not second.gap
    )
    return is_operand and first.gap > 0


def _with_comment(tokens: list[Token]) -> list[Token]:
    """All that follows a comment's mark is words, even an equals sign."""
    has_equation = False
    for at, token in enumerate(tokens):
        has_equation = has_equation or token.kind == "EQUALS"
        if has_equation and token.kind == "BREAK" and _COMMENT.fullmatch(token.text):
            return tokens[: at + 1] + _as_words(tokens[at + 1 :])
    return tokens


def _with_stray_words(tokens: list[Token]) -> list[Token]:
    """A mark, a function or a second number that leads straight to a word belongs with the words."""
    marked = list(tokens)
    for at in reversed(range(len(marked))):
        token, before = marked[at], marked[at - 1].kind if at else "BREAK"
        after = marked[at + 1].kind if at + 1 < len(marked) else "BREAK"
        if token.kind == "FAULT" and len(token.text) == 1:
            is_apart = token.gap or not at or before in ("WORD", "BREAK")
            is_stray = is_apart and after in ("WORD", "BREAK") and before not in ("EQUALS", *_JOINS)
            if before == "WORD" or (is_stray and (after == "WORD" or token.text not in BOUNDS)):
                marked[at] = token.as_kind("WORD" if token.text in BOUNDS else "BREAK")
        elif after == "WORD" and token.kind == "FUNCTION":
            marked[at] = token.as_kind("WORD")  # sin carga
        elif after == "WORD" and token.kind == "NUMBER" and token.gap and before in ("NUMBER", "UNIT"):
            marked[at] = token.as_kind("WORD")  # -62.7 3 figures
    return marked


def _with_asides(tokens: list[Token]) -> list[Token]:
    """Brackets around words or a whole equation part clauses; they do not group a value."""
    marked, opened = list(tokens), []
    aside = -1  # brackets opened before this index hold an aside
    for index, token in enumerate(tokens):
        if token.kind == "OPEN":
            opened.append(index)
        elif token.kind in _PARTING or token.kind == "EQUALS":
            aside = index
        elif token.kind == "CLOSE" and opened and (start := opened.pop()) < aside:
            _set_aside(marked, start, index)
    return [token for token in marked if token.kind != "SKIP"] if aside >= 0 else marked


def _set_aside(tokens: list[Token], start: int, stop: int) -> None:
    before = tokens[start - 1].kind if start else "BREAK"
    inside = tokens[start + 1 : stop]
    kinds = {token.kind for token in inside}
    is_needed = (
        before in ("EQUALS", "TIMES", "OVER", "POWER", "OPEN", "FUNCTION") or tokens[start].text == OPEN
    )
    has_value = not kinds.isdisjoint(("NUMBER", "NAME"))
    if "EQUALS" not in kinds and has_value and (is_needed or (before == "SIGN" and inside[0].kind != "WORD")):
        tokens[start + 1 : stop] = map(_out_of_place, inside)
        return
    if before == "WORD" and not tokens[start].gap and start > 1 and tokens[start - 2].kind == "EQUALS":
        return  # M_AB = open(notes)
    if before in ("EQUALS", "SIGN") and not has_value:
        tokens[start : stop + 1] = [each.as_kind("WORD") for each in tokens[start : stop + 1]]
        return
    if "EQUALS" not in kinds or inside[0].kind == "EQUALS":
        tokens[start + 1 : stop] = [each if each.kind == "SKIP" else _as_words([each])[0] for each in inside]
    tokens[start], tokens[stop] = (tokens[at].as_kind("BREAK") for at in (start, stop))
    if "EQUALS" not in kinds and [after.kind for after in tokens[stop + 1 : stop + 2]] == ["EQUALS"]:
        # FEM_BA (pinned) = 80: the remark does not end the equation.
        words = " ".join(word.text for word in inside)
        tokens[start : stop + 1] = [Token("SKIP", "")] * (stop + 1 - start)
        tokens[start] = Token("WORD", f"({words})", gap=1) if before == "WORD" else Token("REMARK", words)


def _out_of_place(token: Token) -> Token:
    if token.kind not in _PARTING:
        return token
    fault = f"“{token.text.strip()}” is not a number, a unit or a name, but stands inside a value's bracket."
    return Token("FAULT", token.text, fault, token.gap)


def _leads_to_words(tokens: list[Token], at: int) -> bool:
    """M_AB = 5 - checked twice, and the -ve of a remark."""
    is_aside = tokens[at + 1].kind == "BREAK" and tokens[at + 1].text == "(" and tokens[at].text == "-"
    return (tokens[at + 1].kind == "WORD" or is_aside) and tokens[at - 1].kind in (
        *OPERAND_ENDS,
        "SENSE",
        "WORD",
        "BREAK",
    )


def _ends_a_label(tokens: list[Token], at: int) -> bool:
    """Span AB - FEM_AB = -53.3"""
    before, dash, after = tokens[at - 1 : at + 2]
    if dash.text != "-" or before.kind not in ("WORD", "COLON") or _CONNECTIVE.fullmatch(before.text):
        return False
    kinds = [token.kind for token in tokens]
    start = max((index for index in range(at) if kinds[index] in ("BREAK", "COLON")), default=0)
    if "EQUALS" in kinds[start:at] or "EQUALS" not in kinds[at:]:
        return False
    if before.kind == "COLON" and not dash.gap:
        return bool(after.gap)  # Joint B:- M_BA + M_BC = 0
    if before.kind == "COLON":
        return bool(after.gap) and kinds[at + 1 : at + 3] == ["NAME", "EQUALS"]
    rest = tokens[at + 2 : at + 4]
    is_all_negative = len(rest) == 2 and rest[0].text == "-" and rest[1].is_quantity
    return bool(dash.gap) == bool(after.gap) and after.kind != "NUMBER" and not is_all_negative
