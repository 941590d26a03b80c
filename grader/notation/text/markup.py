"""Takes off what a list, an editor or a paste put around a line's mathematics."""

import re
from typing import NamedTuple

_NUMBERING = re.compile(
    r"\s*(?:[*>#]+\s+|(?:\(?(?:\d\d?|[a-z]|[ivx]+)\)|\d\d?\.|\[\d\d?\])\s+(?=[^\s=+*/])){1,3}"
    r"|\s*\d\d?\.(?=[A-DF-Z][A-Z_a-z])"
    # (3) - 2(1), which says how the equation after it was made
    r"|\s*(?:[-+]? ?(?:\d+ ?[x*]? ?)?\((?:\d\d?|[ivx]+)\)(?: ?[x*] ?\d+)? ?){2,3}\s(?=[^\s=+*/-].*=)"
    r"|\s*\d\d?-\s+(?=[A-Za-zθψΔ][^-+*/=]*=(?! *0 *$))"
)
_COUNT = re.compile(r"\s*(?:(\d\d?)\.)?(\d\d?)(?: ?[-:])?\s+(?=[A-Za-zθψΔΣ(\d]|-\S)")
_DASH = re.compile(r"\s*-\s+(?=\S)")
_DASHED_NAME = re.compile(r"\s*-\s+[^-+*/=]+=")
_MIXED_NUMBER = re.compile(r"(?<![\w.,^/])(\d{1,9}) (\d\d?)/(\d\d?)(?![\d.])")
_TIE = re.compile(r"(?<=\d)~(?=[A-Za-z])|(?<=[\d)]) ?\* ?(?=(?:kN|kip|lbf?|rad|mm)\b)")
_BOLD = re.compile(r"(?<![\w)\]])\*\*(?=\S)(.+?)\*\*(?![\w(])")
_VERB = re.compile(
    r" (?:is (?:found to be|equal to|about|approximately|therefore|thus|then|now)|becomes|will be"
    r"|(?:comes|works|turns)(?: out)? (?:to be|to|as|at)) (?= *[-+]? ?[\d.])"
)
_UNIT_OVER = re.compile(r"(?<=\d) ?\(((?:kN|kip|k|lb|N)[-*. ]{0,3}(?:m|mm|ft|in)\^?[23]) ?/ ?(EI)\)")
# Each is far quicker to look for than what it stands for.
_VERB_CUE = re.compile(r" (?:is|be|co|wo|tu|wi)")
_TIE_CUE = re.compile(r"[~kN]|lb|rad|mm")
_MIXED_CUE = re.compile(r" \d\d?/")
# Pasting 4.5 × 10⁻³ from a document often lowers its exponent.
_FALLEN_POWER = re.compile(r"(= *-? *\d[.,]\d+ ?[x*] ?10)(-\d)(?= *(?:$|[a-z,;(]))")


class Count(NamedTuple):
    """A bare number at the start of a line, as the 2 of `3.2 M_AB = 5` in section 3."""

    section: str | None
    number: int
    end: int


def count_of(line: str) -> Count | None:
    found = _COUNT.match(line)
    return Count(found[1], int(found[2]), found.end()) if found else None


def is_dashed(line: str) -> bool:
    return bool(_DASH.match(line))


def counted(counts: dict[int, Count | None]) -> dict[int, int]:
    """Where each bare line number ends. Only by counting up from 1 does it differ from a coefficient."""
    ends: dict[int, int] = {}
    run: list[tuple[int, Count]] = []
    for index, count in counts.items():
        if not count:
            run = []
        elif run and count.section == run[-1][1].section and count.number == run[-1][1].number + 1:
            run = [run[-1], (index, count)]
            ends |= {at: each.end for at, each in run}
        else:
            run = [(index, count)] if count.number == 1 else []
    return ends


def without_markup(line: str, is_list: bool) -> str:
    """A dash before a sum is a minus, outside a list."""
    if (dash := _DASH.match(line)) and (is_list or _DASHED_NAME.match(line)):
        line = line[dash.end() :]
    if "**" in line:
        line = _BOLD.sub(r"\1", line)
    if "10-" in line:
        line = _FALLEN_POWER.sub(r"\1^\2", line)
    if _VERB_CUE.search(line):
        line = _VERB.sub(" is ", line)
    if _TIE_CUE.search(line):
        line = _UNIT_OVER.sub(r" \1/\2", _TIE.sub(" ", line))
    if _MIXED_CUE.search(line):
        line = _MIXED_NUMBER.sub(_as_sum, line)
    numbering = _NUMBERING.match(line)
    return line[numbering.end() :] if numbering else line


def _as_sum(mixed: re.Match[str]) -> str:
    return f"({mixed[1]}+{mixed[2]}/{mixed[3]})" if int(mixed[2]) < int(mixed[3]) else mixed[0]
