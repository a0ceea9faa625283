"""Finds certificates for small problems by random search.

It stops at the first weights that work, so most leaves hold narrowly and a small change breaks
them. It often takes poor rows, so that the tree has to branch. It shares no code with a checker.
"""

from itertools import combinations

NOWHERE = None


class GaveUp(Exception):
    pass


def prove(instance, k, below, second_format, random):
    """A certificate that k centers cannot keep every trip below that length, or `None`."""
    rows = instance["distances"]["rows"]
    reach = [
        {NOWHERE, *(u for u, d in enumerate(row) if d is not None and d < below)} for row in rows
    ]
    for tries in (random.choice([1, 3, 10]), 20):
        try:
            return Search(instance, k, second_format, tries, random).certificate(reach, [], [])
        except GaveUp:
            continue
    return None


class Search:
    """An inequality is (coefficients, right side). `reach` holds each client's places."""

    def __init__(self, instance, k, second_format, tries, random):
        self.instance, self.k, self.tries, self.random = instance, k, tries, random
        self.sites = range(len(instance["sites"]))
        self.demand = instance.get("demand", [1] * len(instance["clients"]))
        self.existing = [instance["sites"].index(site) for site in instance.get("open", [])]
        self.undivided = second_format and not instance.get("split")
        self.nodes_left = 20

    def top(self, coefficients, centers, existing=()):
        offers = []
        for u, copies in enumerate(self.instance["copies"]):
            spare = centers if copies is None else copies - (u in existing)
            offers += [max(0, coefficients[u])] * spare
        best = sorted(offers, reverse=True)[: centers - len(existing)]
        return sum(best) + sum(coefficients[u] for u in existing)

    def margin(self, inequality):
        return inequality[1] - self.top(inequality[0], self.k, self.existing)

    def value(self, place, prices, reach, whole):
        near = [(prices[v], self.demand[v]) for v in prices if place in reach[v]]
        if place is NOWHERE:
            room, single = self.instance.get("unserved", 0), True
        else:
            room, single = self.instance["capacity"][place], self.instance["copies"][place] == 1
        if room is None:
            return sum(price * units for price, units in near)
        if whole and single and room <= 10_000:
            sets = (s for size in range(len(near) + 1) for s in combinations(near, size))
            return max(sum(p * w for p, w in s) for s in sets if sum(w for _, w in s) <= room)
        value = 0
        for price, units in sorted(near, reverse=True):
            value, room = value + price * min(units, room), max(0, room - units)
        return value

    def row(self, reach):
        random, clients = self.random, range(len(reach))
        highest = random.choice([1, 1, 4])
        priced = random.sample(clients, random.randint(1, len(clients)))
        prices = {v: random.randint(1, highest) for v in priced}
        whole = self.undivided and random.random() < 0.5
        values = [self.value(u, prices, reach, whole) for u in self.sites]
        right = sum(prices[v] * self.demand[v] for v in prices)
        right -= self.value(NOWHERE, prices, reach, whole)
        row = {"prices": {self.instance["clients"][v]: price for v, price in prices.items()}}
        row |= {"whole": True} if whole else {}
        counts = [m for m in range(1, self.k + 2) if self.top(values, m - 1) < right]
        if counts and random.random() < 0.3:
            return row | {"count": counts[-1]}, ([min(1, value) for value in values], counts[-1])
        return row, (values, right)

    def certificate(self, reach, above, splits):
        drawn = [self.row(reach) for _ in range(self.tries + 1)]
        drawn.sort(key=lambda pair: -self.margin(pair[1]) / (1 + abs(pair[1][1])))
        kept = drawn[: self.random.randint(0 if above else 1, 3)]
        tree = self.node(reach, above + [inequality for _, inequality in kept], splits)
        return {"rows": [row for row, _ in kept], "tree": tree}

    def node(self, reach, rows, splits):
        self.nodes_left -= 1
        if self.nodes_left < 0:
            raise GaveUp
        random = self.random
        if random.random() < (0.95 if splits else 0.7) and (leaf := self.leaf(rows, splits)):
            return leaf
        chosen = random.sample(self.sites, random.randint(1, max(1, len(self.sites) - 1)))
        node = {"sites": [self.instance["sites"][u] for u in chosen]}
        if self.undivided and random.random() < 0.5:
            v = random.randrange(len(reach))
            node["client"] = self.instance["clients"][v]
            for key, left in ("inside", reach[v] & {*chosen}), ("outside", reach[v] - {*chosen}):
                node[key] = self.certificate([*reach[:v], left, *reach[v + 1 :]], rows, splits)
            return node
        t = node["t"] = random.randrange(min(self.k, len(chosen)) or 1)
        for key, sign, right in ("at_most", -1, -t), ("more", 1, t + 1):
            side = [sign * (u in chosen) for u in self.sites], right
            node[key] = self.node(reach, rows, [*splits, side])
        return node

    def leaf(self, rows, splits):
        """Climbs from no weights at all, changing one at a time."""
        known, random = rows + splits, self.random
        sizes = [0, 1, 1, 2, *(c for coefficients, _ in rows for c in coefficients)]
        best, weights = -float("inf"), [0] * len(known)
        for _ in range(8 * len(known)):
            trial, i = list(weights), random.randrange(len(known))
            trial[i] = random.choice(sizes if i >= len(rows) else [0, 1, 1, 2])
            used = [(weight, *row) for weight, row in zip(trial, known, strict=True) if weight]
            coefficients = [sum(weight * c[u] for weight, c, _ in used) for u in self.sites]
            margin = self.margin((coefficients, sum(weight * right for weight, _, right in used)))
            if margin > 0:
                parts = {"rows": trial[: len(rows)], "splits": trial[len(rows) :]}
                return {key: [[j, w] for j, w in enumerate(ws) if w] for key, ws in parts.items()}
            if any(trial[: len(rows)]) and (score := margin / sum(trial[: len(rows)])) >= best:
                best, weights = score, trial
        return None
