"""Sorts verdicts by rule, to show that the comparison reaches each rule from both sides."""

import re

from formal.tests.checker.altering import having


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
