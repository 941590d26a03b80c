"""Puts a variant's figure together."""

import re

from markupsafe import Markup

from grader.drawing import dimensions, footnotes
from grader.drawing.frame import draw_frame
from grader.drawing.loads import draw_loads
from grader.drawing.measures import Wording
from grader.drawing.page.lettering import Text
from grader.drawing.page.sheet import Sheet
from grader.drawing.view import View
from grader.problem import Variant

_ZOOMS = (1, 1.2, 1.45)
# With more leaders than this, a little more room will not do, and trying it would only take time.
_CROWDED = 20
_SYMBOL = re.compile(r"(?<![A-Za-z])(EI|E|I)(?![A-Za-z])")


def figure(variant: Variant) -> Markup:
    """The structure with its loads and dimensions, as inline SVG for `figure.css` to style."""
    view = View.fitting(variant.structure)
    # A larger drawing has more room between its labels, but smaller lettering once fitted to a page.
    sheets: list[Sheet] = []
    wording = Wording.of(variant)
    for zoom in _ZOOMS:
        if sheets and sheets[-1].leaders > _CROWDED and zoom != _ZOOMS[-1]:
            continue
        sheets.append(_full_sheet(variant, view.zoomed(zoom), wording))
        if not sheets[-1].leaders:
            break
    best = min(sheets, key=lambda sheet: sheet.leaders)
    return best.svg(f"Figure: {variant.title}" if variant.title else "Figure of the structure")


def thumbnail(variant: Variant) -> Markup:
    """The structure and its loads, with no lettering."""
    view = View.fitting(variant.structure, width=330, height=170)
    return _loaded_sheet(view, Wording(*variant.units), {}).thumbnail()


def _loaded_sheet(view: View, wording: Wording, captions: dict[str, Text]) -> Sheet:
    sheet = Sheet()
    draw_frame(sheet, view, captions)
    draw_loads(sheet, view, wording)
    return sheet


def _full_sheet(variant: Variant, view: View, wording: Wording) -> Sheet:
    captions, notes = _stiffness(variant)
    sheet = _loaded_sheet(view, wording, captions)
    dimensions.draw_load_positions(sheet, view, wording)
    sheet.place_labels()
    if dimensions.is_on_grid(view):
        dimensions.draw_spans(sheet, view, wording)
        sheet.place_labels()
    else:
        notes.append(footnotes.coordinates(variant.structure, wording))
    notes += footnotes.load_notes(variant.structure, wording)
    footnotes.draw_footnotes(sheet, notes, variant.clockwise)
    return sheet


def _stiffness(variant: Variant) -> tuple[dict[str, Text], list[str]]:
    """A caption for each member, unless one note serves for all."""
    labels, notes = dict(variant.stiffness.labels), list(variant.stiffness.notes)
    if len(shared := set(labels.values())) == 1 and len(labels) == len(variant.structure.members):
        label, labels = shared.pop(), {}
        notes.insert(0, "EI is constant" if label in ("EI", "I") else f"{label} for every member")
    captions = {name: Text(_SYMBOL.sub(r"*\1*", label), "stiffness") for name, label in labels.items()}
    return captions, [_SYMBOL.sub(r"*\1*", "; ".join(notes)) + "."] if notes else []
