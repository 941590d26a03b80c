"""A variant's statement as HTML: Markdown, with TeX as MathML where its author has asked for that."""

from collections.abc import Sequence
from functools import lru_cache
from html import escape, unescape
from typing import Any
from xml.etree.ElementTree import Element

from markdown_it import MarkdownIt
from markdown_it.token import Token
from markupsafe import Markup
from mdit_py_plugins.dollarmath import dollarmath_plugin

from grader.problem import Variant
from grader.web.common.formatting import markdown

# TeX can also ask for links, styles and classes, which an author's text must not put into a page.
_ELEMENTS = {
    "math", "mrow", "mi", "mn", "mo", "mtext", "mspace", "mfrac", "msqrt", "mroot", "msub", "msup", "msubsup",
    "munder", "mover", "munderover", "mtable", "mtr", "mtd", "mstyle", "mpadded", "mphantom",
}  # fmt: skip
_ATTRIBUTES = {
    "display", "displaystyle", "mathvariant", "stretchy", "fence", "form", "accent", "lspace", "rspace",
    "width", "linethickness", "minsize", "maxsize", "movablelimits", "scriptlevel", "columnalign",
}  # fmt: skip


def statement_html(variant: Variant) -> Markup:
    return _typeset(variant.text) if variant.typeset else markdown(variant.text)


@lru_cache(maxsize=256)
def _typeset(text: str) -> Markup:
    return Markup(_WITH_MATHS.render(text))


def _maths(renderer: Any, tokens: Sequence[Token], index: int, options: Any, env: Any) -> str:
    """TeX that cannot be read is shown as it was typed, so that nothing of the statement is lost."""
    token = tokens[index]
    from latex2mathml.converter import convert_to_element  # only now, since few statements hold maths

    try:
        return _markup(
            convert_to_element(token.content, display="inline" if token.markup == "$" else "block")
        )
    except Exception:  # the converter's errors have no class in common
        return f"<code>{escape(token.markup + token.content + token.markup)}</code>"


def _markup(element: Element) -> str:
    tag = element.tag if element.tag in _ELEMENTS else "mrow"
    kept = [f' {name}="{escape(value)}"' for name, value in element.items() if name in _ATTRIBUTES]
    # The converter writes its symbols as character references.
    inside = escape(unescape(element.text or "")) + "".join(map(_markup, element))
    return f"<{tag}{''.join(kept)}>{inside}</{tag}>"


def _parser() -> MarkdownIt:
    parser = MarkdownIt("commonmark", {"html": False}).enable("table").disable("image")
    # With no space inside its signs and no digit outside them, “$5 or $10” is not maths.
    parser.use(
        dollarmath_plugin, allow_labels=False, allow_space=False, allow_digits=False, double_inline=True
    )
    for rule in ("math_inline", "math_inline_double", "math_block"):
        parser.add_render_rule(rule, _maths)
    return parser


_WITH_MATHS = _parser()
