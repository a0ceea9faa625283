"""What tells result format 2 from format 1."""

from collections.abc import Mapping

from capcenter.model.result import Result

_CLAIMS = ("status", "method", "k", "radius", "lower_bound", "guarantee")
KEYS = {
    1: (*_CLAIMS, "centers", "assignment", "certificate"),
    2: (*_CLAIMS, "centers", "assignment", "unserved", "certificate", "fewest"),
}


def beyond_format_1(result: Result) -> str | None:
    """Something in a result that format 1 cannot hold, if there is any."""
    if result.unserved or result.fewest is not None:
        return "unserved or fewest"
    if any(isinstance(entry, Mapping) for entry in result.assignment.values()):
        return "split demand"
    certificate = result.certificate if isinstance(result.certificate, Mapping) else {}
    rows, nodes = certificate.get("rows"), [certificate.get("tree")]
    if isinstance(rows, list | tuple) and any(_has(row, "whole") for row in rows):
        return "whole row"
    while nodes:
        if _has(node := nodes.pop(), "client"):
            return "split on a client"
        if isinstance(node, Mapping):
            nodes += [node[side] for side in ("at_most", "more") if side in node]
    return None


def _has(part: object, key: str) -> bool:
    return isinstance(part, Mapping) and key in part
