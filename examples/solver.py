"""A tiny exact solver, to show what `capcenter check` sends and expects. It needs only Python.

It reads a plain instance file from standard input, and prints {client: site} or null. It knows
every condition but `split`, and its time grows exponentially with the clients.
"""

import json
import sys
from math import inf

instance = json.load(sys.stdin)
clients, sites, rows = instance["clients"], instance["sites"], instance["distances"]["rows"]
demand = instance.get("demand", [1] * len(clients))
capacity = [sum(demand) if most is None else most for most in instance["capacity"]]
copies = [inf if most is None else most for most in instance["copies"]]
existing = [int(site in instance.get("open", [])) for site in sites]
best_radius, best_assignment = inf, None


def fits(loads):
    """Whether k centers can carry these loads."""
    needed = [-(-load // room) if load else 0 for load, room in zip(loads, capacity, strict=True)]
    within_copies = all(n <= most for n, most in zip(needed, copies, strict=True))
    return within_copies and sum(map(max, needed, existing)) <= instance["k"]


def place(client, assignment, loads, radius, spare):
    """Try each site for this client, nearest first, and go on to the next client."""
    global best_radius, best_assignment
    if client == len(clients):
        best_radius, best_assignment = radius, assignment
        return
    trips = [(trip, site) for site, trip in enumerate(rows[client]) if trip is not None]
    for trip, site in sorted(trips):
        more = [load + demand[client] * (i == site) for i, load in enumerate(loads)]
        if max(radius, trip) < best_radius and capacity[site] and fits(more):
            longer = {**assignment, clients[client]: sites[site]}
            place(client + 1, longer, more, max(radius, trip), spare)
    if radius < best_radius and demand[client] <= spare:
        place(client + 1, assignment, loads, radius, spare - demand[client])


if instance.get("split"):
    sys.exit("this solver does not divide demand")
place(0, {}, [0] * len(sites), 0, instance.get("unserved", 0))
print(json.dumps(best_assignment))
