"""Cuts one plain line into tokens, telling names from units and from prose by their context."""

import math
import re
import unicodedata
from dataclasses import dataclass
from typing import Any

from grader.notation.errors import NotationError
from grader.notation.naming.names import Vocabulary
from grader.notation.text.characters import CLOSE, OPEN
from grader.notation.tokens.numbers import NUMBER, Comma, read_number
from grader.notation.tokens.senses import match_sense
from grader.notation.tree import Name, Number, Role
from grader.notation.units import match_unit


@dataclass(slots=True)  # never changed, but quicker to make and to read than a frozen one or a tuple
class Token:
    """`kind` is a terminal of the grammar, or one that only the splitting into statements sees."""

    kind: str
    text: str
    value: Any = None
    gap: int = 0  # the spaces before it
    is_worded: bool = False  # a phrase that stands as the first part of a chain

    def as_kind(self, kind: str) -> "Token":
        return Token(kind, self.text, self.value, self.gap, self.is_worded)

    @property
    def is_quantity(self) -> bool:
        return self.kind == "NAME" and self.value.role is Role.QUANTITY


_START = Token("BREAK", "")
OPERAND_ENDS = ("NUMBER", "NAME", "CLOSE", "UNIT")
_SINGLE = {
    **dict.fromkeys("+-", "SIGN"),
    **dict.fromkeys("([{" + OPEN, "OPEN"),
    **dict.fromkeys(")]}" + CLOSE, "CLOSE"),
    **{"*": "TIMES", "/": "OVER", "^": "POWER", "=": "EQUALS", "~": "EQUALS", ":": "COLON"},
    **dict.fromkeys(";,.⇒→←↑↓↺↻!#%✓✔", "BREAK"),
}
_PLAIN_TOKEN = re.compile(
    r"\s*+(?:(?P<SIGN>\+|-(?=[\w(]| [\dθ]))|(?P<TIMES>\*(?!\*))|(?P<OVER>/(?!/))|(?P<POWER>\^)"
    r"|(?P<EQUALS>=(?!>| ?[=~]))|(?P<CLOSE>\))|(?P<OPEN>\((?=[\d(θ]|theta))"
    r"|(?P<NUMBER>[0-9]{1,15}+(?:\.[0-9]++)?+(?![\d.,']| \d| ?[eE][-+]?\d))"
    r"|(?P<NAME>(?:[A-Za-z]+_[A-Z]{1,2}|EI|Delta|θ_?[A-Z])(?=$|\*[\w(]|/\d|\)| [-+=] ))|(?P<OTHER>.))",
    re.DOTALL,
)
# Half of all tokens are one of these, so they are made once. Each is keyed with the space before it.
_MARKS = {" " * gap + char: Token(_SINGLE[char], char, None, gap) for char in "+-*/^=()" for gap in (0, 1)}
_COMPOUND = re.compile(
    r"(?P<BREAK>-{3,}>?|-{1,2}>|<-{2,}|<- |=+>|<=>|\.{2,}|_{2,}|-- |//)"
    r"|(?P<POWER>\*\*)|(?P<EQUALS>[:~]?=(?: ?[=~])*)"
)
_KEYWORD = re.compile(
    r"(?P<LABEL>(?i:(?:ζ *\+? *)?(?:(?-i:Σ(?![α-ωά-ώ]))|sum(?= ?[_(]?(?-i:[MFHV])))"
    r" ?_?(?:\(\w+\)|[\w']*(?:@\w|\(\w\))?)))"
    r"|(?P<WORD>(?i:(?:step|eqn?s?|equations?|part|problem|line|question)\.? *#?(?>\d+(?:\.\d+)?)[a-z]?\b"
    r"(?! ?[+*/^]|\(| - \d)\.?"
    r"|(?:i\.e|e\.g|s\.f|b\.m|d\.p|w\.r\.t|sig\. ?figs?)\b\.?))"
    r"|(?P<FUNCTION>(?:sqrt|√|a(?:rc)?(?:tan|sin|cos)|sin|cos|tan|abs)(?![a-z]))"
    r"|(?P<NUMBER>π|pi\b)"
)
_RUN = re.compile(r"[^\W\d_][\w']*")
_PROSE = re.compile(r"[^\W\d_θψΔ]+(?:'[a-z]+)?")
_SYMBOL = re.compile(r"(?:theta|psi|[Dd]elta|\(?FEM ?\)|[^\W\d_])'?(?:_[\w']+|\d+|(?<=[θψΔMVRH])[A-Za-z]+)?")
_TIMES = re.compile(rf"[xX](?: ?[\d({OPEN}θψΔ]| [A-Za-z]| -\d|[EwLP])")
GLUED = re.compile(r"(?:sin|cos|tan|sqrt|x)[\d(]")  # as in wcos30 and EIx2
_GOES_ON = re.compile(r" *[-+*/=(\d]")
_MULTIPLIED = re.compile(r" *[(\[θψΔ]| *\*? *theta")
# A tag, a remark, or the next measure of a product: 16 k (9 ft)
_AFTER_UNIT = re.compile(r" +\((?:\d+|[a-z ]{4,})\) *$| *\([\d.]+ ?(?:ft|in|m|k|kN|kips?|N)\)")
_FOLLOWED_BY_WORD = re.compile(r" +[a-z]{2,}\b(?!_)")


