"""The commands' arguments and help. Each imports its work only when it runs."""

from decimal import Decimal
from typing import Unpack

import click

from capcenter import __version__
from capcenter.cli import options
from capcenter.cli.check import check
from capcenter.cli.options import Reading, options_of
from capcenter.cli.session import Exit, Session


class _Group(options.Command, click.Group):
    command_class = options.Command


@click.group(
    cls=_Group, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100}
)
@click.version_option(__version__, message="capcenter %(version)s")
def capcenter() -> None:
    """Open at most k centers, none over its capacity, so that the longest trip is least.

    \b
    Example:
      capcenter solve villages.csv -k 5 --capacity 12 -o result.json
      capcenter verify villages.csv result.json

    \b
    Exit status:
      0  a solution, or every claim holds
      1  proved infeasible, or a claim is false or unproved
      2  bad input or options
      3  a bug in capcenter; a file that reproduces it is saved
      4  no answer in the time allowed
    """


@capcenter.command(short_help="Choose centers, assign clients and prove a lower bound.")
@click.argument("file")
@options.k
@options.radius
@options.reading()
@click.option(
    "--method",
    default="auto",
    metavar="NAME",
    help="auto (the default) seeks the optimum. "
    "caterpillar, tree, soft or uniform runs that rounding alone.",
)
@options.time_limit
@options.seed
@click.option("--json", "as_json", is_flag=True, help="Print the result as JSON.")
@click.option("-o", "--output", metavar="RESULT.json", help="Save the result with its proof.")
@click.option(
    "--assignments", metavar="OUT.csv", help="Save who goes where, as CSV or as .geojson."
)
@click.option("--plot", metavar="OUT.png", help="Draw the answer, as PNG or SVG.")
@click.pass_obj
def solve(
    session: Session,
    file: str,
    k: int | None,
    radius: float | None,
    method: str,
    time_limit: float,
    seed: int,
    as_json: bool,
    output: str | None,
    assignments: str | None,
    plot: str | None,
    **flags: Unpack[Reading],
) -> Exit:
    """Choose centers, assign clients and prove a lower bound.

    FILE holds points, edges or a table of distances as CSV, TSV or xlsx, or is a GeoJSON,
    GraphML, TSPLIB, pmed or plain instance file. '-' is standard input. Ctrl-C stops early with
    the best answer so far.

    \b
    Example:
      capcenter solve villages.csv -k 5 --assignments plan.csv --plot map.png
    """
    if (k is None) == (radius is None):
        cause = "give -k or --radius" if k is None else "give -k or --radius, but not both"
        raise click.UsageError(
            f"{cause}: -k K asks for the least radius, --radius R for the fewest centers"
        )
    if radius is not None and method != "auto":
        raise click.UsageError(f"--radius needs --method auto, not {method!r}")
    from capcenter.cli.outputs import Outputs
    from capcenter.cli.solve import Question, solve_file

    outputs = Outputs(as_json, output, assignments, plot)
    question = Question(k, radius, method, seed)
    return solve_file(session, file, question, options_of(flags), outputs, time_limit)


@capcenter.command(short_help="Recheck a result, or any solver's assignments.")
@click.argument("file")
@click.argument("answer")
@options.k
@click.option(
    "--radius",
    type=float,
    callback=options.distance,
    metavar="R",
    help="The answer must keep every trip within R.",
)
@click.option("--as-given", is_flag=True, help="Take neither k nor any option from the result.")
@options.reading(negatable=True)
@click.option(
    "--within",
    callback=options.factor,
    metavar="FACTOR",
    help="Also decide whether the radius is at most FACTOR times the optimum.",
)
@click.option("--formal", is_flag=True, help="Check with capcheck, which is proved sound in Lean.")
@options.time_limit
@click.pass_obj
def verify(
    session: Session,
    file: str,
    answer: str,
    k: int | None,
    radius: float | None,
    as_given: bool,
    within: Decimal | None,
    formal: bool,
    time_limit: float,
    **flags: Unpack[Reading],
) -> Exit:
    """Recheck ANSWER against the instance in FILE.

    ANSWER is a result file, or a table with the columns client and site, which needs -k. A result
    file brings its own k and options, so check someone else's with --as-given.

    \b
    Examples:
      capcenter verify villages.csv result.json
      capcenter verify villages.csv plan.csv -k 5 --within 1.5
    """
    if as_given and k is None and radius is None:
        raise click.UsageError("--as-given takes no k from the result, so give -k or --radius")
    from capcenter.cli.verify import Request, verify_file

    request = Request(k, radius, flags, as_given, within, formal)
    return verify_file(session, file, answer, request, time_limit)


