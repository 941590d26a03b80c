"""Shows what was understood. It never depends on whether anything is right."""

from dataclasses import dataclass, field
from typing import NamedTuple

from grader.feedback.quantity import Rank, quantity
from grader.feedback.reading.answers import given_answers
from grader.feedback.reading.claims import Entry, own_claims_of
from grader.feedback.reading.meanings import Meanings
from grader.notation.caching import remembered
from grader.notation.effort import check_time
from grader.notation.naming.names import Kind
from grader.notation.printing import chain_mathml, chain_text, name_text, words_mathml
from grader.notation.sketches import Sketch, is_diagram, sketch_text
from grader.notation.tree import Node
from grader.notation.working.tables import TableLine

_WORDS_ONLY = "Not checked: it holds no equation."


@dataclass(frozen=True)
class PreviewCell:
    end: str
    text: str


@dataclass(frozen=True)
class PreviewLine:
    """`kind` is claim, note or unreadable. Only a line of a table has a `label` and `cells`."""

    line: int
    text: str
    mathml: str
    read_as: str
    kind: str
    message: str
    label: str = ""
    cells: list[PreviewCell] = field(default_factory=list)


class Found(NamedTuple):
    """The number that counts as the student's answer, in the problem's units, and its line."""

    name: str
    value: str
    line: int | None


class Spelling(NamedTuple):
    """A name that was settled by its use: as it was typed, what it is taken for, and that in words."""

    written: str
    name: str
    meaning: str


@dataclass(frozen=True)
class Preview:
    lines: list[PreviewLine]
    spellings: list[Spelling]
    found: list[Found]  # one for each asked value, with no line where it has no number yet
    undrawn: list[str]  # the asked diagrams that no line describes

    @property
    def legend(self) -> list[str]:
        return [f"{one.written} is read as {one.meaning}." for one in self.spellings]

    @property
    def unanswered(self) -> list[str]:
        return [one.name for one in self.found if one.line is None] + self.undrawn


def preview_of(entries: list[Entry], meanings: Meanings) -> Preview:
    drawn = {entry.drawing.name for entry in entries if isinstance(entry.drawing, Sketch)}
    undrawn = [name for name in meanings.variant.ask if is_diagram(name) and name not in drawn]
    lines = [shown(entry) for entry in entries]
    return Preview(lines, _spellings(entries), _found(entries, meanings), undrawn)


def shown(entry: Entry) -> PreviewLine:
    statement, row = entry.statement, entry.table_line
    is_claim = entry.claims or entry.drawing or (row and not row.remark)
    kind = "unreadable" if entry.fault else "claim" if is_claim else "note"
    read_as, mathml = printed(entry)
    message = entry.fault or (entry.remark or _WORDS_ONLY if kind == "note" else "")
    label, cells = (row.label, [PreviewCell(cell.end, cell.text) for cell in row.cells]) if row else ("", [])
    return PreviewLine(statement.line, statement.text, mathml, read_as, kind, message, label, cells)


def printed(entry: Entry) -> tuple[str, str]:
    """How it was read, as plain text and as MathML."""
    if entry.table_line:
        read_as = _row_text(entry.table_line)
        return read_as, words_mathml(read_as.replace("-", "−")) if read_as else ""
    if isinstance(entry.drawing, Sketch):
        read_as = sketch_text(entry.drawing, 6)
        return read_as, words_mathml(read_as.replace("-", "−"))
    if entry.drawing:
        read_as = f"conjugate {entry.drawing.joint}: {entry.drawing.support}"
        return read_as, words_mathml(read_as)
    statement = entry.statement
    parts = statement.parts
    if parts and statement.first_shown:
        parts = (parts[0], *parts[statement.first_shown :])
    return _printed(statement.text, parts, statement.sense) if parts else ("", "")


def _spellings(entries: list[Entry]) -> list[Spelling]:
    spellings = (pair for entry in entries for pair in entry.statement.spellings)
    return [Spelling(written, name, described(name)) for written, name in dict.fromkeys(spellings)]


def _row_text(row: TableLine) -> str:
    """As Bal: BA = -18.7, BC = -16.6."""
    numbers = ", ".join(f"{cell.end} = {cell.value + 0.0:.6g}" for cell in row.cells if not cell.is_blank)
    return f"{row.label}: {numbers}" if row.label and numbers else numbers


@remembered
def _printed(line: str, parts: tuple[Node, ...], sense: str) -> tuple[str, str]:
    check_time()
    return chain_text(parts, sense=sense), chain_mathml(parts, sense=sense)


def described(name: str) -> str:
    named = quantity(name)
    if named.end and named.rank in (Rank.FIXED_END_MOMENT, Rank.END_MOMENT):
        what = "fixed-end moment" if named.kind is Kind.FEM else "end moment"
        return f"the {what} at {named.end.near} of {named.end}"
    if named.rank is Rank.CHORD:
        return f"the chord rotation of {named.place}"
    return f"the rotation of {named.place}" if named.stem == "theta" and not named.end else name_text(name)


def _found(entries: list[Entry], meanings: Meanings) -> list[Found]:
    variant, found = meanings.variant, []
    stated = [(claim.first, claim) for claim in own_claims_of(entries) if claim.equation.is_numeric]
    for name, given in given_answers(stated, meanings).items():
        if given is None:
            found.append(Found(name, "", None))
        elif variant.symbols:
            found.append(Found(name, chain_text([given.equation.sides.right]), given.line))
        else:
            over = "/EI" if quantity(name).is_movement and variant.stiffness.is_letter else ""
            found.append(Found(name, f"{given.first.value * variant.sign(name) + 0.0:.6g}{over}", given.line))
    return found
