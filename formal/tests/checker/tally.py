"""Sorts verdicts by rule, to show that the comparison reaches each rule from both sides."""

import re

from formal.tests.checker.altering import having

RULES = ["prices", "count", "knapsack", "split", "client", "fewest"]
ACCEPTED_WITH = [
    *RULES,
    *("guarantee", "unserved", "instance with open", "instance with split"),
    *("format 1", "format 2", "optimal", "feasible", "infeasible", "unknown"),
]
REFUSED_FOR = [
    *(f"a leaf, by {rule}" for rule in RULES),
    "a client node needs undivided demand",
    "a whole row needs undivided demand",
    "at_least is above k",
    "at_least needs a certificate",
    "it may not hold so many centers",
    "it serves clients, but is not a center",
    "it serves more than its capacity",
    "its existing center is missing",
    "its served and unserved units are not its demand",
    "only a bound of 0 needs none",
    "optimal needs a lower bound equal to the radius",
    "the count is 0 or not proved",
    "the lower bound is above the radius",
    "the method has no such guarantee",
    "the radius is above guarantee × lower_bound",
    "the radius is not the longest trip",
    "the result's radius is above this one",
    "the status does not go with the lower bound",
    "the status does not go with the radius",
    "there are more than k centers",
    "there is a solution or a guarantee, but no radius",
    "there is no way between them",
    "too much is left unserved",
]


def rules_used(instance, result):
    """By an accepted result."""
    keys = {"prices": "prices", "count": "count", "whole": "knapsack", "t": "split"}
    keys |= {"client": "client", "at_least": "fewest"}
    found = [rule for key, rule in keys.items() if having(result, key)]
    found += [key for key in ("guarantee", "unserved") if result.get(key)]
    found += [f"instance with {key}" for key in ("open", "split") if instance.get(key)]
    return [*found, f"format {result['format']}", result["status"]]


def rules_broken(result, message):
    """By a refused one: the reason and, for a leaf, the rules that it rests on."""
    *_, place, reason = message.split(": ")
    if "leaf" not in reason:
        return [reason]
    part, rows, found = result, [], set()
    for key in re.findall(r"\w+", place):
        rows += part["rows"] if key == "tree" else []
        found |= {"client"} if "client" in part else {"fewest"} if key == "fewest" else set()
        part = part[key]
    for row in (rows[index] for index, _ in part["rows"]):
        found |= {"count" if "count" in row else "prices"} | (
            {"knapsack"} if "whole" in row else set()
        )
    found |= {"split"} if part["splits"] else set()
    return [f"a leaf, by {rule}" for rule in found]
