"""Makes each typed line plain: no LaTeX, list marks, tables or matrices, and each name in one piece."""

import re
from typing import NamedTuple

from grader.notation.caching import remembered
from grader.notation.effort import check_time
from grader.notation.errors import MAX_LINE_LENGTH, NotationError
from grader.notation.naming.glossary import Mentions, mentions_in
from grader.notation.naming.names import Vocabulary
from grader.notation.naming.unusual import gathered
from grader.notation.parsing.lines import STRUCK_OUT, Spellings
from grader.notation.sketches import is_drawing
from grader.notation.text.keyboards import typed_characters
from grader.notation.text.latex import plain_latex
from grader.notation.text.layouts import Heading, is_code, laid_out, with_brackets
from grader.notation.text.markup import Count, count_of, counted, is_dashed, without_markup
from grader.notation.text.matrices import COLUMN, may_hold_matrix, with_matrices
from grader.notation.text.striking import without_struck
from grader.notation.tokens.numbers import Comma, comma_votes, has_doubtful_comma, settle_comma

_CODE = "This is a line of code, so it is not checked."
_NAME = r"(?:[A-Za-z]++_[A-Z]{1,2}+|EI|Delta|θ[A-Z]|Δ)"
_NUMBER = r"[0-9]++(?:\.[0-9]++)?+"
_OPERAND = rf"(?:{_NAME}|{_NUMBER}(?:EI)?(?:θ[A-Z]|Δ)?|EI(?:θ[A-Z]|Δ))(?:\^[0-9])?\)*+"
# Names and numbers with a sign between each pair, as most lines are. No tidying would change such a line.
PLAIN = re.compile(rf"(?=.*=){_NAME}(?:(?: = -?| [-+] |[*/]\(?){_OPERAND})++")


class Source(NamedTuple):
    """A line on its way to being read. One that is not to be read has a `fault`, `drawing` or `remark`."""

    text: str = ""
    fault: str = ""
    drawing: str = ""
    remark: str = ""
    written: Spellings = ()  # how each name that was put together had been typed
    mentions: Mentions = Mentions()


class _Typed(NamedTuple):
    source: Source
    grid: str = ""  # the text, with the columns of a LaTeX matrix still marked
    may_hold_matrix: bool = False
    is_dashed: bool = False
    numbering: Count | None = None


def plain_lines(lines: list[str], vocabulary: Vocabulary) -> tuple[list[Source], Comma]:
    """One source for each line, and what a comma means in this working."""
    typed = [_typed(line, vocabulary) for line in lines]
    written = {index: each for index, each in enumerate(typed) if each.source.text}
    is_list = 2 * sum(each.is_dashed for each in written.values()) > len(written) > 1
    numbered = counted({index: each.numbering for index, each in written.items()})
    starts = [index for index, each in written.items() if each.may_hold_matrix]
    matrices = with_matrices([each.grid for each in typed], starts) if starts else {}

    sources = [each.source for each in typed]
    heading: Heading = ()
    for index, each in written.items():
        text, is_item = each.source.text[numbered.get(index, 0) :], is_list and each.is_dashed
        if index in matrices:
            text, is_item = matrices[index].text.replace(COLUMN, " "), False
            if not text:
                sources[index] = Source(remark=matrices[index].remark)
                continue
        above = () if "=" in text else heading
        sources[index], heading = _laid_out(text, each.source.written, is_item, above, vocabulary)
    return sources, _comma([each.source.text for each in written.values()])


def _comma(lines: list[str]) -> Comma:
    if not any(map(has_doubtful_comma, lines)):
        return Comma.UNSETTLED
    return settle_comma({vote for line in lines for vote in comma_votes(line)})


@remembered
def _typed(line: str, vocabulary: Vocabulary) -> _Typed:
    if len(line) > MAX_LINE_LENGTH:
        return _Typed(Source(fault=f"A line may have at most {MAX_LINE_LENGTH:,} characters."))
    check_time()
    return _Typed(Source(line), line) if PLAIN.fullmatch(line) else _tidied(line, vocabulary)


def _tidied(line: str, vocabulary: Vocabulary) -> _Typed:
    kept = without_struck(line)
    try:
        grid = plain_latex(with_brackets(typed_characters(kept)).replace("&", COLUMN))[: 3 * MAX_LINE_LENGTH]
    except NotationError as error:
        return _Typed(Source(fault=str(error)))
    if kept != line and "=" not in grid.rstrip(" =\t"):
        return _Typed(Source(remark=STRUCK_OUT))
    if not grid.strip():
        return _Typed(Source())
    if is_drawing(text := grid.replace(COLUMN, " ")):
        return _Typed(Source(drawing=text))
    if is_code(text):
        return _Typed(Source(remark=_CODE))
    grid, written = gathered(grid, vocabulary)
    text = grid.replace(COLUMN, " ")
    source = Source(text, written=tuple(written.items()))
    return _Typed(source, grid, may_hold_matrix(grid), is_dashed(text), count_of(text))


@remembered
def _laid_out(
    text: str, written: Spellings, is_item: bool, heading: Heading, vocabulary: Vocabulary
) -> tuple[Source, Heading]:
    check_time()
    plain, heading = (text, ()) if PLAIN.fullmatch(text) else laid_out(without_markup(text, is_item), heading)
    return Source(plain or " ", written=written, mentions=mentions_in(plain, vocabulary)), heading
