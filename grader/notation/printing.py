"""Prints a tree as plain text and as MathML, so that the student sees what was understood."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import lru_cache
from html import escape

from grader.notation.tree import Call, Group, Measure, Name, Node, Number, Power, Product, Slash, Sum, arrange

_GREEK_NAMES = "alpha beta gamma epsilon zeta eta theta kappa lambda mu nu xi rho sigma tau phi chi psi"
GREEK = dict(zip(_GREEK_NAMES.split(), "αβγεζηθκλμνξρστφχψ", strict=True)) | {"Delta": "Δ", "delta": "Δ"}
_Factors = list[Node]
_SIGNS = {"": "", "+": "<mo>+</mo>", "-": "<mo>−</mo>"}


def name_text(name: str) -> str:
    """A name as a student would write it: θ_B for theta_B."""
    stem, mark, subscript = name.partition("_")
    return GREEK.get(stem, stem) + mark + subscript


def name_mathml(name: str) -> str:
    return f"<math>{_MathML(Slash.USUAL).name(name)}</math>"


def words_mathml(text: str) -> str:
    return f"<math><mtext>{escape(text)}</mtext></math>"


def chain_text(parts: Sequence[Node], slash: Slash = Slash.USUAL, sense: str = "") -> str:
    return " = ".join(map(_Text(slash).show, parts)) + (f" {sense}" if sense else "")


def chain_mathml(parts: Sequence[Node], slash: Slash = Slash.USUAL, sense: str = "") -> str:
    chain = "<mo>=</mo>".join(map(_MathML(slash).show, parts))
    return f'<math displaystyle="true">{chain}{_MathML.words(sense) if sense else ""}</math>'


class _Printer(ABC):
    def __init__(self, slash: Slash) -> None:
        self._slash = slash

    @abstractmethod
    def show(self, node: Node) -> str: ...

    @abstractmethod
    def fraction(self, top: _Factors, bottom: _Factors, is_followed: bool) -> str: ...

    @abstractmethod
    def times(self, factor: Node) -> str: ...

    def row(self, factors: _Factors) -> str:
        shown = self.show(factors[0])
        for factor in factors[1:]:
            shown += self.times(factor) + self.show(factor)
        return shown

    def product(self, node: Product) -> str:
        """Each run of factors that ends with divisors is one fraction."""
        shown = ""
        top: _Factors = []
        bottom: _Factors = []
        for divides, _, factor in arrange(node, self._slash):
            if divides:
                bottom.append(factor)
            elif bottom:
                shown += self.fraction(top, bottom, is_followed=True) + self.times(factor)
                top, bottom = [factor], []
            else:
                top.append(factor)
        return shown + (self.fraction(top, bottom, is_followed=False) if bottom else self.row(top))


def _bare(node: Node) -> Node:
    while isinstance(node, Group):
        node = node.inner
    return node


def _starts_with_digit(node: Node) -> bool:
    while not isinstance(node, (Number, Name, Call, Sum)):
        if isinstance(node, Group) and node.shown:
            return False
        node = node.factors[0][1] if isinstance(node, Product) else node[0]
    return isinstance(node, Number)


class _Text(_Printer):
    def show(self, node: Node) -> str:
        if type(node) is Name:
            return node.name
        if type(node) is Number:
            return node.text
        if type(node) is Product:
            return self.product(node)
        if type(node) is Sum:
            return self._sum(node)
        if isinstance(node, Group):
            inner = _bare(node)
            return self.show(inner) if isinstance(inner, (Number, Name)) else f"({self.show(inner)})"
        if isinstance(node, Power):
            return f"{self.show(node.base)}^{self.show(node.exponent)}"
        if isinstance(node, Measure):
            return f"{self.show(node.amount)} {node.unit.text}"
        assert isinstance(node, Call)
        return f"{node.function}({self.show(_bare(node.argument))})"

    def _sum(self, node: Sum) -> str:
        shown = ""
        for sign, term in node.terms:
            shown += f" {sign} " if shown else sign.strip("+")
            bare = _bare(term)
            shown += self.product(bare) if isinstance(bare, Product) else self.show(term)
        return shown

    def times(self, factor: Node) -> str:
        return "*"

    def fraction(self, top: _Factors, bottom: _Factors, is_followed: bool) -> str:
        shown = f"{self.row(top)}/" + (f"({self.row(bottom)})" if bottom[1:] else self.row(bottom))
        return f"({shown})" if is_followed else shown


class _MathML(_Printer):
    def show(self, node: Node) -> str:
        if isinstance(node, Name):
            return self.name(node.name)
        if isinstance(node, Number):
            digits, _, exponent = node.text.partition("e")
            if not exponent:
                return f"<mn>{digits}</mn>"
            power = f"<mo>×</mo><msup><mn>10</mn><mn>{exponent.replace('-', '−')}</mn></msup>"
            return f"<mrow><mn>{digits}</mn>{power}</mrow>"
        if isinstance(node, Power):
            return f"<msup>{self.show(node.base)}{self.show(_bare(node.exponent))}</msup>"
        return f"<mrow>{self._inside(node)}</mrow>"

    def _inside(self, node: Sum | Product | Group | Measure | Call) -> str:
        if isinstance(node, Product):
            return self.product(node)
        if isinstance(node, Sum):
            return "".join([_SIGNS[sign] + self.show(term) for sign, term in node.terms])
        if isinstance(node, Group):
            inner = self.show(node.inner)
            return f"<mo>(</mo>{inner}<mo>)</mo>" if node.shown or isinstance(node.inner, Sum) else inner
        if isinstance(node, Measure):
            return self.show(node.amount) + self.words(node.unit.text)
        argument = _bare(node.argument)
        if node.function == "sqrt":
            return f"<msqrt>{self.show(argument)}</msqrt>"
        return f"<mi>{node.function}</mi>{self.show(Group(argument))}"

    @staticmethod
    def words(text: str) -> str:
        return f'<mspace width="0.25em"></mspace><mtext>{escape(text)}</mtext>'

    @staticmethod
    @lru_cache(maxsize=1024)
    def name(name: str) -> str:
        stem, _, subscript = escape(name_text(name).replace("'", "′")).partition("_")
        base = "<mrow><mi>E</mi><mi>I</mi></mrow>" if stem == "EI" else f"<mi>{stem}</mi>"
        return f"<msub>{base}<mi>{subscript}</mi></msub>" if subscript else base

    def times(self, factor: Node) -> str:
        return "<mo>⋅</mo>" if _starts_with_digit(factor) else '<mspace width="0.15em"></mspace>'

    def fraction(self, top: _Factors, bottom: _Factors, is_followed: bool) -> str:
        return f"<mfrac><mrow>{self._half(top)}</mrow><mrow>{self._half(bottom)}</mrow></mfrac>"

    def _half(self, factors: _Factors) -> str:
        return self.row(factors) if len(factors) > 1 else self.show(_bare(factors[0]))
