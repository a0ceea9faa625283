"""One instance in many layouts gives its true radius, or a refusal whose advice then does."""

import csv
import io
import re
import shlex
from dataclasses import dataclass, field
from itertools import combinations, product
from math import dist
from random import Random

from hypothesis import event, given, settings
from hypothesis import strategies as st

import capcenter
from tests.io.files import distances, instance, workbook

TOWNS = ["Ashford", "Bexley", "Crofton", "Dunmore", "Elham", "Frome", "Goole", "Hythe", "Ilkley"]
HALLS = ["North", "Library", "Old Mill", "Harbour", "St Anne"]
ENDS = [
    ("from_id", "to_id"),
    ("origin", "destination"),
    ("from", "to"),
    ("source", "target"),
    ("IN_FID", "NEAR_FID"),
    ("OriginOID", "DestinationOID"),
    ("start_vid", "end_vid"),
    ("src", "dst"),
    ("i", "j"),
    ("Var1", "Var2"),
    ("home", "depot"),
]
MEASURES = ["travel_time_p50", "minutes", "NEAR_DIST", "agg_cost", "Total_TravelTime", "value"]
AXES = [("x", "y"), ("centroid_x", "centroid_y"), ("east", "north"), ("cx", "cy"), ("X1", "X2")]
OPTION = re.compile(r"--zero-diagonal|--kind \w+|--column (?:'[^']*'|[^\s;]*[^\s;,.])")


@dataclass
class Layout:
    columns: dict  # each header with its cells
    truth: list  # the distances
    facts: dict = field(default_factory=dict)  # what its author would agree to, by role
    strays: set = field(default_factory=set)
    has_header: bool = True

    def agrees(self, role, value):
        if role in ("ignore", "keep") and self.facts["kind"] == "wide":
            return all((name in self.strays) == (role == "ignore") for name in value.split(","))
        return self.facts.get(role) == value


def ids(rng, count, names):
    return rng.choice(
        [
            names[:count],
            [f"{names[0][0].lower()}{i}" for i in range(count)],
            list(range(1, count + 1)),
            sorted(rng.sample(range(1000, 9999), count)),
        ]
    )


def table_of_distances(rng):
    count, same = rng.randint(6, 9), rng.random() < 0.4
    digits = rng.choice([None, 1])
    clients = ids(rng, count, TOWNS)
    sites = clients if same else ids(rng, rng.randint(3, 5), HALLS)
    truth = [[round(rng.uniform(3, 60), digits) for _ in sites] for _ in clients]
    for i in range(count) if same else ():
        truth[i][i] = 0
    return clients, sites, truth


def wide(rng):
    clients, sites, truth = table_of_distances(rng)
    count = len(clients)
    columns = {str(site): [row[j] for row in truth] for j, site in enumerate(sites)}
    if not isinstance(sites[0], int) and rng.random() < 0.15:
        return Layout(columns, truth, {"kind": "wide"})
    if rng.random() < 0.1:
        if sites is clients:
            own = rng.choice([0, 1.5])
            truth = [
                [own if i == j else truth[min(i, j)][max(i, j)] for j in range(count)]
                for i in range(count)
            ]
        return Layout(
            dict(enumerate(zip(*truth, strict=True))), truth, {"kind": "wide"}, has_header=False
        )
    pool = {
        rng.choice(["population", "demand", "POP2020", "n_households"]): lambda _: rng.randint(
            1, 90
        ),
        rng.choice(["zone_id", "GEOID10", "postcode", "OBJECTID"]): lambda i: 11 + (7 * i) % 23,
        rng.choice(["Min", "nearest", "min_time", "Kleinste"]): lambda i: min(truth[i]),
        rng.choice(["Max", "Total", "worst"]): lambda i: max(truth[i]),
        rng.choice(["mean", "Average"]): lambda i: round(sum(truth[i]) / len(sites), 2),
        rng.choice(["area_km2", "median_income", "elevation"]): lambda _: rng.randint(1, 90),
        rng.choice(["Umsatz", "gva"]): lambda _: rng.randint(20_000, 90_000),
        "region": lambda _: rng.choice(["Upper", "Lower"]),
    }
    strays = {
        name: list(map(pool[name], range(count)))
        for name in rng.sample(sorted(pool), rng.randint(0, 2))
    }
    columns = columns | strays if rng.random() < 0.5 else strays | columns
    corner = rng.choice(["", "client", "zone", "origin", "Gemeinde"])
    index = {"": range(count)} if corner and rng.random() < 0.4 else {}
    facts = {"kind": "wide", "client": corner}
    return Layout(index | {corner: clients} | columns, truth, facts, {*strays, corner})


