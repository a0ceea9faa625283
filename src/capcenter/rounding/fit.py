"""What a rounding may ask of an instance. Each test returns why it fails, in the user's terms."""

from capcenter.model.instance import Instance, is_classic, space_of


def classic(instance: Instance) -> str | None:
    if not is_classic(instance):
        return "it is made for the paper's problem, without demand, existing centers or outliers"
    return None


def two_way(instance: Instance) -> str | None:
    if space_of(instance).layout == "one-way":
        return "it needs every trip to be as long as the trip back"
    return None


def same_points(instance: Instance) -> str | None:
    if space_of(instance).layout == "separate":
        return "it needs the sites to be the clients, each at distance 0 from itself"
    return two_way(instance)


def soft(instance: Instance) -> str | None:
    if not set(instance.copies.values()) <= {None, 0}:
        return "it needs soft capacities (--soft, or soft=True)"
    return None


def equal_capacities(instance: Instance) -> str | None:
    least, most = min(instance.capacity.values()), max(instance.capacity.values())
    if least != most:
        return f"it needs equal capacities, and these run from {least} to {most}"
    return None


def hard_or_soft(instance: Instance) -> str | None:
    if set(instance.copies.values()) not in ({1}, {None}):
        return "it needs every site to allow one center, or every site to allow any number"
    return None
