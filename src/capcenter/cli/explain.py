"""`capcenter explain`: the steps of Section 2, as text or as a page."""

from capcenter.cli.outputs import is_stdout, save
from capcenter.cli.progress import watching
from capcenter.cli.session import Exit, Session
from capcenter.cli.streams import say, tell
from capcenter.io.options import Options
from capcenter.io.text.atomic import check_outputs
from capcenter.io.text.source import Source
from capcenter.io.text.strict_json import parse_json
from capcenter.model.deadline import OutOfTime, until
from capcenter.model.errors import InputError
from capcenter.report.steps.narration import story_of_instance, story_of_point
from capcenter.report.steps.plain import story_lines
from capcenter.report.steps.story import Story
from capcenter.report.summary import stopped_early
from capcenter.report.text import count


def explain_file(
    session: Session, path: str, k: int | None, options: Options, page: str | None, limit: float
) -> Exit:
    check_outputs([] if page is None else [page], [path])
    deadline, source = session.deadline(limit), session.open(path)
    story: Story | None
    try:
        with watching(deadline) as progress, until(deadline):
            if _is_lp_point(source):
                if options != Options():
                    raise InputError(
                        f"{source.name}: an LP1 point takes no --capacity, --soft or --column"
                    )
                story = story_of_point(source, k)
            elif k is None:
                raise InputError(f"{source.name}: this is no LP1 point, and an instance needs -k")
            else:
                instance = session.load(source, options)
                with progress.showing("solving LP1 and rounding it"):
                    story = story_of_instance(instance, source.name, k)
    except OutOfTime:
        tell(f"No answer: {stopped_early(deadline)} before the rounding was complete.")
        return Exit.UNDECIDED
    if story is None:
        say(f"Infeasible: with k = {k}, LP1 has no point at any radius.")
        say("There is nothing to round. 'capcenter solve' says why, and gives the proof.")
        return Exit.NO
    if page is None:
        say(*story_lines(story))
    else:
        from capcenter.report.steps.page import story_page

        save(page, story_page(story))
        if not is_stdout(page):
            steps = sum(len(chapter.steps) for chapter in story.chapters)
            say(f"Wrote {count(steps, 'step')} to {page}. Open it in a browser.")
    return Exit.OK


def _is_lp_point(source: Source) -> bool:
    """The other files in JSON are plain instances and GeoJSON."""
    if not source.is_json:
        return False
    document = parse_json(source)
    return not (isinstance(document, dict) and document.keys() & {"instance", "type"})