def long(rng):
    clients, sites, truth = table_of_distances(rng)
    pairs = list(product(range(len(clients)), range(len(sites))))
    (start, end), measure = rng.choice(ENDS), rng.choice(MEASURES)
    facts = {"kind": "long", "client": start, "site": end, "distance": measure}
    if sites is clients and rng.random() < 0.5:
        pairs, facts["zero_diagonal"] = [(i, j) for i, j in pairs if i != j], True
    if rng.random() < 0.3:
        pairs.sort(key=lambda pair: pair[1])
    columns = (
        {rng.choice(["", "OBJECTID", "fid"]): range(1, len(pairs) + 1)}
        if rng.random() < 0.6
        else {}
    )
    columns[start], columns[end] = [clients[i] for i, _ in pairs], [sites[j] for _, j in pairs]
    columns[measure] = [truth[i][j] for i, j in pairs]
    if rng.random() < 0.4:
        columns["NEAR_RANK"] = [sorted(truth[i]).index(truth[i][j]) + 1 for i, j in pairs]
    return Layout(columns, truth, facts)


def edges(rng):
    count = rng.randint(6, 9)
    nodes = ids(rng, count, TOWNS)
    links = {(rng.randrange(max(0, v - 2), v), v) for v in range(1, count)} | {(0, count - 1)}
    rows = [(u, v, rng.randint(3, 60)) for u, v in sorted(links)]
    truth = [[0 if u == v else float("inf") for v in range(count)] for u in range(count)]
    for u, v, length in rows:
        truth[u][v] = truth[v][u] = length
    for w, u, v in product(range(count), repeat=3):
        truth[u][v] = min(truth[u][v], truth[u][w] + truth[w][v])
    if rng.random() < 0.5:
        rows += [(v, u, length) for u, v, length in rows]
    start, end = rng.choice([*ENDS[:4], *ENDS[7:9], ("u", "v"), ("from_node_id", "to_node_id")])
    measure = rng.choice(["length", "weight", "minutes", "travel_time", "value"])
    tails, heads, lengths = zip(*rows, strict=True)
    columns = {"": range(len(rows))} if rng.random() < 0.4 else {}
    columns |= {start: [nodes[u] for u in tails], end: [nodes[v] for v in heads], measure: lengths}
    return Layout(columns, truth, {"kind": "edges", "weight": measure})


def points(rng):
    count, (x, y) = rng.randint(6, 9), rng.choice(AXES)
    places = [(rng.randint(0, 900), rng.randint(0, 900) + 0.5) for _ in range(count)]
    columns = {rng.choice(["", "name", "id", "customer"]): ids(rng, count, TOWNS)}
    columns[x], columns[y] = zip(*places, strict=True)
    for name in rng.sample(["area_km2", "income", "population", "floors"], rng.randint(0, 3)):
        columns[name] = [rng.randint(1, 900) for _ in places]
    truth = [[dist(p, q) for q in places] for p in places]
    return Layout(columns, truth, {"kind": "points", "x": x, "y": y})


def saved(layout, as_workbook):
    rows = [list(layout.columns)] * layout.has_header
    rows += map(list, zip(*layout.columns.values(), strict=True))
    if as_workbook:
        return workbook(Data=rows)
    out = io.StringIO()
    csv.writer(out).writerows(rows)
    return out.getvalue()


def follow(message, layout, options):
    """Take each option in a message that is true of the file. Says whether one was new."""
    before = repr(options)
    for flag, *value in map(shlex.split, OPTION.findall(message)):
        role, _, header = "".join(value).partition("=")
        if flag == "--zero-diagonal" and "zero_diagonal" in layout.facts:
            options["zero_diagonal"] = True
        elif flag == "--kind" and layout.agrees("kind", role):
            options["kind"] = role
        elif flag == "--column" and header == "HEADER" and role in layout.facts:
            options["columns"][role] = layout.facts[role]
        elif flag == "--column" and layout.agrees(role, header):
            options["columns"][role] = header
    return repr(options) != before


@settings(max_examples=10 * settings().max_examples)
@given(st.sampled_from([wide, wide, long, edges, points]), st.integers(0, 2**32))
def test_the_true_radius_or_advice_that_gives_it(write, seed):
    rng = Random(seed)
    layout, options, messages = write(rng), {"columns": {}}, []
    file = saved(layout, as_workbook=rng.random() < 0.05)
    while True:
        try:
            found = instance(file, capacity=5, **options)
        except capcenter.InputError as refusal:
            messages.append(str(refusal))
            assert len(messages) <= 3, (file, messages)
            assert follow(messages[-1], layout, options), (file, messages)
            continue
        # A missing diagonal is no way, as documented, and its notice names the option.
        asks = [notice for notice in found.notices if "no distance to itself" in notice]
        if not follow("".join(asks), layout, options):
            break
    event(f"{write.__name__}: {len(messages)} refusals")
    assert cells(distances(found)) == cells(layout.truth), (file, options)
    assert radius(distances(found)) == radius(layout.truth), (file, options)


def radius(matrix, capacity=5):
    """For two centers. Each client reaches one, and those that reach only one of them fit."""
    rows = [[round(value, 6) for value in row] for row in matrix]
    return min(
        max(max(map(min, a, b)), sorted(a)[-capacity - 1], sorted(b)[-capacity - 1])
        for a, b in combinations(zip(*rows, strict=True), 2)
    )


def cells(matrix):
    return sorted(sorted(round(value, 6) for value in row) for row in matrix)