class Lexer:
    def __init__(self, vocabulary: Vocabulary, comma: Comma) -> None:
        self._vocabulary, self._comma = vocabulary, comma

    def tokens(self, text: str) -> list[Token]:
        tokens: list[Token] = []
        at = 0
        while plain := _PLAIN_TOKEN.match(text, at):
            kind, spaced = plain.lastgroup or "", plain[0]
            if kind != "OTHER" and (token := _MARKS.get(spaced) or self._plain_token(kind, spaced)):
                tokens.append(token)
                at += len(spaced)
            else:
                start = plain.start(kind)
                (first, *rest), end = self._next(text, start, tokens)
                tokens += [Token(first.kind, first.text, first.value, start - at), *rest]
                at = end
        return tokens

    def _plain_token(self, kind: str, spaced: str) -> Token | None:
        """A token that is the same wherever it stands. Most are, and need none of the tests for the rest."""
        text = spaced.lstrip()
        gap = len(spaced) - len(text)
        if kind == "NAME":
            name = self._plain_name(text)
            return name and Token(kind, text, name, gap)
        return Token(kind, text, Number(float(text), text) if kind == "NUMBER" else None, gap)

    def _plain_name(self, word: str) -> Name | None:
        """The name that this word is wherever it stands, if there is one."""
        return None

    def _next(self, text: str, at: int, earlier: list[Token]) -> tuple[list[Token], int]:
        char, before = text[at], earlier[-1] if earlier else _START
        if char in "0123456789." and (number := NUMBER.match(text, at)):
            return [self._number(number)], number.end()
        if (
            char not in "+*/^=)"
            and before.kind in OPERAND_ENDS
            and (after := self._after_value(text, at, before))
        ):
            return [after[0]], after[1]
        if char in "-=<._*:~/" and (compound := _COMPOUND.match(text, at)):
            return [Token(compound.lastgroup or "", compound[0])], compound.end()
        if char in _SINGLE and not text.startswith("(FEM", at):
            return [Token(_SINGLE[char], char)], at + 1
        if char == "(":
            return self._bracketed_fem(text, at)
        if found := _KEYWORD.match(text, at):
            value = Number(math.pi, "π") if found.lastgroup == "NUMBER" else None
            return [Token(found.lastgroup or "", found[0], value)], found.end()
        if run := _RUN.match(text, at):
            return self._letters(text, run, earlier)
        if "ARROW" in unicodedata.name(char, ""):
            return [Token("BREAK", char)], at + 1  # each leads on to the next statement
        if unicodedata.category(char) == "So" and char != "°" and not _GOES_ON.match(text, at + 1):
            return [Token("BREAK", char)], at + 1  # an ornament, such as a tick
        return [Token("FAULT", char, f"“{char}” has no meaning in an equation here.")], at + 1

    def _number(self, found: re.Match[str]) -> Token:
        try:
            return Token("NUMBER", found[0], Number(*read_number(found, self._comma)))
        except NotationError as error:
            return Token("FAULT", found[0], str(error))

    def _after_value(self, text: str, at: int, before: Token) -> tuple[Token, int] | None:
        """What can only follow a value: a direction, a unit, or x for times."""
        if not text[at - 1].isspace() and (
            text[at] == "%" or text.startswith("._", at) or _is_factorial(text, at, before)
        ):
            return Token("FAULT", text[at], f"“{text[at]}” has no meaning after “{before.text}”."), at + 1
        if sense := match_sense(text, at):
            return Token("SENSE", text[at : sense[1]], sense[0]), sense[1]
        if text[at] == "-":
            return None
        if text[at] in "xX" and self._is_times(text, at, before):
            return Token("TIMES", "*"), at + 1
        bracket = text[at] in "(["
        found = before.kind != "UNIT" and match_unit(text, at + bracket)
        if not found or (bracket and text[found[1] : found[1] + 1] not in (")", "]")):
            return None
        spelling, rest = text[at + bracket : found[1]], text[found[1] :]
        if self._is_name(spelling):
            return None
        if spelling == "in" and self._word_follows(text, found[1]) and not match_sense(rest.lstrip(), 0):
            return None
        is_factor = spelling in ("k", "K", "m", "N") and _MULTIPLIED.match(rest)
        if is_factor and not (match_sense(rest.lstrip(), 0) or _AFTER_UNIT.match(rest)):
            return None
        return Token("UNIT", spelling, found[0]), found[1] + bracket

    def _word_follows(self, text: str, at: int) -> bool:
        return bool(_FOLLOWED_BY_WORD.match(text, at))

    def _is_times(self, text: str, at: int, before: Token) -> bool:
        is_numbered = (
            before.kind == "NAME" and text[at - 1] == " " and text[at + 1 : at + 2].isdigit()
        )  # A1 x1
        return bool(_TIMES.match(text, at)) and not is_numbered and "x" not in self._vocabulary.parameters

    def _is_name(self, unit: str) -> bool:
        """Whether the problem has a name that spells this unit, as MKN does where KN is a member."""
        vocabulary = self._vocabulary
        is_moment = unit[0] == "M" and unit[1:].upper() in vocabulary.ends
        is_stress = bool(vocabulary.joints) and unit.lower() in ("psi", "pa")
        return unit in vocabulary.parameters or is_moment or is_stress

    def _bracketed_fem(self, text: str, at: int) -> tuple[list[Token], int]:
        if found := self._vocabulary.match(text, at):
            return [Token("NAME", text[at : found[1]], found[0])], found[1]
        if symbol := _SYMBOL.match(text, at):
            return [self._own_symbol(symbol[0])], symbol.end()
        return [Token("OPEN", "(")], at + 1

    def _letters(self, text: str, run: re.Match[str], earlier: list[Token]) -> tuple[list[Token], int]:
        """A run of letters is known names side by side, or a word, or holds some other symbol."""
        word = run[0]
        in_sum = bool(earlier) and earlier[-1].kind in ("SIGN", "TIMES", "OVER", "EQUALS")
        if word.lower() in ("a", "i") and not in_sum and _FOLLOWED_BY_WORD.match(text, run.end()):
            return [Token("WORD", word)], run.end()
        tokens, at = self._known(text, run.start(), run.end())
        if at >= run.end() or (tokens and GLUED.match(text, at)):
            return tokens, at
        if _is_prose(word, in_sum):
            return [Token("WORD", word)], run.end()
        if tokens and not text[at].isalpha():
            at -= len(tokens.pop().text)
        symbol = _SYMBOL.match(text, at)
        end = run.end() if word.startswith("FEM") or not symbol else symbol.end()
        return [*tokens, self._own_symbol(text[at:end])], end

    def _known(self, text: str, at: int, stop: int) -> tuple[list[Token], int]:
        tokens: list[Token] = []
        while at < stop and (found := self._vocabulary.match(text, at)):
            tokens.append(Token("NAME", text[at : found[1]], found[0]))
            at = found[1]
        return tokens, at

    def _own_symbol(self, word: str) -> Token:
        if fault := self._vocabulary.misnaming(word.replace("(FEM)", "FEM")):
            return Token("MISNAMED", word, fault)
        return Token("NAME", word, Name(re.sub(r"[() ]", "", word).replace("θ", "theta"), Role.LETTER))


def _is_factorial(text: str, at: int, before: Token) -> bool:
    return text[at] == "!" and before.text.isdigit()


def _is_prose(word: str, in_sum: bool) -> bool:
    if not _PROSE.fullmatch(word) or word.lower() == "theta":
        return False
    if word.isupper():
        return not in_sum and len(word) > 3 and not word.startswith("FEM")
    return len(word) > 1 + in_sum and (word[1:].islower() or not word.isascii())
