"""A plain exact solver, and solvers with one planted bug each."""

from itertools import combinations_with_replacement
from math import inf


def match(instance, distance, centers, radius, room):
    """Assign clients to centers by augmenting paths; None if some client cannot be served."""
    served = [[] for _ in centers]

    def place(client, seen):
        for i, site in enumerate(centers):
            if i in seen or distance[client, site] > radius:
                continue
            seen.add(i)
            if len(served[i]) < room(site):
                served[i].append(client)
                return True
            for other in list(served[i]):
                if place(other, seen):
                    served[i].remove(other)
                    served[i].append(client)
                    return True
        return False

    if all(place(client, set()) for client in instance.clients):
        return {c: site for site, clients in zip(centers, served, strict=True) for c in clients}
    return None


def exact(instance, k, room=None, sites=None, limit=None, measure=None):
    """Try every choice of centers, each against ever smaller radii."""
    room, limit = room or instance.capacity.get, limit or instance.copies.get
    sites = instance.sites if sites is None else sites
    measure = measure or instance.distance
    distance = {(c, s): measure(c, s) for c in instance.clients for s in sites}
    radii = sorted(set(distance.values()) - {inf})
    best = None
    for count in range(min(k, len(instance.clients)), 0, -1):
        for centers in combinations_with_replacement(sites, count):
            if any(limit(s) is not None and centers.count(s) > limit(s) for s in centers):
                continue
            if sum(map(room, centers)) < len(instance.clients):
                continue
            while radii and (found := match(instance, distance, centers, radii[-1], room)):
                best, reached = found, max(distance[trip] for trip in found.items())
                radii = [radius for radius in radii if radius < reached]
    return best


def overfills_by_one(instance, k):
    return exact(instance, k, room=lambda site: instance.capacity[site] + 1)


def takes_capacities_as_equal(instance, k):
    return exact(instance, k, room=lambda site: max(instance.capacity.values()))


def opens_a_site_without_capacity(instance, k):
    return exact(instance, k, room=lambda site: instance.capacity[site] or 1)


def opens_a_site_twice(instance, k):
    return exact(instance, k, limit=lambda site: 2)


def opens_one_center_too_many(instance, k):
    return exact(instance, k + 1)


def forgets_the_last_of_five_clients(instance, k):
    answer = exact(instance, k)
    return answer and {c: s for c, s in answer.items() if c != 4}


def names_sites_as_text(instance, k):
    answer = exact(instance, k)
    return answer and {client: str(site) for client, site in answer.items()}


def invents_a_client(instance, k):
    answer = exact(instance, k)
    return answer and {**answer, "depot": answer[0]}


def returns_the_centers(instance, k):
    answer = exact(instance, k)
    return answer and sorted(set(answer.values()))


def divides_by_a_capacity(instance, k):
    sites = sorted(instance.sites, key=lambda site: 1 / instance.capacity[site])
    return exact(instance, k, sites=sites)


def gives_up_when_capacity_is_tight(instance, k):
    total = sum(sorted(instance.capacity.values(), reverse=True)[:k])
    return None if total <= len(instance.clients) else exact(instance, k)


def opens_the_largest_sites(instance, k):
    return exact(instance, k, sites=sorted(instance.sites, key=instance.capacity.get)[::-1][:k])


def makes_centers_serve_themselves(instance, k):
    """A common misreading, which costs radius only on few instances."""
    answer = exact(instance, k)
    for site in set(answer.values()) if answer else ():
        if answer[site] != site:
            other = next(client for client in answer if answer[client] == site)
            answer[other], answer[site] = answer[site], site
    return answer


def goes_wrong_from_seven_points(instance, k):
    return (exact if len(instance.clients) < 7 else opens_the_largest_sites)(instance, k)


# Each planted bug, with what the report must say and the most points that it may show.
PLANTED = {
    overfills_by_one: ("but has room for", 2),
    takes_capacities_as_equal: ("but has room for", 2),
    opens_a_site_without_capacity: ("but has room for 0", 2),
    opens_a_site_twice: ("but has room for", 2),
    opens_one_center_too_many: ("more than k", 2),
    forgets_the_last_of_five_clients: ("client 4 is not assigned", 5),
    names_sites_as_text: ("not an id of this instance: '0'", 2),
    invents_a_client: ("not an id of this instance: 'depot'", 2),
    returns_the_centers: ("neither a mapping", 2),
    divides_by_a_capacity: ("crashed with ZeroDivisionError", 2),
    gives_up_when_capacity_is_tight: ("said infeasible", 2),
    opens_the_largest_sites: ("above factor 1", 4),
    makes_centers_serve_themselves: ("above factor 1", 4),
    goes_wrong_from_seven_points: ("above factor 1", 7),
}
