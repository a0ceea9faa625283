"""The story as text for a terminal."""

import textwrap
from collections.abc import Iterator

from capcenter.report.steps.story import GLOSSARY, Story, amount, by_statement, route, state
from capcenter.report.text import count, printable
from capcenter.rounding.caterpillar.interface.steps import Step, Structure

_WIDTH = 100


def story_lines(story: Story) -> Iterator[str]:
    yield from (story.title, "")
    for paragraph in story.opening:
        yield from _wrapped(paragraph)
    yield ""
    yield from (f"  {term:<12}{meaning}" for term, meaning in GLOSSARY)
    told: set[str] = set()
    for chapter in story.chapters:
        if len(story.chapters) > 1:
            yield from ("", f"== {chapter.title}")
        before: tuple[Structure, ...] = ()
        for number, step in enumerate(chapter.steps, 1):
            yield ""
            yield from _step_lines(number, step, before, told)
            told.update(check.condition for check in step.checks)
            before = step.caterpillars
    yield ""
    for paragraph in story.ending:
        yield from _wrapped(paragraph)


def _step_lines(
    number: int, step: Step, before: tuple[Structure, ...], told: set[str]
) -> Iterator[str]:
    yield from _wrapped(f"Step {number}, {step.statement}. {step.action}")
    for move in step.moves:
        yield from _wrapped(f"{amount(move.amount)}: {route(move)} ({move.statement})", "moved")
    for caterpillar in step.caterpillars:
        if caterpillar not in before:
            yield from _wrapped(_shape(caterpillar, step), "new")
    for n, line in enumerate(_checks(step, told)):
        yield from _wrapped(line, " " if n else "checked")
    yield f"  {state(step)}"


def _checks(step: Step, told: set[str]) -> Iterator[str]:
    """Spell a condition out only once, or the same few would drown everything else."""
    new = [check for check in step.checks if check.condition not in told]
    again = [check for check in step.checks if check.condition in told]
    for statement, conditions in by_statement(new).items():
        yield f"{statement}: {'; '.join(conditions)}"
    if again:
        yield f"{count(len(again), 'condition')} seen above, for {', '.join(by_statement(again))}"


def _shape(caterpillar: Structure, step: Step) -> str:
    """The spine from end to end, with each leaf and its y in brackets."""
    first, *hanging, last = (
        "" if leaf is None else f"[{leaf}: {amount(step.y[leaf])}]" for leaf in caterpillar.leaves
    )
    spine = [f"{hub} {leaf}".rstrip() for hub, leaf in zip(caterpillar.spine, hanging, strict=True)]
    danger = f"Γ = {{{', '.join(map(str, caterpillar.gamma))}}}" if caterpillar.gamma else "safe"
    body = " — ".join(filter(None, [first, *spine, last]))
    return f"{caterpillar.delta}-caterpillar, {danger}: {body}"


def _wrapped(text: str, label: str = "") -> list[str]:
    first = f"  {label:<9}" if label else ""
    return textwrap.wrap(
        printable(text),
        _WIDTH,
        initial_indent=first,
        subsequent_indent=" " * (len(first) + 2) if label else "",
        break_long_words=False,
        break_on_hyphens=False,
    )
