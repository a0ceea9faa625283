"""A picture of a solution: clients coloured by center, the loads, and the longest trip."""

import io
import warnings

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import Bbox

from capcenter.model.arrays import Floats, Ints
from capcenter.model.instance import space_of
from capcenter.model.plan import Plan
from capcenter.report.layout import Layout
from capcenter.report.text import amount, count, length, shortened

_COLOURS = (
    *("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9"),
    *("#7b52ab", "#8c6d31", "#a6b91a", "#b2182b", "#17becf", "#5f6b7a"),
)
_MOST_NAMED = 30  # centers, or clients
_MOST_SPOKES = 3_000  # clients joined to their center by a line
_MOST_ROADS = 30_000
_LABEL_BOX = {"boxstyle": "round,pad=0.15", "facecolor": "#ffffffcc", "linewidth": 0}
# An id such as "$5 to $9" is text and not mathematics, whatever the user's own settings say.
_STYLE = {"text.parse_math": False, "svg.fonttype": "none", "svg.hashsalt": "capcenter"}


class _NotebookFigure(Figure):
    """A notebook shows a plain `Figure` only once pyplot has been set up."""

    def _repr_png_(self) -> bytes:
        return picture(self, "png")[0]


def draw(plan: Plan, layout: Layout, title: str) -> Figure:
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # `picture` tells of those
        figure = _NotebookFigure(figsize=(11, 6.4), dpi=120)
        FigureCanvasAgg(figure)
        figure.text(0.06, 0.945, title, size=12, weight="bold", wrap=True)
        colours = _colours(layout.sites[[center.position for center in plan.centers]])
        area = figure.add_axes((0.075, 0.14, 0.615, 0.77))
        _draw_ground(area, layout, separate_sites=space_of(plan.instance).layout == "separate")
        _draw_clients(area, layout, plan, colours)
        _draw_unserved(area, layout, plan)
        _name_clients(area, layout, plan)
        _draw_longest_trip(area, layout, plan)
        _draw_centers(area, layout, plan, colours)
        _draw_loads(figure, plan, colours)
        figure.legend(loc="lower left", bbox_to_anchor=(0.06, 0.005), ncols=5, frameon=False)
    return figure


def picture(figure: Figure, kind: str) -> tuple[bytes, list[str]]:
    """The contents of a file of this kind, "png" or "svg", and any notices."""
    file = io.BytesIO()
    with (
        matplotlib.style.context(["default", _STYLE]),
        warnings.catch_warnings(record=True) as complaints,
    ):
        warnings.simplefilter("always")
        figure.savefig(file, format=kind, metadata={"Date": None} if kind == "svg" else None)
    if kind == "png" and any("Glyph" in str(complaint.message) for complaint in complaints):
        lacking = "the plot's font lacks letters of some ids; an SVG plot would show them"
        return file.getvalue(), [lacking]
    return file.getvalue(), []


def _colours(centers: Floats) -> Ints:
    """Give each center the colour whose nearest use is farthest away."""
    chosen = np.arange(len(centers)) % len(_COLOURS)
    if len(centers) <= _MOST_SPOKES:
        for i in range(len(_COLOURS), len(centers)):
            nearest = np.full(len(_COLOURS), np.inf)
            np.minimum.at(nearest, chosen[:i], np.abs(centers[:i] - centers[i]).sum(axis=1))
            chosen[i] = nearest.argmax()
    return chosen


def _draw_ground(area: Axes, layout: Layout, *, separate_sites: bool) -> None:
    area.set_aspect(layout.aspect, adjustable="datalim")
    area.margins(0.06)
    area.spines[:].set_color("#bbbbbb")
    if layout.axes is None:
        area.set(xticks=[], yticks=[], xlabel="No coordinates: positions only suggest distances.")
    else:
        area.set(xlabel=layout.axes[0], ylabel=layout.axes[1])
        area.ticklabel_format(useOffset=False)
        area.tick_params(labelsize=8, color="#bbbbbb")
    if layout.roads is not None and len(layout.roads) <= _MOST_ROADS:
        _draw_lines(area, layout.roads, "#cccccc", 0.8)
    if separate_sites:
        many = len(layout.sites) > _MOST_SPOKES
        style = {"marker": "s", "ms": 1 if many else 5, "mfc": "white", "mec": "#777777"}
        area.plot(*layout.sites.T, ls="", label="site", rasterized=many)[0].update(style)


def _draw_lines(area: Axes, segments: Floats, colour: str, width: float) -> None:
    """As one line with gaps, which is many times faster than a line for each."""
    gaps = np.full((len(segments), 1, 2), np.nan)
    across, up = np.hstack([segments, gaps]).reshape(-1, 2).T
    area.plot(across, up, color=colour, linewidth=width, zorder=1)


def _draw_clients(area: Axes, layout: Layout, plan: Plan, colours: Ints) -> None:
    colour_of_site = np.zeros(len(layout.sites), dtype=np.int64)
    colour_of_site[[center.position for center in plan.centers]] = colours
    starts, many = layout.clients[plan.clients], len(plan.clients) > _MOST_SPOKES
    size = float(np.clip(110 / np.sqrt(len(starts)), 1.2, 6))
    for number, colour in enumerate(_COLOURS):
        mine = colour_of_site[plan.sites] == number
        if not many:
            spokes = np.stack([starts[mine], layout.sites[plan.sites[mine]]], axis=1)
            _draw_lines(area, spokes, f"{colour}70", size / 7)
        if plan.shows_units:  # A dot's area follows its demand.
            areas = size**2 * np.clip(plan.units[mine] / plan.units.mean(), 0.2, 25)
            across, up = starts[mine].T
            area.scatter(across, up, areas, colour, linewidths=0, rasterized=many, zorder=2)
        else:
            area.plot(*starts[mine].T, "o", color=colour, ms=size, mew=0, rasterized=many)