@capcenter.command(short_help="Write an instance as one plain JSON file, for programs.")
@click.argument("file")
@options.reading()
@click.option("-o", "--output", default="-", metavar="INSTANCE.json", help="Save it here.")
@click.pass_obj
def convert(session: Session, file: str, output: str, **flags: Unpack[Reading]) -> Exit:
    """Write the instance in FILE, with the options applied, by default to standard output.

    \b
    Example:
      capcenter convert roads.csv --capacity 4 -o instance.json
    """
    from capcenter.cli.outputs import save
    from capcenter.io.plain import dump_instance
    from capcenter.io.text.atomic import check_outputs

    given = options_of(flags)
    check_outputs([output], [file, *given.files])
    save(output, dump_instance(session.load(session.open(file), given)))
    return Exit.OK


capcenter.add_command(check)


@capcenter.command(short_help="Walk through the paper's rounding, step by step.")
@click.argument("file")
@options.k
@options.reading(conditions=False)
@options.time_limit
@click.option("-o", "--output", metavar="PAGE.html", help="Write a page that draws each step.")
@click.pass_obj
def explain(
    session: Session,
    file: str,
    k: int | None,
    time_limit: float,
    output: str | None,
    **flags: Unpack[Reading],
) -> Exit:
    """Show each step of the paper's rounding: what moved, what was checked, and the radius.

    FILE is an instance, which needs -k, or a point of LP1 as JSON.

    \b
    Examples:
      capcenter explain villages.csv -k 5
      capcenter explain caterpillar.json -o steps.html
    """
    from capcenter.cli.explain import explain_file

    return explain_file(session, file, k, options_of(flags), output, time_limit)


_CONSTRUCTIONS = (
    "unbounded-gap",
    "uniform-hard-gap",
    "uniform-soft-gap",
    "nonuniform-gap",
    "exact-cover",
)


@capcenter.command(short_help="Write one of the paper's constructions.")
@click.argument("name", type=click.Choice(_CONSTRUCTIONS), metavar="NAME")
@click.option("-k", callback=options.whole(1), metavar="K", help="Theorem 7's k.  [default: 24]")
@click.option(
    "--set",
    "sets",
    multiple=True,
    metavar="A,B,C",
    help="One set of exact-cover; repeat it.  [default: a,b,c c,d,e d,e,f]",
)
@click.option("--universe", metavar="A,B,...", help="The elements.  [default: those in the sets]")
@click.option("-o", "--output", default="-", metavar="OUT.graphml", help="Save the graph.")
@click.option("--lp-point", metavar="OUT.json", help="Save a gap example's exact point of LP1.")
def generate(
    name: str,
    k: int | None,
    sets: tuple[str, ...],
    universe: str | None,
    output: str,
    lp_point: str | None,
) -> Exit:
    """Write a graph from the paper as GraphML, by default to standard output.

    \b
    NAME is one of:
      unbounded-gap     Theorem 1: LP1 is feasible, and there is no solution
      uniform-hard-gap  Theorem 7: LP1 is feasible at radius 1, and the optimum is 5
      uniform-soft-gap  the same with --soft, where the optimum is 4
      nonuniform-gap    the same with unequal capacities, where the optimum is 7
      exact-cover       Theorem 34: radius 1 if the sets hold an exact cover, and never 2

    \b
    Example:
      capcenter generate nonuniform-gap -k 24 -o gap.graphml --lp-point gap.json
    """
    from capcenter.cli.generate import generate_files

    triples = [options.elements(text) for text in sets]
    elements = None if universe is None else options.elements(universe)
    return generate_files(name, k, triples, elements, output, lp_point)
