"""Check that a certificate rules out every solution whose trips are all in reach."""

from dataclasses import replace
from math import inf, nextafter

from capcenter.model.deadline import checkpoint
from capcenter.model.errors import InputError, VerificationError
from capcenter.model.instance import Instance
from capcenter.model.limits import SITE_VALUES
from capcenter.model.record import record
from capcenter.proof import rules
from capcenter.proof.fast.leaves import leading_coefficients
from capcenter.proof.fast.rows import priced_rows
from capcenter.proof.grammar import MAX_DEPTH, Certificate, Leaf, Node, Row, Split, parse
from capcenter.proof.setting import Inequality, Reach, Setting
from capcenter.proof.shapes import claim, finite_length, length, mapping, wholes
from capcenter.proof.solution import check_k

__all__ = ["MAX_DEPTH", "check_certificate", "check_fewest"]


def check_certificate(instance: Instance, k: int, lower_bound: object, certificate: object) -> None:
    """Raise unless k centers are proved to need `lower_bound` or more (`None`: never to do)."""
    check_k(instance, k)
    bound = length(lower_bound, "lower_bound")
    if certificate is None:
        claim(bound == 0, "there is no certificate, and only a bound of 0 needs none")
        return
    just_below = nextafter(inf if bound is None else bound, -inf)
    _refute(instance, k, just_below, certificate, "certificate")


def check_fewest(instance: Instance, fewest: object) -> tuple[float, int]:
    """Raise unless it takes `at_least` centers to serve within `radius`, and return those two."""
    parts = mapping(fewest, "fewest", "radius", "at_least", "certificate")
    radius = finite_length(parts["radius"], "fewest.radius")
    (at_least,) = wholes([parts["at_least"]], "fewest.at_least")
    if at_least == 0:
        raise InputError("fewest.at_least: expected at least 1")
    if parts["certificate"] is None:
        obvious = max(1, len(instance.open))
        claim(at_least <= obvious, f"fewest: more than {obvious} center(s) need a certificate")
    else:
        _refute(instance, at_least - 1, radius, parts["certificate"], "fewest.certificate")
    return radius, at_least


@record()
class _Case:
    """What is known of a supposed solution at some point of the tree."""

    setting: Setting
    k: int
    reach: Reach
    room: int  # for more values of sites
    rows: tuple[Inequality, ...] = ()
    sides: tuple[Inequality, ...] = ()  # of the splits above, from the root down


def _refute(instance: Instance, k: int, radius: float, given: object, where: str) -> None:
    root = _Case(Setting.of(instance), k, Reach(radius), SITE_VALUES.most)
    _check_certificate(root, parse(instance, given, where))


def _check_certificate(case: _Case, certificate: Certificate) -> None:
    for row in certificate.rows:
        claim(not (row.whole and case.setting.split), f"{row.where}: split demand is not whole")
    priced, room = priced_rows(case.setting, case.reach, certificate.rows, case.room)
    rows = tuple(_counted(case, *pair) for pair in zip(certificate.rows, priced, strict=True))
    _check_node(replace(case, rows=case.rows + rows, room=room), certificate.tree)


def _counted(case: _Case, row: Row, priced: Inequality) -> Inequality:
    if row.count is None:
        return priced
    checkpoint()
    counted = rules.count(case.setting, priced, row.count)
    if counted is None:
        raise VerificationError(f"{row.where}: its count is 0 or not proved")
    return counted


def _check_node(case: _Case, node: Node) -> None:
    checkpoint()
    if isinstance(node, Leaf):
        _check_leaf(case, node)
    elif isinstance(node, Split):
        at_most, more = rules.split(node.sites, node.t)
        _check_node(replace(case, sides=(*case.sides, at_most)), node.at_most)
        _check_node(replace(case, sides=(*case.sides, more)), node.more)
    else:
        claim(not case.setting.split, f"{node.where}: split demand may go to both sides")
        inside, outside = rules.client_split(case.reach, node.client, node.sites)
        _check_certificate(replace(case, reach=inside), node.inside)
        _check_certificate(replace(case, reach=outside), node.outside)


def _check_leaf(case: _Case, leaf: Leaf) -> None:
    terms = [(case.rows[index], weight) for index, weight in leaf.rows.items()]
    terms += [(case.sides[depth], weight) for depth, weight in leaf.splits.items()]
    claim(terms, f"{leaf.where}: this leaf is empty")
    coefficients = leading_coefficients(case.setting, terms, case.k)
    bound = sum(weight * row.bound for row, weight in terms)
    holds = rules.leaf_holds(case.setting, coefficients, bound, case.k)
    claim(holds, f"{leaf.where}: this leaf does not prove the bound")
