"""What keyboards and scripts give in a student's working, beyond the characters of a problem file."""

import re
import unicodedata

from grader.notation.text.characters import plain_characters

_TYPED = {
    "^": "ˆ˄⌃∧‸\u0302",  # a dead key leaves its accent
    "-": "─━⎯",
    "[": "⎡⎢⎣【〔⌈⌊⎧⎨⎩⎛⎜⎝",
    "]": "⎤⎥⎦】〕⌉⌋⎫⎬⎭⎞⎟⎠",
    "|": "│┃",
    "φ": "ϕ",
    ".": "٫",
    ",": "،",
    ";": "؛।",
}
_PLAIN = str.maketrans({char: plain for plain, chars in _TYPED.items() for char in chars})
_POINT = re.compile(r"(?<=\d)[。｡](?=\d)")
# In Japanese mode the minus key types the mark that lengthens a vowel, and Pinyin types …… for a caret.
_MINUS = re.compile(r"(?<![\u3040-\u30ff\uff66-\uff9f])[ーｰ]|(?<=[=＝])(?: *)一(?= *\d)")
_CARET = re.compile(r"(?<=[\w)）])……(?=-?\d)")
# A full stop typed for a raised dot. One that ends a sentence has no space before it, or a word after it.
_DOT = re.compile(r"(?<=[\w)\]²³]) \. (?=[\d(]|(?:[^\W\d_]{1,2}|EI\w+)(?![^\W\d_]))")
# R_A* = 300/EI. The star marks the name, since nothing follows for it to multiply.
_STAR = re.compile(r"\b([MVR]_?[A-Z])\*(?= *=| [x×·] )")
# Between two statements, & is "and". In LaTeX it only lines them up.
_AND = re.compile(r" & (?=[^=&\s+*/-][^=&]*=)")
_OTHER_DIGIT = re.compile(r"(?![0-9])\d")
_CYRILLIC_UNIT = re.compile(r"(?<=\d) ?к[НH](?: ?([·⋅*/]?) ?(м))?(?![^\W\d²³])")


def typed_characters(line: str) -> str:
    if " . " in line:
        line = _DOT.sub(" * ", line)
    if "* " in line or "*=" in line:
        line = _STAR.sub(r"\1'", line)
    if " & " in line and "\\" not in line:
        line = _AND.sub(" ; ", line)
    if line.isascii():
        return plain_characters(line)
    line = _CARET.sub("^", _MINUS.sub("-", _POINT.sub(".", line.translate(_PLAIN))))
    line = _CYRILLIC_UNIT.sub(lambda unit: f" kN{unit[1]}m" if unit[2] else " kN", line)
    line = _OTHER_DIGIT.sub(lambda digit: str(int(digit[0])), line)
    # The vowel signs of Indian scripts are not letters, and would cut their words in two.
    return "".join(char for char in plain_characters(line) if unicodedata.category(char) != "Mc")