def _draw_unserved(area: Axes, layout: Layout, plan: Plan) -> None:
    if plan.unserved:
        places = layout.clients[list(plan.unserved)]
        label = f"unserved: {sum(plan.unserved.values()):,}"
        area.plot(*places.T, "x", color="#444444", ms=5, label=label, zorder=2)


def _name_clients(area: Axes, layout: Layout, plan: Plan) -> None:
    instance = plan.instance
    if len(instance.clients) > _MOST_NAMED:
        return
    centers = {(center.name, *layout.sites[center.position]) for center in plan.centers}
    for client, (across, up) in zip(instance.clients, layout.clients, strict=True):
        if (client, across, up) not in centers:
            name = area.annotate(
                shortened(client), (across, up), (0, -13), textcoords="offset points"
            )
            name.set(ha="center", size=8, color="#555555")


def _draw_longest_trip(area: Axes, layout: Layout, plan: Plan) -> None:
    instance = plan.instance
    trip = plan.farthest[0]
    client, site = plan.clients[trip], plan.sites[trip]
    ends = np.array([layout.clients[client], layout.sites[site]])
    label = (
        f"longest trip: {shortened(instance.clients[client])} to {shortened(instance.sites[site])}"
        f", {length(plan.lengths[trip], space_of(instance).unit)}"
    )
    area.plot(*ends.T, color="black", linewidth=2, label=label, zorder=3)
    area.plot(*ends[0], "o", ms=9, mfc="none", mec="black", mew=1.5, zorder=3)


def _draw_centers(area: Axes, layout: Layout, plan: Plan, colours: Ints) -> None:
    places = layout.sites[[center.position for center in plan.centers]]
    size = float(np.clip(45 / np.sqrt(len(places)), 2.5, 10))
    for number, colour in enumerate(_COLOURS):
        mine = places[colours == number]
        area.plot(*mine.T, "D", color=colour, ms=size, mec="black", mew=size / 9, zorder=4)
    area.plot([], [], "D", color="white", mec="black", label="center")
    if existing := [center.position for center in plan.centers if center.existing]:
        ring = {"ms": size * 1.7, "mfc": "none", "mec": "black", "mew": size / 9}
        area.plot(*layout.sites[existing].T, "D", label="existing", zorder=4)[0].update(ring)
    if len(places) <= _MOST_NAMED:
        _name_centers(area, [shortened(center.name) for center in plan.centers], places)


def _name_centers(area: Axes, names: list[str], places: Floats) -> None:
    """Put each name on the side of its marker where it covers the fewest others."""
    area.autoscale_view()
    area.apply_aspect()
    taken: list[Bbox] = []
    for text, (across, up) in zip(names, places, strict=True):
        name = area.annotate(text, (across, up), (0, 0), textcoords="offset points")
        name.set(ha="center", size=9, zorder=5, bbox=_LABEL_BOX)
        covered = {}
        for rise in (10, -17, 23):
            name.set_position((0, rise))
            covered[rise] = name.get_window_extent().count_overlaps(taken)
        name.set_position((0, min(covered, key=covered.__getitem__)))
        taken.append(name.get_window_extent())


def _draw_loads(figure: Figure, plan: Plan, colours: Ints) -> None:
    centers = plan.centers
    loads = np.array([center.load for center in centers])
    # A capacity far above every load would flatten the bars.
    rooms = np.array([min(center.room, 2 * int(loads.max())) for center in centers])
    named = len(centers) <= _MOST_NAMED
    height = min(0.73, 0.06 * len(centers))
    bars = figure.add_axes((0.72, 0.87 - height, 0.26, height))
    bars.set_title("load / capacity", size=10, loc="left")
    if named:
        rows = np.arange(len(centers))
        bars.barh(rows, rooms, 0.3, color="#e3e3e3", align="edge")
        bars.barh(rows, loads, 0.3, color=[_COLOURS[n] for n in colours], align="edge")
        size = 9 if len(centers) <= 18 else 6.5
        for row, center in enumerate(centers):
            copies = f" ×{center.copies}" if center.copies > 1 else ""
            figures = f"{center.load:,} / {amount(center.room)}"
            bars.text(0, row - 0.11, shortened(center.name) + copies, size=size)
            bars.text(rooms.max(), row - 0.11, figures, size=size, ha="right")
        bars.set(xlim=(0, rooms.max()), ylim=(len(centers) - 0.5, -0.6))
        bars.set_axis_off()
    else:
        order, edges = np.lexsort((-rooms, -loads)), np.arange(len(centers) + 1)
        for values, colour in ((rooms, "#e3e3e3"), (loads, _COLOURS[0])):
            steps = np.append(values[order], 0)
            bars.fill_betweenx(edges, steps, step="post", color=colour, linewidth=0)
        bars.set(yticks=[], ylim=(len(centers), 0), xlim=(0, None))
        bars.set_ylabel(f"{count(len(centers), 'center')}, by load")
        bars.xaxis.set_major_locator(MaxNLocator(4, integer=True))
