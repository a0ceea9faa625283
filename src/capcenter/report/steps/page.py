"""The story as one HTML page, with no script and nothing to fetch."""

from collections.abc import Iterable, Iterator
from html import escape
from importlib.resources import files

from capcenter.report.steps.drawing import draw_step, places_of
from capcenter.report.steps.story import (
    GLOSSARY,
    Chapter,
    Story,
    amount,
    by_statement,
    route,
    state,
)
from capcenter.report.text import count, printable
from capcenter.rounding.caterpillar.interface.steps import Step

_KEY = (
    "The drawings show the vertices of Lemma 17's caterpillar, each as a box filled to its y. "
    "Thick lines are a spine, and thin ones lead to its leaves. A red rim marks Γ, and a dashed "
    "box is on no caterpillar at that step. Orange arrows show where opening has just moved."
)
_ARROWHEAD = (
    '<svg width="0" height="0" style="position:absolute" aria-hidden="true"><marker id="head" '
    'viewBox="0 0 8 8" refX="6" refY="4" markerWidth="5" markerHeight="5" orient="auto">'
    '<path d="M0,0 8,4 0,8z"/></marker></svg>'
)
_MOVES_SHOWN_OPEN = 8


def story_page(story: Story) -> str:
    style = files(__package__).joinpath("page.css").read_text(encoding="utf-8")
    terms = "".join(f"<dt>{term}</dt><dd>{_text(meaning)}</dd>" for term, meaning in GLOSSARY)
    lines = [
        '<!doctype html><html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{_text(story.title)}</title><style>{style}</style></head>",
        f"<body>{_ARROWHEAD}<main><h1>{_text(story.title)}</h1>",
        _paragraphs(story.opening),
        f"<section><dl>{terms}</dl>{_paragraphs([_KEY])}</section>",
    ]
    for number, chapter in enumerate(story.chapters, 1):
        lines += _chapter(chapter, f"part-{number}")
    lines.append(f"<h2>The answer</h2>{_paragraphs(story.ending)}</main></body></html>\n")
    return "\n".join(lines)


def _chapter(chapter: Chapter, anchor: str) -> Iterator[str]:
    contents = (
        f'<tr><td><a href="#{anchor}-step-{n}">{n}. {_text(step.statement)}</a></td>'
        f"<td>{_text(step.action)}</td><td>{step.radius}</td></tr>"
        for n, step in enumerate(chapter.steps, 1)
    )
    yield f"<h2>{_text(chapter.title)}</h2>"
    yield _table(("step", "what it does", "radius"), contents)
    places = places_of(chapter)
    for n, step in enumerate(chapter.steps, 1):
        yield f'<section id="{anchor}-step-{n}"><h3>Step {n}, {_text(step.statement)}</h3>'
        yield _paragraphs([step.action])
        yield draw_step(chapter, n - 1, places)
        yield f'<p class="state">{_text(state(step))}</p>{_moves(step)}{_checks(step)}</section>'


def _moves(step: Step) -> str:
    if not step.moves:
        return ""
    rows = (_row(amount(move.amount), route(move), move.statement) for move in step.moves)
    return (
        f"<details{' open' * (len(step.moves) <= _MOVES_SHOWN_OPEN)}>"
        f"<summary>{count(len(step.moves), 'move')}</summary>"
        f"{_table(('opening', 'route', 'by'), rows)}</details>"
    )


def _checks(step: Step) -> str:
    rows = (_row(name, "; ".join(held)) for name, held in by_statement(step.checks).items())
    return (
        f"<details><summary>{count(len(step.checks), 'invariant')} checked</summary>"
        f"{_table(('statement', 'conditions that held'), rows)}</details>"
    )


def _table(headers: Iterable[str], rows: Iterable[str]) -> str:
    head = "".join(f"<th>{header}</th>" for header in headers)
    return f'<div class="scroll"><table><tr>{head}</tr>{"".join(rows)}</table></div>'


def _row(*cells: str) -> str:
    return f"<tr>{''.join(f'<td>{_text(cell)}</td>' for cell in cells)}</tr>"


def _paragraphs(texts: Iterable[str]) -> str:
    return "".join(f"<p>{_text(text)}</p>" for text in texts)


def _text(text: str) -> str:
    return escape(printable(text))
