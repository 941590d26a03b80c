"""The symbols that a working brings in for itself, found before any line is cut into names."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from grader.notation.caching import remembered
from grader.notation.naming.names import Vocabulary, usual_name
from grader.notation.naming.unusual import is_greek, place_of, squeezed, symbol_name
from grader.notation.text.characters import CLOSE, OPEN
from grader.notation.tree import Name, Role
from grader.notation.units import match_unit

Glossary = dict[str, Name]  # by the squeezed spelling

LONGEST_NAME = 30
_RUN = r"[^\W\d_][\w']*+"
_HEAD = re.compile(rf"(?<![\w'])({_RUN}) *[:~]?=( *[-+]? *[\d.,]+ *(?:$|[,;]))?")
_TAIL = re.compile(rf"= *({_RUN}) *(?=$|[,;=]| [^\W\d_]{{2}})")
_OPERAND = re.compile(rf"(?:[-+*/({OPEN}] ?|(?<![^\W\d])\d ?)({_RUN})|(?<![\w'])({_RUN})(?= ?[-+*/^{CLOSE}])")
_AFTER_OPERATOR = re.compile(r"[+*/^] ?$|[\w)] ?- ?$")
_PRODUCT = re.compile(r"^EI(?=[^\W\d_oc])|(?<=.)(?:[θψΔ]|theta|psi|[Dd]elta).*")
_VALUE = re.compile(r" *= *[-+]? *[\d.,]+(?: ?[x*] ?10\^\(?-?\d+\)?)? *")
_JOINT_PAIR = re.compile(r"(?<![^\W_])[A-Z] ?[-/] ?[A-Z]\b")  # span A-B, t_B/A


class Mentions(NamedTuple):
    """The unusual names that stand alone on a side of an equation, in one line."""

    heads: tuple[str, ...] = ()
    tails: tuple[str, ...] = ()
    valued: tuple[str, ...] = ()  # the heads that are given a bare number
    text: str = ""  # of an equation, in which a name may be calculated with


def mentions_in(text: str, vocabulary: Vocabulary) -> Mentions:
    if "=" not in text:
        return Mentions()
    heads, valued = [], []
    for head in _HEAD.finditer(text):
        word = head[1]
        if not _is_unusual(word, vocabulary):
            continue
        before = text[max(head.start() - 4, 0) : head.start()]
        if _AFTER_OPERATOR.search(before):
            continue
        unit = match_unit(word) if before.rstrip()[-1:].isdigit() else None
        if unit and unit[1] == len(word) and (len(word) > 1 or _is_converted(text, head)):
            continue  # M_BA = 42.7 kNm = -M_BC
        factor = _PRODUCT.sub("", word)
        if word in (factor, f"EI{factor}") and _is_unusual(factor, vocabulary):
            heads.append(factor)
            valued += [factor] if head[2] else []
    tails = [
        word for word in _TAIL.findall(text) if _is_unusual(word, vocabulary) and not _PRODUCT.search(word)
    ]
    return Mentions(tuple(heads), tuple(tails), tuple(valued), text)


def _is_converted(text: str, head: re.Match[str]) -> bool:
    """Whether a letter is the unit in the middle of a chain, as in Δ = 0.044 m = 44 mm."""
    value = _VALUE.match(text, head.end(1))
    return "=" in text[: head.start()] and bool(value and match_unit(text, value.end()))


def _is_unusual(word: str, vocabulary: Vocabulary) -> bool:
    return (
        0 < len(word) <= LONGEST_NAME and not usual_name(word, vocabulary) and not vocabulary.misnaming(word)
    )


@remembered
def is_wordlike(run: str) -> bool:
    """Whether the letters could be a word of some language, as `span`, `Luego` and `OK` could."""
    letters = run.replace("'", "") if run[-1] != "'" else run
    if len(letters) < 2 or not letters.isalpha() or is_greek(letters):
        return False
    if not letters.isascii():
        latin = sum(char.isascii() for char in letters)
        if len(letters) - latin > 2 and letters[1:].islower():
            return True  # a Greek word, though its capital has become a Latin one
        return not (is_greek(letters[0]) and latin) and not (latin and any(char in "θψΔ" for char in letters))
    return letters[1:].islower() or letters.isupper()


def glossary_of(lines: Iterable[Mentions], vocabulary: Vocabulary) -> Glossary:
    """Each symbol that stands alone on one side of an equation.

    A word does so in `Total load = 72` too, so a word is a symbol only if it is also calculated with.
    """
    lines = list(lines)
    heads = [word for line in lines for word in line.heads]
    tails = [word for line in lines for word in line.tails]
    if not (defined := dict.fromkeys(heads + tails)):
        return {}
    used = {word for line in lines if line.text for word in _operands_in(line.text)}
    used |= set(map(squeezed, heads)) & set(map(squeezed, tails))
    glossary: Glossary = {}
    # Of Mmax and M_max, the spelling that shows its subscript names both.
    for word in sorted(defined, key=lambda word: "_" in word):
        is_place = word in vocabulary.joints or word in vocabulary.ends
        is_word = is_place or (is_wordlike(word) and not place_of(word, vocabulary))
        if squeezed(word) in used or not is_word:
            glossary[squeezed(word)] = Name(symbol_name(word, vocabulary), Role.LETTER)
    valued = {squeezed(word) for line in lines for word in line.valued}
    for key in valued & glossary.keys() - used:
        # A calculator gives X for the x of the equations.
        twin = key.swapcase()
        is_free = twin in glossary or not (vocabulary.is_usual(twin) or match_unit(twin))
        if twin in used and twin not in valued and is_free:
            glossary[key] = glossary.get(twin) or Name(symbol_name(twin, vocabulary), Role.LETTER)
    return glossary


@remembered
def _operands_in(text: str) -> tuple[str, ...]:
    found = _OPERAND.findall(_JOINT_PAIR.sub("", text))
    return tuple(squeezed(_PRODUCT.sub("", after or before)) for after, before in found)
