"""Keeps a variant's equations, because a preview reads the whole working on every keystroke."""

from grader.feedback.reading.equations import Context, Equation
from grader.notation.effort import check_time
from grader.notation.tree import Node

_MOST_KEPT = 400


def equation_of(
    context: Context, left: Node, right: Node, sense: str = "", tagged: Node | None = None
) -> Equation:
    """An unchanged line has the very same nodes, so they are known by identity, which is quick."""
    meanings = context.meanings
    kept = meanings.variant.memory
    place = (id(left), id(right), id(tagged), sense, context.letters.declared, *meanings.settled.items())
    found = kept.get(place)
    if found and found[0] == _surroundings(found[1], context):
        return found[1]  # type: ignore[no-any-return]
    check_time()
    equation = Equation(context, left, right, sense, tagged)
    if len(kept) >= _MOST_KEPT:
        kept.clear()
    # The nodes are kept with it, so that no others can take their identities.
    kept[place] = (_surroundings(equation, context), equation, left, right, tagged)
    return equation


def _surroundings(equation: Equation, context: Context) -> list[object]:
    """What of the other lines its reading depends on. A definition is never the same in two readings."""
    source = context.equations.get(equation.copies) if equation.copies else None
    if not context.own:
        return [source and source.numbers]
    own = [context.own.get(name.name) for name in equation.names]
    return [source and source.numbers, *filter(None, own)]
